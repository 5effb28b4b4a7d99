import { jsonRows } from '../../table-query.js';
import {
  collateClause,
  FIRST_USER_OID,
  idOf,
  newerColumn,
  newName,
  type ObjectQuery,
  optionList,
  statements,
} from './query.js';

/** A sequence, with the column that owns it. */
export interface SequenceDetail {
  readonly column: string | null;
  readonly identity: 'a' | 'd' | '' | null;
  /** Whether it is just what `serial` or an identity without options would make for that column. */
  readonly usual: boolean;
}

/** What a description of a table lacks, or does not tell apart. */
export interface TableDetail {
  /** This and the following are SQL. */
  readonly name: string;
  readonly parents: readonly string[];
  readonly partitionKey: string | null;
  readonly bound: string | null;
  readonly method: string | null;
  readonly columns: readonly ColumnDetail[];
}

export interface ColumnDetail {
  readonly name: string;
  readonly quoted: string;
  /** With its collation. */
  readonly type: string;
  /** Whether the search path finds its collation. */
  readonly visibleCollation: boolean;
  /** False if it is only inherited. */
  readonly local: boolean;
  /** Its own NOT NULL, not that of its domain, and none that is NOT VALID. */
  readonly notNull: boolean;
  /** From PostgreSQL 18, the constraint of that NOT NULL. */
  readonly constraint: { readonly name: string; readonly local: boolean; readonly noInherit: boolean } | null;
  /** The expression of its default or generated value. */
  readonly expression: string | null;
  readonly generated: '' | 's' | 'v';
  /** That of the column which it inherits. */
  readonly parentExpression: string | null;
  readonly parentIsNotNull: boolean;
}

const NAME = newName('o.relnamespace', 'o.relname');
const RELATION = {
  catalogue: 'pg_class',
  name: 'o.relname',
  namespace: 'o.relnamespace',
  role: 'o.relowner',
};

function ofKinds(kinds: string): string {
  return `o.oid >= ${FIRST_USER_OID} and o.relkind in (${kinds})`;
}

const SEQUENCE_JOINS = `join pg_sequence s on s.seqrelid = o.oid
  left join pg_depend d on d.classid = 'pg_class'::regclass and d.objid = o.oid
    and d.refclassid = 'pg_class'::regclass and d.deptype in ('a', 'i')
  left join pg_class t on t.oid = d.refobjid
  left join pg_attribute a on a.attrelid = d.refobjid and a.attnum = d.refobjsubid`;

const SEQUENCE_OPTIONS = `case when (s.seqincrement, s.seqmin, s.seqstart, s.seqcache, s.seqcycle) <> (1, 1, 1, 1, false)
    or s.seqmax <> (select 2::numeric ^ (8 * typlen - 1) - 1 from pg_type where oid = s.seqtypid)
  then concat(' increment ', s.seqincrement, ' minvalue ', s.seqmin, ' maxvalue ', s.seqmax, ' start ', s.seqstart,
    ' cache ', s.seqcache, case when s.seqcycle then ' cycle' end) end`;

// From PostgreSQL 15, the sequence of a column is logged if its table is.
const LOGGED_AS_USUAL = `(o.relpersistence = t.relpersistence or current_setting('server_version_num')::int < 150000)`;

export const SEQUENCES: ObjectQuery = {
  ...RELATION,
  joins: SEQUENCE_JOINS,
  kind: `'sequence'`,
  target: `'sequence ' || o.oid::regclass`,
  whole: `case when d.deptype = 'i' then ${idOf('pg_class', 't.oid')} end`,
  create: statements(
    `case when d.deptype = 'i'
      then format('alter table %s alter column %I add generated %s as identity (sequence name %s%s)', t.oid::regclass,
        a.attname, case a.attidentity when 'a' then 'always' else 'by default' end, ${NAME}, ${SEQUENCE_OPTIONS})
      else format('create %ssequence %s as %s%s', case when o.relpersistence = 'u' then 'unlogged ' end, ${NAME},
        s.seqtypid::regtype, ${SEQUENCE_OPTIONS}) end`,
    `case when d.deptype = 'i' and not ${LOGGED_AS_USUAL} then format('alter sequence %s set %slogged',
      o.oid::regclass, case when o.relpersistence = 'u' then 'un' end) end`,
  ),
  drop: statements(`case when d.deptype is distinct from 'i' then 'drop sequence ' || o.oid::regclass end`),
  detail: `json_build_object('column', a.attname, 'identity', a.attidentity, 'usual', coalesce(
    o.relname::text = concat(t.relname, '_', a.attname, '_seq') and s.seqtypid = a.atttypid
    and ${SEQUENCE_OPTIONS} is null and ${LOGGED_AS_USUAL} and (d.deptype = 'i' or exists (select from pg_attrdef
      where adrelid = t.oid and adnum = a.attnum
        and pg_get_expr(adbin, adrelid) = format('nextval(%L::regclass)', o.oid::regclass))), false))`,
};

export const SEQUENCE_OWNERS: ObjectQuery = {
  catalogue: 'pg_class',
  prefix: 'owned by',
  joins: SEQUENCE_JOINS,
  where: `o.oid >= ${FIRST_USER_OID} and d.deptype = 'a'`,
  kind: `'OWNED BY'`,
  name: `concat(t.relname, '.', a.attname)`,
  namespace: 'o.relnamespace',
  whole: idOf('pg_class', 'o.oid'),
  needs: idOf('pg_class', 't.oid'),
  create: statements(
    `format('alter sequence %s owned by %s.%I', o.oid::regclass, t.oid::regclass, a.attname)`,
  ),
  drop: statements(`format('alter sequence %s owned by none', o.oid::regclass)`),
};

const ALTER = `'alter table only ' || o.oid::regclass`;

// The server of PGlite keeps an option of its own on every column, `pg_attver`, whose value differs each time.
const COLUMN_OPTIONS = `nullif(array(select option from unnest(a.attoptions) option where option !~ '^pg_'), '{}')`;

const STORAGE_SETTINGS = `${statements(
  `${ALTER} || ' set (' || ${optionList('o.reloptions')} || ')'`,
  `${ALTER} || ' set (' || ${optionList('(select reloptions from pg_class where oid = o.reltoastrelid)', 'toast.')} || ')'`,
)} || array(select ${ALTER} || format(' alter column %I set %s', a.attname, setting)
  from pg_attribute a join pg_type t on t.oid = a.atttypid, unnest(array[
    'statistics ' || nullif(a.attstattarget, -1), '(' || ${optionList(COLUMN_OPTIONS)} || ')',
    'storage ' || case nullif(a.attstorage, t.typstorage) when 'p' then 'plain' when 'e' then 'external'
      when 'm' then 'main' when 'x' then 'extended' end,
    'compression ' || case a.attcompression when 'p' then 'pglz' when 'l' then 'lz4' end]) setting
  where a.attrelid = o.oid and a.attnum > 0 and not a.attisdropped and setting is not null order by a.attnum)`;

function ofParents(value: string): string {
  return `case when not o.relispartition and a.attinhcount > 0 then (select ${value} from pg_inherits
    join pg_attribute p on p.attrelid = inhparent and p.attname = a.attname
    left join pg_attrdef pd on pd.adrelid = p.attrelid and pd.adnum = p.attnum where inhrelid = o.oid) end`;
}

const COLUMNS = `
  select a.attname as name, quote_ident(a.attname) as quoted,
    concat(format_type(a.atttypid, a.atttypmod), ${collateClause('a.attcollation', 'a.atttypid')}) as type,
    a.attcollation = (select typcollation from pg_type where oid = a.atttypid)
      or pg_collation_is_visible(a.attcollation) as "visibleCollation",
    a.attislocal as local, a.attnotnull and k.convalidated is not false as "notNull",
    case when k.convalidated
      then json_build_object('name', k.conname, 'local', k.conislocal, 'noInherit', k.connoinherit) end as "constraint",
    pg_get_expr(d.adbin, d.adrelid) as expression, a.attgenerated as generated,
    ${ofParents('min(pg_get_expr(pd.adbin, pd.adrelid))')} as "parentExpression",
    ${ofParents('bool_or(p.attnotnull)')} is true as "parentIsNotNull"
  from pg_attribute a left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
    left join pg_constraint k on k.conrelid = o.oid and k.contype = 'n' and k.conkey[1] = a.attnum
  where a.attrelid = o.oid and a.attnum > 0 and not a.attisdropped order by a.attnum`;

const METHOD = `(select quote_ident(amname) from pg_am where oid = o.relam and amname <> 'heap')`;

export const TABLES: ObjectQuery = {
  ...RELATION,
  where: ofKinds(`'r', 'p'`),
  kind: `'table'`,
  target: `'table ' || o.oid::regclass`,
  supported: 'true',
  settings: `${statements(
    `'alter table ' || o.oid::regclass || ' of ' || nullif(o.reloftype, 0)::regtype`,
    `${ALTER} || ' replica identity ' || case o.relreplident when 'f' then 'full' when 'n' then 'nothing' end`,
    `case when o.relrowsecurity then ${ALTER} || ' enable row level security' end`,
    `case when o.relforcerowsecurity then ${ALTER} || ' force row level security' end`,
  )} || ${STORAGE_SETTINGS}`,
  detail: `json_build_object('name', ${NAME}, 'partitionKey', pg_get_partkeydef(o.oid),
    'parents', array(select inhparent::regclass::text from pg_inherits where inhrelid = o.oid order by inhseqno),
    'bound', pg_get_expr(o.relpartbound, o.oid), 'method', ${METHOD}, 'columns', ${jsonRows(COLUMNS)})`,
};

const QUERY = `ltrim(rtrim(pg_get_viewdef(o.oid, true), ';'))`;

/** A view with the right columns and no dependencies, which stands in for one that is in a cycle. */
const STAND_IN = `format('view %s as select %s', ${NAME}, (select string_agg(
    format('null::%s%s as %I', format_type(atttypid, atttypmod), ${collateClause('attcollation', 'atttypid')}, attname),
    ', ' order by attnum) from pg_attribute where attrelid = o.oid and attnum > 0))`;

export const VIEWS: ObjectQuery = {
  ...RELATION,
  where: ofKinds(`'v'`),
  kind: `'view'`,
  target: `'view ' || o.oid::regclass`,
  create: statements(`'create ' || ${STAND_IN}`),
};

export const VIEW_QUERIES: ObjectQuery = {
  catalogue: 'pg_class',
  prefix: 'query',
  where: ofKinds(`'v'`),
  kind: `'query'`,
  name: 'o.relname',
  namespace: 'o.relnamespace',
  whole: idOf('pg_class', 'o.oid'),
  inline: 'true',
  create: statements(
    `format('create or replace view %s%s as %s', o.oid::regclass, ' with (' || ${optionList('o.reloptions')} || ')', ${QUERY})`,
  ),
  settings: statements(`'alter view ' || o.oid::regclass || ' set (' ||
    ${optionList(`nullif(array(select option from unnest(o.reloptions) option where option !~ '^check_option='), '{}')`)} || ')'`),
  drop: statements(`'create or replace ' || ${STAND_IN}`),
};

export const MATERIALIZED_VIEWS: ObjectQuery = {
  ...RELATION,
  where: ofKinds(`'m'`),
  kind: `'materialized view'`,
  target: `'materialized view ' || o.oid::regclass`,
  // Its query may call functions whose bodies need anything at all, so it is filled last.
  create: statements(
    `format('create materialized view %s%s as %s with no data', ${NAME}, ' using ' || ${METHOD}, ${QUERY})`,
  ),
  settings: STORAGE_SETTINGS,
  detail: 'to_json(o.relispopulated)',
};

export const STATISTICS: ObjectQuery = {
  catalogue: 'pg_statistic_ext',
  kind: `'statistics'`,
  name: 'o.stxname',
  namespace: 'o.stxnamespace',
  role: 'o.stxowner',
  target: `'statistics ' || ${newName('o.stxnamespace', 'o.stxname')}`,
  whole: idOf('pg_class', 'o.stxrelid'),
  create: statements(
    'pg_get_statisticsobjdef(o.oid)',
    `'alter statistics ' || ${newName('o.stxnamespace', 'o.stxname')} || ' set statistics '
      || nullif(${newerColumn('stxstattarget')}, '-1')`,
  ),
};
