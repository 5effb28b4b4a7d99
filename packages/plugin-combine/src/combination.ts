import type { AnyDataset } from '@relset/dataset';
import { isDataset } from '@relset/dataset/plugin';
import { type AnyExpression, UsageError } from '@relset/sql-ast';
import { isPlainObject, kindOf, nodeOf } from '@relset/sql-ast/plugin';

const SPEC = Symbol.for('relset.combination');

/** Rows to nest, made by `many` or `one`. `Parent` is the columns that the outer dataset must have. */
export interface Combination<Value = unknown, Parent = unknown> {
  readonly '~nested': Value;
  readonly '~parent': Parent;
}

/** A column of the inner dataset: the name of something selected or of a table's column, or an expression. */
export type ChildColumn<D extends AnyDataset> =
  ((keyof D['~source'] | D['~facts']['selected']) & string) | AnyExpression;

/** What `many` or `one` was given. */
export interface Spec {
  readonly single: boolean;
  readonly dataset: AnyDataset;
  readonly pairs: readonly (readonly [parent: string, child: unknown])[];
}

/**
 * For each parent, an array of the dataset's rows whose columns equal the parent's. Its limit is per parent.
 *
 * @example many(db.from(albums).order('title').limit(3), { id: 'artistId' })
 */
export function many<D extends AnyDataset, Parent extends string>(
  dataset: D,
  columns: Readonly<Record<Parent, ChildColumn<D>>>,
): Combination<D['~result'][], Parent> {
  return combination('many', dataset, columns);
}

/**
 * For each parent, the first of the dataset's rows whose columns equal the parent's, or null.
 *
 * @example one(db.from(artists), { artistId: 'id' })
 */
export function one<D extends AnyDataset, Parent extends string>(
  dataset: D,
  columns: Readonly<Record<Parent, ChildColumn<D>>>,
): Combination<D['~result'] | null, Parent> {
  return combination('one', dataset, columns);
}

function combination(call: 'many' | 'one', dataset: unknown, columns: unknown): never {
  if (!isDataset(dataset)) {
    throw new UsageError(`${call}() takes a dataset, such as db.from(albums), but got ${kindOf(dataset)}.`);
  }
  const pairs = isPlainObject(columns) ? Object.entries(columns) : [];
  if (pairs.length === 0) {
    throw new UsageError(
      `${call}() needs the columns that must be equal, as { parentColumn: 'childColumn' }.`,
    );
  }
  for (const [parent, child] of pairs) {
    if (typeof child === 'string' || nodeOf(child)) continue;
    throw new UsageError(`${call}() needs a child's column for "${parent}", but got ${kindOf(child)}.`);
  }
  const spec: Spec = { single: call === 'one', dataset, pairs };
  return Object.freeze({ [SPEC]: spec }) as never;
}

export function specOf(name: string, value: unknown): Spec {
  const spec = (value as { [SPEC]?: Spec } | null | undefined)?.[SPEC];
  if (spec) return spec;
  const got = isDataset(value) ? 'a dataset' : kindOf(value);
  throw new UsageError(`combine() needs many() or one() for "${name}", but got ${got}.`);
}
