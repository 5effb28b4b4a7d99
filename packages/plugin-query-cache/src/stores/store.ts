import { randomInt } from 'node:crypto';
import { UsageError } from '@relset/sql-ast';
import { kindOf } from '@relset/sql-ast/plugin';

/** A value, or a promise of it. */
export type Awaitable<T> = T | Promise<T>;

/**
 * Where entries and table versions are kept. A key is any text, and `ttl` is in whole seconds. A store may forget
 * any key at any time, but must never bring back a value that was replaced. A failure is thrown or rejected.
 */
export interface CacheStore {
  /** The value of each key, or null, in one round trip. The caller does not change the bytes. */
  get(keys: readonly string[]): Awaitable<readonly (Uint8Array | null)[]>;
  /** Stores a value. Gives false, and leaves the key empty, if the value is too large. */
  set(key: string, value: Uint8Array, ttl: number): Awaitable<boolean>;
  /** Stores a value only if the key has none. */
  add(key: string, value: Uint8Array, ttl: number): Awaitable<unknown>;
  /** Adds one to each key's value, a number in decimal digits. An empty key must not start from a fixed number. */
  increment(keys: readonly string[]): Awaitable<unknown>;
  /** Empties a key. */
  delete(key: string): Awaitable<unknown>;
}

/** For how many seconds a version is kept. Losing one costs only misses. */
export const VERSION_TTL = 30 * 24 * 3600;

/** A first version. It is random, so that a version that was evicted does not come back to revive old entries. */
export function newVersion(): Buffer {
  return Buffer.from(String(1e15 + randomInt(2 ** 48 - 1)));
}

export function checkPrefix(prefix: unknown = 'relset:'): string {
  if (typeof prefix === 'string') return prefix;
  throw new UsageError(`The option prefix is text, but got ${kindOf(prefix)}.`);
}
