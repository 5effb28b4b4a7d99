import { LockTimeout } from '@relset/dataset';
import {
  type Adapter,
  type Connection,
  type Cursor,
  type Query,
  type Result,
  type Row,
  type RunSql,
  type StoredRows,
  type TransactionMode,
  Mutex,
} from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { isPromise, type RowShape, sqliteDialect, type ValueType } from '@relset/sql-ast/plugin';
import { closed, timedOut } from './errors.js';
import { identityOf, LONGEST_TIMER, type Settings, settingsOf, type SqliteOptions } from './options.js';
import { Session } from './session.js';
import { prepareTruncate } from './truncate.js';
import { decoder } from './values/decoders.js';
import { Mappers } from './values/mappers.js';
import { reportedType } from './values/reported-types.js';
import { decodeKept, typeOf } from './values/rows.js';

/**
 * A SQLite database in a file, or in memory. It opens on first use, with foreign keys on.
 *
 * @example
 * const db = connect(sqlite('app.db', { pragmas: { journal_mode: 'wal' } }));
 */
export function sqlite(path: string | URL = ':memory:', options: SqliteOptions = {}): Adapter {
  return new SqliteAdapter(settingsOf(path, options));
}

class SqliteAdapter implements Adapter {
  readonly dialect = sqliteDialect;
  readonly identity: string;
  readonly typeOf = typeOf;
  readonly decoder = decoder;
  readonly prepareTruncate = prepareTruncate;
  readonly #mappers = new Mappers();
  readonly #session: Session;
  readonly #mutex: Mutex;
  readonly #neverWrites: boolean;
  #closing: Promise<void> | undefined;

  constructor(settings: Settings) {
    const { path, readOnly, pragmas, waitTimeout } = settings;
    this.identity = identityOf(path);
    this.#session = new Session(settings, this.identity, this.#mappers);
    this.#neverWrites =
      readOnly ||
      pragmas.some(([name, value]) => name === 'query_only' && /^'?(1|on|true|yes)'?$/i.test(value));
    this.#mutex = new Mutex({
      timeout: waitTimeout,
      progress: () => this.#session.progress,
      explain: () =>
        new LockTimeout(
          `SQLite has one connection, and the transaction that holds it has run no statement for ${waitTimeout} ms. ` +
            'If it awaits work outside itself, as with outsideTransaction(), each waits for the other: ' +
            'move that work to afterCommit(). If it is only slow, raise the option waitTimeout.',
        ),
    });
  }

  async query(query: Query): Promise<Result> {
    const deadline = deadlineOf(query);
    const turn = this.#enter(query.signal, query);
    if (turn) await turn;
    try {
      const running = this.#session.query(query, deadline);
      const result = isPromise(running) ? await running : running;
      if (this.#session.inTransaction) throw leftOpen();
      return result;
    } finally {
      this.#leave();
    }
  }

  async openCursor(query: Query): Promise<Cursor> {
    const deadline = deadlineOf(query);
    await this.#enter(query.signal, query);
    try {
      const cursor = await this.#session.openCursor(query, deadline);
      if (this.#session.inTransaction) throw leftOpen();
      return cursor;
    } finally {
      this.#leave();
    }
  }

  async acquire(signal?: AbortSignal): Promise<Connection> {
    await this.#enter(signal);
    let held: Session | undefined = this.#session;
    const session = (): Session => {
      if (held) return held;
      throw new UsageError('This connection has been released. Acquire another.');
    };
    return {
      get inTransaction() {
        return held?.inTransaction ?? false;
      },
      query: async (query) => session().query(query, deadlineOf(query)),
      openCursor: async (query) => session().openCursor(query, deadlineOf(query)),
      release: (doubtful) => {
        if (!held) return;
        held = undefined;
        this.#leave(doubtful);
      },
    };
  }

  /** Taking the write lock at once lets two who read and then write queue up, where otherwise one would fail. */
  begin({ readOnly }: TransactionMode): string {
    if (this.#neverWrites) return 'begin';
    return readOnly ? 'begin; pragma query_only = on' : 'begin immediate';
  }

  reset({ readOnly }: TransactionMode): string | undefined {
    return readOnly && !this.#neverWrites ? 'pragma query_only = off' : undefined;
  }

  decode({ fields, rows }: StoredRows, shape: RowShape): Row[] {
    return fields.length === 0 ? [] : decodeKept(rows, this.#mappers.getKept(shape, fields).map);
  }

  async columnTypes(table: { schema?: string; name: string }, run: RunSql): Promise<Map<string, ValueType>> {
    const columns = await (table.schema === undefined
      ? run('select name, type from pragma_table_xinfo(?)', [table.name])
      : run('select name, type from pragma_table_xinfo(?, ?)', [table.name, table.schema]));
    const types = new Map<string, ValueType>();
    for (const column of columns) {
      const type = reportedType(column.type as string);
      if (type) types.set(column.name as string, type);
    }
    return types;
  }

  close(): Promise<void> {
    // After a wait in vain, closing rolls the stuck transaction back.
    const finish = (): void => this.#session.close();
    return (this.#closing ??= Promise.resolve(this.#mutex.enter()).then(finish, finish));
  }

  /** Takes the turn. The wait counts towards the timeout of the query. */
  #enter(signal: AbortSignal | undefined, query?: Query): Promise<void> | undefined {
    if (this.#closing) throw closed();
    if (query?.timeout === undefined || !this.#mutex.held) return this.#mutex.enter(signal);
    const late = new AbortController();
    const turn = this.#mutex.enter(signal ? AbortSignal.any([signal, late.signal]) : late.signal)!;
    const timer = setTimeout(() => late.abort(timedOut(query)), Math.min(query.timeout, LONGEST_TIMER));
    return turn.finally(() => clearTimeout(timer));
  }

  #leave(doubtful = false): void {
    try {
      // The connection cannot be replaced, since a database in memory would go with it.
      if (doubtful || this.#session.inTransaction) this.#session.restore(this.reset({ readOnly: true }));
    } finally {
      this.#mutex.leave();
    }
  }
}

function deadlineOf({ timeout }: Query): number {
  return timeout === undefined ? Infinity : performance.now() + timeout;
}

function leftOpen(): UsageError {
  return new UsageError(
    'The statement left a transaction open, which has been rolled back. Use db.transaction().',
  );
}
