import { UsageError } from '../errors.js';
import type { ColumnNode, NameNode } from '../nodes/expression-nodes.js';
import {
  columnOf,
  findSource,
  isDerived,
  isOpen,
  lookUp,
  noSuchColumn,
  type Scope,
  sourcesOf,
} from '../nodes/scope.js';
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
  if (c.templates > 0 || !c.scope || anyOpen(c.scope)) return c.identifier(name.property);
  throw noSuchColumn(name.property, sourcesOf(c.scope), c.scope);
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
