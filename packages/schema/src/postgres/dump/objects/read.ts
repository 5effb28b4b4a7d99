import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { readLarge } from '../../catalogue.js';
import { notOfExtension } from '../../schema-query.js';
import type { SchemaObject } from '../object.js';
import { FIRST_USER_OID, idOf, type ObjectQuery, statements } from './query.js';
import * as relations from './relations.js';
import * as routines from './routines.js';
import * as parts from './table-parts.js';
import * as types from './types.js';
import { UNSUPPORTED } from './unsupported.js';

/** The order of a dump, as far as dependencies leave it open. */
const QUERIES = [
  types.SCHEMAS,
  types.EXTENSIONS,
  types.COLLATIONS,
  types.DICTIONARIES,
  types.SEARCH_CONFIGURATIONS,
  types.TYPES,
  types.DOMAIN_CONSTRAINTS,
  relations.SEQUENCES,
  routines.CASTS,
  routines.OPERATORS,
  routines.ROUTINES,
  relations.TABLES,
  relations.SEQUENCE_OWNERS,
  parts.CHECKS,
  parts.KEYS,
  relations.VIEWS,
  relations.VIEW_QUERIES,
  relations.MATERIALIZED_VIEWS,
  parts.DEFAULTS,
  parts.INDEXES,
  parts.FOREIGN_KEYS,
  relations.STATISTICS,
  parts.TRIGGERS,
  parts.RULES,
  parts.POLICIES,
  ...UNSUPPORTED,
];

type Lists = 'create' | 'settings' | 'drop';
type Plain =
  'id' | 'kind' | 'schema' | 'name' | 'target' | 'role' | 'body' | 'detail' | 'inline' | 'supported';

interface Row extends Pick<SchemaObject, Plain>, Record<Lists, (string | null)[]> {
  readonly wholeId: string | null;
  readonly neededId: string | null;
}

/** An object as it is read, with the ids of those that it is yet to be linked to. */
export type UnlinkedObject = SchemaObject & Pick<Row, 'wholeId' | 'neededId'>;

/** All that users have made in the database, apart from what extensions bring. */
export async function readObjects(db: Database): Promise<UnlinkedObject[]> {
  const rows = await readLarge<{ item: Row }>(
    db,
    sql.raw(`select item from (${QUERIES.map(select).join(' union all ')}) found
      order by place, schema is distinct from current_schema(), schema collate "C", name collate "C", target collate "C"`),
  );
  const given = (list: (string | null)[]): string[] => list.filter((statement) => statement !== null);
  return rows.map(({ item }) => ({
    ...item,
    create: given(item.create),
    settings: given(item.settings),
    drop: given(item.drop),
    whole: undefined,
    parts: [],
    needs: new Set(),
    after: new Set(),
    mentions: new Set(),
    partitions: [],
  }));
}

function select(query: ObjectQuery, place: number): string {
  const { catalogue, target = `''`, whole = 'null' } = query;
  const fields: Record<keyof Row, string> = {
    id: idOf(query.prefix ?? catalogue, 'o.oid'),
    kind: query.kind,
    schema: 'space.nspname',
    name: query.name,
    target,
    role: query.role ? `nullif(pg_get_userbyid(${query.role}), current_user)` : 'null',
    body: query.body ?? 'null',
    detail: query.detail ?? 'null',
    inline: query.inline ?? 'false',
    supported: query.supported ?? String(query.create !== undefined),
    create: query.create ?? statements(),
    settings: query.settings ?? statements(),
    drop: query.drop ?? statements(`'drop ' || ${target}`),
    wholeId: whole,
    neededId: query.needs ?? 'null',
  };
  const pairs = Object.entries(fields).map(([name, value]) => `'${name}', ${value}`);
  return `select ${place} as place, space.nspname::text as schema, concat(${query.order ?? query.name}) collate "C" as name,
      concat(${target}) collate "C" as target, json_build_object(${pairs.join(', ')}) as item
    from ${catalogue} o ${query.joins ?? ''} left join pg_namespace space on space.oid = ${query.namespace ?? '0'}
    where (${query.where ?? `o.oid >= ${FIRST_USER_OID}`}) and ${notOfExtension(catalogue, 'o.oid')}
      and coalesce(space.nspname !~ '^pg_' and space.nspname <> 'information_schema', true)`;
}
