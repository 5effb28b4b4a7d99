import { FIRST_USER_OID, idOf, type ObjectQuery } from './query.js';

function listed(catalogue: string, kind: string, name: string, namespace?: string): ObjectQuery {
  return { catalogue, kind: `'${kind}'`, name: `o.${name}`, namespace: namespace && `o.${namespace}` };
}

/** What a dump only warns of. Most need a superuser or code in C, or reach out to other servers. */
export const UNSUPPORTED: readonly ObjectQuery[] = [
  { ...listed('pg_class', 'foreign table', 'relname', 'relnamespace'), where: `o.relkind = 'f'` },
  listed('pg_foreign_data_wrapper', 'foreign-data wrapper', 'fdwname'),
  listed('pg_foreign_server', 'foreign server', 'srvname'),
  listed('pg_event_trigger', 'event trigger', 'evtname'),
  listed('pg_publication', 'publication', 'pubname'),
  listed('pg_language', 'language', 'lanname'),
  listed('pg_am', 'access method', 'amname'),
  listed('pg_conversion', 'conversion', 'conname', 'connamespace'),
  listed('pg_opclass', 'operator class', 'opcname', 'opcnamespace'),
  listed('pg_opfamily', 'operator family', 'opfname', 'opfnamespace'),
  listed('pg_ts_parser', 'text search parser', 'prsname', 'prsnamespace'),
  listed('pg_ts_template', 'text search template', 'tmplname', 'tmplnamespace'),
  { catalogue: 'pg_transform', kind: `'transform'`, name: 'o.trftype::regtype' },
  {
    ...listed('pg_subscription', 'subscription', 'subname'),
    where: 'o.subdbid = (select oid from pg_database where datname = current_database())',
  },
  {
    catalogue: 'pg_foreign_server',
    prefix: 'user mapping',
    joins: 'join pg_user_mappings m on m.srvid = o.oid',
    kind: `'user mapping'`,
    name: `concat(m.usename, ' on ', o.srvname)`,
  },
  {
    catalogue: 'pg_publication_rel',
    joins: 'join pg_publication p on p.oid = o.prpubid',
    kind: `'table of a publication'`,
    name: 'p.pubname',
    whole: idOf('pg_class', 'o.prrelid'),
  },
  {
    catalogue: 'pg_default_acl',
    kind: `'default privileges'`,
    name: `concat(case o.defaclobjtype when 'r' then 'tables' when 'S' then 'sequences' when 'f' then 'functions'
      when 'T' then 'types' when 'n' then 'schemas' else 'large objects' end, ' of ', pg_get_userbyid(o.defaclrole))`,
    namespace: 'o.defaclnamespace',
  },
  {
    catalogue: 'pg_class',
    prefix: 'tablespace',
    joins: 'join pg_tablespace s on s.oid = o.reltablespace left join pg_index i on i.indexrelid = o.oid',
    where: `o.oid >= ${FIRST_USER_OID}`,
    kind: `'tablespace'`,
    name: `concat(s.spcname, case when i.indrelid is not null then ' for ' || o.relname end)`,
    namespace: 'o.relnamespace',
    whole: idOf('pg_class', 'coalesce(i.indrelid, o.oid)'),
  },
  {
    // A label has no oid, so that of its catalogue has to do.
    catalogue: 'pg_class',
    prefix: 'security label',
    joins: 'join pg_seclabel l on l.classoid = o.oid',
    where: 'true',
    kind: `'security label'`,
    name: 'pg_describe_object(l.classoid, l.objoid, l.objsubid)',
  },
];
