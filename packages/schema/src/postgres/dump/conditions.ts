import { type AnyExpression, sql } from '@relset/sql-ast';
import type { DumpContext } from '../../part/dump-part.js';

/** Whether the namespace with the alias `n` is one of those that are dumped. */
export function inSchemas({ schemas }: DumpContext): AnyExpression {
  return schemas.length > 0
    ? sql`n.nspname::text in (${sql.join(schemas.map(({ name }) => name))})`
    : sql`false`;
}
