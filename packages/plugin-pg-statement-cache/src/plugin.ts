import { embeddedOf } from '@relset/adapter-pg/plugin';
import type { AnyDataset } from '@relset/dataset';
import {
  adaptersOf,
  type DatabasePlugin,
  type PluginParts,
  viewpointOf,
  withSetting,
} from '@relset/dataset/plugin';
import { UnsupportedError } from '@relset/sql-ast';
import { Caches, type StatementCache } from './cache.js';
import { policyOf, type StatementCacheOptions } from './options.js';

/** What `statementCache` adds to a database. */
export interface StatementCacheDatabase {
  readonly statementCache: StatementCache;
}

/** What `statementCache` adds to datasets. */
export interface StatementCacheDataset {
  /** Keeps this dataset's statements out of the cache, so the server plans each run for its own values. */
  unprepared<D extends AnyDataset>(this: D): D;
}

const UNPREPARED = Symbol.for('relset.statement-cache.unprepared');

const dataset: StatementCacheDataset = {
  unprepared() {
    return withSetting(this, UNPREPARED, true);
  },
};

/**
 * Turns statements that repeat into server-side prepared statements, on each connection.
 *
 * @example connect(postgres(url)).use(statementCache({ maxSize: 500 }))
 */
export function statementCache(
  options: StatementCacheOptions = {},
): DatabasePlugin<StatementCacheDatabase, StatementCacheDataset> {
  const policy = policyOf(options);
  return {
    name: 'statementCache',
    dialects: ['postgres'],
    setup(db): PluginParts {
      const embedded = adaptersOf(db).map(embeddedOf).find(Boolean);
      if (embedded && policy.enabled) {
        const advice = 'Leave the plugin out there, or pass it { enabled: false }.';
        throw new UnsupportedError('the plugin statementCache', embedded.name, advice);
      }
      const caches = new Caches(policy);
      const database: StatementCacheDatabase = {
        get statementCache() {
          return caches;
        },
      };
      return {
        dataset,
        database,
        statementName(request, connection, next) {
          if (!policy.enabled || request.settings.has(UNPREPARED)) return undefined;
          // The same text means other tables and types under another search path, or role through "$user".
          const { searchPath, settings } = viewpointOf(db, request);
          const role = settings.get('role');
          const space =
            searchPath === undefined && role === undefined ? '' : JSON.stringify([searchPath, role]);
          return next() ?? caches.of(connection).see(request.text, space);
        },
      };
    },
  };
}
