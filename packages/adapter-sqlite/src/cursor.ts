import { setImmediate } from 'node:timers/promises';
import type { Cursor, Query, Row, RowMapper } from '@relset/dataset/adapter';
import { isBytes } from '@relset/sql-ast/plugin';
import { portable, timedOut } from './errors.js';
import { Spool } from './spool.js';
import type { Statement } from './statement.js';
import { narrowRow, type StoredRow } from './values/integers.js';

const BATCH_ROWS = 1000;
const BATCH_BYTES = 1 << 20;
/** Milliseconds of reading after which timers and I/O get a turn. */
const SLICE = 10;

/**
 * Steps through a statement for as long as the connection only reads. Before anything else runs there, `detach`
 * moves the remaining rows to a spool, so the cursor gives the rows as they were when it opened.
 */
export class SqliteCursor implements Cursor {
  readonly #query: Query;
  readonly #map: RowMapper;
  readonly #onClose: (cursor: SqliteCursor) => void;
  readonly #spool = new Spool();
  #iterator: IterableIterator<StoredRow> | undefined;
  #batch: StoredRow[];
  #at = 0;
  #failure: { readonly error: unknown } | undefined;
  #pausedAt = performance.now();

  constructor(statement: Statement, query: Query, deadline: number, onClose: (cursor: SqliteCursor) => void) {
    this.#query = query;
    this.#onClose = onClose;
    this.#iterator = statement.iterate(query);
    try {
      // The first step takes the lock and fixes the snapshot. A write commits only at its last one.
      this.#batch = this.#step(1, statement.onlyReads ? deadline : Infinity);
      if (!statement.onlyReads) this.#drain();
      this.#map = query.shape ? statement.mapper(query.shape) : () => ({});
    } catch (error) {
      this.#free();
      throw error;
    }
  }

  async read(count: number): Promise<Row[]> {
    const { signal, timeout = Infinity } = this.#query;
    if (performance.now() - this.#pausedAt > SLICE) {
      await setImmediate();
      this.#pausedAt = performance.now();
    }
    const deadline = performance.now() + timeout;
    const rows: Row[] = [];
    try {
      signal?.throwIfAborted();
      while (
        rows.length < count &&
        (this.#at < this.#batch.length || this.#refill(count - rows.length, deadline))
      ) {
        rows.push(this.#map(this.#batch[this.#at++]!));
      }
      return rows;
    } catch (error) {
      this.abandon(portable(error, this.#query));
      throw this.#failure!.error;
    }
  }

  async close(): Promise<void> {
    this.#free();
  }

  /** Lets go of the connection and its lock. A failure belongs to the cursor's reader, who meets it later. */
  detach(): void {
    try {
      this.#drain();
    } catch (error) {
      this.#failure = { error };
      this.#stop();
    }
  }

  /** Closes it so that the next read fails, and is not taken for the end. */
  abandon(error: unknown): void {
    this.#free();
    this.#failure = { error };
  }

  #refill(wanted: number, deadline: number): boolean {
    this.#batch = this.#spool.take() ?? this.#step(Math.min(wanted, BATCH_ROWS), deadline);
    this.#at = 0;
    if (this.#batch.length === 0 && this.#failure) throw this.#failure.error;
    return this.#batch.length > 0;
  }

  #step(count: number, deadline: number): StoredRow[] {
    const rows: StoredRow[] = [];
    for (let bytes = 0; this.#iterator && rows.length < count && bytes < BATCH_BYTES;) {
      const { done, value: row } = this.#iterator.next() as IteratorResult<StoredRow, undefined>;
      if (deadline !== Infinity && performance.now() > deadline) throw timedOut(this.#query);
      if (done) {
        this.#iterator = undefined;
        break;
      }
      rows.push(narrowRow(row));
      for (const value of row) if (typeof value === 'string' || isBytes(value)) bytes += value.length;
    }
    return rows;
  }

  #drain(): void {
    while (this.#iterator) {
      const rows = this.#step(BATCH_ROWS, Infinity);
      if (rows.length > 0) this.#spool.put(rows);
    }
  }

  #stop(): void {
    this.#iterator?.return?.();
    this.#iterator = undefined;
  }

  #free(): void {
    this.#stop();
    this.#spool.close();
    this.#batch = [];
    this.#onClose(this);
  }
}
