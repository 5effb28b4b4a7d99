import {
  type ExpressionNode,
  findColumn,
  resolveColumn,
  type Resolver,
  type SelectNode,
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
export function outputNames(query: SelectNode): Resolver {
  return (name) => selected(query, name) ?? resolveColumn(query, name);
}

/** In GROUP BY and HAVING, a name is first a column, as in SQL. */
export function groupNames(query: SelectNode): Resolver {
  return (name) => findColumn(query, name) ?? selected(query, name) ?? resolveColumn(query, name);
}
