import {
  type CteNode,
  type Dialect,
  type ExpressionNode,
  node,
  NONE,
  type OutputNode,
  outputOf,
  resolveColumn,
  revise,
  type RowShape,
  type Scope,
  selectionNode,
  selectionOf,
  type SelectNode,
} from '@relset/sql-ast/plugin';

/** Some databases trim the blanks around a name, and hold no character past U+FFFF in one. */
const PLAIN_NAME = /^(?!\s)[^\0\p{Surrogate}\u{10000}-\u{10ffff}]+(?<!\s)$/u;

/** A query that can stand in FROM, and the rows that it stands for. */
export interface Subquery {
  readonly query: SelectNode;
  readonly shape: RowShape;
  /** The name that a property has in SQL. */
  sqlName(property: string): string;
}

export function scopeWith(ctes: readonly CteNode[]): Scope | undefined {
  return ctes.length > 0 ? { from: null, joins: NONE, with: ctes } : undefined;
}

/** What a query selects, as a list to which more can be added. */
export function listed(query: SelectNode): readonly OutputNode[] {
  if (query.columns) return query.columns;
  // USING merges columns, which a star would not.
  if (query.joins.some((join) => join.using)) return selectionOf(query);
  return [node({ kind: 'star', table: query.from!.alias })];
}

export function selectedAs({ columns }: SelectNode, name: string): ExpressionNode | undefined {
  for (const item of columns ?? NONE) if (item.kind === 'selection' && item.name === name) return item.value;
  return undefined;
}

/** As in an order, a name is first something selected, and then a column of the query's tables. */
export function columnIn(query: SelectNode, name: string): ExpressionNode {
  return selectedAs(query, name) ?? resolveColumn(query, name);
}

/**
 * A direct read decodes by position, so a property may have any name. A subquery's columns go by name: those that
 * the database would refuse, cut short, or confuse for their case get a generated one.
 */
export function asSubquery(query: SelectNode, dialect: Dialect, ctes: readonly CteNode[]): Subquery {
  const outer = scopeWith(ctes);
  const shape = outputOf(query, outer);
  const renamed = new Map<string, string>();
  const seen = new Set<string>();
  for (const { name } of shape.open ? NONE : shape.columns) {
    const folded = name.toLowerCase();
    const fits = PLAIN_NAME.test(name) && Buffer.byteLength(name) <= dialect.maxNameBytes;
    // SQLite does not let a subquery's column be called true or false.
    if (!fits || seen.has(folded) || /^(true|false|relset_column\d+)$/.test(folded)) {
      renamed.set(name, `relset_column${renamed.size}`);
    }
    seen.add(folded);
  }
  const sqlName = (property: string): string => renamed.get(property) ?? property;
  if (renamed.size === 0) return { query, shape, sqlName };
  const columns = selectionOf(query, { ...query, outer }).map((item) =>
    item.kind === 'selection' ? selectionNode(sqlName(item.name), item.value) : item,
  );
  return { query: revise(query, { columns }), shape, sqlName };
}
