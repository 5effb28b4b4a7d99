import {
  type Dialect,
  type ExpressionNode,
  type RawNode,
  revise,
  type SelectNode,
  unwrap,
  valueNode,
  verbOf,
  walk,
} from '@relset/sql-ast/plugin';

const ONE = valueNode(1);
const SELECTS = new Set(['select', 'values']);

/** The hand-written statement that a query is, if nothing was added to it. */
export function bareRaw(query: SelectNode): RawNode | undefined {
  if (query.from?.kind !== 'subquery') return undefined;
  const inner = unwrap(query);
  return inner.kind === 'raw' ? inner : undefined;
}

/** Whether an expression has one value for each row, and cannot change how many rows there are. */
export function isPerRow(expression: ExpressionNode): boolean {
  if (expression.kind === 'column') return true;
  let perRow = true;
  walk(expression, (node) => {
    if (node.kind === 'raw' || node.kind === 'custom' || node.kind === 'delay' || node.kind === 'placeholder')
      perRow = false;
    if (node.kind === 'call' && node.name !== 'coalesce') perRow = false;
    return node.kind !== 'select';
  });
  return perRow;
}

/** Whether the rows of a query are just those that its tables and filters give, limits aside. */
export function isUngrouped(query: SelectNode): boolean {
  if (query.distinct || query.group.length > 0 || query.having) return false;
  return query.columns?.every((column) => column.kind === 'star' || isPerRow(column.value)) ?? true;
}

/** A query for at most its first row. A statement that is not surely a select cannot be wrapped, and stays. */
export function firstOnly(query: SelectNode, dialect: Dialect): SelectNode {
  const { limit } = query;
  if (limit && (limit.kind !== 'value' || limit.value === 0)) return query;
  const raw = bareRaw(query);
  return raw && !SELECTS.has(verbOf(raw.parts[0]!, dialect)) ? query : revise(query, { limit: ONE });
}
