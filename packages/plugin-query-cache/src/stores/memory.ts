import { checkCount, checkOptions } from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import type { CacheStore } from './store.js';

/** The options of `memoryStore`. */
export interface MemoryStoreOptions {
  /** How many keys are kept. The default is 10,000. */
  readonly maxEntries?: number | undefined;
  /** How many bytes of keys and serialized values are kept. The default is 32 MiB. */
  readonly maxBytes?: number | undefined;
}

/** A store inside this process, which forgets the least recently used. It does not hear of other processes' writes. */
export function memoryStore(options: MemoryStoreOptions = {}): CacheStore {
  checkOptions('memoryStore()', options, ['maxEntries', 'maxBytes']);
  const values = new LRUCache<string, Uint8Array>({
    max: checkCount('maxEntries', options.maxEntries ?? 10_000, 1),
    maxSize: checkCount('maxBytes', options.maxBytes ?? 32 * 2 ** 20, 1),
    sizeCalculation: (value, key) => value.length + key.length + 1,
    // Any other resolution sets a timer.
    ttlResolution: 0,
  });
  const set = (key: string, value: Uint8Array, ttl: number): boolean =>
    // A copy, since a small Buffer is a view that keeps a whole slab of Node's pool alive.
    values.set(key, new Uint8Array(value), { ttl: ttl * 1000 }).has(key);
  return {
    get: (keys) => keys.map((key) => values.get(key) ?? null),
    set,
    add: (key, value, ttl) => values.has(key) || set(key, value, ttl),
    increment(keys) {
      for (const key of keys) {
        const value = values.get(key);
        if (!value) continue;
        const next = Number(Buffer.from(value).toString()) + 1;
        if (!Number.isSafeInteger(next)) values.delete(key);
        else values.set(key, new TextEncoder().encode(String(next)), { ttl: 0 });
      }
    },
    delete: (key) => values.delete(key),
  };
}
