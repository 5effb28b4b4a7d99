import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { quoteName, sqliteDialect } from '@relset/sql-ast/plugin';
import { read } from '../introspection/read.js';
import type { QualifiedName } from '../introspection/types.js';
import type { DdlContext, RelationName } from '../operations/operation.js';
import { isWord, sameName, tokenTree } from './tokens.js';

/** A table or view as SQLite lists it. */
export interface Listed extends QualifiedName {
  readonly type: 'table' | 'view' | 'virtual' | 'shadow';
  readonly wr: number;
  readonly strict: number;
}

/** A row of sqlite_schema. */
export interface StoredObject extends QualifiedName {
  readonly type: 'table' | 'view' | 'index' | 'trigger';
  readonly table: string;
  readonly text: string;
}

/** The table or view that a query would find by this name. */
export async function locate(db: Database, { schema, name }: RelationName): Promise<Listed | undefined> {
  const [found] = await read<Listed>(
    db,
    sql`select t.schema, t.name, t.type, t.wr, t.strict
      from pragma_table_list(${name}) t join pragma_database_list d on d.name = t.schema
      where ${schema === undefined ? sql`true` : sql`t.schema = ${schema} collate nocase`}
      order by t.schema <> 'temp', d.seq`,
  );
  return found;
}

/** The objects of a schema, oldest first, and then the temporary ones, which may depend on them. */
export async function storedObjects(db: Database, schema: string): Promise<StoredObject[]> {
  const objects: StoredObject[] = [];
  for (const name of new Set([schema, 'temp'])) {
    const rows = await read<StoredObject>(
      db,
      sql`select ${name} as schema, type, name, tbl_name as "table", sql as text
        from ${sql.id(name, 'sqlite_master')} where sql is not null order by rowid`,
    );
    objects.push(...rows);
  }
  return objects;
}

/** The tables, views and indexes of a schema by their folded names. SQLite itself finds one only by reading all. */
export type ObjectsByName = ReadonlyMap<string, StoredObject>;

/** The statement that makes a stored object again, in its own schema. SQLite stores it without one. */
export function creationSql({ schema, text }: Pick<StoredObject, 'schema' | 'text'>): string {
  const { end } = tokenTree(text).find((token) => isWord(token, 'table', 'view', 'index', 'trigger'))!;
  return `${text.slice(0, end)} ${quoteName(sqliteDialect, schema)}.${text.slice(end).trimStart()}`;
}

/** Runs work that drops a table or view and makes it anew, and then restores the indexes and triggers that went. */
export async function keepingAttachments(
  ddl: DdlContext,
  { schema, name }: QualifiedName,
  work: () => Promise<void>,
): Promise<void> {
  const key = (object: StoredObject): string => JSON.stringify([object.schema, object.type, object.name]);
  const before = await storedObjects(ddl.db, schema);
  await work();
  const left = new Set((await storedObjects(ddl.db, schema)).map(key));
  for (const object of before) {
    const gone = ddl.preview ? sameName(object.table, name) : !left.has(key(object));
    if (gone && (object.type === 'index' || object.type === 'trigger')) {
      await ddl.run(creationSql(object));
    }
  }
}
