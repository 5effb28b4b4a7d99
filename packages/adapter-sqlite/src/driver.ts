import type { Field } from '@relset/dataset/adapter';
import type { DriverValue } from '@relset/sql-ast';

/** SQL functions by name. An integer comes and goes as a bigint, a number is a double, and a blob is a Buffer. */
export type SqlFunctions = Readonly<Record<string, (...args: never[]) => unknown>>;

/**
 * A synchronous binding of SQLite. An error that comes from SQLite has the name of its extended result code in `code`,
 * as in `SQLITE_CONSTRAINT_UNIQUE`, or the number in `errcode`.
 */
export interface SqliteDriver<Handle = unknown> {
  /** The function that users call, for messages: `'nodeSqlite()'`. */
  readonly caller: string;
  /** Options that the driver reads and checks itself, beyond `SqliteOptions`. */
  readonly options?: readonly string[] | undefined;
  /** Opens an absolute path or `:memory:`, such that text in double quotes is always a name. */
  open(
    path: string,
    mode: { readonly readOnly: boolean; readonly mustExist: boolean },
  ): SqliteConnection<Handle>;
}

/** An open database of a driver. */
export interface SqliteConnection<Handle = unknown> {
  /** What the option `onOpen` gets. */
  readonly handle: Handle;
  readonly inTransaction: boolean;
  /** Runs a script, and ignores its rows. */
  exec(script: string): void;
  /** Throws a RangeError unless the text is exactly one statement. */
  prepare(text: string): SqliteStatement;
  /** Defines a deterministic function of any number of arguments. The statement that calls it throws what it throws. */
  define(name: string, body: SqlFunctions[string]): void;
  close(): void;
}

/**
 * A prepared statement of a driver. It binds a bigint as an integer and a number as a double, and fails with the code
 * `SQLITE_RANGE` unless there is one value for each parameter. Its rows are new arrays, in which a blob is a Buffer.
 */
export interface SqliteStatement {
  /** Whether its result has columns. */
  readonly givesRows: boolean;
  /** Whether it surely changes nothing. Asked only if it gives rows. */
  readonly readOnly: boolean;
  /** Whether to give every integer as a bigint from now on. */
  readBigInts(on: boolean): void;
  /** Runs one that gives no rows, and counts the rows that it inserted, updated or deleted itself. */
  run(values: readonly DriverValue[]): number;
  /** While it reads no bigints, it may answer an integer past 2^53 by rounding it, or by giving undefined. */
  all(values: readonly DriverValue[]): DriverValue[][] | undefined;
  /** Ending the iterator frees the statement and its lock. */
  iterate(values: readonly DriverValue[]): IterableIterator<DriverValue[]>;
  /** The names and declared types of the columns in its last result. */
  fields(): Field[];
}
