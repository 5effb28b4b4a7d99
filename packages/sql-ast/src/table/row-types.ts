import type { Source } from './table.js';

/**
 * The hidden columns of a table. Their marks travel in its `Optional` type argument, so that whatever passes a table
 * on, such as `alias` or a model, keeps them.
 */
export type HiddenOf<Optional> = Optional extends `~hidden:${infer Name}` ? Name : never;

/** A table's row without its hidden columns. */
export type VisibleRow<Row, Optional> = [HiddenOf<Optional>] extends [never]
  ? Row
  : { [K in keyof Row as Exclude<K, HiddenOf<Optional>>]: Row[K] };

/** The type of a table's rows, as in `RowOf<typeof albums>`. It has no hidden column. */
export type RowOf<T extends Source> = Visible<T>['~row'];

// Where `T` is a type parameter, a function can return its rows as an indexed access, but not as a conditional type.
type Visible<T extends Source> = T extends unknown
  ? [HiddenOf<T['~optional']>] extends [never]
    ? T
    : { readonly '~row': VisibleRow<T['~row'], T['~optional']> }
  : never;

/** The columns that a write can set: all but the generated ones. */
export type WritableOf<T extends Source> = Exclude<
  keyof T['~row'],
  T extends { readonly '~generated': infer Keys } ? Keys : never
>;

/** The values of a new row, as in `InsertOf<typeof albums>`. Nullable columns and those with a default are optional. */
export type InsertOf<T extends Source> = {
  [K in Exclude<WritableOf<T>, T['~optional']>]: T['~row'][K];
} & { [K in Extract<WritableOf<T>, T['~optional']>]?: T['~row'][K] | undefined } extends infer Values
  ? { [K in keyof Values]: Values[K] }
  : never;

/** New values for any columns of a row, as in `UpdateOf<typeof albums>`. */
export type UpdateOf<T extends Source> = {
  [K in WritableOf<T>]?: T['~row'][K] | undefined;
} extends infer Values
  ? { [K in keyof Values]: Values[K] }
  : never;
