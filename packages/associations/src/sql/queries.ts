import { UsageError } from '@relset/sql-ast';
import {
  columnOf,
  type ExpressionNode,
  type JoinNode,
  type JoinType,
  node,
  NONE,
  revise,
  type SelectionNode,
  selectionOf,
  type SelectNode,
  type SourceNode,
  walk,
} from '@relset/sql-ast/plugin';
import { keySelections } from '../keys/conditions.js';
import { sameColumn } from './references.js';

const AGGREGATE = /^(count|sum|min|max|avg|total|group_concat|bool_(and|or)|\w+_agg)$/i;

export function pin(query: SelectNode, ...conditions: ExpressionNode[]): SelectNode {
  return revise(query, { pinned: [...query.pinned, ...conditions] });
}

export function joinNode(type: JoinType, source: SourceNode, on: ExpressionNode): JoinNode {
  return node({ kind: 'join', type, source, on, using: null });
}

export function columnsOf(source: SourceNode, names: readonly string[]): ExpressionNode[] {
  return names.map((name) => columnOf(source, name));
}

/** The primary key of a source, if it is a table that has one. */
export function primaryKeyOf(source: SourceNode | null): ExpressionNode[] {
  return source?.kind === 'table' ? columnsOf(source, source.definition?.primaryKey ?? NONE) : [];
}

export function isLimited(query: SelectNode): boolean {
  return query.limit !== null || query.offset !== null;
}

export function isGrouped(query: SelectNode): boolean {
  return query.distinct !== null || query.group.length > 0 || query.having !== null;
}

/** Whether a query makes one row of all its rows, by an aggregate without groups. */
export function isAggregate(query: SelectNode): boolean {
  if (query.group.length > 0) return false;
  let found = false;
  for (const item of [...(query.columns ?? NONE), ...query.order]) {
    if (item.kind === 'star' || item.value.kind === 'column') continue;
    walk(item, (each) => {
      found ||= each.kind === 'call' && !each.over && AGGREGATE.test(each.name);
      return each.kind !== 'select';
    });
  }
  return found;
}

/** What a query selects, column by column. */
export function selectionsOf(query: SelectNode): readonly SelectionNode[] {
  const items = selectionOf(query);
  if (items.every((item) => item.kind === 'selection')) return items;
  throw new UsageError(
    'An association cannot be loaded with all columns of a table without a definition. Select them by name.',
  );
}

/** Whether a query selects the whole primary key of its table. */
export function selectsKey(query: SelectNode): boolean {
  const [key, selected] = [primaryKeyOf(query.from), selectionsOf(query)];
  return key.length > 0 && key.every((part) => selected.some(({ value }) => sameColumn(value, part)));
}

/** Every row of a query's tables that passes its filters, with these columns. */
export function everyMatch(query: SelectNode, keys: readonly ExpressionNode[]): SelectNode {
  return revise(query, {
    columns: keySelections(keys),
    distinct: null,
    group: NONE,
    having: null,
    order: NONE,
    limit: null,
    offset: null,
    lock: null,
  });
}

/** The rows of a query without a limit, with these columns and in any order. */
export function onlyKeys(query: SelectNode, keys: readonly ExpressionNode[]): SelectNode {
  return revise(query, { columns: keySelections(keys), order: query.distinct?.length ? query.order : NONE });
}
