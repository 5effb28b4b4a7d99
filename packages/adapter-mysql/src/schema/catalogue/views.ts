import type { Database } from '@relset/dataset';
import { dialectOf } from '@relset/dataset/plugin';
import type { QualifiedName, TableInfo } from '@relset/schema';
import { sql } from '@relset/sql-ast';
import { piecesOf } from '../sql-text.js';
import { describeColumn, NO_CONSTRAINTS } from './describe-table.js';
import { showCreate } from './read-table.js';
import { isTable, read } from './read.js';

/** A view that reads what is no longer there has no columns. Without the privilege SHOW VIEW it has no query. */
export async function describeView(db: Database, { schema, name }: QualifiedName): Promise<TableInfo> {
  const dialect = dialectOf(db);
  const columns = await read<'name' | 'type' | 'nullable' | 'collation'>(
    db,
    sql`select column_name as name, column_type as type, is_nullable as nullable, collation_name as collation
      from information_schema.columns where ${isTable({ schema, name })} order by ordinal_position`,
  );
  const dependsOn = await read<'schema' | 'name'>(
    db,
    sql`select table_schema as \`schema\`, table_name as name from information_schema.view_table_usage
      where view_schema = ${schema} and view_name = ${name} order by 1, 2`,
  );
  const info = {
    schema,
    name,
    kind: 'view',
    columns: columns.map((column) =>
      describeColumn(
        { ...column, nullable: column.nullable === 'YES', collation: column.collation || undefined },
        dialect,
      ),
    ),
    ...NO_CONSTRAINTS,
    options: {},
    query: null,
    dependsOn,
    comment: null,
  } as const;
  const [view] = await read<'text'>(
    db,
    sql`select view_definition as text from information_schema.views where ${isTable(info)}`,
  );
  if (!view?.text) return info;

  // Unlike information_schema, this leaves out the name of the current database, so the query serves in another.
  const statement = await showCreate(db, 'view', { schema, name });
  const as = piecesOf(statement, dialect).find(({ kind, value }) => kind === 'word' && value === 'as')!;
  const [, query, check] = /^ (.*?)(?: WITH (LOCAL|CASCADED) CHECK OPTION)?$/s.exec(statement.slice(as.end))!;
  return {
    ...info,
    query: query!,
    options: check ? { checkOption: check === 'LOCAL' ? 'local' : 'cascaded' } : {},
  };
}
