import { UsageError } from '@relset/sql-ast';
import {
  columnOf,
  type CteNode,
  type Dialect,
  type ExpressionNode,
  node,
  type OutputNode,
  outputOf,
  revise,
  type SelectionNode,
  selectionNode,
  selectNode,
  type SelectNode,
  subqueryNode,
} from '@relset/sql-ast/plugin';
import type { Spec } from './combination.js';
import { asSubquery, columnIn, listed, scopeWith, selectedAs } from './subquery.js';

/** The outer query, ready to take correlated subqueries. */
export interface Parent {
  /** A parent's column, as the select list can refer to it. */
  key(name: string): ExpressionNode;
  /** The query with more columns. */
  select(added: readonly SelectionNode[]): SelectNode;
  /** Columns that the rows will have and the results must not. */
  readonly hidden: readonly string[];
}

export function planParent(
  query: SelectNode,
  specs: ReadonlyMap<string, Spec>,
  dialect: Dialect,
  ctes: readonly CteNode[],
): Parent {
  const keys = new Map<string, ExpressionNode>();
  for (const { pairs } of specs.values()) for (const [name] of pairs) keys.set(name, columnIn(query, name));
  for (const { name } of outputOf(query, scopeWith(ctes)).columns) {
    if (specs.has(name)) {
      throw new UsageError(
        `combine() cannot add "${name}": the rows have a column of that name. Rename one.`,
      );
    }
  }
  const plain = [...keys.values()].every(({ kind }) => kind === 'column' || kind === 'name');
  if (!plain || query.distinct?.length === 0 || query.group.length > 0 || query.having) {
    return wrapped(query, keys, dialect, ctes);
  }
  return {
    key: (name) => keys.get(name)!,
    select: (added) => revise(query, { columns: [...listed(query), ...added] }),
    hidden: [],
  };
}

/** Groups, distinct rows and computed keys are made in a subquery first, since a correlated one cannot name them. */
function wrapped(
  query: SelectNode,
  keys: ReadonlyMap<string, ExpressionNode>,
  dialect: Dialect,
  ctes: readonly CteNode[],
): Parent {
  const own = outputOf(query, scopeWith(ctes));
  const aliases = new Map<string, string>();
  const extra: SelectionNode[] = [];
  for (const [name, key] of keys) {
    const inStar = own.open && !query.columns && query.joins.length === 0;
    if (inStar || selectedAs(query, name) || own.columns.some((column) => column.name === name)) continue;
    checkUnselected(query, name, key, own.open);
    aliases.set(name, `relset_parent${extra.length}`);
    extra.push(selectionNode(aliases.get(name)!, key));
  }
  const inner = asSubquery(revise(query, { columns: [...listed(query), ...extra] }), dialect, ctes);
  // The CTEs move outwards, where the inner datasets can see them too.
  const source = subqueryNode(revise(inner.query, { with: [] }), query.from?.alias ?? 'query');
  const outer = selectNode(source, { with: query.with });
  const scope = { ...outer, outer: scopeWith(ctes) };
  const key = (name: string): ExpressionNode =>
    columnOf(source, inner.sqlName(aliases.get(name) ?? name), scope);
  const columns: OutputNode[] = own.open
    ? [node({ kind: 'star', table: source.alias })]
    : own.columns.map(({ name }) => selectionNode(name, key(name)));
  return {
    key,
    select: (added) => revise(outer, { columns: [...columns, ...added] }),
    hidden: own.open ? [...aliases.values()] : [],
  };
}

/** A column that is not selected must have one value for each row, or SQLite would take any of them. */
function checkUnselected(query: SelectNode, name: string, key: ExpressionNode, open: boolean): void {
  if (query.distinct?.length === 0 && !open) {
    throw new UsageError(`A distinct dataset must select "${name}" to be combined by it.`);
  }
  const isKey = (term: ExpressionNode): boolean =>
    'property' in term && 'property' in key && term.property === key.property && term.table === key.table;
  if ((query.group.length > 0 || query.having) && !open && !query.group.some(isKey)) {
    throw new UsageError(`A grouped dataset must select "${name}", or group by it, to be combined by it.`);
  }
}
