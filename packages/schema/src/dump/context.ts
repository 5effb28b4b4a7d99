import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import { quoteName, quoteTable } from '@relset/sql-ast/plugin';
import type { QualifiedName, SchemaInfo, TableInfo } from '../introspection/types.js';
import type { DumpContext, DumpPart } from '../part/dump-part.js';

/** `current` is the schema in which a table without one is created. */
export function dumpContext(
  db: Database,
  part: DumpPart,
  current: string | undefined,
  schemas: readonly SchemaInfo[],
): DumpContext {
  const dialect = dialectOf(db);
  const schemaOf: DumpContext['schemaOf'] = ({ schema }) => (schema === current ? undefined : schema);
  return {
    db,
    dialect,
    part,
    schemas,
    tables: schemas.flatMap((schema) => schema.tables),
    warnings: [],
    schemaOf,
    label: (object) => (object.schema === current ? object.name : `${object.schema}.${object.name}`),
    quote: (name) =>
      typeof name === 'string'
        ? quoteName(dialect, name)
        : quoteTable(dialect, { schema: schemaOf(name), name: name.name }),
    text: (value) => dialect.literal(value),
  };
}

export function keyOf({ schema, name }: QualifiedName): string {
  return JSON.stringify([schema, name]);
}

export function isView({ kind }: TableInfo): boolean {
  return kind === 'view' || kind === 'materialized view';
}

/** Each table after those that it needs, as far as cycles allow, and otherwise in the given order. */
export function inDependencyOrder(
  tables: readonly TableInfo[],
  needs: (table: TableInfo) => readonly QualifiedName[],
): TableInfo[] {
  const unvisited = new Map(tables.map((table) => [keyOf(table), table]));
  const ordered: TableInfo[] = [];
  const path: TableInfo[] = [];
  const enter = (name: QualifiedName): boolean => {
    const table = unvisited.get(keyOf(name));
    if (table) path.push(table);
    return unvisited.delete(keyOf(name));
  };
  for (const table of tables) {
    enter(table);
    while (path.length > 0) if (!needs(path.at(-1)!).some(enter)) ordered.push(path.pop()!);
  }
  return ordered;
}
