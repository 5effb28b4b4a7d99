import type { RunSql, TableKeys } from '@relset/dataset/adapter';
import { quoteTable, type ValueType } from '@relset/sql-ast/plugin';
import { mysqlDialect } from './dialect/dialect.js';
import { NATIVE_TYPE } from './dialect/native-types.js';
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
      Object.freeze({
        ...reportedType(String(row.type)),
        nullable: row.nullable === 'YES',
        nativeType: NATIVE_TYPE.exec(String(row.type))?.[1],
      }),
    ]),
  );
}

export async function keepsWholeSeconds(
  { schema, name }: TableName,
  column: string,
  run: RunSql,
): Promise<boolean> {
  const rows = await run(
    `select 1 from information_schema.columns where ${OF_TABLE} and column_name = ? and datetime_precision < 3`,
    [schema ?? null, name, column],
  );
  return rows.length > 0;
}

/** SHOW also knows temporary tables, which the information schema does not. */
export async function tableKeys(table: TableName, run: RunSql): Promise<TableKeys> {
  const name = quoteTable(mysqlDialect, table);
  const parts = await run(`show index from ${name} where Non_unique = 0`);
  const keys = [...new Set(parts.map((part) => part.Key_name))]
    .map((key) => parts.filter((part) => part.Key_name === key))
    // A key on a prefix or on an expression takes rows for equal whose columns are not.
    .filter((key) => key.every((part) => part.Column_name !== null && part.Sub_part === null));
  const namesOf = (key: typeof parts): string[] => key.map((part) => String(part.Column_name));
  const columns = await run(`show columns from ${name}`);
  const withExtra = (extra: RegExp): string[] =>
    columns.filter(({ Extra }) => extra.test(String(Extra))).map(({ Field }) => String(Field));
  // Only a trigger that runs before the write can change its row.
  const triggers = await run(
    `select cast(event_manipulation as char) as event from information_schema.triggers
     where event_object_schema = coalesce(?, database()) and event_object_table = ? and action_timing = 'BEFORE'`,
    [table.schema ?? null, table.name],
  );
  const fires = (event: string): boolean => triggers.some((trigger) => trigger.event === event);
  const engines = await run(
    `select 1 from information_schema.tables where ${OF_TABLE} and engine = 'InnoDB'`,
    [table.schema ?? null, table.name],
  );
  return {
    unique: keys.map(namesOf),
    // The server lists the primary key first.
    identifying: namesOf(keys.find((key) => key.every((part) => part.Null !== 'YES')) ?? []),
    generated: withExtra(/auto_increment/i)[0],
    transactional: engines.length > 0,
    selfUpdating: withExtra(fires('UPDATE') ? /^/ : /on update|(virtual|stored) generated/i),
    rewritesInserts: fires('INSERT'),
  };
}

/** The columns that a check reads. Its name is unique in its database. */
export async function checkColumns(
  schema: string | undefined,
  check: string,
  run: RunSql,
): Promise<string[]> {
  const rows = await run(
    `select cast(check_clause as char) as text from information_schema.check_constraints
     where constraint_schema = coalesce(?, database()) and constraint_name = ?`,
    [schema ?? null, check],
  );
  const names = rows.flatMap(({ text }) => [...String(text).matchAll(/`((?:[^`]|``)+)`/g)]);
  return [...new Set(names.map(([, name]) => name!.replaceAll('``', '`')))];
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
