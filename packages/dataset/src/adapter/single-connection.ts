import { UsageError } from '@relset/sql-ast';
import { isPromise } from '@relset/sql-ast/plugin';
import type { Connection, Cursor, Query, Queryable, Result } from './contract.js';
import { Mutex, type WaitLimit } from './mutex.js';

/** A driver's only connection. It runs what it is given at once. A `deadline` is a time of `performance.now()`. */
export interface DriverConnection {
  readonly inTransaction: boolean;
  query(query: Query, deadline: number): Result | Promise<Result>;
  openCursor(query: Query, deadline: number): Cursor | Promise<Cursor>;
  /** Makes it fit for the next holder. It cannot be replaced, since a database in memory would go with it. */
  release(doubtful: boolean): void;
  /** Also ends a transaction that is stuck. */
  close(): void | Promise<void>;
}

/** When the wait for a single connection is given up, and the adapter's own errors. */
export interface SingleConnectionOptions extends WaitLimit {
  /** The error for work that comes after `close`. */
  closed(): Error;
  /** The error for a query whose timeout passed while it waited. */
  timedOut(query: Query): Error;
}

/** Lends a database's one connection to one holder at a time, so that nobody's work slips into another's transaction. */
export class SingleConnection implements Queryable {
  readonly #driver: DriverConnection;
  readonly #options: SingleConnectionOptions;
  readonly #mutex: Mutex;
  #closing: Promise<void> | undefined;

  constructor(driver: DriverConnection, options: SingleConnectionOptions) {
    this.#driver = driver;
    this.#options = options;
    this.#mutex = new Mutex(options);
  }

  query(query: Query): Promise<Result> {
    return this.#alone(query, (deadline) => this.#driver.query(query, deadline));
  }

  openCursor(query: Query): Promise<Cursor> {
    return this.#alone(query, (deadline) => this.#driver.openCursor(query, deadline));
  }

  /** Waits for the connection, and keeps all others out until it is released. */
  async acquire(signal?: AbortSignal): Promise<Connection> {
    await this.#enter(signal);
    let held: DriverConnection | undefined = this.#driver;
    const driver = (): DriverConnection => {
      if (held) return held;
      throw new UsageError('This connection has been released. Acquire another.');
    };
    return {
      get inTransaction() {
        return held?.inTransaction ?? false;
      },
      query: async (query) => driver().query(query, deadlineOf(query)),
      openCursor: async (query) => driver().openCursor(query, deadlineOf(query)),
      release: (doubtful) => {
        if (!held) return;
        held = undefined;
        this.#leave(doubtful);
      },
    };
  }

  /** Closes after those who already wait, or once that wait is in vain. */
  close(): Promise<void> {
    const finish = (): void | Promise<void> => this.#driver.close();
    return (this.#closing ??= Promise.resolve(this.#mutex.enter()).then(finish, finish));
  }

  async #alone<T>(query: Query, work: (deadline: number) => T | Promise<T>): Promise<T> {
    const deadline = deadlineOf(query);
    const turn = this.#enter(query.signal, query);
    if (turn) await turn;
    try {
      const running = work(deadline);
      const result = isPromise(running) ? await running : running;
      if (!this.#driver.inTransaction) return result;
      throw new UsageError(
        'The statement left a transaction open, which has been rolled back. Use db.transaction().',
      );
    } finally {
      this.#leave();
    }
  }

  /** The wait counts towards the timeout of the query. */
  #enter(signal: AbortSignal | undefined, query?: Query): Promise<void> | undefined {
    if (this.#closing) throw this.#options.closed();
    if (query?.timeout === undefined || !this.#mutex.held) return this.#mutex.enter(signal);
    const late = new AbortController();
    const turn = this.#mutex.enter(signal ? AbortSignal.any([signal, late.signal]) : late.signal)!;
    const expire = (): void => late.abort(this.#options.timedOut(query));
    const timer = setTimeout(expire, Math.min(query.timeout, 2 ** 31 - 1));
    return turn.finally(() => clearTimeout(timer));
  }

  #leave(doubtful = false): void {
    try {
      this.#driver.release(doubtful);
    } finally {
      this.#mutex.leave();
    }
  }
}

function deadlineOf({ timeout }: Query): number {
  return timeout === undefined ? Infinity : performance.now() + timeout;
}
