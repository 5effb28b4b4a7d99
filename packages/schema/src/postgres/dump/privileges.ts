import { sql } from '@relset/sql-ast';
import type { DumpContext } from '../../part/dump-part.js';
import { readLarge } from '../catalogue.js';
import { ifRolesExist } from './blocks.js';
import type { Graph } from './graph.js';
import type { SchemaObject } from './object.js';
import { FIRST_USER_OID } from './objects/query.js';
import { ROUTINE_TARGET } from './objects/routines.js';

/** Each gives a catalogue, an oid, a column's number and name, a target, an owner, a list and its code for `acldefault`. */
const LISTS = [
  `'pg_namespace', oid, 0, null, 'schema ' || quote_ident(nspname), nspowner, nspacl, 'n' from pg_namespace`,
  `'pg_type', oid, 0, null, 'type ' || oid::regtype, typowner, typacl, 'T' from pg_type`,
  `'pg_proc', oid, 0, null, ${ROUTINE_TARGET}, proowner, proacl, 'f' from pg_proc o`,
  `'pg_language', oid, 0, null, 'language ' || quote_ident(lanname), lanowner, lanacl, 'l' from pg_language`,
  `'pg_foreign_data_wrapper', oid, 0, null, 'foreign data wrapper ' || quote_ident(fdwname), fdwowner, fdwacl, 'F'
    from pg_foreign_data_wrapper`,
  `'pg_class', oid, 0, null, case relkind when 'S' then 'sequence ' else 'table ' end || oid::regclass, relowner, relacl,
    case relkind when 'S' then 's' else 'r' end from pg_class where relnamespace::regnamespace::text <> 'information_schema'`,
  `'pg_class', c.oid, attnum, quote_ident(attname), 'table ' || c.oid::regclass, relowner, attacl, 'c'
    from pg_attribute join pg_class c on c.oid = attrelid and not attisdropped`,
];

/** What the first owner had has passed to the present one. */
const FIRST_GRANTEE = 'case when grantee = grantor then owner else grantee end';

/** A `public` that was made anew has no initial list, but that of an empty database has these. */
const GIVEN_ANYWAY = `target = 'schema public' and granted and grantee = 0
  and (privilege = 'USAGE' or current_setting('server_version_num')::int < 150000)`;

/** How each list differs from the one that its object is made with. */
const CHANGES = `
  select catalogue || '/' || object as id, object < ${FIRST_USER_OID} as "builtIn", target, granted, grantable,
    case when grantee = 0 then 'public' when grantee = owner then 'owner' else 'role' end as "to",
    case when grantee <> 0 then pg_get_userbyid(grantee)::text end as role,
    string_agg(concat(lower(privilege), ' (' || "column" || ')'), ', ' order by number, privilege) as privileges
  from (${LISTS.map((list) => `select ${list}`).join(' union all ')})
      lists (catalogue, object, number, "column", target, owner, list, code)
    left join pg_init_privs on classoid = catalogue::regclass and objoid = object and objsubid = number,
    coalesce(initprivs, acldefault(code::"char", owner)) initial,
    lateral (
      (select true, grantee, privilege_type, is_grantable from aclexplode(nullif(list, '{}'))
        except select true, ${FIRST_GRANTEE}, privilege_type, is_grantable from aclexplode(nullif(initial, '{}')))
      union all (select false, ${FIRST_GRANTEE}, privilege_type, false from aclexplode(nullif(initial, '{}'))
        except select false, grantee, privilege_type, false from aclexplode(nullif(list, '{}')))
    ) changes (granted, grantee, privilege, grantable)
  where list is not null and target <> 'schema information_schema' and not (${GIVEN_ANYWAY})
  group by catalogue, object, target, owner, granted, grantable, grantee
  order by target collate "C", granted, 7, grantable`;

interface Change {
  readonly id: string;
  readonly builtIn: boolean;
  readonly target: string;
  readonly granted: boolean;
  readonly grantable: boolean;
  readonly to: 'public' | 'owner' | 'role';
  readonly role: string | null;
  readonly privileges: string;
}

/** The GRANT and REVOKE statements of a dump, with the roles that they name, and the built-in objects that they skip. */
export interface Privileges {
  readonly statements: readonly string[];
  readonly roles: readonly string[];
  readonly builtIn: readonly string[];
}

export async function readPrivileges(
  dump: DumpContext,
  graph: Graph,
  included: ReadonlySet<SchemaObject | undefined>,
): Promise<Privileges> {
  const changes = await readLarge<Change>(dump.db, sql.raw(CHANGES));
  const statements: string[] = [];
  const byRole = new Map<string, string[]>();
  for (const { id, target, granted, grantable, to, role, privileges } of changes) {
    if (!included.has(graph.find(id))) continue;
    const grantee = to === 'role' ? dump.quote(role!) : to === 'owner' ? 'current_user' : to;
    if (to === 'role' && !byRole.has(role!)) byRole.set(role!, []);
    (to === 'role' ? byRole.get(role!)! : statements).push(
      granted
        ? `grant ${privileges} on ${target} to ${grantee}${grantable ? ' with grant option' : ''}`
        : `revoke ${privileges} on ${target} from ${grantee}`,
    );
  }
  const roles = [...byRole.keys()].sort();
  const skipped = changes.filter(({ id, builtIn }) => builtIn && !graph.find(id));
  return {
    statements: [...statements, ...roles.map((role) => ifRolesExist(dump, [role], byRole.get(role)!))],
    roles,
    builtIn: [...new Set(skipped.map(({ target }) => target))],
  };
}
