export type { StatementCache } from './cache.js';
export type { CachedStatement, StatementCacheOptions } from './options.js';
export { statementCache, type StatementCacheDatabase, type StatementCacheDataset } from './plugin.js';
