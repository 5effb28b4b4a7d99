import { type Database, DatabaseError } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import type { RelationName } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { quoteRelation } from '../sql-text.js';
import { exactStrings } from './exact-strings.js';
import { parseTable } from './parse-table.js';
import { isTable, read, schemaSql } from './read.js';
import type { StoredTable } from './stored-table.js';

/** A table or view that the catalogue lists. */
export type Listed = Readonly<Record<'schema' | 'name' | 'kind', string>>;

const LISTED = sql`select table_schema as \`schema\`, table_name as name,
  if(table_type = 'BASE TABLE', 'table', 'view') as kind from information_schema.tables`;

/** The tables and views of a schema, by name. */
export async function listRelations(db: Database, schema: string | undefined): Promise<Listed[]> {
  const rows: Listed[] = await read(db, sql`${LISTED} where table_schema = ${schemaSql({ schema })}`);
  return rows.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** A table or view. No catalogue lists a temporary table, so a bare name that is not there is tried. */
export async function findRelation(db: Database, table: RelationName): Promise<Listed | undefined> {
  const [listed]: Listed[] = await read(db, sql`${LISTED} where ${isTable(table)}`);
  if (listed || table.schema !== undefined) return listed;
  const schema = await currentSchema(db);
  if (schema === undefined) return undefined;
  const show = (): Promise<string> => showCreate(db, 'table', { schema, name: table.name });
  try {
    await (db.inTransaction ? db.transaction(show) : show());
    return { schema, name: table.name, kind: 'table' };
  } catch (error) {
    if (error instanceof DatabaseError && IS_NOT_THERE.includes(error.code!)) return undefined;
    throw error;
  }
}

/** A user who may not see a table is told the same whether or not it exists. */
const IS_NOT_THERE = [
  'ER_NO_SUCH_TABLE',
  'ER_TABLEACCESS_DENIED_ERROR',
  'ER_WRONG_TABLE_NAME',
  'ER_TOO_LONG_IDENT',
];

export async function currentSchema(db: Database): Promise<string | undefined> {
  const [row] = await read<'name'>(db, sql`select database() as name`);
  return row!.name || undefined;
}

/** The statement that creates an object. It is empty for a routine whose body the user may not see. */
export async function showCreate(db: Database, kind: string, object: RelationName): Promise<string> {
  const [row] = await read(db, sql.raw(`show create ${kind} ${quoteRelation(object)}`));
  return Object.entries(row!).find(([column]) => column.startsWith('Create '))![1];
}

export async function readTable(db: Database, table: Pick<Listed, 'schema' | 'name'>): Promise<StoredTable> {
  const dialect = dialectOf(db);
  const statement = await showCreate(db, 'table', table);
  const charsets = /CHAR(SET=|ACTER SET )\w+\b(?! COLLATE)/.test(statement)
    ? await read<'name' | 'collation'>(
        db,
        sql`select character_set_name as name, default_collate_name as collation from information_schema.character_sets`,
      )
    : [];
  return parseTable(statement, {
    dialect,
    schema: table.schema,
    collationOf: (charset) => charsets.find(({ name }) => name === charset)!.collation,
    mended: await exactStrings(db, table, statement),
  });
}
