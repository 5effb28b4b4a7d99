import { type StatementNode, walk } from '@relset/sql-ast/plugin';

/** What a statement does. `raw` is a hand-written query, which may do anything. */
export type Access = 'read' | 'lock' | 'write' | 'raw';

/** Tells plain reads, which a replica or a cache can serve, from all other statements. */
export function accessOf(statement: StatementNode): Access {
  if (statement.kind === 'raw') return 'raw';
  if (statement.kind !== 'select' && statement.kind !== 'compound' && statement.kind !== 'values')
    return 'write';
  let access: Access = 'read';
  walk(statement, (node) => {
    if (node.kind === 'select' && node.lock) access = 'lock';
    else if ((node.kind === 'subquery' || node.kind === 'cte') && node.query.kind === 'raw') access = 'raw';
    return access !== 'lock';
  });
  return access;
}
