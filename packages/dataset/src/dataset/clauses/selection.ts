import { UsageError } from '@relset/sql-ast';
import {
  didYouMean,
  findColumn,
  isPlainObject,
  kindOf,
  node,
  nodeOf,
  type OutputNode,
  selectionNode,
  selectionOf,
  type SelectNode,
  SOURCE,
  sourceOf,
  starColumns,
  toColumn,
} from '@relset/sql-ast/plugin';
import { groupNames, outputColumn, sourceNames } from '../names.js';
import { change, type DatasetBase, QUERY } from '../state.js';

/** The nodes for the arguments of `select` or `returning`, after the `earlier` ones. */
export function selectItems(
  query: SelectNode,
  items: readonly unknown[],
  earlier: readonly OutputNode[] = [],
): OutputNode[] {
  if (items.length === 0) throw new UsageError('select() needs at least one column.');
  const resolve = sourceNames(query);
  const columns = [...earlier];
  const names = new Set<string>();
  const claim = (name: string): void => {
    if (names.has(name)) {
      throw new UsageError(
        `"${name}" is selected twice, and a row can keep only one. Name each, as in select({ a: x, b: y }).`,
      );
    }
    names.add(name);
  };
  const add = (name: string, item: unknown): void => {
    claim(name);
    columns.push(selectionNode(name, toColumn(item, resolve)));
  };
  for (const item of earlier) {
    if (item.kind === 'selection') claim(item.name);
    else starNames(query, item.table).forEach(claim);
  }
  for (const item of items) {
    const marked = nodeOf(item);
    if (typeof item === 'string') add(item, item);
    else if (marked)
      add(marked.kind === 'selection' ? marked.name : 'property' in marked ? marked.property : 'value', item);
    else if (item && (item as Record<symbol, unknown>)[SOURCE]) {
      const source = sourceOf(item);
      for (const { property } of starColumns(source, query)) claim(property);
      columns.push(node({ kind: 'star', table: source.alias }));
    } else if (isPlainObject(item)) for (const name of Object.keys(item)) add(name, item[name]);
    else
      throw new UsageError(
        `select() takes names, expressions, tables and objects of them, but got ${kindOf(item)}.`,
      );
  }
  return columns;
}

function starNames(query: SelectNode, alias: string): string[] {
  const source = [query.from, ...query.joins.map((join) => join.source)].find(
    (each) => each?.alias === alias,
  );
  return source ? starColumns(source, query).map(({ property }) => property) : [];
}

/** What a query selects, as a list to which more can be added. */
export function listedColumns(query: SelectNode): readonly OutputNode[] {
  if (query.columns) return query.columns;
  // A star would lose the value that USING takes from the other side.
  const merges = query.joins.some(({ using, type }) => using && (type === 'right' || type === 'full'));
  return merges ? selectionOf(query) : [node({ kind: 'star', table: query.from!.alias })];
}

export function select(this: DatasetBase, ...items: unknown[]): DatasetBase {
  return change(this, { columns: selectItems(this[QUERY], items) });
}

export function selectAppend(this: DatasetBase, ...items: unknown[]): DatasetBase {
  return change(this, { columns: selectItems(this[QUERY], items, listedColumns(this[QUERY])) });
}

export function selectExcept(this: DatasetBase, ...names: unknown[]): DatasetBase {
  const query = this[QUERY];
  const items = selectionOf(query).map((item) => {
    if (item.kind === 'selection') return item;
    throw new UsageError(
      `selectExcept() does not know the columns of "${item.table}". Give it a definition, or use select().`,
    );
  });
  const known = items.map(({ name }) => name);
  for (const name of names) {
    if (typeof name !== 'string')
      throw new UsageError(`selectExcept() takes the names of columns, but got ${kindOf(name)}.`);
    if (!known.includes(name) && !findColumn(query, name))
      throw new UsageError(`selectExcept() found no column "${name}".${didYouMean(name, known)}`);
  }
  const columns = items.filter(({ name }) => !names.includes(name));
  if (columns.length === 0) throw new UsageError('selectExcept() would leave no column.');
  return change(this, { columns });
}

export function distinct(this: DatasetBase, ...on: unknown[]): DatasetBase {
  return change(this, { distinct: on.map((term) => outputColumn(this[QUERY], term)) });
}

export function group(this: DatasetBase, ...terms: unknown[]): DatasetBase {
  return change(this, { group: terms.map((term) => toColumn(term, groupNames(this[QUERY]))) });
}
