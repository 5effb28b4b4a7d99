import type { DatabasePlugin } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import type { Source, TableName } from '@relset/sql-ast';
import { queryCachePartOf } from './databases.js';
import { datasetMethods, type QueryCacheDataset } from './dataset-methods.js';
import { Invalidator } from './invalidator.js';
import { type CacheStats, Monitor } from './monitor.js';
import { configOf, type QueryCacheOptions, tableNames } from './options.js';
import { Reader } from './reading/reader.js';
import { Link } from './stores/link.js';
import { Functions } from './tables/functions.js';
import { Queries } from './tables/statements.js';
import { EVERYTHING, keysOfTables } from './tables/versions.js';

/** The methods that `queryCache` adds to the database. */
export interface QueryCacheDatabase {
  /** How many hits, misses, sets, invalidations and failures there have been. */
  cacheStats(): CacheStats;
  /** Tells the cache of a write that it could not see, to some tables or to all. In a transaction, on commit. */
  invalidateCache(tables?: readonly (Source | TableName)[]): Promise<void>;
}

export const PLUGIN_NAME = 'queryCache';

/**
 * Caches the results of reads. Once a write has resolved, no cached read that shares the store returns what it replaced.
 *
 * @example await db.use(queryCache({ store: memoryStore() })).from(albums).cached().all()
 */
export function queryCache(
  options: QueryCacheOptions,
): DatabasePlugin<QueryCacheDatabase, QueryCacheDataset> {
  const config = configOf(options);
  return {
    name: PLUGIN_NAME,
    setup(db) {
      queryCachePartOf(dialectOf(db));
      const monitor = new Monitor(config.log);
      const link = new Link(config.store, monitor, config.timeout);
      const queries = new Queries(dialectOf(db));
      const functions = new Functions(db);
      const reader = new Reader(db, config, link, monitor, queries, functions);
      const invalidator = new Invalidator(db, link, functions);
      const database: QueryCacheDatabase = {
        cacheStats: () => ({ ...monitor.stats }),
        invalidateCache: async (tables) =>
          await invalidator.invalidate(
            tables === undefined ? [EVERYTHING] : keysOfTables(tableNames('invalidateCache()', tables)),
          ),
      };
      return {
        database,
        dataset: datasetMethods(link, reader, config.serializer.name),
        execute: (request, next) => reader.execute(request, next),
        executeShared: (request, next) => invalidator.execute(request, next),
        close() {
          invalidator.close();
          return link.close();
        },
      };
    },
  };
}
