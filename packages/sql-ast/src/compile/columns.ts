import { UsageError } from '../errors.js';
import { EXCLUDED } from '../nodes/build.js';
import type { ColumnNode, ExpressionNode, NameNode } from '../nodes/expression-nodes.js';
import {
  columnOf,
  findCte,
  findSource,
  isDerived,
  isOpen,
  lookUp,
  noSuchColumn,
  type Scope,
  sourceColumns,
  sourcesOf,
} from '../nodes/scope.js';
import type { SourceNode } from '../nodes/statement-nodes.js';
import type { Compiler } from './compiler.js';

export function renderColumn(c: Compiler, column: ColumnNode): string {
  for (let scope = c.scope; scope; scope = scope.outer) {
    const source = findSource(scope, column.table);
    if (!source) continue;
    if (source === c.bare) return c.identifier(column.name);
    // A subquery in FROM names its columns by their properties, also when the column came from a table.
    const name = isDerived(source, scope) ? columnOf(source, column.property, scope).property : column.name;
    return `${c.identifier(source === c.unaliased ? source.name : column.table)}.${c.identifier(name)}`;
  }
  if (c.bare) return c.identifier(column.name);
  return outside(c, column.table, column.name, column.property);
}

export function renderName(c: Compiler, name: NameNode): string {
  const found = c.scope && lookUp(name, c.scope);
  if (found) return c.operand(found);
  if (name.table !== undefined) return outside(c, name.table, name.property, name.property);
  const source = c.scope && soleSource(name, c.scope);
  if (source) return renderColumn(c, columnOf(source, name.property, c.scope));
  if (c.templates > 0 || !c.scope || anyOpen(c.scope)) return c.identifier(name.property);
  throw noSuchColumn(name.property, sourcesOf(c.scope), c.scope);
}

/**
 * The source of a name that the database would take for another's. In a subquery, a column that its table lacks
 * would silently be the outer query's; and in ON CONFLICT, the row that was refused has every column too.
 */
function soleSource(name: NameNode, { from, joins, outer }: Scope): SourceNode | null {
  if (joins.length > 0) return joins.length === 1 && joins[0]!.source.alias === EXCLUDED ? from : null;
  return name.own && anySource(outer) ? from : null;
}

function anySource(scope: Scope | undefined): boolean {
  return scope !== undefined && (scope.from !== null || anySource(scope.outer));
}

/** In a subquery of the outer query's own table, both sides of a correlation would be the inner row. */
export function checkCorrelation(c: Compiler, left: ExpressionNode, right: ExpressionNode): void {
  const [a, b] = [left, right].map((side) =>
    side.kind === 'name' || side.kind === 'column' ? side : undefined,
  );
  if (!a || !b || a.property !== b.property) return;
  const aliasOf = (side: ColumnNode | NameNode): string | undefined =>
    side.table ?? (c.scope!.joins.length === 0 ? c.scope!.from?.alias : undefined);
  const alias = aliasOf(a);
  if (alias === undefined || alias !== aliasOf(b) || !findSource(c.scope!, alias)) return;
  for (let scope = c.scope!.outer; scope; scope = scope.outer) {
    if (!findSource(scope, alias)) continue;
    throw new UsageError(
      `A subquery compares "${a.property}" with itself, because its "${alias}" hides that of the query around it. ` +
        'Give one another name, with alias().',
    );
  }
}

function anyOpen(scope: Scope | undefined): boolean {
  return scope !== undefined && (isOpen(scope) || anyOpen(scope.outer));
}

function outside(c: Compiler, table: string, name: string, property: string): string {
  if (c.templates > 0 || !c.scope) return `${c.identifier(table)}.${c.identifier(name)}`;
  throw new UsageError(
    `The column "${property}" belongs to "${table}", which is not in this query. Join it first.`,
  );
}

/** A subquery brings the columns that it compares into normal form: those of DISTINCT and GROUP BY. */
export function isNormalColumn(c: Compiler, given: ExpressionNode): boolean {
  const column = given.kind === 'name' && c.scope ? lookUp(given, c.scope) : given;
  const source = column?.kind === 'column' && c.scope && findSource(c.scope, column.table);
  if (!source) return false;
  const cte = findCte(source, c.scope)?.cte;
  const query = cte ? cte.query : source.kind === 'subquery' ? source.query : undefined;
  if (query?.kind !== 'select' || cte?.columns || sourceColumns(source, c.scope).open) return false;
  if (query.distinct?.length === 0) return true;
  const item = query.columns?.find((item) => item.kind === 'selection' && item.name === column.property);
  return item?.kind === 'selection' && query.group.includes(item.value);
}
