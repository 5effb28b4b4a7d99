import { type Source, type TableName, UsageError } from '@relset/sql-ast';
import { checkChoice, checkCount, checkOptions, kindOf, sourceOf } from '@relset/sql-ast/plugin';
import { type Serializer, SERIALIZERS } from './entries/serializers.js';
import type { CacheEvent } from './monitor.js';
import type { CacheStore } from './stores/store.js';
import { fold } from './tables/versions.js';

/** What a `cacheByDefault` function is told about a read. */
export interface CacheCandidate {
  readonly text: string;
  /** The tables that its AST names, in lower case and without their schemas. */
  readonly tables: readonly string[];
  /** Its LIMIT, if that is a number. `first` and `find` have 1. */
  readonly limit: number | null;
}

/** Which reads are cached without `cached()`: all, those with any LIMIT or one of at most `n`, or by a function. */
export type CacheByDefault =
  | { readonly always: boolean }
  | { readonly ifLimit: boolean | number }
  | ((query: CacheCandidate) => boolean);

/** The options of `queryCache`. */
export interface QueryCacheOptions {
  readonly store: CacheStore;
  /** For how many seconds an entry is kept. The default is 3,600. */
  readonly ttl?: number | undefined;
  /** The default is `msgpack`. */
  readonly serializer?: 'msgpack' | 'json' | Serializer | undefined;
  /** Without it, only datasets that say `cached()` are cached. */
  readonly cacheByDefault?: CacheByDefault | undefined;
  /** For how many milliseconds a read waits for the store. A write waits four times as long. The default is 250. */
  readonly timeout?: number | undefined;
  /** Called for each hit, miss, set, invalidation and failure. Without it, failures are process warnings. */
  readonly log?: ((event: CacheEvent) => void) | undefined;
}

/** The options of `cached`. */
export interface CachedOptions {
  /** In seconds. */
  readonly ttl?: number | undefined;
  /** The key for this dataset's `all` or `first`. Datasets derived from it get keys of their own. */
  readonly key?: string | undefined;
  /** More tables whose writes end the entry: those of raw SQL, of a function, or with a trigger that writes here. */
  readonly tables?: readonly (Source | TableName)[] | undefined;
}

/** Decides whether a read is cached by default. */
export type Policy = (query: CacheCandidate) => boolean;

/** The options of `queryCache`, checked and complete. */
export interface Config {
  readonly store: CacheStore;
  readonly ttl: number;
  readonly serializer: Serializer;
  readonly policy: Policy | undefined;
  readonly timeout: number;
  readonly log: ((event: CacheEvent) => void) | undefined;
}

const STORE_METHODS = ['get', 'set', 'add', 'increment', 'delete'] as const;
/** Four times this still fits a timer. */
const LONGEST_TIMEOUT = 2 ** 28;

export function configOf(options: QueryCacheOptions): Config {
  checkOptions('queryCache()', options, ['store', 'ttl', 'serializer', 'cacheByDefault', 'timeout', 'log']);
  const { store, ttl = 3600, serializer = 'msgpack', cacheByDefault, timeout = 250, log } = options ?? {};
  if (!STORE_METHODS.every((method) => typeof store?.[method] === 'function') || 'servers' in store) {
    throw new UsageError(
      `queryCache() needs a store: memoryStore(), redisStore(client), memcachedStore(client), or an object with ` +
        `${STORE_METHODS.join(', ')}. It got ${kindOf(store)}.`,
    );
  }
  if (log !== undefined && typeof log !== 'function') {
    throw new UsageError(`The option log is a function, but got ${kindOf(log)}.`);
  }
  return {
    store,
    ttl: checkTtl(ttl),
    serializer: serializerOf(serializer),
    policy: cacheByDefault === undefined ? undefined : policyOf(cacheByDefault),
    timeout: Math.min(checkCount('timeout, in milliseconds,', timeout, 1), LONGEST_TIMEOUT),
    log,
  };
}

export function checkTtl(ttl: unknown): number {
  return checkCount('ttl, in seconds,', ttl, 1);
}

export function policyOf(choice: CacheByDefault): Policy {
  if (typeof choice === 'function') return choice;
  checkOptions('cacheByDefault', choice, ['always', 'ifLimit']);
  const { always = false, ifLimit = false } = choice as { always?: unknown; ifLimit?: unknown };
  if (typeof always !== 'boolean')
    throw new UsageError(`always is true or false, but got ${kindOf(always)}.`);
  const most = typeof ifLimit === 'boolean' ? (ifLimit ? Infinity : -1) : checkCount('ifLimit', ifLimit, 1);
  return ({ limit }) => always || (limit !== null && limit <= most);
}

/** The folded names of the tables that a user lists. */
export function tableNames(call: string, tables: unknown): string[] {
  if (!Array.isArray(tables))
    throw new UsageError(`${call} takes a list of tables, but got ${kindOf(tables)}.`);
  return tables.map((table) => {
    const source = sourceOf(table);
    if (source.kind === 'table') return fold(source.name);
    throw new UsageError(`${call} takes tables or their names, not datasets.`);
  });
}

function serializerOf(serializer: string | Serializer): Serializer {
  if (typeof serializer === 'string') {
    return SERIALIZERS[checkChoice('serializer', serializer, ['msgpack', 'json'] as const)]();
  }
  const { name, serialize, deserialize } = serializer ?? {};
  if (typeof name === 'string' && typeof serialize === 'function' && typeof deserialize === 'function') {
    return serializer;
  }
  throw new UsageError(
    "A serializer is 'msgpack', 'json', or an object with name, serialize and deserialize.",
  );
}
