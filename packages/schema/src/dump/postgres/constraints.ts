import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { constraintsOf, isPlain } from '../../introspection/constraints.js';
import { read } from '../../introspection/read.js';
import type { OtherObjectInfo } from '../../introspection/types.js';
import { type Catalogue, keyOf } from '../catalogue.js';
import type { NamedTable } from '../naming.js';
import { commentOn, sqlStep, type Step } from '../steps.js';
import { inSchemas } from './conditions.js';
import { type ConstraintRow, notNullStatements } from './not-null.js';

/** The constraints that a definition cannot state. */
export interface SqlConstraints {
  readonly step: Step;
  /** Whether the step creates a constraint with the clause that introspection only lists. */
  covers(other: OtherObjectInfo, schema: string): boolean;
}

/** The kinds of `others` that are clauses of a constraint, and so part of the server's text for it. */
const CLAUSES = [
  'deferrable key',
  'INCLUDE of a key',
  'NOT VALID',
  'NO INHERIT',
  'MATCH FULL',
  'columns of ON DELETE',
];

/** Temporal keys, constraints that are not enforced, and what NOT NULL has besides its column. */
export async function sqlConstraints(
  db: Database,
  catalogue: Catalogue,
  tables: readonly NamedTable[],
): Promise<SqlConstraints> {
  const { quote } = catalogue;
  const rows = await readConstraints(db, catalogue);
  const dumped = new Set(tables.map(({ info }) => keyOf(info)));
  const notNulls = rows.filter((row) => row.type === 'n' && dumped.has(keyOf(row)));
  const special = new Set(tables.flatMap(specialConstraints));
  const added = rows.filter((row) => special.has(idOf(row.schema, row.name, row.own)));
  const covered = new Set([...notNulls, ...added].map((row) => idOf(row.schema, row.name, row.own)));
  const statements = [
    ...notNullStatements(catalogue, notNulls, rows),
    ...added.flatMap((row) => [
      `alter table ${quote(row)} add constraint ${quote(row.own)} ${row.definition}`,
      ...commentOn(catalogue, `constraint ${quote(row.own)} on ${quote(row)}`, row.comment),
    ]),
  ];
  return {
    step: sqlStep(statements),
    covers: ({ kind, name, table }, schema) =>
      kind === 'named NOT NULL' || (CLAUSES.includes(kind) && covered.has(idOf(schema, table, name))),
  };
}

function idOf(schema: string, table: string | null, constraint: string | null): string {
  return JSON.stringify([schema, table, constraint]);
}

/** A foreign key that is no reference has no target in the dump, and a warning says so. */
function specialConstraints({ info, references }: NamedTable): string[] {
  return constraintsOf({ ...info, foreignKeys: references.map(({ key }) => key) })
    .filter((constraint) => !isPlain(constraint))
    .map(({ name }) => idOf(info.schema, info.name, name));
}

/** Foreign keys come last, after the keys that they refer to. */
function readConstraints(db: Database, catalogue: Catalogue): Promise<ConstraintRow[]> {
  return read<ConstraintRow>(
    db,
    sql`select n.nspname::text as schema, coalesce(c.relname::text, '') as name, conname::text as own,
        contype::text as type, a.attname::text as column, convalidated as valid, connoinherit as "noInherit",
        pg_get_constraintdef(k.oid) as definition, obj_description(k.oid, 'pg_constraint') as comment
      from pg_catalog.pg_constraint k join pg_catalog.pg_namespace n on n.oid = connamespace
        left join pg_catalog.pg_class c on c.oid = conrelid
        left join pg_catalog.pg_attribute a on contype = 'n' and a.attrelid = conrelid and a.attnum = conkey[1]
      where ${inSchemas(catalogue)} order by contype = 'f', n.nspname, c.relname, a.attnum, conname`,
  );
}
