export { createTableOperation, type TableClauses } from './definition/create-table.js';
export { relationOf } from './definition/names.js';
export { previewingDdl, recordingDdl } from './operations/interception.js';
export {
  type CreatedObject,
  type DdlContext,
  defineOperation,
  isSchemaEvent,
  type Operation,
  type OperationKind,
  type RelationName,
  reverseOperations,
  runOperation,
  type SchemaEvent,
} from './operations/operation.js';
