import { type AnyExpression, sql } from '@relset/sql-ast';

// The server builds each description as JSON, so that one statement sees one state of the catalogue.

/** The rows of a query as a JSON array of objects, in the query's order. */
export function jsonRows(query: string): string {
  return `array_to_json(array(select to_json(item) from (${query}) item))`;
}

function nameOf(relation: string): string {
  return `(select json_build_object('schema', qn.nspname, 'name', qc.relname)
    from pg_class qc join pg_namespace qn on qn.oid = qc.relnamespace where qc.oid = ${relation})`;
}

function columnNames(relation: string, numbers: string): string {
  return `array(select ka.attname from unnest(${numbers}) with ordinality as kn (number, place)
    join pg_attribute ka on ka.attrelid = ${relation} and ka.attnum = kn.number order by kn.place)`;
}

function action(code: string): string {
  return `case ${code} when 'c' then 'cascade' when 'r' then 'restrict' when 'n' then 'set null'
    when 'd' then 'set default' else 'no action' end`;
}

/** Goes down through domains and arrays, to the type that is neither. */
const BASE_TYPE = `
  with recursive step (type, modifier, is_array, domain, depth) as (
    select a.atttypid, a.atttypmod, false, null::oid, 0
    union all
    select case when t.typtype = 'd' then t.typbasetype else t.typelem end,
      case when t.typtype = 'd' then t.typtypmod else step.modifier end,
      step.is_array or t.typtype <> 'd',
      coalesce(step.domain, case when t.typtype = 'd' then t.oid end), step.depth + 1
    from step join pg_type t on t.oid = step.type
    where t.typtype = 'd' or exists (select from pg_type e where e.oid = t.typelem and e.typarray = t.oid)
  ) select * from step order by depth desc limit 1`;

/** The server keeps a default of NULL for a type with a size. Only in place of a domain's default does it mean anything. */
const NULL_DEFAULT = '^NULL::[[:alnum:]_ ."]+([[][]])?$';

const COLUMNS = `
  select a.attname as name, format_type(a.atttypid, a.atttypmod) as type,
    format_type(base.type, base.modifier) as "baseType", base.is_array as "array",
    (select json_build_object('schema', dn.nspname, 'name', dt.typname)
      from pg_type dt join pg_namespace dn on dn.oid = dt.typnamespace where dt.oid = base.domain) as domain,
    (select json_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = base.type) as "enumValues",
    not (own.typnotnull or a.attnotnull and not exists (select from pg_constraint
      where conrelid = c.oid and contype = 'n' and not convalidated and conkey[1] = a.attnum)) as nullable,
    case when a.attgenerated = '' and (own.typtype = 'd' or pg_get_expr(d.adbin, d.adrelid) !~ '${NULL_DEFAULT}')
      then pg_get_expr(d.adbin, d.adrelid) end as "default",
    exists (select from pg_constraint where conrelid = c.oid and contype = 'p' and a.attnum = any (conkey))
      as "primaryKey",
    case when a.attidentity = 'a' then 'identity always' when a.attidentity = 'd' then 'identity'
      when pg_get_expr(d.adbin, d.adrelid) like 'nextval(%::regclass)' and exists (
        select from pg_depend p join pg_class s on s.oid = p.objid and s.relkind = 'S'
        where p.classid = 'pg_class'::regclass and p.refclassid = 'pg_class'::regclass
          and p.refobjid = c.oid and p.refobjsubid = a.attnum and p.deptype = 'a') then 'serial'
    end as "autoIncrement",
    case when a.attgenerated <> '' then
      json_build_object('expression', pg_get_expr(d.adbin, d.adrelid, true), 'stored', a.attgenerated = 's')
    end as generated,
    (select collname from pg_collation where oid = a.attcollation and oid <> own.typcollation) as "collation",
    col_description(c.oid, a.attnum) as comment
  from pg_attribute a
  join pg_type own on own.oid = a.atttypid
  left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
  cross join lateral (${BASE_TYPE}) base
  where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped order by a.attnum`;

// Servers before 18 lack these two columns, so they are read from the row as JSON. Null stands for the usual.
const TRAITS = `nullif((to_json(k) ->> 'conperiod')::boolean, false) as temporal,
  nullif((to_json(k) ->> 'conenforced')::boolean, true) as enforced,
  nullif(k.convalidated, true) as valid`;

const DEFERRABLE = `case when k.condeferred then 'true' when k.condeferrable then '"immediate"' else 'false' end::json
  as "deferrable"`;

const CONSTRAINT = `k.conname as name, ${columnNames('k.conrelid', 'k.conkey')} as columns, ${TRAITS}, ${DEFERRABLE},
  obj_description(k.oid, 'pg_constraint') as comment`;

function keys(type: string): string {
  return `select ${CONSTRAINT} from pg_constraint k where k.conrelid = c.oid and k.contype = '${type}' order by 1`;
}

const CHECKS = `
  select k.conname as name,
    array(select attname from pg_attribute where attrelid = c.oid and attnum = any (k.conkey) order by attnum)
      as columns, ${TRAITS},
    pg_get_expr(k.conbin, k.conrelid, true) as expression, obj_description(k.oid, 'pg_constraint') as comment
  from pg_constraint k where k.conrelid = c.oid and k.contype = 'c' order by 1`;

/** A key to a partitioned table has a copy for each partition, which is left out. */
function foreignKeys(side: 'conrelid' | 'confrelid'): string {
  return `
    select ${CONSTRAINT}, ${nameOf('k.conrelid')} as "table", ${nameOf('k.confrelid')} as target,
      ${columnNames('k.confrelid', 'k.confkey')} as "targetColumns",
      ${action('k.confdeltype')} as "onDelete", ${action('k.confupdtype')} as "onUpdate"
    from pg_constraint k where k.${side} = c.oid and k.contype = 'f'
      and not exists (select from pg_constraint p where p.oid = k.conparentid and p.${side} = c.oid)
    order by k.conrelid::regclass::text collate "C", k.conname`;
}

/** Bit 1 of an option is DESC and bit 2 NULLS FIRST. Each is the other's default. */
const TERMS = `
  select a.attname as "column",
    case when i.indkey[place] = 0 then pg_get_indexdef(i.indexrelid, place + 1, true) end as expression,
    i.indoption[place] & 1 = 1 as descending,
    case i.indoption[place] & 3 when 1 then 'last' when 2 then 'first' end as nulls,
    (select collname from pg_collation where oid = i.indcollation[place]
      and coalesce(oid <> a.attcollation, collname <> 'default')) as "collation",
    (select case when pg_opclass_is_visible(oid) then '' else opcnamespace::regnamespace::text || '.' end || opcname
      from pg_opclass where oid = i.indclass[place] and not opcdefault) as "operatorClass"
  from generate_series(0, i.indnkeyatts - 1) place
  left join pg_attribute a on a.attrelid = i.indrelid and a.attnum = i.indkey[place] order by place`;

const INDEXES = `
  select x.relname as name, i.indisunique as "unique",
    ${columnNames('i.indrelid', '(i.indkey::int2[])[:i.indnkeyatts - 1]')} as columns,
    ${jsonRows(TERMS)} as terms,
    ${columnNames('i.indrelid', '(i.indkey::int2[])[i.indnkeyatts:]')} as include,
    pg_get_expr(i.indpred, i.indrelid, true) as "where",
    (select amname from pg_am where oid = x.relam and amname <> 'btree') as method,
    (select json_object_agg(option_name, option_value) from pg_options_to_table(x.reloptions)) as "with",
    i.indisvalid as valid, pg_get_indexdef(i.indexrelid) as definition,
    obj_description(i.indexrelid, 'pg_class') as comment
  from pg_index i join pg_class x on x.oid = i.indexrelid
  where i.indrelid = c.oid and not exists (
    select from pg_constraint where conrelid = c.oid and conindid = i.indexrelid and contype in ('p', 'u', 'x'))
  order by 1`;

const DEPENDENCIES = `
  select distinct sn.nspname as schema, s.relname as name
  from pg_rewrite r
  join pg_depend p on p.classid = 'pg_rewrite'::regclass and p.objid = r.oid and p.refclassid = 'pg_class'::regclass
  join pg_class s on s.oid = p.refobjid and s.relkind <> 'S' join pg_namespace sn on sn.oid = s.relnamespace
  where r.ev_class = c.oid and r.rulename = '_RETURN' and s.oid <> c.oid order by 1, 2`;

const TABLE = `json_build_object(
  'schema', n.nspname, 'name', c.relname,
  'kind', case c.relkind when 'v' then 'view' when 'm' then 'materialized view' when 'f' then 'foreign table'
    else 'table' end,
  'columns', ${jsonRows(COLUMNS)},
  'primaryKey', (select to_json(item) from (${keys('p')}) item),
  'uniqueConstraints', ${jsonRows(keys('u'))},
  'checkConstraints', ${jsonRows(CHECKS)},
  'foreignKeys', ${jsonRows(foreignKeys('conrelid'))},
  'indexes', ${jsonRows(INDEXES)},
  'options', json_strip_nulls(json_build_object('unlogged', nullif(c.relpersistence = 'u', false),
    'checkOption', (select option_value from pg_options_to_table(c.reloptions) where option_name = 'check_option'))),
  'query', case when c.relkind in ('v', 'm') then ltrim(rtrim(pg_get_viewdef(c.oid, true), ';')) end,
  'dependsOn', ${jsonRows(DEPENDENCIES)},
  'partitionOf', (select ${nameOf('inhparent')} from pg_inherits where inhrelid = c.oid and c.relispartition),
  'comment', obj_description(c.oid, 'pg_class'))`;

/** The description of the table `c` in the schema `n`. */
export const tableJson: AnyExpression = sql.raw(TABLE);

/** The foreign keys that refer to the table `c`. */
export const referencingJson: AnyExpression = sql.raw(jsonRows(foreignKeys('confrelid')));
