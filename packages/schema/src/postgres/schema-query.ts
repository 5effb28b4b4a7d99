import { type AnyExpression, sql } from '@relset/sql-ast';
import { jsonRows } from './table-query.js';

/** True for an object that is the user's own. CREATE EXTENSION makes the others. */
export function notOfExtension(catalogue: string, object: string, dependencies = `'e'`): string {
  return `not exists (select from pg_catalog.pg_depend
    where classid = '${catalogue}'::regclass and objid = ${object} and objsubid = 0 and deptype in (${dependencies}))`;
}

/** True for an object that is no part of an extension, nor of another object. */
export function standsAlone(catalogue: string, object: string): string {
  return notOfExtension(catalogue, object, `'e', 'i'`);
}

const TYPES = `from pg_type t where t.typnamespace = n.oid and ${standsAlone('pg_type', 't.oid')}`;

const ENUMS = `
  select n.nspname as schema, t.typname as name,
    array(select enumlabel from pg_enum where enumtypid = t.oid order by enumsortorder) as "values",
    obj_description(t.oid, 'pg_type') as comment
  ${TYPES} and t.typtype = 'e' order by t.typname`;

const DOMAINS = `
  select n.nspname as schema, t.typname as name, format_type(t.typbasetype, t.typtypmod) as type,
    not t.typnotnull as nullable, pg_get_expr(t.typdefaultbin, 0) as "default",
    (select collname from pg_collation where oid = t.typcollation
      and oid <> (select typcollation from pg_type where oid = t.typbasetype)) as "collation",
    ${jsonRows(`select conname as name, pg_get_expr(conbin, 0, true) as expression
      from pg_constraint where contypid = t.oid and contype = 'c' order by 1`)} as checks,
    obj_description(t.oid, 'pg_type') as comment
  ${TYPES} and t.typtype = 'd'
  order by (with recursive chain (type) as (
      select t.oid union all
      select case when b.typtype = 'd' then b.typbasetype else b.typelem end
      from chain join pg_type b on b.oid = chain.type
    ) select count(*) from chain), t.typname`;

/** Each gives a kind, a name and perhaps a table. `own` is the schema's relations. */
const OTHERS = [
  `'trigger', tgname::text, relname::text from pg_trigger join own on own.oid = tgrelid
    where not tgisinternal and tgparentid = 0`,
  `'rule', rulename, relname from pg_rewrite join own on own.oid = ev_class where rulename <> '_RETURN'`,
  `'policy', polname, relname from pg_policy join own on own.oid = polrelid`,
  `'row security', relname, relname from own where relrowsecurity`,
  `'privileges', relname, relname from own where relacl <> acldefault('r', relowner) and relkind <> 'S'
    or exists (select from pg_attribute where attrelid = own.oid and attacl is not null)`,
  `'partitioning', relname, relname from own where relkind = 'p'`,
  `case when relispartition then 'partition' else 'inheritance' end, relname, relname from own
    where relkind in ('r', 'p', 'f') and exists (select from pg_inherits where inhrelid = own.oid)`,
  `'foreign table', relname, null from own where relkind = 'f'`,
  `'storage or view option', relname || ' ' || option, case when relkind not in ('i', 'I') then relname end
    from own, unnest(reloptions) option where option not like 'check_option=%'
      and (relkind not in ('i', 'I') or exists (select from pg_constraint where conindid = own.oid and contype <> 'f'))`,
  `'NULLS NOT DISTINCT', relname, null from own
    where relkind in ('i', 'I') and pg_get_indexdef(own.oid) like '%) NULLS NOT DISTINCT%'`,
  `'default of a view', attname, relname from pg_attribute join own on own.oid = attrelid
    where relkind = 'v' and atthasdef`,
  `'sequence', relname, null from own where relkind = 'S' and not exists (select from pg_depend
    where classid = 'pg_class'::regclass and objid = own.oid and refobjsubid > 0 and deptype in ('a', 'i'))`,
  `'sequence options', relname, null from own join pg_sequence on seqrelid = own.oid
    where (seqstart, seqincrement, seqmin, seqcache, seqcycle) <> (1, 1, 1, 1, false)
      or seqmax not in (32767, 2147483647, 9223372036854775807)`,
  `kind, conname, relname from pg_constraint join own on own.oid = conrelid, lateral (values
      ('exclusion constraint', contype = 'x'),
      ('INCLUDE of a key', contype in ('p', 'u')
        and (select indnatts > indnkeyatts from pg_index where indexrelid = conindid)),
      ('NOT VALID', contype = 'n' and not convalidated),
      ('NO INHERIT', contype in ('c', 'n') and connoinherit),
      ('MATCH FULL', confmatchtype = 'f'),
      ('columns of ON DELETE', contype = 'f' and pg_get_constraintdef(pg_constraint.oid) ~ 'SET (NULL|DEFAULT) [(]')
    ) traits (kind, holds) where holds`,
  // The server cuts a usual name that would pass 63 bytes.
  `'named NOT NULL', conname, relname from pg_constraint join own on own.oid = conrelid
    join pg_attribute on attrelid = conrelid and attnum = conkey[1], concat(relname, '_', attname, '_not_null') usual
    where contype = 'n' and conislocal and conname::text <> usual
      and (octet_length(usual) <= 63 or conname !~ '_not_null$')`,
  `case prokind when 'p' then 'procedure' when 'a' then 'aggregate' else 'function' end,
    proname || '(' || pg_get_function_identity_arguments(p.oid) || ')', null
    from pg_proc p where pronamespace = n.oid and ${standsAlone('pg_proc', 'p.oid')}`,
  `'type', t.typname, null ${TYPES} and t.typtype not in ('e', 'd')`,
  `'operator', oprname, null from pg_operator o where oprnamespace = n.oid and ${standsAlone('pg_operator', 'o.oid')}`,
  `'collation', collname, null from pg_collation o
    where collnamespace = n.oid and ${standsAlone('pg_collation', 'o.oid')}`,
  `'text search configuration', cfgname, null from pg_ts_config o
    where cfgnamespace = n.oid and ${standsAlone('pg_ts_config', 'o.oid')}`,
  `'statistics', stxname, relname from pg_statistic_ext join own on own.oid = stxrelid`,
  `'extension', extname, null from pg_extension where extnamespace = n.oid`,
];

const OTHER_OBJECTS = `
  with own as (select c.* from pg_class c where c.relnamespace = n.oid and ${notOfExtension('pg_class', 'c.oid')})
  select * from (${OTHERS.map((part) => `select ${part}`).join(' union all ')}) found (kind, name, "table")
  order by kind, name, "table"`;

/** The columns that describe the schema `n`, apart from its tables. */
export const schemaColumns: AnyExpression = sql.raw(
  `${jsonRows(ENUMS)} as enums, ${jsonRows(DOMAINS)} as domains, ${jsonRows(OTHER_OBJECTS)} as others`,
);
