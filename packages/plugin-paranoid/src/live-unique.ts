import { col, type Constraint, index, type Orderable } from '@relset/sql-ast';
import { checkOptions } from '@relset/sql-ast/plugin';

/** The options of `liveUnique`. `column` and `liveValue` are those that `paranoid` has. */
export interface LiveUniqueOptions {
  readonly column?: string | undefined;
  readonly liveValue?: Date | string | undefined;
  readonly name?: string | undefined;
}

/**
 * A partial index, for a table's `constraints`, that keeps some columns unique among the live rows.
 *
 * @example liveUnique([c.handle]) // create unique index ... ("handle") where "deleted_at" is null
 */
export function liveUnique(columns: readonly Orderable[], options: LiveUniqueOptions = {}): Constraint {
  checkOptions('liveUnique()', options, ['column', 'liveValue', 'name']);
  const { column = 'deletedAt', liveValue, name } = options;
  const where = liveValue === undefined ? col(column).is(null) : col(column).eq(liveValue);
  return index(columns, { unique: true, where, name, emulateWhere: true });
}
