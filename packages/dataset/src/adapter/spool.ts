import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A queue of batches of stored rows. The first stays in memory, and the others go to a file without a name. */
export class Spool {
  readonly #sizes: number[] = [];
  #batch: unknown[] | undefined;
  #file: FileHandle | undefined;
  /** One buffer serves every batch, since the garbage collector is slow to free them. */
  #bytes = Buffer.alloc(0);
  #next = 0;
  #position = 0;

  /** Appends rows, which JSON must be able to hold. */
  async add(rows: unknown[]): Promise<void> {
    if (!this.#batch) return void (this.#batch = rows);
    if (rows.length === 0) return;
    if (!this.#file) {
      const path = join(tmpdir(), `relset-${randomUUID()}`);
      this.#file = await open(path, 'ax+', 0o600);
      await unlink(path);
    }
    const text = JSON.stringify(rows);
    const size = Buffer.byteLength(text);
    if (this.#bytes.length < size) this.#bytes = Buffer.alloc(size * 2);
    await this.#file.appendFile(this.#bytes.subarray(0, this.#bytes.write(text)));
    this.#sizes.push(size);
  }

  /** Up to `count` rows. Fewer than that means the end. */
  async take(count: number): Promise<unknown[]> {
    let rows = this.#batch?.splice(0, count) ?? [];
    while (rows.length < count && this.#file && this.#next < this.#sizes.length) {
      const bytes = this.#bytes.subarray(0, this.#sizes[this.#next++]);
      await this.#file.read(bytes, 0, bytes.length, this.#position);
      this.#position += bytes.length;
      this.#batch = JSON.parse(bytes.toString()) as unknown[];
      rows = rows.concat(this.#batch.splice(0, count - rows.length));
    }
    return rows;
  }

  /** Frees the file. */
  async close(): Promise<void> {
    const file = this.#file;
    this.#file = this.#batch = undefined;
    await file?.close();
  }
}
