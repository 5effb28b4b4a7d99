export type { ChangeOf, ConstraintCandidate, ConstraintMatch, TableChange } from './alter/changes.js';
export { STORED_COMMENT } from './check/context.js';
export type * from './check/state.js';
export { createTableOperation } from './definition/create-table.js';
export { relationOf } from './definition/names.js';
export type * from './definition/specs.js';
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
export type * from './part/ddl-part.js';
export type * from './part/drift-part.js';
export type * from './part/dump-part.js';
export type * from './part/schema-part.js';
