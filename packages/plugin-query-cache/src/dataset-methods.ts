import type { AnyDataset } from '@relset/dataset';
import { readingOf, replaceable, requestOf, settingOf, untyped, viewpointOf } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkOptions, kindOf } from '@relset/sql-ast/plugin';
import { entryKey, fingerprintOf, observedIdentity, statementDigest, viewerOf } from './entries/keys.js';
import { type CachedOptions, checkTtl, tableNames } from './options.js';
import { CHOICE, type Choice, ManualKey, type Sql, withChoice } from './reading/choice.js';
import type { Reader } from './reading/reader.js';
import type { CacheExplanation } from './reading/reasons.js';
import type { Link } from './stores/link.js';

/** The methods that `queryCache` adds to datasets. */
export interface QueryCacheDataset {
  /** Caches the reads of this dataset, its eager loads and derived datasets. Its options add to those of an earlier call. */
  cached<D extends AnyDataset>(this: D, options?: CachedOptions): D;
  /** Reads from the database, whatever the default. */
  uncached<D extends AnyDataset>(this: D): D;
  /** Undoes `cached` and `uncached`, and leaves the choice to `cacheByDefault`. */
  defaultCached<D extends AnyDataset>(this: D): D;
  /** The key of the entry for `all()`, before the store's prefix. */
  cacheKey(): string;
  /**
   * Says whether `all()` would go through the cache here and now, and why not. It does not run the query.
   *
   * @example await db.from(albums).uncached().explainCache() // { cacheable: false, reason: 'uncached', message }
   */
  explainCache(): Promise<CacheExplanation>;
  /** Removes the entries for `all()` and `first()`. It rejects if the store fails. */
  uncache(): Promise<void>;
}

const PLAIN: Choice = Object.freeze({});

export function datasetMethods(
  link: Link,
  reader: Reader,
  serializer: string,
): QueryCacheDataset & ThisType<AnyDataset> {
  const keyOf = (dataset: AnyDataset, sql: Sql, observed: unknown): string => {
    const viewpoint = viewpointOf(dataset);
    const { identity } = viewpoint.adapter;
    const viewer = viewerOf(viewpoint, typeof observed === 'string' ? observed : identity);
    const fingerprint = fingerprintOf(statementDigest(identity, serializer, sql.text) + viewer, sql.values);
    return entryKey(fingerprint, chosen(dataset).manual?.for(sql), viewer);
  };
  return {
    cached(options) {
      return withChoice(this, options === undefined ? chosen(this) : choose(this, options));
    },
    uncached() {
      return withChoice(this, false);
    },
    defaultCached() {
      return withChoice(this, undefined);
    },
    cacheKey() {
      const observed = observedIdentity(viewpointOf(this).adapter);
      if (typeof observed === 'object') observed.catch(() => {});
      return keyOf(this, untyped(this).toSql(), observed);
    },
    ...replaceable({
      async explainCache(this: AnyDataset): Promise<CacheExplanation> {
        const { query } = await readingOf(this);
        return await reader.explain(requestOf(this, query));
      },
    }),
    async uncache() {
      const observed = await observedIdentity(viewpointOf(this).adapter);
      await Promise.all(
        [this, untyped(this).limit(1)].map(async (dataset) => {
          const { query } = await readingOf(dataset);
          const sql = requestOf(dataset, query);
          // A process of an earlier release goes by the pool's settings alone.
          for (const key of new Set([keyOf(dataset, sql, observed), keyOf(dataset, sql, undefined)]))
            await link.delete(key);
        }),
      );
    },
  };
}

function chosen(dataset: AnyDataset): Choice {
  return settingOf<Choice | false>(dataset, CHOICE) || PLAIN;
}

function choose(dataset: AnyDataset, options: CachedOptions): Choice {
  checkOptions('cached()', options, ['ttl', 'key', 'tables']);
  const { ttl, key, tables } = options;
  if (key !== undefined && (typeof key !== 'string' || key === '')) {
    throw new UsageError(`A cache key is text that is not empty, but got ${kindOf(key)}.`);
  }
  const earlier = chosen(dataset);
  return {
    ttl: ttl === undefined ? earlier.ttl : checkTtl(ttl),
    tables:
      tables === undefined
        ? earlier.tables
        : [...(earlier.tables ?? []), ...tableNames('The option tables', tables)],
    manual: key === undefined ? earlier.manual : new ManualKey(key, dataset),
  };
}
