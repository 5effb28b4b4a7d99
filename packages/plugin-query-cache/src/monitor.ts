import { channel } from 'node:diagnostics_channel';
import { isError } from '@relset/sql-ast/plugin';
import { tablesOfKeys } from './tables/versions.js';

/** What the cache did. It is also published on the diagnostics channel `relset:cache`. `tables` is null for all. */
export type CacheEvent =
  | { readonly type: 'hit' | 'miss' | 'set'; readonly key: string }
  | { readonly type: 'invalidate'; readonly tables: readonly string[] | null }
  | {
      readonly type: 'error';
      readonly during: CacheStep;
      readonly error: unknown;
      /** Of an invalidation that failed. */
      readonly tables?: readonly string[] | null | undefined;
    };

/** A step that can fail without failing the caller's statement. */
export type CacheStep = 'get' | 'set' | 'invalidate' | 'catalogue';

/** How often each event has happened since `use`. */
export interface CacheStats {
  hits: number;
  misses: number;
  sets: number;
  invalidations: number;
  errors: number;
}

const events = channel('relset:cache');
const WARNING_INTERVAL = 60_000;
const FAILURES: Readonly<Record<CacheStep, string>> = {
  get: 'The query cache cannot read its store, and reads go to the database',
  set: 'The query cache could not store a result',
  invalidate:
    'The query cache could not invalidate, and other processes may read old results until a retry succeeds',
  catalogue: "The query cache could not read the database's catalogue, and caches nothing without it",
};

/** Counts and logs events. */
export class Monitor {
  readonly stats: CacheStats = { hits: 0, misses: 0, sets: 0, invalidations: 0, errors: 0 };
  readonly #log: ((event: CacheEvent) => void) | undefined;
  readonly #warnedAt = new Map<CacheStep, number>();

  constructor(log: ((event: CacheEvent) => void) | undefined) {
    this.#log = log;
  }

  entry(type: 'hit' | 'miss' | 'set', key: string): void {
    if (type === 'hit') this.stats.hits++;
    else if (type === 'miss') this.stats.misses++;
    else this.stats.sets++;
    if (this.#log || events.hasSubscribers) this.#publish({ type, key });
  }

  invalidation(keys: readonly string[]): void {
    this.stats.invalidations++;
    if (this.#log || events.hasSubscribers) this.#publish({ type: 'invalidate', tables: tablesOfKeys(keys) });
  }

  failure(during: CacheStep, error: unknown, tables?: readonly string[] | null): void {
    this.stats.errors++;
    this.#publish({ type: 'error', during, error, ...(tables !== undefined && { tables }) });
    const now = performance.now();
    if (this.#log || now - (this.#warnedAt.get(during) ?? -Infinity) < WARNING_INTERVAL) return;
    this.#warnedAt.set(during, now);
    warn(FAILURES[during], error);
  }

  #publish(event: CacheEvent): void {
    events.publish(event);
    try {
      this.#log?.(event);
    } catch (error) {
      warn("The query cache's log function threw", error);
    }
  }
}

/** Reports an error that has no caller to go to. */
export function warn(what: string, error: unknown): void {
  process.emitWarning(`${what}: ${isError(error) ? error.message : String(error)}`, 'RelsetWarning');
}
