import { ConnectionError, type Database, DatabaseError, StatementTimeout } from '@relset/dataset';
import type { RelationName } from '@relset/schema/plugin';
import { type AnyExpression, sql } from '@relset/sql-ast';

/** The rows of a query of the catalogue, with each value as text. The server calls some of its text binary. */
export async function read<Column extends string>(
  db: Database,
  query: AnyExpression,
): Promise<Record<Column, string>[]> {
  const text = (value: unknown): string =>
    value instanceof Uint8Array ? Buffer.from(value).toString() : String((value as string | null) ?? '');
  const rows = await db.query<Record<string, unknown>>(query).all();
  return rows.map(
    (row) =>
      Object.fromEntries(Object.entries(row).map(([name, value]) => [name, text(value)])) as Record<
        Column,
        string
      >,
  );
}

/** Whether the server has refused what a query says, and not merely failed to answer. */
export function isRejection(error: unknown): boolean {
  return (
    error instanceof DatabaseError && !(error instanceof ConnectionError || error instanceof StatementTimeout)
  );
}

/** The schema of a table as SQL. It is the connection's database unless the table names another. */
export function schemaSql({ schema }: Pick<RelationName, 'schema'>): AnyExpression {
  return schema === undefined ? sql`database()` : sql`${schema}`;
}

/** The condition on the catalogue's usual two columns. */
export function isTable(table: RelationName): AnyExpression {
  return sql`table_schema = ${schemaSql(table)} and table_name = ${table.name}`;
}
