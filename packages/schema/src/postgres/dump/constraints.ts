import { sql } from '@relset/sql-ast';
import { keyOf } from '../../dump/context.js';
import { constraintsOf, isPlain } from '../../introspection/constraints.js';
import { read } from '../../introspection/read.js';
import type { OtherObjectInfo, TableInfo } from '../../introspection/types.js';
import type { DumpContext } from '../../part/dump-part.js';
import { commentOn } from './comments.js';
import { inSchemas } from './conditions.js';
import { type ConstraintRow, notNullStatements } from './not-null.js';

/** The constraints that a definition cannot state. */
export interface SqlConstraints {
  readonly beforeViews: readonly string[];
  readonly exclusions: readonly string[];
  /** Whether these create a constraint with the clause that introspection only lists. */
  covers(other: OtherObjectInfo, schema: string): boolean;
}

/** The kinds of `others` that are clauses of a constraint, and so part of the server's text for it. */
const CLAUSES = ['INCLUDE of a key', 'NOT VALID', 'NO INHERIT', 'MATCH FULL', 'columns of ON DELETE'];

/** Temporal keys, exclusions, constraints that are not enforced, and what NOT NULL has besides its column. */
export async function sqlConstraints(
  dump: DumpContext,
  tables: readonly TableInfo[],
): Promise<SqlConstraints> {
  const rows = await readConstraints(dump);
  const dumped = new Set(tables.map(keyOf));
  const ofType = (type: string): ConstraintRow[] =>
    rows.filter((row) => row.type === type && dumped.has(keyOf(row)));
  const special = new Set(tables.flatMap(specialConstraints));
  const added = rows.filter((row) => special.has(idOf(row.schema, row.name, row.own)));
  const covered = new Set([...ofType('n'), ...added].map((row) => idOf(row.schema, row.name, row.own)));
  const add = (row: ConstraintRow): string[] => {
    const [table, name] = [dump.quote(row), dump.quote(row.own)];
    const comment = commentOn(dump, `constraint ${name} on ${table}`, row.comment);
    return [`alter table ${table} add constraint ${name} ${row.definition}`, ...comment];
  };
  return {
    beforeViews: [...notNullStatements(dump, ofType('n'), rows), ...added.flatMap(add)],
    exclusions: ofType('x').flatMap(add),
    covers: ({ kind, name, table }, schema) =>
      kind === 'named NOT NULL' || (CLAUSES.includes(kind) && covered.has(idOf(schema, table, name))),
  };
}

function idOf(schema: string, table: string | null, constraint: string | null): string {
  return JSON.stringify([schema, table, constraint]);
}

function specialConstraints(info: TableInfo): string[] {
  return constraintsOf(info)
    .filter((constraint) => !isPlain(constraint))
    .map(({ name }) => idOf(info.schema, info.name, name));
}

/** Foreign keys come last, after the keys that they refer to. */
function readConstraints(dump: DumpContext): Promise<ConstraintRow[]> {
  return read<ConstraintRow>(
    dump.db,
    sql`select n.nspname::text as schema, coalesce(c.relname::text, '') as name, conname::text as own,
        contype::text as type, a.attname::text as column, convalidated as valid, connoinherit as "noInherit",
        pg_get_constraintdef(k.oid) as definition, obj_description(k.oid, 'pg_constraint') as comment
      from pg_catalog.pg_constraint k join pg_catalog.pg_namespace n on n.oid = connamespace
        left join pg_catalog.pg_class c on c.oid = conrelid
        left join pg_catalog.pg_attribute a on contype = 'n' and a.attrelid = conrelid and a.attnum = conkey[1]
      where ${inSchemas(dump)} order by contype = 'f', n.nspname, c.relname, a.attnum, conname`,
  );
}
