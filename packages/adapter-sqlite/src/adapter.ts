import { existsSync } from 'node:fs';
import { LockTimeout } from '@relset/dataset';
import {
  type Adapter,
  type Connection,
  type Cursor,
  type Query,
  type Result,
  type Row,
  type RunSql,
  SingleConnection,
  type StoredRows,
  type TransactionMode,
} from '@relset/dataset/adapter';
import { type RowShape, sqliteDialect, type ValueType } from '@relset/sql-ast/plugin';
import type { SqliteDriver } from './driver.js';
import { closed, timedOut } from './errors.js';
import { identityOf, type Settings, settingsOf, type SqliteOptions } from './options.js';
import { Session } from './session.js';
import { prepareTruncate } from './truncate.js';
import { viewQuery } from './views.js';
import { decoder } from './values/decoders.js';
import { Mappers } from './values/mappers.js';
import { reportedType } from './values/reported-types.js';
import { decodeKept, typeOf } from './values/rows.js';

/**
 * The whole adapter over a driver: options, the queue for the one connection, waits for locks, kept statements,
 * cursors, decoding, errors and functions. It opens the database on first use.
 *
 * @example
 * export const mySqlite = (path = ':memory:', options = {}) => sqliteAdapter(myDriver, path, options);
 */
export function sqliteAdapter<Handle>(
  driver: SqliteDriver<Handle>,
  path: string | URL,
  options: SqliteOptions<Handle>,
): Adapter {
  return new SqliteAdapter(settingsOf(driver, path, options));
}

class SqliteAdapter implements Adapter {
  readonly dialect = sqliteDialect;
  readonly identity: string;
  readonly typeOf = typeOf;
  readonly decoder = decoder;
  readonly prepareTruncate = prepareTruncate;
  readonly #mappers = new Mappers();
  readonly #connection: SingleConnection;
  readonly #neverWrites: boolean;

  constructor(settings: Settings) {
    const { path, readOnly, pragmas, waitTimeout } = settings;
    this.identity = identityOf(path);
    this.#neverWrites =
      readOnly ||
      pragmas.some(([name, value]) => name === 'query_only' && /^'?(1|on|true|yes)'?$/i.test(value));
    const session = new Session(settings, this.identity, this.#mappers, this.reset({ readOnly: true }));
    this.#connection = new SingleConnection(session, {
      closed,
      timedOut,
      timeout: waitTimeout,
      progress: () => session.progress,
      explain: () =>
        new LockTimeout(
          `SQLite has one connection, and the transaction that holds it has run no statement for ${waitTimeout} ms. ` +
            'If it awaits work outside itself, as with outsideTransaction(), each waits for the other: ' +
            'move that work to afterCommit(). If it is only slow, raise the option waitTimeout.',
        ),
    });
  }

  query(query: Query): Promise<Result> {
    return this.#connection.query(query);
  }

  openCursor(query: Query): Promise<Cursor> {
    return this.#connection.openCursor(query);
  }

  acquire(signal?: AbortSignal): Promise<Connection> {
    return this.#connection.acquire(signal);
  }

  missingPath(): string | undefined {
    return this.identity.startsWith(':memory:') || existsSync(this.identity) ? undefined : this.identity;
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

  async echoesWrites(table: { schema?: string | undefined; name: string }, run: RunSql): Promise<boolean> {
    return (await run(viewQuery(table), [table.name])).length > 0;
  }

  async columnTypes(
    table: { schema?: string | undefined; name: string },
    run: RunSql,
  ): Promise<Map<string, ValueType>> {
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
    return this.#connection.close();
  }
}
