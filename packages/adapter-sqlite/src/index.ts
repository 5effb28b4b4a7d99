export { sqlite } from './adapter.js';
export type { SqliteHandle, SqliteOptions } from './options.js';
