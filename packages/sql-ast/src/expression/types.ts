import type { MATCHER, NODE } from '../marks.js';
import type { ColumnType } from '../table/column-type.js';
import type { JsonNull } from '../values/json.js';
import type { Family } from '../values/value-type.js';
import type { Duration, FamilyOf, SecondOperand, TakenBy, TimeField, TimeUnit } from './operands.js';

/** Any expression. `~value` and `~from` exist in the types alone. */
export interface AnyExpression {
  readonly '~value': unknown;
  readonly '~from': string;
}

/** ROLLUP or CUBE, whose rows of totals have NULL for the grouped columns. */
export interface Subtotals extends AnyExpression {
  readonly '~subtotals': true;
}

/** A dataset, where it stands as a subquery. */
export interface Subquery {
  readonly '~result': unknown;
}

/** An expression that may stand where a `V` is wanted. An untyped one may stand anywhere. */
export interface ExpressionOf<V> {
  readonly '~operand': V | null;
}

/** The plain values that a `V` accepts: any Uint8Array for bytes, and `jsonNull` for a JSON object. */
export type Input<V> = V extends string | number | boolean | bigint | Date | null
  ? V
  : V extends Uint8Array
    ? Uint8Array
    : V | JsonNull;

/** A value, an expression or a subquery. */
export type Operand<V> = Input<V> | ExpressionOf<V> | Subquery;

/** An operand of a comparison or a sum: numbers of any type mix. */
export type Comparable<V> =
  Operand<V> | (V extends number | bigint ? ExpressionOf<number | bigint> | number : never);

/** null if `V` can be null. */
export type NullOf<V> = V extends null ? null : never;

/** null if the operand can be null. */
export type NullIn<O> = O extends AnyExpression ? NullOf<O['~value']> : O extends Subquery ? null : NullOf<O>;

/** The aliases of the tables that an operand reads. */
export type FromOf<O> = O extends AnyExpression ? O['~from'] : never;

/** The value of an operand. */
export type ValueOf<O> = O extends AnyExpression ? O['~value'] : O;

/** A condition on a column that is still to be named, such as `gt(1000)` in a filter. */
export interface Matcher<V> {
  readonly [MATCHER]: unknown;
  readonly '~operand': V;
}

/** A value in a filter that may be missing; see `optional`. */
export interface OptionalValue<V> {
  readonly [MATCHER]: unknown;
  readonly '~optional': V;
}

/** What a column of type `V` may be paired with in a filter. */
export type PairValue<V> =
  Operand<V> | null | readonly (Operand<V> | null)[] | (V extends string ? RegExp : never);

/** Column/value pairs: an object, or an array of two-element arrays. */
export type Pairs<Row = Record<string, unknown>> =
  | { readonly [K in keyof Row]?: PairValue<Row[K]> | OptionalValue<PairValue<Row[K]>> }
  | readonly (readonly [(keyof Row & string) | AnyExpression, unknown])[];

/** A condition, column/value pairs or a boolean. */
export type Filter<Row = Record<string, unknown>> =
  Pairs<Row> | ExpressionOf<boolean> | Filtering<Row> | boolean;

/** A condition on a `Row`. Through it, `and`, `or`, `not` and `invert` learn the columns of the place where they stand. */
export interface Filtering<Row> extends ExpressionOf<boolean> {
  '~filters'?(row: Row): void;
}

/**
 * A filter on a `Row`. While that is a type parameter, which no pairs would fit, it is any filter: an unresolved indexed
 * access takes a value of either branch.
 */
export type CheckedFilter<Row> = ([Row] extends [never]
  ? { filter: Filter }
  : { filter: Filter<NoInfer<Row>> })['filter'];

/** Filters among which one has computed keys, such as `{ [column]: text }`, that the types cannot check. */
export type ComputedFilters<Filters extends readonly unknown[]> = Filters &
  (true extends (
    Filters[number] extends infer F
      ? F extends object
        ? string extends keyof F
          ? true
          : never
        : never
      : never
  )
    ? unknown
    : never);

/** Where NULLs go in an order. Left out, each database follows its own default. */
export interface OrderOptions {
  readonly nulls?: 'first' | 'last' | undefined;
}

/** An expression with a direction, for `order`. */
export interface Ordering {
  readonly [NODE]: unknown;
  readonly '~ordering': true;
}

/** A column's name, an expression or an ordering. */
export type Orderable<Name extends string = string> = Name | AnyExpression | Ordering;

/** An expression with a name, for `select`. */
export interface Aliased<V, From extends string, Name extends string> {
  readonly '~value': V;
  readonly '~from': From;
  readonly '~name': Name;
}

/** An SQL expression with a value of type `V`, which reads the tables `From`. `F` is the family of its type, where that is known. */
export interface Expression<V = unknown, From extends string = string, F extends Family = Family> {
  readonly '~value': V;
  readonly '~from': From;
  readonly '~operand': V extends NonNullable<unknown> | null ? V : never;
  /** Tells text from decimals and dates, which are all strings. As a method, it lets an unknown family stand for any. */
  '~family'?(family: F): void;

  /** `=`. An array is one value here, never a list, and null makes `IS NULL`. */
  eq<O extends Comparable<V> | null>(other: O): Compared<V, From, O>;
  /** `<>`, or `IS NOT NULL` for null. */
  ne<O extends Comparable<V> | null>(other: O): Compared<V, From, O>;
  gt<O extends Comparable<V>>(other: O): Compared<V, From, O>;
  gte<O extends Comparable<V>>(other: O): Compared<V, From, O>;
  lt<O extends Comparable<V>>(other: O): Compared<V, From, O>;
  lte<O extends Comparable<V>>(other: O): Compared<V, From, O>;
  /** `IS NULL`, `IS TRUE` or `IS FALSE`. */
  is(value: boolean | null): Expression<boolean, never>;
  isNot(value: boolean | null): Expression<boolean, never>;
  /** Like `ne`, but NULL counts as a value. */
  isDistinctFrom(other: Comparable<V> | null): Expression<boolean, never>;
  isNotDistinctFrom(other: Comparable<V> | null): Expression<boolean, never>;
  /** `IN`, for a list of any length or a dataset. A null in the list matches NULL. */
  in(
    values: readonly (Operand<V> | null)[] | Subquery | AnyExpression,
  ): Expression<boolean | NullOf<V>, From>;
  notIn(
    values: readonly (Operand<V> | null)[] | Subquery | AnyExpression,
  ): Expression<boolean | NullOf<V>, From>;
  between(low: Comparable<V>, high: Comparable<V>): Expression<boolean | NullOf<V>, From>;

  /** `LIKE`, case-sensitive on every database. A backslash escapes; see `escapeLike`. */
  like(pattern: Operand<string>): Expression<boolean | NullOf<V>, From>;
  /** `LIKE` that ignores case. */
  ilike(pattern: Operand<string>): Expression<boolean | NullOf<V>, From>;
  /** Whether a regular expression matches anywhere in the text. The flags `i`, `m` and `s` count. */
  matches(pattern: RegExp | Operand<string>): Expression<boolean | NullOf<V>, From>;

  /**
   * Moves a timestamp, a date or a time, in UTC. Months come first, and end on the last day of a shorter one.
   *
   * @example loans.due.plus({ months: 1, days: 3 })
   */
  plus<D extends Duration, E extends TakenBy<'startOf'>>(
    this: E,
    duration: D & NotAnExpression,
  ): Moved<V, From, D[keyof D], E>;
  /** `+`. Beside a date, a number is so many days. */
  plus<O extends SecondOperand<'plus'>, E extends TakenBy<'plus'>>(
    this: E,
    other: O,
  ): Arithmetic<V, From, O, E>;
  /** Moves a timestamp, a date or a time back; see `plus`. */
  minus<D extends Duration, E extends TakenBy<'startOf'>>(
    this: E,
    duration: D & NotAnExpression,
  ): Moved<V, From, D[keyof D], E>;
  /** `-`. One date minus another is a number of days. */
  minus<O extends SecondOperand<'minus'>, E extends TakenBy<'minus'>>(
    this: E,
    other: O,
  ): Difference<V, From, O, E>;
  times<O extends SecondOperand<'times'>, E extends TakenBy<'times'>>(
    this: E,
    other: O,
  ): Arithmetic<V, From, O, E>;
  /** `/`. As in SQL, an integer divided by an integer drops the remainder. */
  div<O extends SecondOperand<'div'>, E extends TakenBy<'div'>>(this: E, other: O): Arithmetic<V, From, O, E>;
  mod<O extends SecondOperand<'mod'>, E extends TakenBy<'mod'>>(this: E, other: O): Arithmetic<V, From, O, E>;
  negate(this: TakenBy<'negate'>): Expression<V, From>;
  bitAnd<O extends SecondOperand<'bitAnd'>>(this: TakenBy<'bitAnd'>, other: O): Computed<V, From, O>;
  bitOr<O extends SecondOperand<'bitOr'>>(this: TakenBy<'bitOr'>, other: O): Computed<V, From, O>;
  bitXor<O extends SecondOperand<'bitXor'>>(this: TakenBy<'bitXor'>, other: O): Computed<V, From, O>;
  bitNot(this: TakenBy<'bitNot'>): Expression<V, From>;
  /** `<<`, by 0 to 63 bits. */
  shiftLeft<O extends Operand<number>>(
    this: TakenBy<'shiftLeft'>,
    bits: O,
  ): Expression<V | NullIn<O>, From | FromOf<O>>;
  shiftRight<O extends Operand<number>>(
    this: TakenBy<'shiftRight'>,
    bits: O,
  ): Expression<V | NullIn<O>, From | FromOf<O>>;
  /** `||`, for text or for bytes. The result is NULL if any part is. */
  concat<O extends readonly (string | AnyExpression)[]>(
    ...others: O
  ): Expression<
    (V extends Uint8Array | readonly unknown[] ? V : string) | NullOf<V> | NullIn<O[number]>,
    From | FromOf<O[number]>
  >;

  /**
   * How much later this is than `earlier`, with a fraction. Part of a month counts by the length of that month.
   *
   * @example loans.returnedAt.diff(loans.lentAt, 'days') // 1.5
   */
  diff<O extends Date | string | Subquery | (AnyExpression & TakenBy<'diff', 1>)>(
    this: TakenBy<'diff'>,
    earlier: O,
    unit: TimeUnit,
  ): Expression<number | NullOf<V> | NullIn<O>, From | FromOf<O>, 'real'>;
  /**
   * The start of the year, month, day or other unit, in UTC. A week starts on Monday.
   *
   * @example orders.placedAt.startOf('month')
   */
  startOf<E extends TakenBy<'startOf'>>(this: E, unit: TimeUnit): Moved<V, From, never, E>;
  /**
   * A field as a number, in UTC. `week` is the ISO week, `dow` is 0 on Sunday, and `second` has its fraction.
   *
   * @example orders.placedAt.extract('year')
   */
  extract(this: TakenBy<'extract'>, field: TimeField): Expression<number | NullOf<V>, From>;

  /** An element of an array, counted from 1 as in SQL; or a key, or an element counted from 0, of JSON. */
  at<K extends string | number>(key: K): Expression<ElementOf<V, K> | null, From>;
  /** `CAST`, to a `t` type. */
  cast<T, G extends Family = Family>(type: ColumnType<T, boolean, G>): Expression<T | NullOf<V>, From, G>;
  /** Says which type the value has, and so which codec applies. The SQL stays as it is. */
  typed<T, G extends Family = Family>(type: ColumnType<T, boolean, G>): Expression<T, From, G>;
  collate(collation: string): Expression<V, From>;

  as<Name extends string>(name: Name): Aliased<V, From, Name>;
  asc(options?: OrderOptions): Ordering;
  desc(options?: OrderOptions): Ordering;
}

/** A condition. */
export type Condition = Expression<boolean | null>;

/** A column of a table. In `select` it keeps its name. */
export interface Column<
  V = unknown,
  From extends string = string,
  Name extends string = string,
  F extends Family = Family,
> extends Expression<V, From, F> {
  readonly '~name': Name;
}

/** An operand of arithmetic. Text stands for a decimal. */
export type Numeric = number | bigint | string | AnyExpression | Subquery;

/** The result of comparing a `V` with an operand. */
export type Compared<V, From extends string, O> = Expression<
  boolean | NullOf<V> | NullIn<O>,
  From | FromOf<O>
>;

/** The result of arithmetic: an integer with a decimal is a decimal, and with a bigint a bigint. */
export type Computed<V, From extends string, O> = Expression<
  | (V extends number
      ? Widened<NonNullable<ValueOf<O>>>
      : V extends bigint
        ? NonNullable<ValueOf<O>> extends string
          ? string
          : V
        : V)
  | NullIn<O>,
  From | FromOf<O>
>;

/** Keeps an expression from passing for a duration, all of whose parts are optional. */
export type NotAnExpression = object & { readonly '~value'?: never; readonly '~result'?: never };

/** A timestamp, a date or a time that is computed from `E` and the operands `O`. */
export type Moved<V, From extends string, O, E> = Expression<
  V | NullIn<O>,
  From | FromOf<O>,
  'date' extends FamilyOf<E> ? 'date' : Family
>;

/** As `Computed`, where the families of the operands say more than their values do. */
export type Arithmetic<V, From extends string, O, E> =
  'date' extends FamilyOf<E>
    ? Moved<V, From, O, E>
    : 'real' extends
          | FamilyOf<E>
          | FamilyOf<O>
          | (O extends number ? (`${O}` extends `${string}.${string}` ? 'real' : never) : never)
      ? [NonNullable<V> | NonNullable<ValueOf<O>>] extends [number | bigint]
        ? Expression<number | NullOf<V> | NullIn<O>, From | FromOf<O>, 'real'>
        : Computed<V, From, O>
      : Computed<V, From, O>;

/** As `Arithmetic`, for `minus`. */
export type Difference<V, From extends string, O, E> = ['date', 'date'] extends [
  FamilyOf<E>,
  FamilyOf<O> | (O extends `${number}-${string}` ? 'date' : never),
]
  ? Expression<number | NullOf<V> | NullIn<O>, From | FromOf<O>>
  : Arithmetic<V, From, O, E>;

/** The type of a number combined with a `V`. */
export type Widened<V> = V extends string ? string : V extends bigint ? bigint : number;

/** The type of `V` at a key or an index. */
export type ElementOf<V, K> = V extends null
  ? null
  : V extends readonly (infer E)[]
    ? E
    : K extends keyof V
      ? Exclude<V[K], undefined>
      : unknown;

/** An end of a window frame: a count of rows before (negative) or after the current one, or no bound. */
export type FrameBound = number | 'unbounded';

/** A window. `rows: [-2, 0]` is the two rows before the current one, and itself. */
export interface WindowOptions {
  readonly partition?: readonly (string | AnyExpression)[] | undefined;
  readonly order?: readonly Orderable[] | undefined;
  readonly rows?: readonly [FrameBound, FrameBound] | undefined;
  readonly range?: readonly [FrameBound, FrameBound] | undefined;
  readonly groups?: readonly [FrameBound, FrameBound] | undefined;
}

/** A call of a function, which may be an aggregate or a window function. */
export interface Call<V = unknown, From extends string = never> extends Expression<V, From> {
  /** Aggregates each value once. */
  distinct(): Call<V, From>;
  /** `FILTER (WHERE ...)`: aggregates only the rows that meet the condition. */
  filter(condition: Filter): Call<V, From>;
  /** The order in which an aggregate sees its rows. */
  order(...terms: Orderable[]): Call<V, From>;
  /** `OVER (...)`. */
  over(window?: WindowOptions): Expression<V, From>;
}
