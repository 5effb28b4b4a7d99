import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { readLarge } from '../catalogue.js';
import { linkMentions } from './mentions.js';
import { allPartitions, type SchemaObject } from './object.js';
import { FIRST_USER_OID } from './objects/query.js';
import { readObjects } from './objects/read.js';

/** The objects of a database, linked by their dependencies. */
export interface Graph {
  /** In the order of a dump that no dependency disturbs. */
  readonly objects: readonly SchemaObject[];
  /** The object with an id, or the one that makes it: the table for its row type, the extension for its function. */
  find(id: string): SchemaObject | undefined;
}

interface Dependency {
  readonly from: string;
  readonly to: string;
  /** The `deptype` of pg_depend, or `partition` for a partition of a table. */
  readonly type: string;
}

// A view's rule stands for its query. Of the rest, these are left out: the way from a sequence to the column that owns
// it, which is an object of its own here, and the copies that a foreign key has for partitions.
const DEPENDENCIES = `
  select distinct coalesce('query/' || v.oid, d.classid::regclass || '/' || d.objid) as "from",
    d.refclassid::regclass || '/' || d.refobjid as "to",
    case when c.relispartition and c.relkind in ('r', 'p', 'f') and d.deptype = 'a' and d.refclassid = d.classid
      then 'partition' else d.deptype::text end as type
  from pg_depend d
    left join pg_class c on d.classid = 'pg_class'::regclass and c.oid = d.objid
    left join pg_rewrite r on d.classid = 'pg_rewrite'::regclass and r.oid = d.objid and r.rulename = '_RETURN'
    left join pg_class v on v.oid = r.ev_class and v.relkind = 'v'
    left join pg_constraint k on d.classid = 'pg_constraint'::regclass and k.oid = d.objid
  where d.objid >= ${FIRST_USER_OID} and d.refobjid >= ${FIRST_USER_OID} and not (d.deptype = 'i' and d.objsubid > 0)
    and (c.relkind = 'S' and d.deptype = 'a' or k.contype = 'f' and k.conparentid <> 0) is not true`;

export async function readGraph(db: Database): Promise<Graph> {
  const all = await readObjects(db);
  const dependencies = await readLarge<Dependency>(db, sql.raw(DEPENDENCIES));
  const byId = new Map<string, SchemaObject>(all.map((object) => [object.id, object]));
  const makers = new Map<string, string>();
  for (const { from, to, type } of dependencies)
    if (type === 'e' || (type === 'i' && !makers.has(from))) makers.set(from, to);
  const find = (id: string | null | undefined): SchemaObject | undefined =>
    id ? (byId.get(id) ?? find(makers.get(id))) : undefined;

  const objects = all.filter((object) => {
    const whole = find(object.wholeId);
    // The indexes and constraints of an extension's table are not members, yet the extension makes them.
    if (object.wholeId !== null && object.kind !== 'cast' && (!whole || whole.kind === 'extension')) {
      byId.delete(object.id);
      makers.set(object.id, object.wholeId);
      return false;
    }
    object.whole = whole;
    whole?.parts.push(object);
    return true;
  });
  for (const object of objects)
    for (const needed of [object.whole, find(object.neededId)]) if (needed) object.needs.add(needed);
  for (const dependency of dependencies) link(dependency, find);
  for (const object of objects) afterPartitions(object);
  linkMentions(objects);
  return { objects, find };
}

function link({ from, to, type }: Dependency, find: Graph['find']): void {
  const [object, needed] = [find(from), find(to)];
  if (!object || !needed || (object.kind === 'extension' && object.id !== from)) return;
  // A routine whose parsed body calls itself is a cycle, since no one statement can create it.
  if (object === needed && !(from === to && from.startsWith('pg_proc/'))) return;
  object.needs.add(needed);
  if (object.id !== from) return;
  if (type === 'partition' || type === 'P') needed.partitions.push(object);
  if (type === 'x') object.settings.push(`alter ${object.target} depends on ${needed.target}`);
}

/**
 * A table gets its constraints, indexes and triggers once its partitions are attached, or it would make theirs under
 * names of its own choice. And a key holds only once every partition has it.
 */
function afterPartitions(object: SchemaObject): void {
  const { whole, inline, kind } = object;
  const own = whole && !(inline && (kind === 'default' || kind === 'NOT NULL')) ? [whole] : [];
  for (const needed of kind === 'foreign key' ? object.needs : own)
    for (const partition of allPartitions(needed)) object.after.add(partition);
}
