import type { DriverValue } from '@relset/sql-ast';
import type { Dialect, RowShape, TruncateNode, ValueType } from '@relset/sql-ast/plugin';

/** A row whose columns the types do not know. */
export type Row = Record<string, unknown>;

/** One statement for an adapter to run. */
export interface Query {
  readonly text: string;
  /** Already encoded by the dialect. */
  readonly values: readonly DriverValue[];
  /** How to decode the rows. With null they are not wanted. */
  readonly shape: RowShape | null;
  /** The text may hold several statements. It then has no values and no shape. */
  readonly script?: boolean | undefined;
  /** Asks for `Result.stored` in place of decoded rows. */
  readonly stored?: boolean | undefined;
  /** On abort the statement is cancelled on the server, and the promise rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Milliseconds after which the statement is cancelled with a StatementTimeout. */
  readonly timeout?: number | undefined;
  /** For a cursor outside any transaction: a query to run first, in the cursor's own. */
  readonly setup?: Query | undefined;
  /** Gives the statement's server-side name, or undefined for none. Called as a method, once a connection is chosen. */
  readonly name?: ((connection: Connection) => string | undefined) | undefined;
}

/** A column of a result, as the database reports it. `type` is an OID or a declared type's name. */
export interface Field {
  readonly name: string;
  readonly type: string | number | null;
}

/** Rows before decoding. They are plain data, so they can be kept and decoded later, many times. */
export interface StoredRows {
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly DriverValue[])[];
}

/** What a statement gave. */
export interface Result {
  readonly rows: Row[];
  /** How many rows were changed, or else how many were read. */
  readonly count: number;
  /** The command that the server says it ran, such as `SELECT` or `ROLLBACK`, if it says. */
  readonly command?: string | undefined;
  /** Without RETURNING: the first key that an insert generated, or null if it generated none. */
  readonly generatedKey?: bigint | null | undefined;
  readonly stored?: StoredRows | undefined;
  readonly cursor?: Cursor | undefined;
}

/** The rows of a query, a batch at a time. */
export interface Cursor {
  /** Up to `count` decoded rows. Fewer than that means the end. */
  read(count: number): Promise<Row[]>;
  /** Frees what the cursor holds. It never rejects, and a second call is harmless. */
  close(): Promise<void>;
}

/**
 * Runs statements. Failures are DatabaseErrors: a ConnectionError if the statement was surely not run, and
 * OutcomeUnknown if the connection was lost after it was sent. A value that cannot be decoded is a ValueError.
 */
export interface Queryable {
  query(query: Query): Promise<Result>;
  /** Other statements must be able to run between the reads of a cursor. */
  openCursor(query: Query): Promise<Cursor>;
}

/** A connection that its holder has alone. It gets one call at a time. */
export interface Connection extends Queryable {
  /** Whether the database has a transaction open on it, failed or not. */
  readonly inTransaction: boolean;
  /** Gives it back. One that is `doubtful` or still in a transaction must not reach another holder as it is. */
  release(doubtful?: boolean): void;
}

/** The isolation levels of SQL. SQLite is always serializable. */
export type Isolation = 'read uncommitted' | 'read committed' | 'repeatable read' | 'serializable';

/** How a transaction begins. */
export interface TransactionMode {
  readonly isolation?: Isolation | undefined;
  readonly readOnly?: boolean | undefined;
}

/** Runs an adapter's own SQL where the caller's statements go, inside any open transaction. */
export type RunSql = (text: string, values?: readonly DriverValue[]) => Promise<Row[]>;

/** Turns a stored value that is not NULL into its JavaScript value. */
export type Decoder = (stored: never) => unknown;

/** The keys of a table, by the names of their columns in the database. */
export interface TableKeys {
  /** Each unique key that consists of whole columns. */
  readonly unique: readonly (readonly string[])[];
  /** The primary key, or else a unique one that cannot hold NULL. It is empty if there is neither. */
  readonly identifying: readonly string[];
  /** The column whose values the database counts up. */
  readonly generated: string | undefined;
  /** Whether a rollback surely undoes a write to the table. */
  readonly transactional: boolean;
  /** The columns that an update may change without being asked to, as a trigger does. */
  readonly selfUpdating?: readonly string[] | undefined;
  /** Whether a trigger may store a new row under another key than it was given. */
  readonly rewritesInserts?: boolean | undefined;
}

/** How a database changes and reports the settings of a session. */
export interface SessionSettings {
  /** Sets each until the transaction ends; null is the default. Its one row has the former values in `earlier`. */
  set(settings: ReadonlyMap<string, string | null>): Query;
  /**
   * For a database whose settings cannot end with a transaction: marks a query, so that the adapter runs it with these
   * settings, and no unmarked query with them. Statements then need no transaction, and `set` is not called for them.
   */
  attach?<Q extends Query>(query: Q, settings: ReadonlyMap<string, string>): Q;
  /** Gives the search path as its only value. It must be allowed before SET TRANSACTION. */
  readonly searchPath: Query;
  /** Whether a setting, named in lower case, can change what a statement sees. A timeout cannot. */
  matters(name: string): boolean;
  /** What a statement may do to settings that matter: change some, also the search path, or undo earlier changes. */
  changedBy(query: Query): 'settings' | 'search path' | 'rollback' | undefined;
}

/**
 * One database, behind one driver. It connects on first use. Its own `query` and `openCursor` run outside any
 * transaction, and a statement that leaves one open there is rolled back and fails with a UsageError.
 */
export interface Adapter extends Queryable {
  readonly dialect: Dialect;
  /** Equal in all processes for the same data seen the same way, and otherwise different. It holds no password. */
  readonly identity: string;
  /**
   * For connections that others have set up: the identity by what the server says. It is `identity` where the two
   * agree, and undefined where the connections differ from each other.
   */
  observedIdentity?(): string | undefined | Promise<string | undefined>;
  /** The file or folder that first use would create, if the database is not there yet. */
  missingPath?(): string | undefined;
  /** Where the database has session settings. */
  readonly settings?: SessionSettings | undefined;
  /** Waits for a connection, but not for ever. */
  acquire(signal?: AbortSignal): Promise<Connection>;
  /** The script that begins a transaction. */
  begin(mode: TransactionMode): string;
  /** The script that undoes what `begin` set beyond the transaction's end, if it set anything. */
  reset?(mode: TransactionMode): string | undefined;
  /** Decodes rows that a query with `stored` gave. The result shares nothing mutable with them. */
  decode(stored: StoredRows, shape: RowShape): Row[];
  /** The type that picks the codec of a column without a definition, or undefined for one taken as stored. */
  typeOf(field: Field): ValueType | undefined;
  /** The decoder of a type, or undefined where the stored value is the value. `label` names the column in errors. */
  decoder(type: ValueType | undefined, label: string): Decoder | undefined;
  /** The types of a table's columns by name, from the catalogue. Empty if there is no such table. */
  columnTypes(
    table: { readonly schema?: string | undefined; readonly name: string },
    run: RunSql,
  ): Promise<Map<string, ValueType>>;
  /** Whether a timestamp column holds only whole seconds, where tables commonly have such columns. */
  keepsWholeSeconds?(
    table: { readonly schema?: string | undefined; readonly name: string },
    column: string,
    run: RunSql,
  ): Promise<boolean>;
  /** Whether RETURNING gives what a write to this table was given, and not what is stored, as for a view in SQLite. */
  echoesWrites?(
    table: { readonly schema?: string | undefined; readonly name: string },
    run: RunSql,
  ): Promise<boolean>;
  /**
   * For a database without RETURNING, or whose upsert does not check its target. With it, written rows are found
   * again without a definition, and a bulk insert reads them back at once.
   */
  tableKeys?(
    table: { readonly schema?: string | undefined; readonly name: string },
    run: RunSql,
  ): Promise<TableKeys>;
  /** Whether the server takes a statement of this size. A bulk write is split until each of its statements fits. */
  fits?(query: Query): boolean | Promise<boolean>;
  /** Where only DDL restarts an identity: does that after a truncate has committed. Inside a transaction it is refused. */
  restartIdentity?(truncate: TruncateNode, run: RunSql): Promise<void>;
  /** Where TRUNCATE is only a DELETE: does the rest of its work first, in the same transaction. */
  prepareTruncate?(truncate: TruncateNode, run: RunSql): Promise<void>;
  /** Lets running work finish, but not for ever, and closes. A second call is harmless. */
  close(): Promise<void>;
}
