export { UnsupportedError, UsageError, ValueError } from '@relset/sql-ast';
export type { Adapter, Isolation, Row, TransactionMode } from './adapter/contract.js';
export { connect } from './database/connect.js';
export type { LogEvent } from './database/log.js';
export type { Shard } from './database/servers.js';
export type {
  AnyDatabase,
  ConnectOptions,
  Database,
  DatabaseMethods,
  DatabasePlugin,
  QueryOptions,
  RunOptions,
  TransactionOptions,
} from './database/types.js';
export type { DatasetWith } from './dataset/dataset-with.js';
export type * from './dataset/options.js';
export type * from './dataset/result-types.js';
export type * from './dataset/types.js';
export * from './errors.js';
