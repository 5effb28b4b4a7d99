import type { StoredRows } from '@relset/dataset/adapter';
import { LRUCache } from 'lru-cache';
import type { Serializer } from './serializers.js';

interface Parsed {
  readonly entry: Uint8Array;
  readonly stored: StoredRows;
}

/** Parses entries, and remembers the latest: to compare bytes is much quicker than to parse them again. */
export class EntryParser {
  readonly #serializer: Serializer;
  readonly #recent = new LRUCache<string, Parsed>({
    max: 10_000,
    maxSize: 4 * 2 ** 20,
    maxEntrySize: 2 ** 20,
    sizeCalculation: ({ entry }) => entry.length,
  });

  constructor(serializer: Serializer) {
    this.#serializer = serializer;
  }

  /** The rows that begin at `offset`. It throws if the bytes are not rows. */
  rowsOf(key: string, given: Uint8Array, offset: number): StoredRows {
    const known = this.#recent.get(key);
    if (known && Buffer.compare(known.entry, given) === 0) return known.stored;
    // A copy, since a client gives a view of a much larger buffer, which would be kept alive.
    const entry = new Uint8Array(given);
    const stored = this.#serializer.deserialize(Buffer.from(entry.buffer, offset));
    const width = stored.fields.length;
    if (!stored.rows.every((row) => Array.isArray(row) && row.length === width)) {
      throw new TypeError('The entry does not hold rows.');
    }
    this.#recent.set(key, { entry, stored });
    return stored;
  }
}
