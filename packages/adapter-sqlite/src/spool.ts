import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { StoredRow } from './values/integers.js';

/** Batches of rows, first in and first out. One stays in memory, and the others go to a temporary file. */
export class Spool {
  readonly #sizes: number[] = [];
  #first: StoredRow[] | undefined;
  #file: number | undefined;
  #next = 0;
  #position = 0;

  /** Every `put` comes before the first `take`. */
  put(rows: StoredRow[]): void {
    if (!this.#first) {
      this.#first = rows;
      return;
    }
    if (this.#file === undefined) {
      const path = join(tmpdir(), `relset-${randomUUID()}`);
      this.#file = openSync(path, 'wx+', 0o600);
      // Without a name, the file goes when it is closed, even by a crash.
      unlinkSync(path);
    }
    const bytes = serialize(rows);
    writeFileSync(this.#file, bytes);
    this.#sizes.push(bytes.length);
  }

  /** The next batch, or undefined at the end. */
  take(): StoredRow[] | undefined {
    const first = this.#first;
    this.#first = undefined;
    if (first || this.#file === undefined || this.#next === this.#sizes.length) return first;
    const bytes = Buffer.allocUnsafe(this.#sizes[this.#next++]!);
    this.#position += readSync(this.#file, bytes, 0, bytes.length, this.#position);
    return deserialize(bytes) as StoredRow[];
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = this.#first = undefined;
  }
}
