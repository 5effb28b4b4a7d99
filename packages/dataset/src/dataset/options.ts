import type { ExpressionOf, Filter, Filtering, Pairs, Source, TableName } from '@relset/sql-ast';
import type { Changes, ColumnRef, RowOfJoined } from './result-types.js';

/** A join's condition: an expression, pairs for the joined table's columns, or the columns that both sides have. */
export type JoinCondition<S, J> =
  | Pairs<RowOfJoined<J>>
  | ExpressionOf<boolean>
  | Filtering<S & RowOfJoined<J>>
  | boolean
  | { readonly using: readonly (keyof S & keyof RowOfJoined<J> & string)[] };

/** The options of a row lock. */
export interface LockOptions {
  /** Fails with a LockTimeout rather than wait. */
  readonly nowait?: boolean | undefined;
  /** Leaves out the rows that others have locked. */
  readonly skipLocked?: boolean | undefined;
  /** Locks the rows of these tables only. */
  readonly of?: readonly (Source | TableName)[] | undefined;
}

/** The options of a common table expression. */
export interface CteOptions {
  /** Forces the database to compute it once, or with false to merge it into the query. */
  readonly materialized?: boolean | undefined;
}

/** The options of `onConflict`. Without `update`, a conflicting row is skipped. */
export interface ConflictOptions<R> {
  /** The columns or expressions of the unique key. With `update`, the default is the primary key. */
  readonly target?: readonly ColumnRef<R>[] | undefined;
  /** The predicate of a partial unique index. */
  readonly where?: Filter<R> | undefined;
  /** A constraint's name, in place of `target`. PostgreSQL only. */
  readonly constraint?: string | undefined;
  /** The columns to take from the new row, or values for them; see `excluded`. */
  readonly update?: readonly (keyof R & string)[] | Changes<R> | undefined;
  /** Keeps the stored value of a column in `update` that a row leaves out, in place of storing its default. */
  readonly keepOmitted?: boolean | undefined;
  /** Updates only the rows that meet this. */
  readonly updateWhere?: Filter<R> | undefined;
}

/** A page of keyset pagination. `next` is the `after` of the following page, or null at the end. */
export interface Page<Result> {
  rows: Result[];
  next: string | null;
}

/** A numbered page, with the number of all rows and of all pages. */
export interface OffsetPage<Result> {
  rows: Result[];
  total: number;
  pages: number;
}
