import { UsageError } from '@relset/sql-ast';
import {
  expression,
  type ExpressionNode,
  findColumn,
  node,
  nodeOf,
  type OrderNode,
  orderNode,
  resolveColumn,
  type Resolver,
  type SelectNode,
  toColumn,
  toOrder,
  transform,
} from '@relset/sql-ast/plugin';

/** What the query selects under a name, if it lists its columns. */
export function selected({ columns }: SelectNode, name: string): ExpressionNode | undefined {
  const item = columns?.find((column) => column.kind === 'selection' && column.name === name);
  return item?.kind === 'selection' ? item.value : undefined;
}

/** In a filter, a name is a column of the query's tables. */
export function sourceNames(query: SelectNode): Resolver {
  return (name) => resolveColumn(query, name);
}

/** In an order or an action, a name is first something selected, as in SQL. */
function outputNames(query: SelectNode): Resolver {
  return (name) => selected(query, name) ?? resolveColumn(query, name);
}

/** In GROUP BY and HAVING, a name is first a column, as in SQL. */
export function groupNames(query: SelectNode): Resolver {
  return (name) => findColumn(query, name) ?? selected(query, name) ?? resolveColumn(query, name);
}

/** A HAVING condition in which `col(name)` may be something selected. PostgreSQL does not allow that itself. */
export function withSelected(query: SelectNode, condition: ExpressionNode): ExpressionNode {
  if (!query.columns) return condition;
  // What pairs have resolved is left alone, and so are the arguments of aggregates and subqueries.
  const resolved = new Set<unknown>(query.columns.map((item) => item.kind === 'selection' && item.value));
  return transform(condition, (part, descend) => {
    if (resolved.has(part) || part.kind === 'call' || part.kind === 'select' || part.kind === 'raw')
      return part;
    if (part.kind !== 'name' || part.table !== undefined) return descend(part);
    return findColumn(query, part.property) ? part : (selected(query, part.property) ?? part);
  });
}

/** A column in an order or an action. `col(name)` is first something selected, just as the bare name is. */
export function outputColumn(query: SelectNode, column: unknown): ExpressionNode {
  const value = toColumn(column, outputNames(query));
  const named = typeof column !== 'string' && value.kind === 'name' && value.table === undefined;
  return (named && selected(query, value.property)) || value;
}

/** An ordering. Text that arrives later would be a constant, and order nothing. */
export function orderTerm(query: SelectNode, term: unknown): OrderNode {
  const marked = nodeOf(term);
  const given = marked?.kind === 'order' ? marked.value : marked;
  const order =
    marked?.kind === 'order' ? toOrder(term, outputNames(query)) : orderNode(outputColumn(query, term));
  if (given?.kind === 'placeholder') {
    throw new UsageError('A placeholder is a value, and cannot name the column of an order. Use delay().');
  }
  if (given?.kind !== 'delay') return order;
  const evaluate = (dataset: unknown): unknown => expression(outputColumn(query, given.evaluate(dataset)));
  return orderNode(node({ kind: 'delay', evaluate }), order.descending, order.nulls);
}
