import type { Database } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { fold } from '../definition/names.js';
import { read } from '../introspection/read.js';
import type { ForeignKeyInfo, OtherObjectInfo, TableInfo } from '../introspection/types.js';
import type { CataloguePart } from '../part/schema-part.js';
import { unlessBroken } from './broken.js';
import { describeForeignKeys } from './describe-foreign-keys.js';
import { describeListed, storedText } from './describe-table.js';
import { type Listed, locate, storedObjects } from './stored-objects.js';
import { TableText } from './table-text.js';
import { isWord } from './tokens.js';

/** The user's tables and views: not SQLite's own, nor those in which a virtual table keeps its data. */
function listed(db: Database, schema = 'main'): Promise<Listed[]> {
  return read(
    db,
    sql`select schema, name, type, wr, strict from pragma_table_list
      where schema = ${schema} collate nocase and type <> 'shadow' and name not glob 'sqlite_*' order by name`,
  );
}

export const sqliteCatalogue: CataloguePart = {
  currentSchema: async () => 'main',
  schemas: async () => ['main'],

  async list(db, kind, schema) {
    const found = (await listed(db, schema)).filter(
      ({ type }) => (type === 'view' ? 'view' : 'table') === kind,
    );
    return found.map((table) => ({ schema: table.schema, name: table.name }));
  },

  exists: async (db, table) => (await locate(db, table)) !== undefined,

  async describe(db, table) {
    const found = await locate(db, table);
    return found && (await describeListed(db, found));
  },

  async referencing(db, { schema, name }) {
    const tables = await read<{ name: string }>(
      db,
      sql`select distinct s.name from ${sql.id(schema, 'sqlite_master')} s, pragma_foreign_key_list(s.name, ${schema}) k
        where s.type = 'table' and k."table" = ${name} collate nocase order by s.name`,
    );
    const keys: ForeignKeyInfo[] = [];
    for (const row of tables) {
      const table = { schema, name: row.name };
      keys.push(...(await describeForeignKeys(db, table, new TableText((await storedText(db, table))!))));
    }
    return keys.filter(({ target }) => target.name === name);
  },

  async describeSchema(db, schema = 'main') {
    const [found] = await read<{ name: string }>(
      db,
      sql`select schema as name from pragma_table_list where schema = ${schema} collate nocase limit 1`,
    );
    if (!found) return undefined;
    const tables: TableInfo[] = [];
    const others: OtherObjectInfo[] = [];
    const objects = (await storedObjects(db, found.name)).filter((object) => object.schema === found.name);
    const known = new Map(
      objects.filter(({ type }) => type !== 'trigger').map((object) => [fold(object.name), object]),
    );
    for (const table of await listed(db, schema)) {
      const describe = (): Promise<TableInfo> => describeListed(db, table, known);
      const info = await (table.type === 'table' ? describe() : unlessBroken(db, describe));
      const kind = table.type === 'view' ? 'broken view' : 'broken virtual table';
      if (info) tables.push(info);
      else others.push({ kind, name: table.name, table: null });
    }
    const kinds = new Map(tables.map(({ name, kind }) => [name, kind]));
    for (const { type, name, table, text } of objects) {
      const kind = type === 'table' ? kinds.get(name) : undefined;
      if (type === 'trigger') others.push({ kind: 'trigger', name, table });
      if (kind === 'virtual table') others.push({ kind, name, table: null });
      if (kind === 'table') others.push(...otherClauses(name, new TableText(text)));
    }
    return { name: found.name, tables, enums: [], domains: [], others };
  },
};

function otherClauses(table: string, { clauses }: TableText): OtherObjectInfo[] {
  return clauses.flatMap(({ type, name, columns, tokens, body }) => {
    const isKey = type === 'primaryKey' || type === 'unique';
    const kinds = [
      tokens.some((token, i) => isWord(token, 'on') && isWord(tokens[i + 1], 'conflict')) &&
        'ON CONFLICT clause',
      isKey && [...tokens, ...body].some((token) => isWord(token, 'collate', 'desc')) && 'order of a key',
    ];
    return kinds.flatMap((kind) => (kind ? [{ kind, name: name ?? columns.join(', '), table }] : []));
  });
}
