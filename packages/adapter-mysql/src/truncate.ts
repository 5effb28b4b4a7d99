import { ForeignKeyViolation } from '@relset/dataset';
import type { RunSql } from '@relset/dataset/adapter';
import { quoteName, quoteTable, type TruncateNode } from '@relset/sql-ast/plugin';
import type { TableName } from './catalogue.js';
import { mysqlDialect } from './dialect/dialect.js';

interface Referrer extends TableName {
  readonly columns: readonly string[];
  readonly itself: boolean;
}

const quoted = (table: TableName): string => quoteTable(mysqlDialect, table);

/** The foreign keys that name a table. */
async function referrers({ schema, name }: TableName, run: RunSql): Promise<Referrer[]> {
  const rows = await run(
    `select table_schema as db, table_name as name, json_arrayagg(column_name) as list,
       min(table_schema = referenced_table_schema and table_name = referenced_table_name) as itself
     from information_schema.key_column_usage
     where referenced_table_schema = coalesce(?, database()) and referenced_table_name = ?
     group by table_schema, table_name, constraint_name`,
    [schema ?? null, name],
  );
  return rows.map((row) => ({
    schema: String(row.db),
    name: String(row.name),
    columns: row.list as string[],
    itself: Boolean(row.itself),
  }));
}

/** The table and, with `cascade`, all that refer to it by any path. */
async function emptied({ table, cascade }: TruncateNode, run: RunSql): Promise<TableName[]> {
  const tables = new Map<string, TableName>([[quoted(table), table]]);
  if (cascade)
    for (const each of tables.values())
      for (const child of await referrers(each, run)) tables.set(quoted(child), child);
  return [...tables.values()];
}

/** A DELETE alone would fire ON DELETE actions in other tables, and stumble over rows that refer to each other. */
export async function prepareTruncate(truncate: TruncateNode, run: RunSql): Promise<void> {
  const keys = await referrers(truncate.table, run);
  if (keys.length === 0) return;
  // No row can come to refer to a locked one.
  await run(`select count(*) from ${quoted(truncate.table)} for update`);
  for (const child of truncate.cascade ? [] : keys.filter(({ itself }) => !itself)) {
    const set = child.columns.map((column) => `${quoteName(mysqlDialect, column)} is not null`);
    const [found] = await run(`select 1 from ${quoted(child)} where ${set.join(' and ')} limit 1 for share`);
    if (!found) continue;
    throw new ForeignKeyViolation(
      `Cannot truncate "${truncate.table.name}": rows of "${child.name}" refer to it by a foreign key. Pass { cascade: true } to empty that table too.`,
      { code: 'ER_TRUNCATE_ILLEGAL_FK', table: child.name },
    );
  }
  for (const table of await emptied(truncate, run))
    await run(`delete /*+ set_var(foreign_key_checks = 0) */ from ${quoted(table)}`);
}

export async function restartIdentity(truncate: TruncateNode, run: RunSql): Promise<void> {
  for (const table of await emptied(truncate, run))
    await run(`alter table ${quoted(table)} auto_increment = 1`);
}
