import type { RunSql } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { postgresDialect, quoteTable, splitStatements } from '@relset/sql-ast/plugin';
import { checkTarget, targetsOf } from '../schema/ddl.js';

const SCHEMA_OF = `select n.nspname::text as name from pg_catalog.pg_class c
join pg_catalog.pg_namespace n on n.oid = c.relnamespace where c.oid = pg_catalog.to_regclass($1) and c.relpersistence <> 't'`;

/** PostgreSQL passes over a schema that is missing, or lacks a name, and goes on to the shared ones. DDL must not. */
export async function checkDdl(
  text: string,
  run: RunSql,
  own: string,
  isTenants: (schema: string) => boolean,
): Promise<void> {
  const [current] = await run('select pg_catalog.current_schema()::text as name');
  for (const { tokens } of splitStatements(text, postgresDialect)) {
    const [verb, subject] = tokens.map(({ value }) => value);
    // What follows in such a script finds the schema there.
    if (verb === 'create' && subject === 'schema') return;
    if (current!.name !== own && subject !== 'temp' && subject !== 'temporary')
      throw new UsageError(
        `The schema "${own}" does not exist, so this would change a shared one. Create it with db.migrateTenants().`,
      );
    for (const target of targetsOf(tokens)) {
      checkTarget(target, own, isTenants);
      if (target.schema !== undefined) continue;
      const found = (await run(SCHEMA_OF, [quoteTable(postgresDialect, target)]))[0]?.name as
        string | undefined;
      if (found === undefined || found === own) continue;
      throw new UsageError(
        `The schema "${own}" has no "${target.name}", so this would change "${found}"."${target.name}". Name the schema that you mean.`,
      );
    }
  }
}
