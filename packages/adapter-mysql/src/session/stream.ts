import { type Cursor, type Field, type Query, type Row, Spool } from '@relset/dataset/adapter';
import type { DriverValue } from '@relset/sql-ast';
import { isBytes } from '@relset/sql-ast/plugin';
import { setTimeout as sleep } from 'node:timers/promises';
import { decodeRows } from '../values/rows.js';
import type { Answer, Link } from './link.js';

/** What a stream needs of the session that it runs on. */
export interface StreamSession {
  readonly link: Link;
  watch(
    query: Query,
    running: Promise<unknown>,
    onStop: () => void,
  ): () => Promise<{ reason: unknown } | undefined>;
  cancel(running: Promise<unknown>): Promise<void>;
  failureOf(answer: Answer, query: Query): Promise<Error | undefined>;
}

const SPOOL_BATCH = 500;

/** For so many milliseconds a stream that is left early may end by itself, which is cheaper than a KILL. */
const GRACE = 20;

/**
 * The rows of one statement, read from the socket only as they are wanted. MySQL can do nothing else on the connection
 * meanwhile, so for other work the rest is read ahead into a file.
 */
export class RowStream implements Cursor {
  readonly #session: StreamSession;
  readonly #query: Query;
  readonly #finished: () => void;
  readonly #sending: Promise<Answer>;
  #answer: Answer | undefined;
  #fields: readonly Field[] | undefined;
  #rows: DriverValue[][] = [];
  #wanted = 1;
  #wake: (() => void) | undefined;
  #spool: Spool | undefined;
  #failure: { readonly error: unknown } | undefined;
  #done = false;
  #closed = false;
  #last: Promise<unknown> = Promise.resolve();

  /** `finished` is called once, when the session is free again. */
  constructor(session: StreamSession, query: Query, sql: string, finished: () => void) {
    this.#session = session;
    this.#query = query;
    this.#finished = finished;
    this.#sending = session.link.send(sql, (row, fields) => {
      this.#fields ??= fields;
      if (this.#closed || this.#rows.push(row) < this.#wanted) return;
      session.link.pause();
      this.#wake?.();
    });
    void this.#sending.then((answer) => {
      this.#answer = answer;
      this.#wake?.();
    });
  }

  /** Waits for the first row. By then the server has taken its snapshot, and later writes are not seen. */
  async started(): Promise<void> {
    await this.#inTurn(() => this.#fill(1));
    if (this.#failure && this.#rows.length === 0) throw this.#failure.error;
  }

  read(count: number): Promise<Row[]> {
    return this.#inTurn(async () => {
      this.#query.signal?.throwIfAborted();
      let rows = this.#spool ? (await this.#spool.take(count)).map(unpacked) : [];
      await this.#fill(count - rows.length);
      rows = rows.concat(this.#rows.splice(0, count - rows.length));
      if (rows.length < count && this.#failure) throw this.#failure.error;
      return decodeRows({ fields: this.#fields ?? [], rows }, this.#query.shape!);
    });
  }

  /** Frees the connection and the statement's locks, unless that is no longer `needed`. A failure waits for the reader. */
  async readAhead(needed = (): boolean => true): Promise<void> {
    const step = async (): Promise<void> => {
      await this.#fill(SPOOL_BATCH);
      if (this.#closed) return await this.#abandon();
      try {
        await (this.#spool ??= new Spool()).add(this.#rows.splice(0).map(packed));
      } catch (error) {
        this.#failure ??= { error };
        await this.#abandon();
      }
    };
    while (!this.#done && needed()) await this.#inTurn(step);
  }

  close(): Promise<void> {
    this.#closed = true;
    this.#wake?.();
    return this.#inTurn(async () => {
      await this.#abandon();
      this.#rows = [];
      await this.#spool?.close().catch(() => {});
    });
  }

  /** Reads until there are so many rows, or no more. The limits of the query hold for each such wait. */
  async #fill(count: number): Promise<void> {
    if (this.#done || this.#closed) return;
    const session = this.#session;
    let stopped: { reason: unknown } | undefined;
    if (!this.#answer && this.#rows.length < count) {
      const unwatch = session.watch(this.#query, this.#sending, () => this.#discard());
      this.#wanted = count;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        session.link.resume();
      });
      stopped = await unwatch();
    }
    if (stopped) {
      await this.#sending;
      this.#failure = { error: stopped.reason };
    }
    if (this.#answer) await this.#finish(this.#answer);
  }

  #discard(): void {
    this.#closed = true;
    this.#rows = [];
    this.#session.link.resume();
  }

  async #abandon(): Promise<void> {
    if (this.#done) return;
    this.#discard();
    await Promise.race([this.#sending, sleep(GRACE)]);
    if (!this.#answer) await this.#session.cancel(this.#sending);
    await this.#finish(await this.#sending);
  }

  async #finish(answer: Answer): Promise<void> {
    const error = await this.#session.failureOf(answer, this.#query);
    if (error) this.#failure ??= { error };
    this.#done = true;
    this.#finished();
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => {});
    return result;
  }
}

/** The file holds JSON, in which bytes are a list of their one text. */
function packed(row: readonly DriverValue[]): unknown[] {
  return row.map((value) => (isBytes(value) ? [Buffer.from(value).toString('base64')] : value));
}

function unpacked(row: unknown): DriverValue[] {
  return (row as (DriverValue | [string])[]).map((value) =>
    Array.isArray(value) ? Buffer.from(value[0], 'base64') : value,
  );
}
