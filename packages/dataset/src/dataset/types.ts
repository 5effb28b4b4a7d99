import type {
  AnyExpression,
  Average,
  DriverValue,
  ExpressionOf,
  Filter,
  Orderable,
  Source,
  Subtotals,
  Table,
} from '@relset/sql-ast';
import type { ConflictOptions, CteOptions, JoinCondition, LockOptions, OffsetPage, Page } from './options.js';
import type {
  AliasOfJoined,
  AnyDataset,
  AnyFacts,
  Changes,
  ColumnsOfDataset,
  EitherResult,
  Facts,
  FamiliesOf,
  Flat,
  Joinable,
  NewRow,
  Nullable,
  Reselected,
  RowOfJoined,
  Selected,
  Selecting,
  SelectItem,
  Summable,
  UnitedResult,
  ValueOfItem,
  Written,
} from './result-types.js';

/**
 * An immutable query. `S` is the columns that filters may name, `Result` is what comes back, and `Added` is the
 * methods of plugins.
 */
export type Dataset<
  S,
  Result = S,
  Added = unknown,
  F extends AnyFacts = Facts<S, keyof S, keyof S>,
> = DatasetMethods<S, Result, Added, F> & Added;

/** The name of a column or of something selected, or an expression. */
export type OutputRef<S, F extends AnyFacts> = (keyof S & string) | (F['selected'] & string) | AnyExpression;

/** The value of an `OutputRef`. */
export type OutputValue<S, Result, F extends AnyFacts, C> = C extends F['selected'] & keyof Result
  ? Result[C]
  : ValueOfItem<S, F['outer'], C>;

/** A dataset that reads the rows of another as a subquery. */
export type Derived<Result, Added, F extends AnyFacts, Alias extends string = F['alias']> = Dataset<
  Pick<Result, F['selected'] & keyof Result>,
  Result,
  Added,
  Facts<never, never, F['selected'], Alias>
>;

/** A dataset like `D` with other results. */
export type WithResult<D extends AnyDataset, Result> = Dataset<
  D['~source'],
  Result,
  D['~added'],
  D['~facts']
>;

/** A dataset over rows that are no table's. */
export type RowsDataset<R, Added, Alias extends string = string> = Dataset<
  R,
  R,
  Added,
  Facts<never, never, keyof R, Alias>
>;

/** A dataset after a join. `Side` says whose columns may now be NULL. */
export type Joining<S, Result, Added, F extends AnyFacts, J, Side extends 'joined' | 'earlier'> = Dataset<
  ('earlier' extends Side ? Nullable<S> : S) &
    Omit<'joined' extends Side ? Nullable<RowOfJoined<J>> : RowOfJoined<J>, keyof S>,
  'earlier' extends Side
    ? { [K in keyof Result]: K extends F['selected'] ? Result[K] | null : Result[K] }
    : Result,
  Added,
  Facts<
    F['row'],
    F['optional'],
    F['selected'],
    F['alias'],
    F['joined'] | AliasOfJoined<J>,
    | F['outer']
    | ('joined' extends Side ? AliasOfJoined<J> : never)
    | ('earlier' extends Side ? F['alias'] | F['joined'] : never),
    F['mode'],
    FamiliesOf<F>
  >
>;

/** A dataset after ROLLUP or CUBE. */
export type Subtotalled<S, Result, Added, F extends AnyFacts> = Dataset<
  Nullable<S>,
  { [K in keyof Result]: K extends F['selected'] ? Result[K] | null : Result[K] },
  Added,
  Facts<
    F['row'],
    F['optional'],
    F['selected'],
    F['alias'],
    F['joined'],
    F['outer'] | F['alias'] | F['joined'],
    F['mode']
  >
>;

/** A dataset that is either `A` or `B`, which was derived from it. Later clauses can name only the columns of `A`. */
export type Either<A extends AnyDataset, B extends AnyDataset> = [
  B['~result'],
  B['~facts'],
  keyof B['~result'],
] extends [A['~result'], A['~facts'], keyof A['~result']]
  ? A
  : Dataset<
      B['~source'] extends A['~source']
        ? A['~source']
        : { [K in keyof A['~source'] & keyof B['~source']]: A['~source'][K] | B['~source'][K] },
      EitherResult<A['~result'], B['~result']>,
      A['~added'],
      Facts<
        A['~facts']['row'],
        A['~facts']['optional'],
        (A | B)['~facts']['selected'],
        A['~facts']['alias'],
        A['~facts']['joined'],
        (A | B)['~facts']['outer'],
        (A | B)['~facts']['mode']
      >
    >;

/** The methods of every dataset. */
export interface DatasetMethods<S, Result, Added, F extends AnyFacts> {
  readonly '~source': S;
  readonly '~result': Result;
  readonly '~added': Added;
  readonly '~facts': F;

  /**
   * Keeps the rows that also meet a condition. An undefined value throws.
   *
   * @example dataset.where({ artistId: [1, 2], sold: gt(1000) }) // "artist_id" = any($1) and "sold" > $2
   */
  where(filter: Filter<S>): this;
  /** Keeps the rows for which a condition is false. As in SQL, that leaves out those for which it is NULL. */
  exclude(filter: Filter<S>): this;
  /** Adds the rows that meet a condition to those of the filter so far. */
  or(filter: Filter<S>): this;
  /** Negates the filter; or, if there is one, the HAVING condition. */
  invert(): this;
  /** Removes WHERE and HAVING. */
  unfiltered(): this;
  /**
   * Applies a function to the dataset if a value is truthy. The function also gets the value.
   *
   * @example dataset.when(query.title, (ds, title) => ds.where({ title: ilike(title) }))
   */
  when<C, D extends AnyDataset & { readonly '~facts': { readonly mode: F['mode'] | 'skipping' } }>(
    condition: C,
    refine: (dataset: this, value: Exclude<C, false | 0 | 0n | '' | null | undefined>) => D,
  ): Either<this, D>;

  /** Replaces the select list. */
  select<const I extends readonly SelectItem<S>[]>(
    ...items: I
  ): Dataset<
    S,
    Reselected<Result, F['selected'], Selected<S, F['outer'], I>>,
    Added,
    Selecting<F, keyof Selected<S, F['outer'], I>>
  >;
  /** Adds to the select list. */
  selectAppend<const I extends readonly SelectItem<S>[]>(
    ...items: I
  ): Dataset<
    S,
    Result & Selected<S, F['outer'], I>,
    Added,
    Selecting<F, F['selected'] | keyof Selected<S, F['outer'], I>>
  >;
  /**
   * Removes columns from the select list.
   *
   * @example db.from(albums).selectExcept('sold') // select "albums"."id", "albums"."title" from "albums"
   */
  selectExcept<K extends (keyof S | F['selected']) & string>(
    ...names: K[]
  ): Dataset<
    S,
    Reselected<Result, F['selected'], Flat<Pick<Result, Exclude<F['selected'], K> & keyof Result>>>,
    Added,
    Selecting<F, Exclude<F['selected'], K>>
  >;
  /** DISTINCT; with arguments, PostgreSQL's DISTINCT ON. */
  distinct(...on: OutputRef<S, F>[]): this;
  /** Replaces GROUP BY. With `rollup` or `cube`, the columns may be NULL. */
  group<T extends readonly OutputRef<S, F>[]>(
    ...terms: T
  ): [Extract<T[number], Subtotals>] extends [never] ? this : Subtotalled<S, Result, Added, F>;

  having(filter: Filter<S & Pick<Result, F['selected'] & keyof Result>>): this;

  /** An inner join. The select list stays as it is: by default, the first table's columns. */
  join<const J extends Joinable>(source: J, on: JoinCondition<S, J>): Joining<S, Result, Added, F, J, never>;
  leftJoin<const J extends Joinable>(
    source: J,
    on: JoinCondition<S, J>,
  ): Joining<S, Result, Added, F, J, 'joined'>;
  rightJoin<const J extends Joinable>(
    source: J,
    on: JoinCondition<S, J>,
  ): Joining<S, Result, Added, F, J, 'earlier'>;
  fullJoin<const J extends Joinable>(
    source: J,
    on: JoinCondition<S, J>,
  ): Joining<S, Result, Added, F, J, 'joined' | 'earlier'>;
  crossJoin<const J extends Joinable>(source: J): Joining<S, Result, Added, F, J, never>;

  /** Replaces the order. */
  order(...terms: Orderable<(keyof S | F['selected']) & string>[]): this;
  orderAppend(...terms: Orderable<(keyof S | F['selected']) & string>[]): this;
  /** Turns the order round, the place of NULLs included. */
  reverse(): this;
  unordered(): this;
  limit(count: number | ExpressionOf<number>): this;
  offset(count: number | ExpressionOf<number>): this;
  /** Removes the limit and the offset. */
  unlimited(): this;

  /** UNION. Columns of the same name are paired; later clauses apply to the whole. */
  union(
    other: (AnyDataset & { readonly '~result': Result }) | AnyExpression,
    options?: { readonly all?: boolean | undefined },
  ): Derived<Result, Added, F>;
  /** UNION with a dataset whose columns have other types. A column is nullable if it is on either side. */
  union<D extends AnyDataset>(
    other: D,
    options?: { readonly all?: boolean | undefined },
  ): Derived<UnitedResult<Result, F['selected'] & keyof Result, ColumnsOfDataset<D>>, Added, F>;
  intersect(
    other: AnyDataset | AnyExpression,
    options?: { readonly all?: boolean | undefined },
  ): Derived<Result, Added, F>;
  except(
    other: AnyDataset | AnyExpression,
    options?: { readonly all?: boolean | undefined },
  ): Derived<Result, Added, F>;
  /** Makes this dataset a subquery, so that later clauses apply to its result. */
  fromSelf<const Alias extends string = F['alias']>(alias?: Alias): Derived<Result, Added, F, Alias>;
  /** This dataset as a named table, to join or to select from. A `lateral` one may use the tables before it. */
  as<const Name extends string>(
    name: Name,
    options?: { readonly lateral?: boolean | undefined },
  ): Table<Flat<Pick<Result, F['selected'] & keyof Result>>, Name, never>;
  /** Declares a dataset that was named with `as` as a common table expression. */
  with(named: Source, options?: CteOptions): this;
  /** Declares a common table expression, to be used by its name. */
  with(name: string, dataset: AnyDataset | AnyExpression, options?: CteOptions): this;
  /** Declares a recursive CTE, to be used by its name. See `withRecursive` on the database. */
  withRecursive<const Name extends string, D extends AnyDataset>(
    name: Name,
    start: D,
    step: (self: Table<ColumnsOfDataset<D>, Name>) => AnyDataset,
    options?: { readonly all?: boolean | undefined },
  ): this;

  /** Locks the rows until the transaction ends. Row locks are PostgreSQL's alone. */
  forUpdate(options?: LockOptions): this;
  forNoKeyUpdate(options?: LockOptions): this;
  forShare(options?: LockOptions): this;
  forKeyShare(options?: LockOptions): this;

  /** Runs on `primary`, `replica` or a shard. */
  server(name: string): this;
  /** Cancels the statement, on the server, when the signal aborts. */
  signal(signal: AbortSignal | undefined): this;
  /** Cancels the statement with a StatementTimeout after this many milliseconds. */
  timeout(milliseconds: number | undefined): this;

  all(): Promise<Result[]>;
  first(): Promise<Result | null>;
  /** The first row, or a NotFound error. */
  firstOrThrow(): Promise<Result>;
  /** One value of the first row, or null. Without an argument, the dataset must have one column. */
  get(): Promise<Result[F['selected'] & keyof Result] | null>;
  get<const C extends OutputRef<S, F>>(column: C): Promise<OutputValue<S, Result, F, C> | null>;
  /** The values of one column; of several, an array for each row. */
  pluck(): Promise<Result[F['selected'] & keyof Result][]>;
  pluck<const C extends OutputRef<S, F>>(column: C): Promise<OutputValue<S, Result, F, C>[]>;
  pluck<const C extends readonly OutputRef<S, F>[]>(
    ...columns: C
  ): Promise<{ -readonly [K in keyof C]: OutputValue<S, Result, F, C[K]> }[]>;
  /** The rows, or one column of them, by a key. A key that occurs twice throws. */
  toMap<const K extends OutputRef<S, F>>(key: K): Promise<Map<OutputValue<S, Result, F, K>, Result>>;
  toMap<const K extends OutputRef<S, F>, const V extends OutputRef<S, F>>(
    key: K,
    value: V,
  ): Promise<Map<OutputValue<S, Result, F, K>, OutputValue<S, Result, F, V>>>;
  /** The rows, or one column of them, in a list for each key. */
  groupMap<const K extends OutputRef<S, F>>(key: K): Promise<Map<OutputValue<S, Result, F, K>, Result[]>>;
  groupMap<const K extends OutputRef<S, F>, const V extends OutputRef<S, F>>(
    key: K,
    value: V,
  ): Promise<Map<OutputValue<S, Result, F, K>, OutputValue<S, Result, F, V>[]>>;
  /** How many rows `all` would give; with a column, in how many of them it is not NULL. */
  count(column?: OutputRef<S, F>): Promise<number>;
  /** The sum over the rows that `all` would give, or null for none. */
  sum<const C extends OutputRef<S, F>>(
    column: C & Summable<F, C>,
  ): Promise<OutputValue<S, Result, F, C> | null>;
  min<const C extends OutputRef<S, F>>(column: C): Promise<OutputValue<S, Result, F, C> | null>;
  max<const C extends OutputRef<S, F>>(column: C): Promise<OutputValue<S, Result, F, C> | null>;
  avg<const C extends OutputRef<S, F>>(
    column: C & Summable<F, C>,
  ): Promise<Average<NonNullable<OutputValue<S, Result, F, C>>> | null>;
  /** Whether there is no row. It fetches no row's contents. */
  isEmpty(): Promise<boolean>;
  /** The rows one by one, in constant memory. Leaving the loop frees the connection. */
  stream(options?: { readonly batchSize?: number | undefined }): AsyncGenerator<Result, void, undefined>;
  /** A page of keyset pagination over the dataset's order, with the primary key to break ties. */
  page(options: { readonly size: number; readonly after?: string | null | undefined }): Promise<Page<Result>>;
  /** A page by its number, from 1. */
  offsetPage(options: { readonly page: number; readonly size: number }): Promise<OffsetPage<Result>>;
  /** The database's plan for the query. With `analyze`, PostgreSQL runs it. */
  explain(options?: { readonly analyze?: boolean | undefined }): Promise<string>;
  /** The SQL that `all` would send. */
  toSql(): { text: string; values: readonly DriverValue[] };
  /**
   * A function that fills the placeholders and runs an action, by default `all`.
   *
   * @example const titles = dataset.where({ artistId: placeholder('id') }).prepare((ds) => ds.pluck('title'));
   */
  prepare<T = Promise<Result[]>>(
    action?: (dataset: this) => T,
  ): (values?: Readonly<Record<string, unknown>>) => T;

  /** Allows `update` and `delete` without a filter. */
  everyRow(): this;
  /** Makes writes give their rows: these columns, or all. */
  returning(): Dataset<S, Result, Added, Selecting<F, F['selected'], 'returning'>>;
  returning<const I extends readonly SelectItem<F['row']>[]>(
    ...items: I
  ): Dataset<
    S,
    Reselected<Result, F['selected'], Selected<F['row'], never, I>>,
    Added,
    Selecting<F, keyof Selected<F['row'], never, I>, 'returning'>
  >;
  /**
   * Says what an insert does when a unique key is taken.
   *
   * @example dataset.onConflict({ target: ['name'], update: ['sold'] }) // do update set "sold" = "excluded"."sold"
   */
  onConflict<const O extends ConflictOptions<F['row']> = object>(
    options?: O,
  ): Dataset<
    S,
    Result,
    Added,
    Selecting<F, F['selected'], O extends { update: object; updateWhere?: undefined } ? never : 'skipping'>
  >;
  /**
   * Lets an insert set an identity that is `GENERATED ALWAYS`. It does not advance the sequence.
   *
   * @example dataset.overridingSystemValue().insert({ id: 7 }) // ("id") overriding system value values ($1)
   */
  overridingSystemValue(): this;
  /** Inserts a row and gives it as stored, or null if `onConflict` skipped it. */
  insert(
    row: NewRow<F['row'], F['optional']>,
  ): Promise<'skipping' extends F['mode'] ? Result | null : Result>;
  /** Inserts any number of rows, all or none. Each may leave out other columns. */
  insertMany(rows: readonly NewRow<F['row'], F['optional']>[]): Promise<Written<Result, F>>;
  /** Inserts the rows of a dataset, into the columns of the same names or into the listed ones. */
  insertFrom(
    source: AnyDataset | AnyExpression,
    columns?: readonly (keyof F['row'] & string)[],
  ): Promise<Written<Result, F>>;
  /** Changes the rows that the dataset finds, whatever its joins, order and limit. */
  update(values: Changes<F['row']>): Promise<Written<Result, F>>;
  /**
   * Gives each row its own values, all or none, and returns the number of rows changed. The columns of `key`, by default
   * the primary key, find the row. The dataset's filter still applies.
   *
   * @example dataset.updateMany([{ id: 1, sold: 10 }, { id: 2, title: 'Hum' }])
   */
  updateMany(
    rows: readonly Changes<F['row']>[],
    options?: { readonly key?: (keyof F['row'] & string) | readonly (keyof F['row'] & string)[] | undefined },
  ): Promise<Written<Result, F>>;
  delete(): Promise<Written<Result, F>>;
  /** Empties the table; with `cascade`, also those that refer to it. */
  truncate(options?: {
    readonly cascade?: boolean | undefined;
    readonly restartIdentity?: boolean | undefined;
  }): Promise<void>;
}
