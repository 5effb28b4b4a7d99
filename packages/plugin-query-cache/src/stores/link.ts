import type { Monitor } from '../monitor.js';
import { EVERYTHING, tablesOfKeys } from '../tables/versions.js';
import { Deadline, StoreTimeout } from './deadline.js';
import { type Awaitable, type CacheStore, newVersion, VERSION_TTL } from './store.js';

export type Values = readonly (Uint8Array | null)[];

/** How many times longer than a read a write waits: giving up on an invalidation costs more than a miss. */
const WRITE_PATIENCE = 4;
const FIRST_RETRY = 50;
const LONGEST_RETRY = 1000;
const MOST_OWED = 1000;

/** The way to a store that may be down or slow. It keeps the invalidations that failed until they get through. */
export class Link {
  /** False from a failure until the store answers again and no invalidation is owed. Reads then keep away. */
  usable = true;
  readonly #store: CacheStore;
  readonly #monitor: Monitor;
  readonly #short: Deadline;
  readonly #long: Deadline;
  readonly #owed = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #retrying: Promise<boolean> | undefined;
  #closed = false;

  constructor(store: CacheStore, monitor: Monitor, timeout: number) {
    this.#store = store;
    this.#monitor = monitor;
    this.#short = new Deadline(timeout);
    this.#long = new Deadline(timeout * WRITE_PATIENCE);
  }

  /** The caller passes a failure to `readFailed`. Catching it here would add a promise to every hit. */
  get(keys: readonly string[]): Awaitable<Values> {
    return this.#short.limit(this.#store.get(keys));
  }

  /** Gives a version to keys that have none. It fails as `get` does. */
  async createVersions(keys: readonly string[]): Promise<void> {
    await this.#short.limit(
      Promise.all(keys.map(async (key) => this.#store.add(key, newVersion(), VERSION_TTL))),
    );
  }

  readFailed(error: unknown): void {
    this.#monitor.failure('get', error);
    this.#pause();
  }

  /** Never rejects. */
  async set(key: string, entry: () => Uint8Array, ttl: number): Promise<void> {
    try {
      if (await this.#short.limit(this.#store.set(key, entry(), ttl))) this.#monitor.entry('set', key);
    } catch (error) {
      this.#monitor.failure('set', error);
      // A store that only refuses, as a full one does, can still serve hits.
      if (error instanceof StoreTimeout) this.#pause();
    }
  }

  async delete(key: string): Promise<void> {
    await this.#long.limit(this.#store.delete(key));
  }

  /** Changes versions. It never rejects, and it tries even a store that seems down: other processes may reach it. */
  async invalidate(keys: readonly string[]): Promise<void> {
    if (await this.#increment(keys, this.usable ? this.#long : this.#short)) return;
    // A transaction that close() lets finish comes after the last try, and so gets one of its own.
    if (this.#closed) await this.#retry();
    else this.#pause();
  }

  /** Makes a last try at what is owed. */
  async close(): Promise<void> {
    this.#closed = true;
    this.usable = false;
    clearTimeout(this.#timer);
    await this.#retrying;
    if (this.#owed.size > 0) await this.#retry();
    this.#short.release();
    this.#long.release();
  }

  async #increment(keys: readonly string[], deadline: Deadline): Promise<boolean> {
    try {
      await deadline.limit(this.#store.increment(keys));
    } catch (error) {
      for (const key of keys) this.#owed.add(key);
      if (this.#owed.size > MOST_OWED) {
        this.#owed.clear();
        this.#owed.add(EVERYTHING);
      }
      this.#monitor.failure('invalidate', error, tablesOfKeys(keys));
      return false;
    }
    this.#monitor.invalidation(keys);
    return true;
  }

  #pause(): void {
    if (!this.usable) return;
    this.usable = false;
    this.#retryAfter(FIRST_RETRY);
  }

  #retryAfter(delay: number): void {
    this.#timer = setTimeout(async () => {
      const answered = await (this.#retrying = this.#retry());
      if (this.#closed) return;
      if (answered && this.#owed.size === 0) this.usable = true;
      else this.#retryAfter(answered ? 0 : Math.min(delay * 2 || FIRST_RETRY, LONGEST_RETRY));
    }, delay).unref();
  }

  async #retry(): Promise<boolean> {
    const keys = [...this.#owed];
    this.#owed.clear();
    if (keys.length > 0) return await this.#increment(keys, this.#long);
    try {
      await this.get([EVERYTHING]);
      return true;
    } catch {
      return false;
    }
  }
}
