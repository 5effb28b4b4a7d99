import { UsageError } from '../errors.js';
import type { ValueType } from '../values/value-type.js';
import { node, selectionNode } from './build.js';
import type { ColumnNode } from './expression-nodes.js';
import { inferType, widerType } from './infer-type.js';
import { findColumn, findSource, innerScope, type Scope, sourceColumns } from './scope.js';
import type { CompoundNode, OutputNode, QueryNode, SelectNode, SourceNode } from './statement-nodes.js';

/** One property of a result row. Without a type, the one that the database reports picks the codec. */
export interface OutputColumn {
  readonly name: string;
  readonly type: ValueType | undefined;
}

/**
 * The rows that a statement gives. A closed shape lists every column, in the statement's order. An `open` one
 * takes its names from the database, and `columns` only gives the types of some of them.
 */
export interface RowShape {
  readonly columns: readonly OutputColumn[];
  readonly open: boolean;
}

/** The shape of rows of which nothing is known. */
export const OPEN_SHAPE: RowShape = Object.freeze({ columns: Object.freeze([]), open: true });

/** The shape of a query's rows. */
export function outputOf(query: QueryNode, outer?: Scope): RowShape {
  switch (query.kind) {
    case 'select': {
      const scope = innerScope(query, outer);
      return shapeOf(selectionOf(query, scope), scope);
    }
    case 'compound':
      return compoundShape(query, outer);
    case 'values':
      return { columns: query.columns, open: false };
    case 'raw':
      return OPEN_SHAPE;
  }
}

/** What a select selects, column by column. A star remains only for a source whose columns are not all known. */
export function selectionOf(select: SelectNode, scope: Scope = select): readonly OutputNode[] {
  if (select.columns) return expandStars(select.columns, scope);
  if (!select.from) throw new UsageError('A query without a table must select something.');
  const items = expandStars([node({ kind: 'star', table: select.from.alias })], scope);
  if (!select.joins.some((join) => join.using)) return items;
  return items.map((item) =>
    item.kind === 'star' ? item : selectionNode(item.name, findColumn(scope, item.name)!),
  );
}

export function expandStars(items: readonly OutputNode[], scope: Scope): readonly OutputNode[] {
  if (!items.some((item) => item.kind === 'star')) return items;
  return items.flatMap((item): OutputNode[] => {
    if (item.kind !== 'star') return [item];
    const source = findSource(scope, item.table);
    if (!source) throw new UsageError(`Cannot select the columns of "${item.table}": join it first.`);
    if (sourceColumns(source, scope).open) return [item];
    return starColumns(source, scope).map((column) => selectionNode(column.property, column));
  });
}

/** The known columns that selecting a whole source gives: all but those that its definition hides. */
export function starColumns(source: SourceNode, scope?: Scope): ColumnNode[] {
  const columns = [...sourceColumns(source, scope).columns.values()];
  const defined = source.kind === 'table' && source.definition?.columns;
  return defined ? columns.filter(({ property }) => !defined.get(property)!.hidden) : columns;
}

export function shapeOf(items: readonly OutputNode[], scope: Scope): RowShape {
  const columns: OutputColumn[] = [];
  let open = false;
  for (const item of items) {
    if (item.kind === 'selection') {
      columns.push({ name: item.name, type: inferType(item.value, scope) });
      continue;
    }
    open = true;
    for (const { property, type } of sourceColumns(findSource(scope, item.table)!, scope).columns.values()) {
      columns.push({ name: property, type });
    }
  }
  return { columns, open };
}

function compoundShape({ queries }: CompoundNode, outer: Scope | undefined): RowShape {
  const [first, ...rest] = queries.map((query) => outputOf(query, outer)) as [RowShape, ...RowShape[]];
  if (first.open) return first;
  const columns = first.columns.map(({ name, type }, index) => ({
    name,
    type: rest.reduce(
      (wide, shape) => (shape.open ? wide : widerType(wide, shape.columns[index]?.type)),
      type,
    ),
  }));
  return { columns, open: false };
}
