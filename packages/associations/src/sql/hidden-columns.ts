import { readingOf, type UntypedDataset, withQuery } from '@relset/dataset/plugin';
import {
  type ColumnNode,
  columnOf,
  type ExpressionNode,
  type Node,
  revise,
  selectionNode,
  type SelectNode,
  type SourceNode,
  walk,
} from '@relset/sql-ast/plugin';
import { isGrouped, selectionsOf, selectsKey } from './queries.js';

/** The properties that a source leaves out of its rows. */
function hiddenIn(source: SourceNode): string[] {
  const columns = source.kind === 'table' ? source.definition?.columns.values() : undefined;
  return [...(columns ?? [])].flatMap(({ hidden, property }) => (hidden ? property : []));
}

/** Whether an expression is a column that the rows of a source have. */
export function isShownColumn(source: SourceNode, value: ExpressionNode): value is ColumnNode {
  if (value.kind !== 'column' || value.table !== source.alias) return false;
  return source.kind !== 'table' || !source.definition?.columns.get(value.property)?.hidden;
}

/** A query that is to be a subquery, with those hidden columns of its table that `outer` may want of it. */
export function withHidden(query: SelectNode, outer: Node): SelectNode {
  const hidden = hiddenIn(query.from!);
  // Only where a result is one row of the table does it have one value of each.
  if (hidden.length === 0 || (isGrouped(query) && !selectsKey(query))) return query;
  const named = new Set<string>();
  walk(outer, (each) => void ((each.kind === 'column' || each.kind === 'name') && named.add(each.property)));
  const own = selectionsOf(query);
  const more = hidden
    .filter((property) => named.has(property) && !own.some(({ name }) => name === property))
    .map((property) => selectionNode(property, columnOf(query.from!, property)));
  return more.length > 0 ? revise(query, { columns: [...own, ...more] }) : query;
}

/** As `withHidden`, for what a dataset's readers put round its query, such as the join of a graph by a hidden key. */
export async function withHiddenForReaders(dataset: UntypedDataset, query: SelectNode): Promise<SelectNode> {
  if (hiddenIn(query.from!).length === 0) return query;
  const { query: read } = await readingOf(withQuery(dataset, query));
  return read === query ? query : withHidden(query, read);
}
