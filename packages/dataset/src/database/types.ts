import type {
  AnyExpression,
  DialectName,
  HiddenOf,
  Source,
  Table,
  TableName,
  VisibleRow,
} from '@relset/sql-ast';
import type { StatementNode, TableNode } from '@relset/sql-ast/plugin';
import type { Adapter, Connection, Row, TransactionMode } from '../adapter/contract.js';
import type { AnyDataset, ColumnsOfDataset, Facts, SelectItem, Selected } from '../dataset/result-types.js';
import type { CteOptions } from '../dataset/options.js';
import type { Dataset, RowsDataset } from '../dataset/types.js';
import type { ExecuteHook, Request, Settings } from '../plugins/types.js';
import type { LogEvent } from './log.js';
import type { Shard } from './servers.js';

/** The options of `connect`. */
export interface ConnectOptions {
  /** Called once for each statement, when it has ended. */
  readonly log?: ((event: LogEvent) => void) | undefined;
  /** Plain reads go to these, in turn. */
  readonly replicas?: readonly Adapter[] | undefined;
  /** Further databases, by the names that `server` and `withServer` take. */
  readonly shards?: Readonly<Record<string, Shard>> | undefined;
  /** Makes IN and NOT IN with an empty list NULL for a NULL left side, as a non-empty list would. */
  readonly emptyListNulls?: boolean | undefined;
  /** false plans and compiles every query anew. By default, queries of one shape share that work. */
  readonly planCache?: boolean | undefined;
  /** For how many milliseconds work waits for a nested transaction that does nothing. The default is 30,000. */
  readonly waitTimeout?: number | undefined;
}

/** The options of `transaction`. */
export interface TransactionOptions extends TransactionMode {
  /** How many more times to run the function after a serialization failure or a deadlock. */
  readonly retry?: number | undefined;
}

/** The options of `query`. */
export interface QueryOptions {
  /** The tables that the SQL reads or writes, for plugins that need to know. */
  readonly tables?: readonly (Source | TableName)[] | undefined;
}

/** The options of `run`. */
export interface RunOptions extends QueryOptions {
  readonly signal?: AbortSignal | undefined;
  /** In milliseconds. */
  readonly timeout?: number | undefined;
}

/** Any database, whatever its plugins. */
export interface AnyDatabase {
  readonly '~database': unknown;
  readonly '~dataset': unknown;
}

/** A database, with the methods that plugins add to it and to its datasets. */
export type Database<OnDatabase = unknown, OnDataset = unknown> = DatabaseMethods<OnDatabase, OnDataset> &
  OnDatabase;

/** The methods of every database. */
export interface DatabaseMethods<OnDatabase, OnDataset> extends AsyncDisposable {
  readonly '~database': OnDatabase;
  readonly '~dataset': OnDataset;
  /** Which database this is. */
  readonly dialect: DialectName;
  /** Whether the code that asks runs inside a transaction. */
  readonly inTransaction: boolean;

  /** A new database with a plugin's methods and hooks. It shares connections and transactions with this one. */
  use<A, B>(plugin: DatabasePlugin<A, B>): Database<OnDatabase & A, OnDataset & B>;

  /** All rows of a table that has hidden columns. Filters and writes can name those, and the rows lack them. */
  from<R, Name extends string, Optional, Families = unknown>(
    source: Source<R, Name, Optional, Families> & ([HiddenOf<Optional>] extends [never] ? never : unknown),
  ): Dataset<
    R,
    VisibleRow<R, Optional>,
    OnDataset,
    Facts<R, Optional, Exclude<keyof R, HiddenOf<Optional>>, Name, never, never, never, Families>
  >;
  /**
   * All rows of a table.
   *
   * @example db.from(albums) // select "albums"."id", ... from "albums"
   */
  from<R, Name extends string, Optional, Families = unknown>(
    source: Source<R, Name, Optional, Families>,
  ): Dataset<R, R, OnDataset, Facts<R, Optional, keyof R, Name, never, never, never, Families>>;
  /** The rows of a dataset, as a subquery. */
  from<D extends AnyDataset>(dataset: D): RowsDataset<ColumnsOfDataset<D>, OnDataset, D['~facts']['alias']>;
  /** All rows of a table without a definition. The types that the database reports pick the codecs. */
  from<R = Row>(name: TableName): Dataset<R, R, OnDataset, Facts<R, keyof R, keyof R, string>>;
  /** One row of expressions, from no table. */
  select<const I extends readonly SelectItem<never>[]>(
    ...items: I
  ): RowsDataset<Selected<unknown, never, I>, OnDataset>;
  /** A dataset over your own SQL. The type argument is not checked. */
  query<R = Row>(query: AnyExpression, options?: QueryOptions): RowsDataset<R, OnDataset>;
  /** A dataset of the given rows, of which there must be at least one. */
  values<R extends object>(rows: readonly R[]): RowsDataset<R, OnDataset>;
  /** The rows of a common table expression. To join one instead, see `with` on datasets. */
  with<const Name extends string, D extends AnyDataset>(
    name: Name,
    dataset: D,
    options?: CteOptions,
  ): RowsDataset<ColumnsOfDataset<D>, OnDataset, Name>;
  /**
   * The rows of a recursive CTE. `step` gets the rows found so far, and gives the next ones. With
   * `all: false` duplicates are dropped, which ends a cycle.
   */
  withRecursive<const Name extends string, D extends AnyDataset>(
    name: Name,
    start: D,
    step: (self: Table<ColumnsOfDataset<D>, Name>) => AnyDataset,
    options?: { readonly all?: boolean | undefined },
  ): RowsDataset<ColumnsOfDataset<D>, OnDataset, Name>;
  /** Runs a script, or one sql`` statement. Gives the number of rows changed. */
  run(statement: string | AnyExpression, options?: RunOptions): Promise<number>;

  /**
   * Runs a function in a transaction, which everything awaited inside it joins. Inside another, it is a
   * savepoint. Once it resolves, it has committed, unless the function threw `Rollback`.
   */
  transaction<T>(work: () => T | Promise<T>, options?: TransactionOptions): Promise<T>;
  /** Calls a function once the transaction has committed; outside one, at once. */
  afterCommit(callback: () => unknown): void;
  /** Calls a function once the transaction or savepoint has rolled back; outside one, never. */
  afterRollback(callback: () => unknown): void;
  /** Runs a function as if no transaction were open. Its statements need a connection of their own. */
  outsideTransaction<T>(work: () => T): T;
  /** For tests: runs a function in a transaction that is always rolled back, and that the function cannot feel. */
  withRollback<T>(work: () => T | Promise<T>): Promise<T>;
  /** Runs a function on one connection, without a transaction, for session state such as temporary tables. */
  withConnection<T>(work: () => T | Promise<T>): Promise<T>;
  /** Runs a function with a server as the default: `primary`, `replica` or a shard. */
  withServer<T>(name: string, work: () => T): T;
  /** Lets running work finish, and closes every connection. */
  close(): Promise<void>;
}

/** DDL that has run, and whose transaction is still open. `@relset/schema` sends these, and describes them. */
export interface DdlEvent {
  readonly action: string;
  readonly db: Database;
}

/** What a plugin adds. Hooks run in the order of `use`: the first plugin's is the outermost. */
export interface PluginParts {
  /** Methods and getters for the database, which is their `this`. */
  readonly database?: object | undefined;
  /** Methods and getters for datasets, which are their `this`. */
  readonly dataset?: object | undefined;
  /** Changes a whole statement before it is compiled. It may run twice, so it must have no other effect. */
  rewrite?(
    statement: StatementNode,
    next: (statement: StatementNode) => StatementNode,
    settings: Settings,
  ): StatementNode;
  /**
   * All that `rewrite` depends on besides the shape of the statement, as values that are compared by identity. Its
   * result is then reused for queries that differ only in the values of WHERE and ON, at which it must not look.
   * Without this, or where it returns undefined, the rewrite runs for every statement.
   */
  rewriteDependsOn?(settings: Settings): readonly unknown[] | undefined;
  /**
   * Refuses a statement by throwing. It runs before every execute hook, so no cache answers past it, and also for
   * `explain` and for the query of a view or of CREATE TABLE AS.
   */
  authorize?(request: Request): void | Promise<void>;
  /** The schema that the plugin's `execute` will give a table without one. Look-ups in the catalogue then go there too. */
  locateTable?(table: TableNode, request: Request): Promise<string | undefined>;
  readonly execute?: ExecuteHook | undefined;
  /** As `execute`, but innermost, and for every database that shares these connections, with the plugin or not. */
  readonly executeShared?: ExecuteHook | undefined;
  /** Chooses the name under which a statement is prepared on a connection. */
  statementName?(
    request: Request,
    connection: Connection,
    next: () => string | undefined,
  ): string | undefined;
  afterDdl?(event: DdlEvent, next: () => Promise<void>): Promise<void>;
  /** Called when the database closes. */
  close?(): unknown;
}

/** A plugin for `db.use`. The type arguments are the methods that it adds to databases and to datasets. */
export interface DatabasePlugin<OnDatabase = unknown, OnDataset = unknown> {
  readonly name: string;
  /** The databases that it can serve, if not all. */
  readonly dialects?: readonly DialectName[] | undefined;
  /** Called once for each `use`, with the database as it was before. */
  setup(db: Database): PluginParts;
  readonly '~database'?: OnDatabase;
  readonly '~dataset'?: OnDataset;
}
