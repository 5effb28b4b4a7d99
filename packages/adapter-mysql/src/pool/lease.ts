import { ConnectionError, OutcomeUnknown } from '@relset/dataset';
import type { Connection, Cursor, Query, Result } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import type { Session } from '../session/session.js';
import type { Pool } from './pool.js';

const BEGINS = /^(set transaction isolation level [a-z ]+; )?start transaction[a-z ]*$/;

/** More than this many dead connections in a row are no accident. */
const MOST_ATTEMPTS = 20;

/** Whether a holder's first statement surely did nothing, on a connection that had died unnoticed. */
export function mayRepeat({ text }: Query, error: unknown, attempt: number): boolean {
  return (
    attempt < MOST_ATTEMPTS &&
    error instanceof ConnectionError &&
    (!(error instanceof OutcomeUnknown) || BEGINS.test(text))
  );
}

/** One holder's use of a session. */
export class Lease implements Connection {
  readonly #pool: Pool;
  #session: Session | undefined;
  #used = false;

  constructor(pool: Pool, session: Session) {
    this.#pool = pool;
    this.#session = session;
  }

  get inTransaction(): boolean {
    return this.#session?.link.inTransaction ?? false;
  }

  async query(query: Query): Promise<Result> {
    const first = !this.#used;
    this.#used = true;
    for (let attempt = 1; ; attempt++) {
      const session = this.#held();
      try {
        return await session.query(query);
      } catch (error) {
        if (!first || !mayRepeat(query, error, attempt)) throw error;
        this.#session = await this.#pool.take(query.signal);
        this.#pool.giveBack(session, true);
      }
    }
  }

  async openCursor(query: Query): Promise<Cursor> {
    this.#used = true;
    return await this.#held().openCursor(query);
  }

  release(doubtful = false): void {
    const session = this.#session;
    this.#session = undefined;
    if (!session) return;
    // A cursor may outlive the holder, and its rows are still on their way.
    if (session.stream && !doubtful && !session.link.inTransaction)
      void session.stream.readAhead().then(() => this.#pool.giveBack(session));
    else this.#pool.giveBack(session, doubtful);
  }

  #held(): Session {
    if (this.#session) return this.#session;
    throw new UsageError('This connection has been released. Acquire another.');
  }
}
