import { UsageError } from '../errors.js';
import type { AnyExpression, Filter, Orderable } from '../expression/types.js';
import { CONSTRAINT, markOf } from '../marks.js';
import { checkOptions, kindOf } from '../messages.js';
import type { ExpressionNode, OrderNode } from '../nodes/expression-nodes.js';
import { labelOf, toColumn, toCondition, toOrder } from '../nodes/from-value.js';
import {
  checkIndexOptions,
  checkKeyOptions,
  type CheckConstraintOptions,
  checkReferenceOptions,
  type ConstraintOptions,
  type IndexOptions,
  type KeyOptions,
  lazyTarget,
  type ReferenceOptions,
  type ReferenceTarget,
} from './constraint-options.js';

/** A constraint or index of a table. `columns` are property names. */
export type ConstraintSpec =
  | (KeyOptions & { readonly type: 'primaryKey' | 'unique'; readonly columns: readonly string[] })
  | (CheckConstraintOptions & { readonly type: 'check' | 'custom'; readonly expression: ExpressionNode })
  | (IndexOptions & { readonly type: 'index'; readonly terms: readonly OrderNode[] })
  | (ReferenceOptions & {
      readonly type: 'foreignKey';
      readonly columns: readonly string[];
      readonly target: () => unknown;
    });

/** A constraint or index, for a table's `constraints`. */
export interface Constraint {
  readonly [CONSTRAINT]: unknown;
}

/** Columns, by their property names or themselves. */
export type ColumnList = readonly (string | AnyExpression)[];

function make(spec: ConstraintSpec): Constraint {
  return Object.freeze({ [CONSTRAINT]: Object.freeze(spec) });
}

function nonEmpty<T>(call: string, items: readonly T[]): readonly T[] {
  if (Array.isArray(items) && items.length > 0) return items;
  throw new UsageError(`${call} takes a list of at least one column.`);
}

function properties(call: string, columns: ColumnList): string[] {
  return nonEmpty(call, columns).map((column) => {
    const property = labelOf(toColumn(column));
    if (property === undefined)
      throw new UsageError(`${call} takes columns, not expressions. Use index() for those.`);
    return property;
  });
}

/** A primary key of one or several columns. */
export function primaryKey(columns: ColumnList, options?: KeyOptions): Constraint {
  return make({
    ...checkKeyOptions('primaryKey()', options),
    type: 'primaryKey',
    columns: properties('primaryKey()', columns),
  });
}

/** A unique constraint on one or several columns. */
export function unique(columns: ColumnList, options?: KeyOptions): Constraint {
  return make({
    ...checkKeyOptions('unique()', options),
    type: 'unique',
    columns: properties('unique()', columns),
  });
}

/**
 * A foreign key of one or several columns. `target` returns the columns that they refer to. If it returns or names a
 * table, they refer to its primary key.
 *
 * @example foreignKey([c.orderId, c.line], () => [lines.orderId, lines.number], { onDelete: 'cascade' })
 */
export function foreignKey(
  columns: ColumnList,
  target: ReferenceTarget,
  options: ReferenceOptions = {},
): Constraint {
  return make({
    target: lazyTarget('foreignKey()', target),
    ...checkReferenceOptions('foreignKey()', options),
    type: 'foreignKey',
    columns: properties('foreignKey()', columns),
  });
}

/** A CHECK constraint, from a condition or column/value pairs. */
export function check(condition: Filter, options?: CheckConstraintOptions): Constraint {
  checkOptions('check()', options, ['name', 'comment', 'notValid']);
  return make({ ...options, type: 'check', expression: toCondition(condition) });
}

/** An index on columns or expressions, each with an optional direction. */
export function index(terms: readonly Orderable[], options?: IndexOptions): Constraint {
  checkIndexOptions('index()', options);
  return make({ ...options, type: 'index', terms: nonEmpty('index()', terms).map((term) => toOrder(term)) });
}

/** A table constraint that a plugin writes itself: the SQL that follows `CONSTRAINT name`. */
export function customConstraint(expression: ExpressionNode, options?: ConstraintOptions): Constraint {
  checkOptions('A constraint', options, ['name', 'comment']);
  return make({ ...options, type: 'custom', expression });
}

/** What a constraint says. */
export function constraintSpec(constraint: unknown): ConstraintSpec {
  const spec = markOf<ConstraintSpec>(constraint, CONSTRAINT);
  if (spec) return spec;
  throw new UsageError(
    `Expected a constraint such as index([...]) or check(...), but got ${kindOf(constraint)}.`,
  );
}
