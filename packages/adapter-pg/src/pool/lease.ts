import type { Connection, Cursor, Query, Result } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { brandClass } from '@relset/sql-ast/plugin';
import { lostBefore } from '../errors/connection.js';
import type { Session } from '../session.js';
import type { Pool } from './pool.js';

/** One holder's time with a connection. Once it is over, nothing of the holder's can reach the next one's work. */
export class Lease implements Connection {
  readonly #pool: Pool;
  #session: Session | undefined;
  #untouched = true;

  constructor(pool: Pool, session: Session) {
    this.#pool = pool;
    this.#session = session;
  }

  /** Whoever has seen the session may count on it, so it is not replaced afterwards. */
  get session(): Session {
    if (!this.#session) throw new UsageError('The connection has been released. Acquire another.');
    this.#untouched = false;
    return this.#session;
  }

  get inTransaction(): boolean {
    return this.#session?.inTransaction ?? false;
  }

  async query(query: Query): Promise<Result> {
    const first = this.#untouched;
    for (let attempt = 1; ; attempt++) {
      const { session } = this;
      try {
        return await session.query(query);
      } catch (error) {
        if (!first || !this.#pool.mayReplace(query, error, attempt)) throw error;
        // Its time is up. Every other idle connection may be as silent, and would take as long again.
        if (session.link.fired) throw lostBefore((error as Error).cause, query.text);
        const next = await this.#pool.take(query.signal);
        if (this.#session) this.#session = next;
        else next.release();
      }
    }
  }

  async openCursor(query: Query): Promise<Cursor> {
    const { inTransaction } = this;
    const cursor = await this.session.openCursor(query);
    if (!inTransaction) return cursor;
    return {
      read: async (count) => (void this.session, cursor.read(count)),
      close: async () => this.#session && cursor.close(),
    };
  }

  release(doubtful?: boolean): void {
    const session = this.#session;
    this.#session = undefined;
    session?.release(doubtful);
  }
}
brandClass(Lease, 'relset.postgres.Lease');
