export type {
  CopyFormat,
  CopyFromOptions,
  CopyMethods,
  CopyOptions,
  CopyRow,
  CopyRowsOptions,
} from './copy/types.js';
export type { AddEnumValueOptions, EnumMethods } from './ddl/enums.js';
export { exclusion, type ExclusionOptions } from './ddl/exclusion.js';
export type {
  CreateExtensionOptions,
  CreateLanguageOptions,
  CreateSchemaOptions,
  NamespaceMethods,
} from './ddl/namespaces.js';
export type { PartitionBounds, PartitionKey, PartitionMethods, PartitionOptions } from './ddl/partitions.js';
export type {
  Argument,
  DropRoutineOptions,
  FunctionOptions,
  ProcedureOptions,
  RoutineMethods,
} from './ddl/routine-types.js';
export type { SequenceMethods } from './ddl/sequences.js';
export type { RefreshOptions, TableMethods, TemporaryTableOptions } from './ddl/tables.js';
export type { TriggerMethods, TriggerOptions } from './ddl/triggers.js';
export { type ArrayOperators, pgArray } from './operators/array.js';
export {
  fullText,
  type FullTextOperators,
  type FullTextOptions,
  type SearchOptions,
} from './operators/full-text.js';
export type { JsonAt, JsonOperators, JsonPart, JsonPath } from './operators/json-types.js';
export { jsonb } from './operators/jsonb.js';
export { pgRange, type RangeOperators } from './operators/range.js';
export { type Range, type RangeBounds, type RangeElements, rangeType } from './operators/range-type.js';
export { pgExtensions, type PgExtensionsMethods } from './plugin.js';
export type { AdvisoryKey, AdvisoryLockMethods, AdvisoryLockOptions } from './session/advisory-locks.js';
export type { DecoderMethods } from './session/decoders.js';
export type { Listener, ListenOptions, Notification } from './session/listener.js';
export type { LockMethods, LockRow } from './session/locks.js';
export type { NotificationMethods } from './session/notifications.js';
export type { ServerFeature, ServerMethods } from './session/server.js';
export type { SettingMethods } from './session/settings.js';
export type { PreparedTransaction, TwoPhaseMethods } from './session/two-phase.js';
export type { ObjectName, SettingValue, TypeName } from './sql-text.js';
