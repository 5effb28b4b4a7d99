import type { AnyDatabase, Database } from '@relset/dataset';
import { dialectOf, placeOf, withRequestContext } from '@relset/dataset/plugin';
import { type TableName, UnsupportedError, UsageError } from '@relset/sql-ast';
import { kindOf, referenceTarget, type TableDefinition } from '@relset/sql-ast/plugin';
import { dumpContext } from '../dump/context.js';
import type { SchemaInfo, TableInfo } from '../introspection/types.js';
import { HISTORY_TABLE } from '../migrations/history.js';
import type { RelationName } from '../operations/operation.js';
import { schemaPartOf } from '../part/lookup.js';
import { type CheckContext, STORED_COMMENT } from './context.js';
import { definedState, type Places } from './defined-state.js';
import { liveState } from './live-state.js';
import { labelOf, nameKey, type ServerDialect, tableKey } from './names.js';
import type { TableState } from './state.js';

/** The options of `checkSchema`. */
export interface CheckOptions {
  /** The tables that are not Relset's. A bare name means any schema, and `*` in a name stands for any text. */
  readonly ignoreTables?: readonly TableName[] | undefined;
  /** The table of applied migrations, which is left out. The default is `relset_migrations`. */
  readonly table?: TableName | undefined;
}

/** The two sides of a comparison. */
export interface Schemas {
  readonly context: CheckContext;
  readonly defined: readonly TableState[];
  /** The tables that the definitions answer for, and whatever else of the database they name. */
  readonly live: readonly TableState[];
  /** The other tables and views that were read. */
  readonly unmanaged: readonly TableInfo[];
  /** The schemas that a definition names and the database lacks. */
  readonly missingSchemas: readonly string[];
}

/** Whether the database is a file or folder that a first statement would create. */
export function isMissing(db: Database): boolean {
  return placeOf(db).adapter.missingPath?.() !== undefined;
}

/** Runs reads that see one state of the database, and cannot change it. */
export function readOnly<T>(db: Database, work: () => Promise<T>): Promise<T> {
  return withRequestContext(db, { followUp: true }, () =>
    db.inTransaction || isMissing(db)
      ? work()
      : db.transaction(work, { isolation: 'repeatable read', readOnly: true }),
  );
}

/** Reads the schemas in which there are definitions. A database that does not exist yet counts as empty. */
export async function readSchemas(
  database: AnyDatabase,
  definitions: readonly TableDefinition[],
  options: CheckOptions,
): Promise<Schemas> {
  const db = database as Database & { readonly [STORED_COMMENT]?: CheckContext['storedComment'] };
  const { catalogue, check: part, dump: dumpPart = {} } = schemaPartOf(db);
  if (!part) throw new UnsupportedError('comparing definitions with a database', dialectOf(db).title);
  const dialect: ServerDialect = { ...dialectOf(db), foldsTableNames: await catalogue.foldsTableNames?.(db) };
  const isIgnored = ignoreTest(db, options);
  const exists = !isMissing(db);
  const current = exists ? await catalogue.currentSchema(db) : undefined;
  const own = definitions.filter(({ schema = current, name }) => !isIgnored({ schema, name }));

  const schemas: SchemaInfo[] = [];
  const missingSchemas: string[] = [];
  for (const name of new Set(own.map(({ schema }) => schema ?? current))) {
    const info = exists ? await catalogue.describeSchema(db, name) : undefined;
    if (info) schemas.push(info);
    else if (name !== undefined) missingSchemas.push(name);
  }
  const dump = dumpContext(db, dumpPart, current, schemas);
  const context = { db, dialect, part, dump, storedComment: db[STORED_COMMENT] };

  const placed = ({ schema, name }: RelationName): RelationName => ({
    schema: schema === current ? undefined : schema,
    name,
  });
  const keyOf = (table: RelationName): string => tableKey(dialect, placed(table));
  const infos = new Map(dump.tables.map((info) => [keyOf(info), info]));
  const unknown = namedTables(own).filter((table) => !infos.has(keyOf(table)));
  for (const [table, info] of exists ? await findElsewhere(db, unknown) : []) infos.set(keyOf(table), info);

  const locate = (table: RelationName): RelationName =>
    placed({ schema: infos.get(keyOf(table))?.schema ?? table.schema, name: table.name });
  const byKey = distinct(own, (definition) => keyOf(locate(definition)));
  const places: Places = {
    locate,
    primaryKey(table) {
      const definition = byKey.get(keyOf(table));
      if (definition) return definition.primaryKey.map((property) => definition.columns.get(property)!.name);
      return [...infos.values()].find((info) => keyOf(info) === keyOf(table))?.primaryKey?.columns ?? [];
    },
  };
  const described = new Set(dump.tables);
  const answersFor = (info: TableInfo): boolean =>
    byKey.has(keyOf(info)) ||
    (described.has(info) && info.kind === 'table' && !info.partitionOf && !isIgnored(info));
  const all = [...new Set(infos.values())];
  return {
    context,
    defined: own.map((definition) => definedState(context, definition, places)),
    live: all.filter(answersFor).map((info) => liveState(context, info)),
    unmanaged: all.filter((info) => !answersFor(info) || info.kind !== 'table' || info.partitionOf),
    missingSchemas,
  };
}

/** The tables that are defined, and those that their keys refer to. */
function namedTables(definitions: readonly TableDefinition[]): RelationName[] {
  return definitions.flatMap((definition) => [
    definition,
    ...definition.constraints.flatMap((spec) =>
      spec.type === 'foreignKey' ? referenceTarget(spec).table : [],
    ),
  ]);
}

/** A query also finds the tables of extensions, and those further along the search path. */
async function findElsewhere(
  db: Database,
  tables: readonly RelationName[],
): Promise<[RelationName, TableInfo][]> {
  const { catalogue } = schemaPartOf(db);
  const found: [RelationName, TableInfo][] = [];
  for (const schema of new Set(tables.map((table) => table.schema))) {
    const listed = new Set<string>();
    for (const kind of ['table', 'view', 'materialized view'] as const)
      for (const { name } of await catalogue.list(db, kind, schema)) listed.add(name);
    for (const table of tables) {
      const info =
        table.schema === schema && listed.delete(table.name) && (await catalogue.describe(db, table));
      if (info) found.push([table, info]);
    }
  }
  return found;
}

function distinct(
  definitions: readonly TableDefinition[],
  keyOf: (definition: TableDefinition) => string,
): Map<string, TableDefinition> {
  const byKey = new Map<string, TableDefinition>();
  for (const definition of definitions) {
    if (byKey.has(keyOf(definition)))
      throw new UsageError(
        `There are two definitions of the table "${labelOf(definition)}". Export only one.`,
      );
    byKey.set(keyOf(definition), definition);
  }
  return byKey;
}

function ignoreTest(
  db: Database,
  { ignoreTables = [], table: history = HISTORY_TABLE }: CheckOptions,
): (table: RelationName) => boolean {
  const dialect = dialectOf(db);
  if (!Array.isArray(ignoreTables))
    throw new UsageError(`"ignoreTables" takes a list of tables, but got ${kindOf(ignoreTables)}.`);
  const patterns = [history, ...(ignoreTables as readonly TableName[])].map((table) => {
    if (typeof table !== 'string' && (typeof table?.schema !== 'string' || typeof table.name !== 'string'))
      throw new UsageError(`A table to ignore is a name or { schema, name }, but got ${kindOf(table)}.`);
    const text = nameKey(dialect, typeof table === 'string' ? table : labelOf(table));
    return new RegExp(`^${text.replace(/[$()+.?[\\\]^{|}]/g, '\\$&').replaceAll('*', '.*')}$`, 's');
  });
  return (table) =>
    patterns.some((pattern) =>
      [table.name, labelOf(table)].some((name) => pattern.test(nameKey(dialect, name))),
    );
}
