import {
  collateClause,
  FIRST_USER_OID,
  functionOption,
  idOf,
  newerColumn,
  newName,
  type ObjectQuery,
  statements,
} from './query.js';

const IS_THERE = `o.nspname in ('public', coalesce(current_schema(), 'public'))`;

export const SCHEMAS: ObjectQuery = {
  catalogue: 'pg_namespace',
  where: `o.oid >= ${FIRST_USER_OID} or o.nspname = 'public'`,
  kind: `'schema'`,
  name: 'o.nspname',
  namespace: 'o.oid',
  role: `case when not ${IS_THERE} then o.nspowner end`,
  target: `'schema ' || quote_ident(o.nspname)`,
  create: statements(
    `case when not ${IS_THERE} then 'create schema if not exists ' || quote_ident(o.nspname) end`,
  ),
  // An extension may have been there before, so `down` leaves it, and with it its schema.
  drop: statements(`case when not ${IS_THERE} and o.oid not in (select extnamespace from pg_extension)
    then 'drop schema ' || quote_ident(o.nspname) end`),
};

export const EXTENSIONS: ObjectQuery = {
  catalogue: 'pg_extension',
  kind: `'extension'`,
  name: 'o.extname',
  target: `'extension ' || quote_ident(o.extname)`,
  create: statements(`concat('create extension if not exists ', quote_ident(o.extname),
    ' schema ' || nullif(o.extnamespace::regnamespace::text, quote_ident(current_schema())))`),
  drop: statements(),
  detail: `(select json_agg(json_build_object('schema', nspname, 'name', coalesce(typname::text, proname || '()')))
    from pg_depend left join pg_proc p on classid = 'pg_proc'::regclass and p.oid = objid
      left join pg_type t on classid = 'pg_type'::regclass and t.oid = objid
      join pg_namespace n on n.oid = coalesce(pronamespace, typnamespace)
    where refclassid = 'pg_extension'::regclass and refobjid = o.oid and deptype = 'e')`,
};

export const COLLATIONS: ObjectQuery = {
  catalogue: 'pg_collation',
  kind: `'collation'`,
  name: 'o.collname',
  namespace: 'o.collnamespace',
  role: 'o.collowner',
  target: `'collation ' || o.oid::regcollation`,
  create: statements(`format('create collation %s (%s)', ${newName('o.collnamespace', 'o.collname')},
    concat_ws(', ',
      'provider = ' || case o.collprovider when 'i' then 'icu' when 'b' then 'builtin' else 'libc' end,
      case when o.collprovider = 'c' then format('lc_collate = %L, lc_ctype = %L', o.collcollate, o.collctype)
        else 'locale = ' || quote_literal(
          coalesce(${newerColumn('colllocale')}, ${newerColumn('colliculocale')}, o.collcollate::text)) end,
      'rules = ' || quote_literal(${newerColumn('collicurules')}),
      case when not o.collisdeterministic then 'deterministic = false' end))`),
};

const NAME = newName('o.typnamespace', 'o.typname');

const ENUM = `format('create type %s as enum (%s)', ${NAME},
  (select string_agg(quote_literal(enumlabel), ', ' order by enumsortorder) from pg_enum where enumtypid = o.oid))`;

const COMPOSITE = `format('create type %s as (%s)', ${NAME},
  (select string_agg(concat(quote_ident(attname), ' ', format_type(atttypid, atttypmod),
      ${collateClause('attcollation', 'atttypid')}), ', ' order by attnum)
    from pg_attribute where attrelid = o.typrelid and not attisdropped))`;

// From PostgreSQL 17, the NOT NULL of a domain is a constraint with a name.
const DOMAIN = `concat('create domain ', ${NAME}, ' as ', format_type(o.typbasetype, o.typtypmod),
  ${collateClause('o.typcollation', 'o.typbasetype')}, ' default (' || pg_get_expr(o.typdefaultbin, 0) || ')',
  (select ' constraint ' || quote_ident(min(conname::text)) from pg_constraint
    where contypid = o.oid and contype = 'n' and conname::text <> o.typname || '_not_null'),
  case when o.typnotnull then ' not null' end)`;

const RANGE = `format('create type %s as range (%s)', ${NAME}, concat_ws(', ',
  'subtype = ' || format_type(r.rngsubtype, null),
  (select 'multirange_type_name = ' || ${newName('typnamespace', 'typname')} from pg_type where oid = r.rngmultitypid),
  (select format('subtype_opclass = %s.%I', opcnamespace::regnamespace, opcname) from pg_opclass
    where oid = r.rngsubopc and not opcdefault),
  (select 'collation = ' || nullif(r.rngcollation, typcollation)::regcollation from pg_type where oid = r.rngsubtype),
  ${functionOption('subtype_diff', 'r.rngsubdiff')}))`;

export const TYPES: ObjectQuery = {
  catalogue: 'pg_type',
  joins: 'left join pg_range r on r.rngtypid = o.oid',
  // Arrays, multiranges and the row types of tables are made with something else.
  where: `o.oid >= ${FIRST_USER_OID} and not exists (select from pg_depend
    where classid = 'pg_type'::regclass and objid = o.oid and deptype = 'i')`,
  kind: `case o.typtype when 'd' then 'domain' when 'b' then 'base type' when 'p' then 'shell type' else 'type' end`,
  name: 'o.typname',
  namespace: 'o.typnamespace',
  role: 'o.typowner',
  target: `case o.typtype when 'd' then 'domain ' else 'type ' end || o.oid::regtype`,
  // A base type, and a range with a canonical function, need functions in C.
  supported: `o.typtype in ('e', 'c', 'd') or o.typtype = 'r' and r.rngcanonical = 0`,
  create: statements(
    `case o.typtype when 'e' then ${ENUM} when 'c' then ${COMPOSITE} when 'd' then ${DOMAIN} when 'r' then ${RANGE} end`,
  ),
};

const ALTER_DOMAIN = `'alter domain ' || o.contypid::regtype`;

export const DOMAIN_CONSTRAINTS: ObjectQuery = {
  catalogue: 'pg_constraint',
  where: `o.oid >= ${FIRST_USER_OID} and o.contypid <> 0`,
  kind: `'constraint'`,
  name: 'o.conname',
  namespace: 'o.connamespace',
  target: `format('constraint %I on domain %s', o.conname, o.contypid::regtype)`,
  whole: idOf('pg_type', 'o.contypid'),
  // The server adds no constraint to a domain that a column has inside an array or a row.
  inline: 'true',
  create: statements(`case when o.contype = 'c'
    then ${ALTER_DOMAIN} || format(' add constraint %I %s', o.conname, pg_get_constraintdef(o.oid)) end`),
  drop: statements(`${ALTER_DOMAIN} || ' drop constraint ' || quote_ident(o.conname)`),
};

export const DICTIONARIES: ObjectQuery = {
  catalogue: 'pg_ts_dict',
  joins: 'join pg_ts_template t on t.oid = o.dicttemplate',
  kind: `'text search dictionary'`,
  name: 'o.dictname',
  namespace: 'o.dictnamespace',
  role: 'o.dictowner',
  target: `'text search dictionary ' || o.oid::regdictionary`,
  create: statements(`format('create text search dictionary %s (template = %s.%I%s)',
    ${newName('o.dictnamespace', 'o.dictname')}, t.tmplnamespace::regnamespace, t.tmplname, ', ' || o.dictinitoption)`),
};

export const SEARCH_CONFIGURATIONS: ObjectQuery = {
  catalogue: 'pg_ts_config',
  joins: 'join pg_ts_parser p on p.oid = o.cfgparser',
  kind: `'text search configuration'`,
  name: 'o.cfgname',
  namespace: 'o.cfgnamespace',
  role: 'o.cfgowner',
  target: `'text search configuration ' || o.oid::regconfig`,
  create: statements(`format('create text search configuration %s (parser = %s.%I)',
    ${newName('o.cfgnamespace', 'o.cfgname')}, p.prsnamespace::regnamespace, p.prsname)`),
  settings: `array(select format('alter text search configuration %s add mapping for %s with %s',
      o.oid::regconfig, string_agg(quote_ident(alias), ', ' order by tokid), dictionaries)
    from ts_token_type(o.cfgparser), lateral (select string_agg(mapdict::regdictionary::text, ', ' order by mapseqno)
      from pg_ts_config_map where mapcfg = o.oid and maptokentype = tokid) mapped (dictionaries)
    where dictionaries is not null group by dictionaries order by min(tokid))`,
};
