import { sql } from '@relset/sql-ast';
import { keyOf } from '../../dump/context.js';
import { read } from '../../introspection/read.js';
import type { QualifiedName, TableInfo } from '../../introspection/types.js';
import type { DumpContext, DumpStatements } from '../../part/dump-part.js';
import { standsAlone } from '../schema-query.js';
import { commentOn } from './comments.js';
import { inSchemas } from './conditions.js';

/** The last kind of object that a routine's signature or parsed body needs. */
export type Stage = 'nothing' | 'types' | 'tables' | 'views';

const STAGES: readonly Stage[] = ['nothing', 'types', 'tables', 'views'];

/** Functions and procedures, each as early as it can be, since defaults, checks and indexes may call it. */
export async function routineStatements(dump: DumpContext): Promise<Record<Stage, DumpStatements[]>> {
  const routines = await read<{
    signature: string;
    definition: string;
    stage: number;
    comment: string | null;
  }>(
    dump.db,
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
      where ${inSchemas(dump)} and p.prokind in ('f', 'p') and ${sql.raw(standsAlone('pg_proc', 'p.oid'))}
      order by p.oid`,
  );
  const staged: Record<Stage, DumpStatements[]> = { nothing: [], types: [], tables: [], views: [] };
  // A body may name tables that come later.
  if (routines.length > 0) staged.nothing.push({ up: ['set local check_function_bodies = off'] });
  for (const { signature, definition, stage, comment } of routines) {
    const up = [definition.trim(), ...commentOn(dump, `routine ${signature}`, comment)];
    staged[STAGES[stage]!].push({ up, down: [`drop routine ${signature}`] });
  }
  return staged;
}

interface Trigger extends QualifiedName {
  readonly own: string;
  readonly firing: string;
  readonly definition: string;
  readonly comment: string | null;
}

const FIRING: Readonly<Record<string, string>> = { D: 'disable', A: 'enable always', R: 'enable replica' };

/** The triggers of these tables and views. */
export async function triggerStatements(
  dump: DumpContext,
  tables: readonly TableInfo[],
): Promise<DumpStatements[]> {
  const { quote } = dump;
  const dumped = new Set(tables.map(keyOf));
  const triggers = await read<Trigger>(
    dump.db,
    sql`select n.nspname::text as schema, c.relname::text as name, tgname::text as own, tgenabled::text as firing,
        pg_get_triggerdef(t.oid, true) as definition, obj_description(t.oid, 'pg_trigger') as comment
      from pg_catalog.pg_trigger t join pg_catalog.pg_class c on c.oid = tgrelid
        join pg_catalog.pg_namespace n on n.oid = c.relnamespace
      where not tgisinternal order by n.nspname, c.relname, tgname`,
  );
  return triggers
    .filter((row) => dumped.has(keyOf(row)))
    .map((row) => {
      const trigger = `trigger ${quote(row.own)} on ${quote(row)}`;
      const firing = FIRING[row.firing];
      const state = firing ? [`alter table ${quote(row)} ${firing} trigger ${quote(row.own)}`] : [];
      const up = [row.definition, ...state, ...commentOn(dump, trigger, row.comment)];
      return { up, down: [`drop ${trigger}`] };
    });
}
