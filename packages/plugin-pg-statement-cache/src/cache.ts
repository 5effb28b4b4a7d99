import { preparedStatements } from '@relset/adapter-pg/plugin';
import type { Connection } from '@relset/dataset/adapter';
import { ConnectionCache, type Tally } from './connection-cache.js';
import type { CachedStatement, Policy } from './options.js';

/** The statements of all open connections. A text appears once for each connection that has seen it. */
export interface StatementCache extends Iterable<CachedStatement> {
  /** How many statements are kept, prepared or only counted. */
  readonly size: number;
  /** How many executions found their statement prepared. `clear` does not reset this. */
  readonly hits: number;
  /** How many executions did not. */
  readonly misses: number;
  /** Forgets and deallocates every statement. A connection that is in use does so with its next statement. */
  clear(): Promise<void>;
}

export class Caches implements StatementCache {
  readonly #caches = new Map<Connection, ConnectionCache>();
  readonly #tally: Tally = { hits: 0, misses: 0 };
  readonly #policy: Policy;

  constructor(policy: Policy) {
    this.#policy = policy;
  }

  get size(): number {
    return this.#open().reduce((sum, cache) => sum + cache.size, 0);
  }

  get hits(): number {
    return this.#tally.hits;
  }

  get misses(): number {
    return this.#tally.misses;
  }

  *[Symbol.iterator](): Iterator<CachedStatement> {
    for (const cache of this.#open()) yield* cache.statements();
  }

  async clear(): Promise<void> {
    await Promise.all(this.#open().map((cache) => cache.clear()));
  }

  of(connection: Connection): ConnectionCache {
    let cache = this.#caches.get(connection);
    if (!cache) {
      // A new connection often takes the place of one that has ended.
      this.#dropClosed();
      cache = new ConnectionCache(preparedStatements(connection), this.#policy, this.#tally);
      this.#caches.set(connection, cache);
    }
    return cache;
  }

  #open(): ConnectionCache[] {
    this.#dropClosed();
    return [...this.#caches.values()];
  }

  #dropClosed(): void {
    for (const [connection, cache] of this.#caches) if (cache.server.closed) this.#caches.delete(connection);
  }
}
