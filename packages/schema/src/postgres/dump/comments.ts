import { sql } from '@relset/sql-ast';
import type { DumpContext } from '../../part/dump-part.js';
import { readLarge } from '../catalogue.js';
import type { Graph } from './graph.js';
import { FIRST_USER_OID } from './objects/query.js';

// `inner` names what is no object of its own: a column, the index of a key, or the constraint of a trigger.
const COMMENTS = `
  select classoid::regclass || '/' || objoid as id, description as text,
    case when objsubid > 0 then format('column %s.%I', c.oid::regclass, attname)
      when c.relkind in ('i', 'I') then 'index ' || c.oid::regclass
      when k.contype = 't' then format('constraint %I on %s', k.conname, k.conrelid::regclass) end as "inner"
  from pg_description
    left join pg_class c on classoid = 'pg_class'::regclass and c.oid = objoid
    left join pg_attribute on attrelid = c.oid and attnum = objsubid
    left join pg_constraint k on classoid = 'pg_constraint'::regclass and k.oid = objoid
    left join pg_extension e on classoid = 'pg_extension'::regclass and e.oid = objoid
  where (objoid >= ${FIRST_USER_OID} or classoid = 'pg_namespace'::regclass)
    and description <> 'standard public schema'
    and (e.oid is null or description not in (
      select coalesce(comment, '') from pg_available_extensions where name = e.extname))
  order by objsubid, 3`;

/** Gives each object its comments. They are plain SQL, so the dump needs no plugin and the text stays exact. */
export async function addComments({ db, text }: DumpContext, graph: Graph): Promise<void> {
  const comments = await readLarge<{ id: string; text: string; inner: string | null }>(db, sql.raw(COMMENTS));
  for (const { id, inner, ...comment } of comments) {
    const object = graph.find(id);
    const target = object?.id === id ? (inner ?? object.target) : object?.kind !== 'extension' && inner;
    if (target) object?.settings.push(`comment on ${target} is ${text(comment.text)}`);
  }
}
