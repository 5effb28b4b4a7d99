import * as ast from '@relset/sql-ast';
import {
  columnOf,
  expression,
  type ExpressionNode,
  inferType,
  labelOf,
  NODE,
  node,
  NONE,
  rawNode,
  revise,
  selectionNode,
  selectNode,
  type SelectNode,
  subqueryNode,
  toNode,
  valueNode,
} from '@relset/sql-ast/plugin';
import { reportedColumnsOf } from '../../database/catalogue.js';
import { listedColumns } from '../clauses/selection.js';
import { outputColumn, selected } from '../names.js';
import { isPerRow, isUngrouped } from '../query-traits.js';
import { type DatasetBase, runStateOf } from '../state.js';
import { readPlain } from './read.js';

const CONSTANT = [selectionNode('one', rawNode('1'))];

/** Whether an aggregate can take the place of the query's columns. */
function isDirect(query: SelectNode): boolean {
  return !query.limit && !query.offset && !query.lock && isUngrouped(query);
}

/** The same rows as a subquery, with no more columns than decide which rows they are, and one `value` if given. */
function wrapped(query: SelectNode, value?: ExpressionNode): SelectNode {
  const needed =
    query.distinct?.length === 0 || (query.columns && !isUngrouped(query)) ? listedColumns(query) : NONE;
  const columns = value
    ? [...needed, selectionNode('relset_value', value)]
    : needed.length > 0
      ? needed
      : CONSTANT;
  const ordered = query.limit || query.offset || query.distinct?.length;
  // The order may name what the query selects, in SQL text that cannot be seen into.
  const kept = ordered && needed.length === 0 && query.columns ? [...query.columns, ...columns] : columns;
  return selectNode(
    subqueryNode(revise(query, { columns: kept, order: ordered ? query.order : NONE }), 'rows'),
  );
}

/** PostgreSQL refuses a column that a group has many values of. SQLite would take any one of them. */
function checkGrouped({ group }: SelectNode, value: ExpressionNode): void {
  if (group.length === 0 || (value.kind !== 'column' && value.kind !== 'name')) return;
  const grouped = group.map(labelOf);
  const key = (value.kind === 'column' && value.owner?.primaryKey) || NONE;
  if (grouped.includes(undefined) || grouped.includes(value.property)) return;
  if (key.length > 0 && key.every((property) => grouped.includes(property))) return;
  throw new ast.UsageError(
    `The groups have no single "${value.property}". Select an aggregate of it and name that, or leave out group().`,
  );
}

async function aggregate(
  dataset: DatasetBase,
  make: (column: ast.AnyExpression) => unknown,
  column: unknown,
): Promise<unknown> {
  let query = dataset[NODE];
  let value = outputColumn(query, column);
  if (!isDirect(query) || !isPerRow(value)) {
    if (
      query.distinct?.length === 0 &&
      typeof column === 'string' &&
      query.columns?.every(({ kind }) => kind === 'selection') &&
      !selected(query, column)
    ) {
      throw new ast.UsageError(`A distinct dataset that does not select "${column}" cannot aggregate it.`);
    }
    checkGrouped(query, value);
    query = wrapped(query, value);
    value = columnOf(query.from!, 'relset_value');
  }
  if (make !== ast.count && !inferType(value, query)) {
    // The sum of 64-bit integers is a decimal to PostgreSQL, and SQLite reports no type for an aggregate at all.
    const [reported] = await reportedColumnsOf(
      runStateOf(dataset),
      revise(query, { columns: [selectionNode('value', value)], order: NONE }),
    );
    if (reported!.type) value = node({ kind: 'typed', operand: value, type: reported!.type });
  }
  return await single(dataset, query, make(expression(value)));
}

async function single(dataset: DatasetBase, query: SelectNode, result: unknown): Promise<unknown> {
  const rows = await readPlain(
    dataset,
    revise(query, { columns: [selectionNode('value', toNode(result))], order: NONE }),
  );
  return rows[0]!.value;
}

export async function count(this: DatasetBase, column?: unknown): Promise<unknown> {
  if (column !== undefined) return await aggregate(this, ast.count, column);
  const query = this[NODE];
  return await single(this, isDirect(query) ? query : wrapped(query), ast.count());
}

export function sum(this: DatasetBase, column: unknown): Promise<unknown> {
  return aggregate(this, ast.sum, column);
}

export function min(this: DatasetBase, column: unknown): Promise<unknown> {
  return aggregate(this, ast.min, column);
}

export function max(this: DatasetBase, column: unknown): Promise<unknown> {
  return aggregate(this, ast.max, column);
}

export function avg(this: DatasetBase, column: unknown): Promise<unknown> {
  return aggregate(this, ast.avg, column);
}

export async function isEmpty(this: DatasetBase): Promise<boolean> {
  const query = this[NODE];
  const probe = revise(isDirect(query) ? query : wrapped(query), {
    columns: CONSTANT,
    order: NONE,
    limit: valueNode(1),
  });
  return (await readPlain(this, probe)).length === 0;
}
