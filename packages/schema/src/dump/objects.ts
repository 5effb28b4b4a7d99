import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { read } from '../introspection/read.js';
import type { ColumnInfo, OtherObjectInfo } from '../introspection/types.js';
import { sameName } from '../sqlite/tokens.js';
import { type Catalogue, isView } from './catalogue.js';
import type { Numbering } from './column-source.js';
import type { NamedTable } from './naming.js';
import { sqlConstraints } from './postgres/constraints.js';
import { attachedSteps, routineSteps } from './postgres/routines.js';
import { sequenceSteps } from './postgres/sequences.js';
import { derivedTypeSteps, enumSteps, schemaSteps } from './postgres/types.js';
import { sqlStep, type Step } from './steps.js';

/** What a database has besides its tables and views, by its place in the dump. */
export interface Objects {
  readonly beforeTables: readonly Step[];
  readonly beforeViews: readonly Step[];
  readonly last: readonly Step[];
  numbering(column: ColumnInfo): Numbering;
  /** Whether these steps create something that introspection only lists. */
  covers(other: OtherObjectInfo, schema: string): boolean;
}

/** `tables` are those that the dump creates from definitions. */
export function objectsOf(
  db: Database,
  catalogue: Catalogue,
  tables: readonly NamedTable[],
): Promise<Objects> {
  return db.dialect === 'postgres' ? postgresObjects(db, catalogue, tables) : sqliteObjects(db, catalogue);
}

const POSTGRES_KINDS = [
  'exclusion constraint',
  'extension',
  'function',
  'procedure',
  'sequence',
  'sequence options',
  'trigger',
];

async function postgresObjects(
  db: Database,
  catalogue: Catalogue,
  named: readonly NamedTable[],
): Promise<Objects> {
  const tables = named.map(({ info }) => info);
  const constraints = await sqlConstraints(db, catalogue, named);
  const sequences = await sequenceSteps(db, catalogue, tables);
  const routines = await routineSteps(db, catalogue);
  const types = await derivedTypeSteps(db, catalogue);
  return {
    beforeTables: [
      ...(await schemaSteps(db, catalogue)),
      ...enumSteps(catalogue),
      ...sequences.before,
      ...routines.nothing,
      ...types.values(),
      ...routines.types,
    ],
    beforeViews: [...sequences.after, ...routines.tables, constraints.step],
    last: [
      ...routines.views,
      ...(await attachedSteps(db, catalogue, [...tables, ...catalogue.tables.filter(isView)])),
    ],
    numbering: (column) => sequences.numbering.get(column) ?? 'none',
    covers: (other, schema) =>
      POSTGRES_KINDS.includes(other.kind) ||
      constraints.covers(other, schema) ||
      (other.kind === 'type' && types.has(catalogue.quote({ schema, name: other.name }))),
  };
}

async function sqliteObjects(db: Database, { quote, tables }: Catalogue): Promise<Objects> {
  const stored = await read<{ type: string; name: string; table: string; text: string }>(
    db,
    // The order of their creation decides the order in which triggers fire.
    sql`select type, name, tbl_name as "table", sql as text from sqlite_schema where type in ('table', 'trigger') order by rowid`,
  );
  const virtual = new Set(tables.filter(({ kind }) => kind === 'virtual table').map(({ name }) => name));
  const step = ({ type, name, text }: (typeof stored)[number]): Step =>
    sqlStep([text], [`drop ${type} ${quote(name)}`]);
  return {
    beforeTables: [],
    beforeViews: stored.filter(({ type, name }) => type === 'table' && virtual.has(name)).map(step),
    // A trigger goes with its table or view, where that is left out.
    last: stored
      .filter(({ type, table }) => type === 'trigger' && tables.some(({ name }) => sameName(name, table)))
      .map(step),
    // Without AUTOINCREMENT, an integer that is the whole key is the row number again by itself.
    numbering: ({ autoIncrement }) => (autoIncrement === 'autoincrement' ? 'key' : 'none'),
    covers: ({ kind }) => kind === 'trigger' || kind === 'virtual table',
  };
}
