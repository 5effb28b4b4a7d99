import type { Adapter } from '@relset/dataset';
import { type Dialect, quoteName, quoteTable } from '@relset/sql-ast/plugin';
import type { QualifiedName, SchemaInfo, TableInfo } from '../introspection/types.js';

/** The schemas that source is written for, with the ways to name what is in them. */
export interface Catalogue {
  readonly adapter: Adapter;
  readonly dialect: Dialect;
  readonly schemas: readonly SchemaInfo[];
  readonly tables: readonly TableInfo[];
  /** What the source leaves out, one sentence each. */
  readonly warnings: string[];
  /** The schema that source must name: none for the one in which tables are created anyway. */
  schemaOf(object: { readonly schema: string }): string | undefined;
  /** A name for messages. */
  label(object: QualifiedName): string;
  /** A name for SQL. */
  quote(name: string | QualifiedName): string;
  /** Text as an SQL literal. */
  text(value: string): string;
}

export function catalogueOf(
  adapter: Adapter,
  home: string | undefined,
  schemas: readonly SchemaInfo[],
): Catalogue {
  const { dialect } = adapter;
  const schemaOf: Catalogue['schemaOf'] = ({ schema }) => (schema === home ? undefined : schema);
  return {
    adapter,
    dialect,
    schemas,
    tables: schemas.flatMap((schema) => schema.tables),
    warnings: [],
    schemaOf,
    label: (object) => (object.schema === home ? object.name : `${object.schema}.${object.name}`),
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
