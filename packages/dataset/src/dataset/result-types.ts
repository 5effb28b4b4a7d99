import type {
  AnyExpression,
  FamiliesTaken,
  NullOf,
  Operand,
  RowOf,
  Source,
  Subquery,
  TableName,
  TakenBy,
} from '@relset/sql-ast';
import type { Row } from '../adapter/contract.js';

/** What the types track about a dataset besides its columns and results. */
export interface Facts<
  TableRow = unknown,
  Optional = unknown,
  SelectedKeys extends PropertyKey = PropertyKey,
  Alias extends string = string,
  Joined extends string = never,
  Outer extends string = never,
  Mode extends string = never,
  Families = unknown,
> {
  /** The main table's row, which writes take. */
  readonly row: TableRow;
  /** The properties that an insert may leave out. */
  readonly optional: Optional;
  /** The properties of a result that come from the select list. */
  readonly selected: SelectedKeys;
  readonly alias: Alias;
  readonly joined: Joined;
  /** The aliases whose columns an outer join can make NULL. */
  readonly outer: Outer;
  /** `returning` once writes give rows, and `skipping` once an insert may store none. */
  readonly mode: Mode;
  /** The families of the main table's columns, until a select list may have given their names to others. */
  families?(families: Families): void;
}

/** Any facts. */
export type AnyFacts = Facts<unknown, unknown, PropertyKey, string, string, string, string>;

/** Any dataset. It names little, which keeps models that refer to each other from being circular. */
export interface AnyDataset {
  readonly '~source': unknown;
  readonly '~result': unknown;
  readonly '~added': unknown;
  readonly '~facts': AnyFacts;
}

/** The columns that a dataset has as a subquery. */
export type ColumnsOfDataset<D extends AnyDataset> = Flat<
  Pick<D['~result'], D['~facts']['selected'] & keyof D['~result']>
>;

/** An object type written out, for the editor's hover. */
export type Flat<T> = { [K in keyof T]: T[K] } & {};

/** A row whose every column may be NULL. */
export type Nullable<R> = { [K in keyof R]: R[K] | null };

/** A column by its name, or an expression. */
export type ColumnRef<S> = (keyof S & string) | AnyExpression;

/** An argument of `select`: a name, an expression, a whole table, or an object that names its members. */
export type SelectItem<S> =
  ColumnRef<S> | Source | Subquery | { readonly [name: string]: ColumnRef<S> | Subquery };

/** The value of a column, an expression or a subquery. */
export type ValueOfItem<S, Outer, I> = I extends keyof S
  ? S[I]
  : I extends AnyExpression
    ? I['~value'] | ([I['~from'] & Outer] extends [never] ? never : null)
    : I extends AnyDataset
      ? ColumnsOfDataset<I>[keyof ColumnsOfDataset<I>] | null
      : unknown;

/** The properties that one argument of `select` gives. */
export type RowOfItem<S, Outer, I> = I extends string
  ? { [K in I]: ValueOfItem<S, Outer, K> }
  : I extends AnyExpression | Subquery
    ? {
        [K in I extends { readonly '~name': infer Name extends string } ? Name : 'value']: ValueOfItem<
          S,
          Outer,
          I
        >;
      }
    : I extends Source
      ? [I['~alias'] & Outer] extends [never]
        ? RowOf<I>
        : Nullable<RowOf<I>>
      : { -readonly [K in keyof I]: ValueOfItem<S, Outer, I[K]> };

/** The row that the arguments of `select` give. */
export type Selected<S, Outer, I extends readonly unknown[]> = {
  [K in keyof I]: (row: RowOfItem<S, Outer, I[K]>) => void;
}[number] extends (row: infer R) => void
  ? Flat<R>
  : never;

/** A result with another select list. What did not come from the old one, such as a model's methods, stays. */
export type Reselected<Result, Old extends PropertyKey, New> = [Exclude<keyof Result, Old>] extends [never]
  ? New
  : Omit<Result, Old> & New;

/** Facts with another select list. */
export type Selecting<F extends AnyFacts, Keys extends PropertyKey, Mode extends string = never> = Facts<
  F['row'],
  F['optional'],
  Keys,
  F['alias'],
  F['joined'],
  F['outer'],
  F['mode'] | Mode
>;

/** What can be joined: a table, a model, a dataset or a table's name. */
export type Joinable = Source | AnyDataset | TableName;

/** The row of something joined. */
export type RowOfJoined<J> = J extends Source ? J['~row'] : J extends AnyDataset ? ColumnsOfDataset<J> : Row;

/** The alias of something joined. */
export type AliasOfJoined<J> = J extends Source
  ? J['~alias']
  : J extends AnyDataset
    ? J['~facts']['alias']
    : J extends string
      ? J
      : never;

/** The families that some facts know. */
export type FamiliesOf<F> = F extends { families?(families: infer Families): void } ? Families : unknown;

/** What a column `C` must also be for `sum` and `avg`. */
export type Summable<F, C> = C extends string
  ? C extends keyof FamiliesOf<F>
    ? [FamiliesOf<F>[C] & FamiliesTaken<'sum'>] extends [never]
      ? `"${C}" is no number`
      : unknown
    : unknown
  : TakenBy<'sum'>;

/** New values for some columns of a row. */
export type Changes<R> = { readonly [K in keyof R]?: Operand<R[K]> | undefined };

/** A row to insert: columns with a default, and nullable ones, may be left out. */
export type NewRow<R, Optional> = Changes<R> & { readonly [K in Exclude<keyof R, Optional>]: Operand<R[K]> };

/** What a write gives: a count, or its rows after `returning`. */
export type Written<Result, F extends AnyFacts> = 'returning' extends F['mode'] ? Result[] : number;

/** The results of `when`: what only the function's dataset has is optional. */
export type EitherResult<Result, Other> = [Other] extends [Result]
  ? [Exclude<keyof Other, keyof Result>] extends [never]
    ? Result
    : Result & Flat<Partial<Omit<Other, keyof Result>>>
  : Result | Other;

/** The results of a union: each column has the values of both sides. Those with other names are paired among themselves. */
export type UnitedResult<Result, Keys extends keyof Result, Other> = Reselected<
  Result,
  Keys,
  Flat<{
    [K in Keys]:
      | Result[K]
      | (K extends keyof Other
          ? unknown extends Other[K]
            ? never
            : Other[K]
          : NullOf<Other[Exclude<keyof Other, Keys>]>);
  }>
>;
