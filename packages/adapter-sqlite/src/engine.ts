// What a driver of SQLite builds on. Nothing that this file reaches may import better-sqlite3, not even its types.
export { sqliteAdapter } from './adapter.js';
export type { SqlFunctions, SqliteConnection, SqliteDriver, SqliteStatement } from './driver.js';
export { portable as statementFailure } from './errors.js';
export { sqlFunctions } from './functions/all.js';
export type { SqliteHandle, SqliteOptions } from './options.js';
export { decoder } from './values/decoders.js';
export { typeOf } from './values/rows.js';
