import type { ExpressionNode } from '../nodes/expression-nodes.js';
import { selectionOf } from '../nodes/output.js';
import {
  cteScope,
  findCte,
  findSource,
  innerScope,
  lookUp,
  type Scope,
  scopeBefore,
  sourceColumns,
  sourcesOf,
} from '../nodes/scope.js';
import type { SourceNode, TableNode } from '../nodes/statement-nodes.js';

/** A column of a table, by its name in the database. */
export interface TableColumn {
  readonly table: TableNode;
  readonly name: string;
}

/** The columns of tables that a node may stand for, also through subqueries. The first that exists is meant. */
export function originsOf(node: ExpressionNode, scope: Scope | undefined): TableColumn[] {
  if (!scope || (node.kind !== 'column' && node.kind !== 'name')) return [];
  if (node.kind === 'column') {
    const source = findSource(scope, node.table);
    return source ? originsIn(source, node.property, node.name, scope) : originsOf(node, scope.outer);
  }
  // In hand-written SQL, a name may be that of the database, which a definition does not know.
  const { table, property } = node;
  if (table !== undefined) {
    const source = findSource(scope, table);
    if (!source) return originsOf(node, scope.outer);
    return originsIn(
      source,
      property,
      sourceColumns(source, scope).columns.get(property)?.name ?? property,
      scope,
    );
  }
  const found = lookUp(node, scope);
  if (found) return originsOf(found, scope);
  const own = sourcesOf(scope)
    .filter((source) => sourceColumns(source, scope).open)
    .flatMap((source) => originsIn(source, node.property, node.property, scope));
  return node.own ? own : [...own, ...originsOf(node, scope.outer)];
}

function originsIn(source: SourceNode, property: string, name: string, scope: Scope): TableColumn[] {
  const found = findCte(source, scope);
  if (!found && source.kind === 'table') return [{ table: source, name }];
  const query = found ? found.cte.query : source.kind === 'subquery' ? source.query : undefined;
  if (query?.kind !== 'select' || found?.cte.columns) return [];
  const inner = innerScope(
    query,
    found ? cteScope(found.scope, found.cte, false) : scopeBefore(source, scope),
  );
  const items = selectionOf(query, inner);
  const item = items.find((each) => each.kind === 'selection' && each.name === property);
  if (item?.kind === 'selection') return originsOf(item.value, inner);
  return items.flatMap((each) =>
    each.kind === 'star' ? originsIn(findSource(inner, each.table)!, property, property, inner) : [],
  );
}
