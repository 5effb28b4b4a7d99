import { UsageError } from '@relset/sql-ast';
import {
  type DeleteNode,
  type ExpressionNode,
  type InsertNode,
  logicNode,
  node,
  type StatementNode,
  type TableNode,
  type UpdateNode,
} from '@relset/sql-ast/plugin';

/**
 * The scopes that rewrites gave a table. Those that it came with, such as a model's for soft delete, say what reads
 * leave out by default, and an upsert or a truncate goes past them unless they are `strict`.
 */
export function addedScopes(before: TableNode, after: TableNode): ExpressionNode[] {
  return after.scopes
    .filter(({ key, strict }) => strict || !before.scopes.some((scope) => scope.key === key))
    .map(({ condition }) => condition);
}

/** Rows that a select has picked are changed by their key, which may be unique only within the scope. */
function withPickedInScope<Change extends UpdateNode | DeleteNode>(
  original: Change,
  rewritten: Change,
): Change {
  const [{ from: before }, { from, joins, limit, offset, lock }] = [original.rows, rewritten.rows];
  if (before?.kind !== 'table' || from?.kind !== 'table' || !(joins.length > 0 || limit || offset || lock))
    return rewritten;
  const scopes = addedScopes(before, from);
  if (scopes.length === 0) return rewritten;
  return node({
    ...rewritten,
    only: logicNode('and', rewritten.only ? [...scopes, rewritten.only] : scopes),
  });
}

/** The compiler puts scopes into the WHERE of a query. This makes the writes that have no such query honour them too. */
export function withScopesKept(original: StatementNode, rewritten: StatementNode): StatementNode {
  if ((original.kind === 'update' || original.kind === 'delete') && rewritten.kind === original.kind)
    return withPickedInScope(original, rewritten);
  if (original.kind === 'truncate' && rewritten.kind === 'truncate') {
    if (addedScopes(original.table, rewritten.table).length === 0) return rewritten;
    throw new UsageError(
      `truncate() would empty all of "${original.table.name}", of which a plugin lets you see only a part. Use everyRow().delete().`,
    );
  }
  if (original.kind !== 'insert' || rewritten.kind !== 'insert' || !rewritten.conflict?.set.length)
    return rewritten;
  const { table, conflict } = rewritten;
  const scopes = addedScopes(original.table, table);
  if (scopes.length === 0) return rewritten;
  const updateWhere = logicNode('and', conflict.updateWhere ? [...scopes, conflict.updateWhere] : scopes);
  return node<InsertNode>({ ...rewritten, conflict: node({ ...conflict, updateWhere }) });
}

/** What stands for the rewrites of a database that has none, if a statement needs anything. */
export function ownScopesKept(
  statement: StatementNode,
): ((statement: StatementNode) => StatementNode) | undefined {
  const scoped =
    (statement.kind === 'insert' || statement.kind === 'truncate') && statement.table.scopes.length > 0;
  return scoped ? (own) => withScopesKept(own, own) : undefined;
}
