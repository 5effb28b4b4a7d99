import type { RunSql } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { postgresDialect, quoteTable, splitStatements, type Token } from '@relset/sql-ast/plugin';

interface Name {
  readonly schema?: string | undefined;
  readonly name: string;
}

const RELATIONS = new Set(['table', 'view', 'index', 'sequence']);
const FILLERS = new Set(['materialized', 'foreign', 'concurrently', 'if', 'exists', 'only', ...RELATIONS]);

/** The tables, views, indexes and sequences that a statement drops, alters or truncates. */
function targetsOf([verb, ...rest]: readonly Token[]): Name[] {
  const start = rest.findIndex(({ kind, value }) => kind !== 'word' || !FILLERS.has(value));
  const onRelation = rest.slice(0, start).some(({ value }) => RELATIONS.has(value));
  if (start < 0 || !(verb!.value === 'truncate' || (onRelation && ['drop', 'alter'].includes(verb!.value))))
    return [];
  const targets: Name[] = [];
  for (let at = start; rest[at]; at++) {
    const qualified = rest[at + 1]?.value === '.' && rest[at + 2] !== undefined;
    targets.push(
      qualified ? { schema: rest[at]!.value, name: rest[at + 2]!.value } : { name: rest[at]!.value },
    );
    at += qualified ? 3 : 1;
    if (rest[at]?.value !== ',') break;
  }
  return targets;
}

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
    for (const { schema, name } of targetsOf(tokens)) {
      const found =
        schema ??
        ((await run(SCHEMA_OF, [quoteTable(postgresDialect, { schema, name })]))[0]?.name as
          string | undefined);
      if (found === undefined || found === own || (schema !== undefined && !isTenants(schema))) continue;
      throw new UsageError(
        schema === undefined
          ? `The schema "${own}" has no "${name}", so this would change "${found}"."${name}". Name the schema that you mean.`
          : `"${schema}"."${name}" is another tenant's table. Change it inside db.acrossTenants(...).`,
      );
    }
  }
}
