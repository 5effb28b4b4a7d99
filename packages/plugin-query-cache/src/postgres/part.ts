import type { CatalogueFact, KeyAction, QueryCachePart } from '../tables/part.js';

// One statement, for one snapshot. It opens no table of the user's, so a migration's locks cannot hold it up.
const FACTS = `
with spaces as (
  select oid from pg_catalog.pg_namespace where nspname !~ '^pg_' and nspname <> 'information_schema'
), relations as not materialized (
  select oid, relname::text as name, relkind from pg_catalog.pg_class
  where relkind in ('r', 'p', 'v', 'm', 'f') and relnamespace in (select oid from spaces)
), functions as (
  select p.oid, p.proname::text as name from pg_catalog.pg_proc p
  where p.provolatile <> 'i' and p.pronamespace in (select oid from spaces) and not exists (
    select from pg_catalog.pg_depend d
    where d.classid = 'pg_catalog.pg_proc'::regclass and d.objid = p.oid and d.deptype = 'e')
), uses as (
  select 'view' as kind, r.name, d.refclassid, d.refobjid from pg_catalog.pg_rewrite w
  join relations r on r.oid = w.ev_class and r.relkind = 'v'
  join pg_catalog.pg_depend d on d.classid = 'pg_catalog.pg_rewrite'::regclass and d.objid = w.oid
  union
  select 'policy', r.name, d.refclassid, d.refobjid from pg_catalog.pg_policy p
  join relations r on r.oid = p.polrelid
  join pg_catalog.pg_depend d on d.classid = 'pg_catalog.pg_policy'::regclass and d.objid = p.oid
)
select 'relation' as kind, name, '' as other, '' as actions from relations
union select 'function', name, '', '' from functions
union select u.kind, u.name, r.name, '' from uses u
  join relations r on u.refclassid = 'pg_catalog.pg_class'::regclass and r.oid = u.refobjid
union select 'calls', u.name, f.name, '' from uses u
  join functions f on u.refclassid = 'pg_catalog.pg_proc'::regclass and f.oid = u.refobjid
union select 'partition', p.name, c.name, '' from pg_catalog.pg_inherits i
  join relations p on p.oid = i.inhparent join relations c on c.oid = i.inhrelid
union select 'key', c.name, p.name, k.confdeltype::text || k.confupdtype::text from pg_catalog.pg_constraint k
  join relations c on c.oid = k.conrelid join relations p on p.oid = k.confrelid
  where k.contype = 'f'`;

/** PostgreSQL lets only a VOLATILE function write. */
const VOLATILITY = `select proname::text as name, bool_or(provolatile = 'v') as writes from pg_catalog.pg_proc
  where proname::text in (select pg_catalog.json_array_elements_text($1::json)) group by proname`;

const ACTIONS: Readonly<Record<string, KeyAction>> = { c: 'cascade', n: 'set', d: 'set' };

export const postgresPart: QueryCachePart = {
  for: 'queryCache',
  async catalogue(run) {
    const facts = (await run(FACTS)) as unknown as (CatalogueFact & { actions: string })[];
    return facts.map(({ actions, ...fact }) => ({
      ...fact,
      onDelete: ACTIONS[actions.charAt(0)],
      onUpdate: ACTIONS[actions.charAt(1)],
    }));
  },
  functions: async (names, run) =>
    (await run(VOLATILITY, [JSON.stringify(names)])) as { name: string; writes: boolean }[],
};
