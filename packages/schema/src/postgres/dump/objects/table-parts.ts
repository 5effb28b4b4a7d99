import { FIRST_USER_OID, firing, idOf, type ObjectQuery, optionList, statements } from './query.js';

/** The fields of something that belongs to the relation `t`. */
function partOf(relation: string, joins = ''): Pick<ObjectQuery, 'joins' | 'order' | 'namespace' | 'whole'> {
  return {
    joins: `${joins} join pg_class t on t.oid = ${relation}`,
    order: 't.relname',
    namespace: 't.relnamespace',
    whole: idOf('pg_class', 't.oid'),
  };
}

const OF_USER = `o.oid >= ${FIRST_USER_OID}`;
const ALTER = `'alter table ' || t.oid::regclass`;
const ALTER_ONLY = `'alter table only ' || t.oid::regclass`;

export const DEFAULTS: ObjectQuery = {
  catalogue: 'pg_attrdef',
  ...partOf('o.adrelid', 'join pg_attribute a on a.attrelid = o.adrelid and a.attnum = o.adnum'),
  where: `${OF_USER} and a.attgenerated = ''`,
  kind: `'default'`,
  name: 'a.attname',
  order: `concat(t.relname, ' ', a.attname)`,
  inline: `t.relkind <> 'v' and (a.attislocal or t.relispartition)`,
  create: statements(
    `${ALTER_ONLY} || format(' alter column %I set default %s', a.attname, pg_get_expr(o.adbin, o.adrelid))`,
  ),
  drop: statements(`${ALTER_ONLY} || format(' alter column %I drop default', a.attname)`),
};

/** For the index `x`, whose row of pg_index is `i`. One of a partition is made alone, and then joins its parent. */
const INDEX_SETTINGS = `${statements(
  `(select format('alter index %s attach partition %s', inhparent::regclass, x.oid::regclass)
    from pg_inherits where inhrelid = x.oid)`,
  `case when i.indisclustered then ${ALTER} || ' cluster on ' || quote_ident(x.relname) end`,
  `case when i.indisreplident then ${ALTER_ONLY} || ' replica identity using index ' || quote_ident(x.relname) end`,
)} || array(select format('alter index %s alter column %s set statistics %s', x.oid::regclass, attnum, attstattarget)
  from pg_attribute where attrelid = x.oid and attstattarget >= 0 order by attnum)`;

const DEFINITION = 'pg_get_constraintdef(o.oid)';

// The server's text for a key lacks the options of its index.
const KEY_DEFINITION = `concat(
  regexp_replace(${DEFINITION}, ' DEFERRABLE( INITIALLY DEFERRED)?$', ''), ' with (' || ${optionList('x.reloptions')} || ')',
  case when o.condeferrable then ' deferrable' end, case when o.condeferred then ' initially deferred' end)`;

const CONSTRAINT = {
  catalogue: 'pg_constraint',
  name: 'o.conname',
  target: `format('constraint %I on %s', o.conname, t.oid::regclass)`,
};

const DROP_CONSTRAINT = `${ALTER} || ' drop constraint ' || quote_ident(o.conname)`;

export const KEYS: ObjectQuery = {
  ...CONSTRAINT,
  ...partOf('o.conrelid', 'join pg_class x on x.oid = o.conindid join pg_index i on i.indexrelid = x.oid'),
  where: `${OF_USER} and o.contype in ('p', 'u', 'x')`,
  kind: `case o.contype when 'p' then 'primary key' when 'u' then 'unique key' else 'exclusion constraint' end`,
  inline: `o.contype <> 'x' and x.reloptions is null and i.indnatts = i.indnkeyatts
    and ${DEFINITION} !~ '^UNIQUE NULLS NOT DISTINCT'`,
  create: statements(`${ALTER_ONLY} || format(' add constraint %I %s', o.conname,
    case when o.contype = 'x' then ${DEFINITION} else ${KEY_DEFINITION} end)`),
  settings: INDEX_SETTINGS,
  drop: statements(`case when not x.relispartition then ${DROP_CONSTRAINT} end`),
};

// Without ONLY, so that partitions and heirs get their copies.
const ADD_CONSTRAINT = `${ALTER} || format(' add constraint %I %s', o.conname, ${DEFINITION})`;

const IN_PARENT = `from pg_inherits join pg_constraint p on p.conrelid = inhparent
  where inhrelid = t.oid and p.conname = o.conname`;

/** Such a check arrives from the parent as NOT VALID, and only one like it merges with that. */
const VALID_UNLIKE_PARENT = `o.contype = 'c' and o.convalidated and exists (select ${IN_PARENT} and not p.convalidated)`;

/** From PostgreSQL 18 there are rows for NOT NULL too. The valid ones are made with their columns. */
export const CHECKS: ObjectQuery = {
  ...CONSTRAINT,
  ...partOf('o.conrelid'),
  where: `${OF_USER} and o.contype in ('c', 'n')`,
  kind: `case o.contype when 'c' then 'check' else 'NOT NULL' end`,
  needs: `(select ${idOf('pg_constraint', 'min(p.oid)')} ${IN_PARENT})`,
  inline: `o.convalidated and (o.contype = 'n' or not o.connoinherit)`,
  create: statements(
    `case when o.conislocal and not (o.contype = 'n' and o.convalidated)
      then ${ADD_CONSTRAINT} || case when ${VALID_UNLIKE_PARENT} then ' not valid' else '' end end`,
    `case when ${VALID_UNLIKE_PARENT} then ${ALTER} || ' validate constraint ' || quote_ident(o.conname) end`,
  ),
  drop: statements(`case when o.coninhcount = 0 then ${DROP_CONSTRAINT} end`),
  detail: 'to_json(o.conislocal)',
};

export const FOREIGN_KEYS: ObjectQuery = {
  ...CONSTRAINT,
  ...partOf('o.conrelid'),
  where: `${OF_USER} and o.contype = 'f' and o.conparentid = 0`,
  kind: `'foreign key'`,
  inline: `o.convalidated and o.confmatchtype = 's' and ${DEFINITION} !~ 'SET (NULL|DEFAULT) [(]'`,
  create: statements(ADD_CONSTRAINT),
  drop: statements(DROP_CONSTRAINT),
};

/** A description has no place for these, or takes them for the default. */
const BEYOND_DEFINITIONS = `pg_get_indexdef(x.oid) like '%) NULLS NOT DISTINCT%'
  or exists (select from pg_attribute where attrelid = x.oid and attoptions is not null)
  or exists (select from pg_collation where oid = any (i.indcollation) and not pg_collation_is_visible(oid))
  or exists (select from pg_opclass where oid = any (i.indclass) and (opcname !~ '^\\w+$'
    or not pg_opclass_is_visible(oid) and not opcdefault or opcdefault and strpos(pg_get_indexdef(x.oid), opcname) > 0))
  or exists (select from generate_series(0, i.indnkeyatts - 1) place where i.indkey[place] = 0
    and i.indcollation[place] <> 0 and pg_get_indexdef(x.oid) like '% COLLATE %')`;

export const INDEXES: ObjectQuery = {
  catalogue: 'pg_class',
  ...partOf('i.indrelid', 'join pg_index i on i.indexrelid = o.oid join pg_class x on x.oid = o.oid'),
  where: `${OF_USER} and not exists (select from pg_constraint
    where conrelid = t.oid and conindid = o.oid and contype in ('p', 'u', 'x'))`,
  // That of a partitioned table is invalid while a partition lacks it, which a dump can repeat.
  kind: `case when i.indisvalid or o.relkind = 'I' then 'index' else 'invalid index' end`,
  supported: `i.indisvalid or o.relkind = 'I'`,
  name: 'o.relname',
  target: `'index ' || o.oid::regclass`,
  inline: `i.indisvalid and t.relkind = 'r' and not (${BEYOND_DEFINITIONS})`,
  create: statements('pg_get_indexdef(o.oid)'),
  settings: INDEX_SETTINGS,
  drop: statements(`case when not o.relispartition then 'drop index ' || o.oid::regclass end`),
};

const TRIGGER = `format('trigger %I on %s', o.tgname, t.oid::regclass)`;

/** A partition gets a copy of its parent's trigger, which may fire otherwise. */
export const TRIGGERS: ObjectQuery = {
  catalogue: 'pg_trigger',
  ...partOf('o.tgrelid'),
  where: `${OF_USER} and (not o.tgisinternal or o.tgparentid <> 0)
    and not exists (select from pg_constraint where oid = o.tgconstraint and contype <> 't')`,
  kind: `'trigger'`,
  name: 'o.tgname',
  target: TRIGGER,
  create: statements(
    'case when o.tgparentid = 0 then pg_get_triggerdef(o.oid, true) end',
    `${ALTER_ONLY} || ${firing('o.tgenabled')} || ' trigger ' || quote_ident(o.tgname)`,
  ),
  drop: statements(`case when o.tgparentid = 0 then 'drop ' || ${TRIGGER} end`),
};

export const RULES: ObjectQuery = {
  catalogue: 'pg_rewrite',
  ...partOf('o.ev_class'),
  where: `${OF_USER} and o.rulename <> '_RETURN'`,
  kind: `'rule'`,
  name: 'o.rulename',
  target: `format('rule %I on %s', o.rulename, t.oid::regclass)`,
  create: statements(
    `rtrim(pg_get_ruledef(o.oid, true), ';')`,
    `${ALTER} || ${firing('o.ev_enabled')} || ' rule ' || quote_ident(o.rulename)`,
  ),
};

const POLICY_ROLES = `array(select rolname::text from pg_roles where oid = any (o.polroles) order by 1)`;

export const POLICIES: ObjectQuery = {
  catalogue: 'pg_policy',
  ...partOf('o.polrelid'),
  kind: `'policy'`,
  name: 'o.polname',
  target: `format('policy %I on %s', o.polname, t.oid::regclass)`,
  create: statements(`concat(format('create policy %I on %s', o.polname, t.oid::regclass),
    case when not o.polpermissive then ' as restrictive' end,
    ' for ' || case o.polcmd when 'r' then 'select' when 'a' then 'insert' when 'w' then 'update' when 'd' then 'delete' end,
    ' to ' || (select string_agg(quote_ident(name), ', ') from unnest(${POLICY_ROLES}) name),
    ' using (' || pg_get_expr(o.polqual, t.oid) || ')', ' with check (' || pg_get_expr(o.polwithcheck, t.oid) || ')')`),
  drop: statements(`format('drop policy if exists %I on %s', o.polname, t.oid::regclass)`),
  detail: `to_json(${POLICY_ROLES})`,
};
