import { type Cursor, forCleanUp, type Query, type Row, Spool } from '@relset/dataset/adapter';
import { type CursorSession, Portal } from './portal.js';

const SPOOL_BATCH = 500;

const BLOCKED_BY_ME = `select from pg_catalog.pg_locks
where not granted and pg_catalog.pg_backend_pid() = any(pg_catalog.pg_blocking_pids(pid))`;

/** A cursor outside the caller's transactions. It has one of its own, and so keeps a connection to itself. */
export class StandaloneCursor implements Cursor {
  readonly #portal: Portal;
  readonly #query: Query;
  readonly #finished: () => void;
  #session: CursorSession | undefined;
  #spool: Spool | undefined;
  #failure: { readonly error: unknown } | undefined;
  #turns = 0;
  #last: Promise<unknown> = Promise.resolve();

  /** `finished` is called once, when the session is no longer needed. */
  constructor(session: CursorSession, query: Query, finished: () => void) {
    this.#session = session;
    this.#portal = new Portal(session, query);
    this.#query = query;
    this.#finished = finished;
  }

  /** Takes over the transaction that has just begun on the session. */
  async open(): Promise<void> {
    try {
      const { setup, signal, timeout } = this.#query;
      if (setup) await this.#session!.query({ ...setup, signal, timeout });
      await this.#portal.open();
    } catch (error) {
      await this.#end('rollback').catch(() => {});
      throw error;
    }
  }

  read(count: number): Promise<Row[]> {
    return this.#inTurn(async () => {
      const rows = await (this.#spool ? this.#spool.take(count) : this.#fetch(count));
      if (rows.length < count && this.#failure) throw this.#failure.error;
      return this.#portal.decode(rows);
    });
  }

  /** Frees the connection and its locks, by reading the remaining rows ahead. A failure waits for the reader. */
  stepAside(onlyIfBlocking = false): Promise<void> {
    return this.#inTurn(async () => {
      if (!this.#session) return;
      try {
        if (onlyIfBlocking && (await this.#session.script(BLOCKED_BY_ME, this.#query)).count === 0) return;
        const spool = (this.#spool = new Spool());
        while (this.#session) await spool.add(await this.#fetch(SPOOL_BATCH));
      } catch (error) {
        await this.#fail(error);
      }
    });
  }

  /** Steps aside if another session waits for one of its locks. A cursor that is at work is not the one that is stuck. */
  stepAsideIfBlocking(): void {
    if (this.#turns === 0) void this.stepAside(true);
  }

  close(): Promise<void> {
    // Also ends a reading ahead that is under way.
    this.#portal.done = true;
    return this.#inTurn(() => Promise.allSettled([this.#end('commit'), this.#spool?.close()]).then(() => {}));
  }

  async #fetch(count: number): Promise<unknown[]> {
    if (!this.#session) return [];
    try {
      const rows = await this.#portal.fetch(count);
      if (this.#portal.done) await this.#end('commit');
      return rows;
    } catch (error) {
      await this.#fail(error);
      return [];
    }
  }

  async #fail(error: unknown): Promise<void> {
    this.#failure ??= { error };
    await this.#end('rollback').catch(() => {});
  }

  async #end(command: 'commit' | 'rollback'): Promise<void> {
    const session = this.#session;
    if (!session) return;
    this.#session = undefined;
    try {
      await session.script(command, forCleanUp(this.#query));
    } finally {
      this.#finished();
    }
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    this.#turns++;
    const result = this.#last.then(work).finally(() => this.#turns--);
    this.#last = result.then(
      () => {},
      () => {},
    );
    return result;
  }
}
