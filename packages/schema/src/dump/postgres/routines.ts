import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { read } from '../../introspection/read.js';
import type { QualifiedName, TableInfo } from '../../introspection/types.js';
import { type Catalogue, keyOf } from '../catalogue.js';
import { commentOn, sqlStep, type Step } from '../steps.js';
import { inSchemas, notOfExtension } from './conditions.js';

/** The last kind of object that a routine's signature or parsed body needs. */
export type Stage = 'nothing' | 'types' | 'tables' | 'views';

const STAGES: readonly Stage[] = ['nothing', 'types', 'tables', 'views'];

/** Functions and procedures, each as early as it can be, since defaults, checks and indexes may call it. */
export async function routineSteps(db: Database, catalogue: Catalogue): Promise<Record<Stage, Step[]>> {
  const routines = await read<{
    signature: string;
    definition: string;
    stage: number;
    comment: string | null;
  }>(
    db,
    sql`select p.oid::regprocedure::text as signature, pg_get_functiondef(p.oid) as definition,
        obj_description(p.oid, 'pg_proc') as comment,
        (select coalesce(max(case when c.relkind in ('v', 'm') then 3 when c.relkind in ('r', 'p') then 2
            when coalesce(element.typtype, t.typtype) in ('d', 'c') then 1 end), 0)
          from pg_catalog.pg_depend d
            left join pg_catalog.pg_type t on d.refclassid = 'pg_type'::regclass and t.oid = d.refobjid
            left join pg_catalog.pg_type element on element.oid = t.typelem
            left join pg_catalog.pg_class c on c.oid = case when d.refclassid = 'pg_class'::regclass
              then d.refobjid else coalesce(element.typrelid, t.typrelid) end
          where d.classid = 'pg_proc'::regclass and d.objid = p.oid) as stage
      from pg_catalog.pg_proc p join pg_catalog.pg_namespace n on n.oid = p.pronamespace
      where ${inSchemas(catalogue)} and p.prokind in ('f', 'p') and ${notOfExtension('pg_proc', sql`p.oid`)}
        and not exists (select from pg_catalog.pg_depend
          where classid = 'pg_proc'::regclass and objid = p.oid and deptype = 'i')
      order by p.oid`,
  );
  const steps: Record<Stage, Step[]> = { nothing: [], types: [], tables: [], views: [] };
  // A body may name tables that come later.
  if (routines.length > 0) steps.nothing.push(sqlStep(['set local check_function_bodies = off']));
  for (const { signature, definition, stage, comment } of routines) {
    const up = [definition.trim(), ...commentOn(catalogue, `routine ${signature}`, comment)];
    steps[STAGES[stage]!].push(sqlStep(up, [`drop routine ${signature}`]));
  }
  return steps;
}

interface Attached extends QualifiedName {
  readonly own: string;
  readonly definition: string;
  readonly comment: string | null;
}

const FIRING: Readonly<Record<string, string>> = { D: 'disable', A: 'enable always', R: 'enable replica' };

/** The triggers and exclusion constraints of these tables and views. */
export async function attachedSteps(
  db: Database,
  catalogue: Catalogue,
  tables: readonly TableInfo[],
): Promise<Step[]> {
  const { quote } = catalogue;
  const dumped = new Set(tables.map(keyOf));
  const isDumped = (row: Attached): boolean => dumped.has(keyOf(row));
  const constraints = await read<Attached>(
    db,
    sql`select n.nspname::text as schema, c.relname::text as name, conname::text as own,
        pg_get_constraintdef(k.oid) as definition, obj_description(k.oid, 'pg_constraint') as comment
      from pg_catalog.pg_constraint k join pg_catalog.pg_class c on c.oid = conrelid
        join pg_catalog.pg_namespace n on n.oid = c.relnamespace
      where contype = 'x' order by n.nspname, c.relname, conname`,
  );
  const triggers = await read<Attached & { firing: string }>(
    db,
    sql`select n.nspname::text as schema, c.relname::text as name, tgname::text as own, tgenabled::text as firing,
        pg_get_triggerdef(t.oid, true) as definition, obj_description(t.oid, 'pg_trigger') as comment
      from pg_catalog.pg_trigger t join pg_catalog.pg_class c on c.oid = tgrelid
        join pg_catalog.pg_namespace n on n.oid = c.relnamespace
      where not tgisinternal order by n.nspname, c.relname, tgname`,
  );
  return [
    ...constraints
      .filter(isDumped)
      .map((row) =>
        sqlStep([
          `alter table ${quote(row)} add constraint ${quote(row.own)} ${row.definition}`,
          ...commentOn(catalogue, `constraint ${quote(row.own)} on ${quote(row)}`, row.comment),
        ]),
      ),
    ...triggers.filter(isDumped).map((row) => {
      const trigger = `trigger ${quote(row.own)} on ${quote(row)}`;
      const firing = FIRING[row.firing];
      const state = firing ? [`alter table ${quote(row)} ${firing} trigger ${quote(row.own)}`] : [];
      return sqlStep(
        [row.definition, ...state, ...commentOn(catalogue, trigger, row.comment)],
        [`drop ${trigger}`],
      );
    }),
  ];
}
