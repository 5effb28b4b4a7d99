import { UsageError } from '../errors.js';
import { kindOf } from '../messages.js';
import { DEFAULT, EXCLUDED, list, nameNode, node } from '../nodes/build.js';
import type { ListNode } from '../nodes/expression-nodes.js';
import { labelOf, nodeOf, toColumn, toCondition, toNode } from '../nodes/from-value.js';
import { type ColumnType, specOf } from '../table/column-type.js';
import { expression } from './expression.js';
import type { AnyExpression, Column, Expression, Filter, FromOf, Subtotals, ValueOf } from './types.js';

/**
 * A column by its property name, looked up in the dataset where it is used. With two arguments, the first is
 * the table's name or alias.
 */
export function col<V = unknown, const Name extends string = string>(name: Name): Column<V, never, Name>;
export function col<V = unknown, const Name extends string = string>(
  table: string,
  name: Name,
): Column<V, never, Name>;
export function col(...names: string[]): AnyExpression {
  if (names.length === 0 || names.length > 2 || names.some((name) => typeof name !== 'string')) {
    throw new UsageError("col() takes a column's name, or a table's name and a column's name.");
  }
  return expression(nameNode(names.at(-1)!, names.at(-2)));
}

/** In `onConflict`, a column of the row that could not be inserted. */
export function excluded<V = unknown>(column: string | Column<V>): Expression<V, never> {
  const property = labelOf(toColumn(column));
  if (property === undefined) throw new UsageError("excluded() takes a column or a column's name.");
  return expression(nameNode(property, EXCLUDED));
}

/** A bound value as an expression. With a `t` type, that type's codec applies. */
export function value<V>(content: V, type?: ColumnType<V, boolean>): Expression<V, never> {
  const bound = toNode(content);
  if (bound.kind !== 'value') throw new UsageError('value() takes a plain value, not an expression.');
  return expression(type ? node({ ...bound, type: specOf(type) }) : bound);
}

/** A dataset of one column and at most one row, as an expression. */
export function scalar<Row>(dataset: { readonly '~result': Row }): Expression<Row[keyof Row] | null, never> {
  const query = nodeOf(dataset);
  if (query?.kind !== 'select') throw new UsageError(`scalar() takes a dataset, but got ${kindOf(dataset)}.`);
  return expression(query);
}

/**
 * A value that is computed anew each time the statement is compiled. A function that declares a parameter gets the
 * dataset that runs the statement.
 *
 * @example dataset.where({ due: lt(delay(() => new Date())) })
 */
export function delay<V, D = { '~source': unknown; '~result': unknown; '~added': unknown; '~facts': never }>(
  evaluate: (() => V) | ((dataset: D) => V),
): Expression<unknown, never> {
  if (typeof evaluate !== 'function')
    throw new UsageError(`delay() takes a function, but got ${kindOf(evaluate)}.`);
  // A function such as `(size = 21) => id` must not take the dataset for its optional argument.
  const call = evaluate as (dataset?: unknown) => V;
  return expression(
    node({ kind: 'delay', evaluate: (dataset) => (call.length > 0 ? call(dataset) : call()) }),
  );
}

/**
 * A column's default, as its value in an insert or an update: what `defaultFn` computes, or else the database's.
 *
 * @example dataset.where({ id: 1 }).update({ sold: defaultValue() }) // set "sold" = default
 */
export function defaultValue(): Expression<never, never> {
  return expression(DEFAULT);
}

/** A value that is filled in when a prepared statement runs. It then counts as if it had been written here. */
export function placeholder<V = unknown>(name: string): Expression<V, never> {
  return expression(node({ kind: 'placeholder', name }));
}

/**
 * A row value.
 *
 * @example row(t.a, t.b).in([[1, 2], [3, 4]])
 */
export function row(...items: unknown[]): Expression<unknown, never> {
  return listOf('row', items, (item) => toNode(item));
}

/** `ROLLUP`, for `group`. PostgreSQL only. */
export function rollup(...columns: (string | AnyExpression)[]): Subtotals {
  return listOf('rollup', columns, (column) => toColumn(column)) as AnyExpression as Subtotals;
}

/** `CUBE`, for `group`. PostgreSQL only. */
export function cube(...columns: (string | AnyExpression)[]): Subtotals {
  return listOf('cube', columns, (column) => toColumn(column)) as AnyExpression as Subtotals;
}

function listOf(
  kind: ListNode['kind'],
  items: unknown[],
  convert: typeof toNode,
): Expression<unknown, never> {
  if (items.length === 0) throw new UsageError(`${kind}() needs at least one item.`);
  return expression(node({ kind, items: list(items.map((item) => convert(item))) }));
}

/**
 * `CASE`: the result of the first condition that holds, and otherwise the second argument, or NULL.
 *
 * @example caseWhen([[albums.sold.gt(1000), 'hit']], 'other') // case when "sold" > $1 then $2 else $3 end
 */
export function caseWhen<const B extends readonly (readonly [Filter, unknown])[], const E = null>(
  branches: B,
  otherwise?: E,
): Expression<ValueOf<B[number][1] | E>, FromOf<B[number][1] | E>> {
  if (
    !Array.isArray(branches) ||
    branches.length === 0 ||
    !branches.every((branch) => branch?.length === 2)
  ) {
    throw new UsageError('caseWhen() takes a list of [condition, result] pairs, with at least one.');
  }
  return expression(
    node({
      kind: 'case',
      conditions: list(branches.map((branch) => toCondition(branch[0]))),
      results: list([...branches.map((branch) => toNode(branch[1])), toNode(otherwise ?? null)]),
    }),
  );
}

/** The current time, as a timestamp. As a default it is stored just as a Date would be. */
export function now(): Expression<Date, never> {
  return expression(node({ kind: 'now' }));
}
