import type { Adapter, Field } from '@relset/dataset/adapter';
import type { DriverValue } from '@relset/sql-ast';
import Database from 'better-sqlite3';
import { sqliteAdapter } from './adapter.js';
import type { SqlFunctions, SqliteConnection, SqliteDriver, SqliteStatement } from './driver.js';
import type { SqliteHandle, SqliteOptions } from './options.js';

/**
 * A SQLite database in a file, or in memory. It opens on first use, with foreign keys on.
 *
 * @example
 * const db = connect(sqlite('app.db', { pragmas: { journal_mode: 'wal' } }));
 */
export function sqlite(path: string | URL = ':memory:', options: SqliteOptions = {}): Adapter {
  return sqliteAdapter(DRIVER, path, options);
}

const DRIVER: SqliteDriver<SqliteHandle> = {
  caller: 'sqlite()',
  open: (path, { readOnly, mustExist }) =>
    new BetterConnection(new Database(path, { readonly: readOnly, fileMustExist: mustExist })),
};

class BetterConnection implements SqliteConnection<SqliteHandle> {
  constructor(readonly handle: Database.Database) {}

  get inTransaction(): boolean {
    return this.handle.inTransaction;
  }

  exec(script: string): void {
    this.handle.exec(script);
  }

  prepare(text: string): SqliteStatement {
    return new BetterStatement(this.handle.prepare<DriverValue[], DriverValue[]>(text));
  }

  define(name: string, body: SqlFunctions[string]): void {
    this.handle.function(name, { deterministic: true, safeIntegers: true, varargs: true }, body as never);
  }

  close(): void {
    this.handle.close();
  }
}

/** Values are spread, since the driver reads arguments faster than an array. */
class BetterStatement implements SqliteStatement {
  readonly givesRows: boolean;
  readonly readOnly: boolean;
  readonly #prepared: Database.Statement<DriverValue[], DriverValue[]>;

  constructor(prepared: Database.Statement<DriverValue[], DriverValue[]>) {
    this.#prepared = prepared;
    this.givesRows = prepared.reader;
    this.readOnly = prepared.readonly;
    if (this.givesRows) prepared.raw(true);
  }

  readBigInts(on: boolean): void {
    this.#prepared.safeIntegers(on);
  }

  run(values: readonly DriverValue[]): number {
    return this.#prepared.run(...values).changes;
  }

  all(values: readonly DriverValue[]): DriverValue[][] {
    return this.#prepared.all(...values);
  }

  iterate(values: readonly DriverValue[]): IterableIterator<DriverValue[]> {
    return this.#prepared.iterate(...values);
  }

  fields(): Field[] {
    return this.#prepared.columns().map(({ name, type }) => ({ name, type }));
  }
}
