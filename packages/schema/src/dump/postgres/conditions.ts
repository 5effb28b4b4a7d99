import { type AnyExpression, sql } from '@relset/sql-ast';
import type { Catalogue } from '../catalogue.js';

/** Whether the namespace with the alias `n` is one of those that are dumped. */
export function inSchemas({ schemas }: Catalogue): AnyExpression {
  return schemas.length > 0
    ? sql`n.nspname::text in (${sql.join(schemas.map(({ name }) => name))})`
    : sql`false`;
}

/** Whether an object is the user's own. CREATE EXTENSION makes the others. */
export function notOfExtension(
  catalog: 'pg_class' | 'pg_proc' | 'pg_type',
  id: AnyExpression,
): AnyExpression {
  return sql`not exists (select from pg_catalog.pg_depend
    where classid = ${catalog}::text::regclass and objid = ${id} and deptype = 'e')`;
}
