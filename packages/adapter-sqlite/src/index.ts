export { sqlite } from './better-sqlite3.js';
export type { SqliteHandle, SqliteOptions } from './options.js';
