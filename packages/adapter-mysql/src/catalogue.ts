import type { RunSql } from '@relset/dataset/adapter';
import type { ValueType } from '@relset/sql-ast/plugin';
import { reportedType } from './values/reported-types.js';

export interface TableName {
  readonly schema?: string | undefined;
  readonly name: string;
}

/** The server compares these names as lower_case_table_names says. */
const OF_TABLE = 'table_schema = coalesce(?, database()) and table_name = ?';

export async function columnTypes({ schema, name }: TableName, run: RunSql): Promise<Map<string, ValueType>> {
  const rows = await run(
    `select column_name as name, cast(column_type as char) as type, is_nullable as nullable
     from information_schema.columns where ${OF_TABLE} order by ordinal_position`,
    [schema ?? null, name],
  );
  return new Map(
    rows.map((row) => [
      String(row.name),
      Object.freeze({ ...reportedType(String(row.type)), nullable: row.nullable === 'YES' }),
    ]),
  );
}

/** The columns of a key, unless it has an expression. */
export async function keyColumns(
  { schema, name }: TableName,
  key: string,
  run: RunSql,
): Promise<string[] | undefined> {
  const rows = await run(
    `select column_name as name from information_schema.statistics where ${OF_TABLE} and index_name = ? order by seq_in_index`,
    [schema ?? null, name, key],
  );
  return rows.length > 0 && rows.every((row) => row.name !== null)
    ? rows.map((row) => String(row.name))
    : undefined;
}
