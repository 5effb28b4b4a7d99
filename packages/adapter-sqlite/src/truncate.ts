import { ForeignKeyViolation } from '@relset/dataset';
import type { RunSql } from '@relset/dataset/adapter';
import { quoteName, sqliteDialect, type TruncateNode } from '@relset/sql-ast/plugin';

interface ForeignKey {
  readonly child: string;
  readonly parent: string;
  readonly columns: readonly string[];
}

const quote = (name: string): string => quoteName(sqliteDialect, name);

/** Does what TRUNCATE does beyond a DELETE. Left alone, a DELETE would fire ON DELETE actions in other tables. */
export async function prepareTruncate(
  { table, cascade, restartIdentity }: TruncateNode,
  run: RunSql,
): Promise<void> {
  const [found] = await run(
    `select schema, name from pragma_table_list(?) where schema = coalesce(?, schema) collate nocase
     order by schema <> 'temp', schema <> 'main'`,
    [table.name, table.schema ?? null],
  );
  if (!found) return;
  const { schema, name } = found as { schema: string; name: string };
  const qualified = (other: string): string => `${quote(schema)}.${quote(other)}`;
  const keys = await foreignKeys(schema, run);

  for (const { child, parent, columns } of cascade ? [] : keys) {
    if (parent !== name || child === name) continue;
    const refers = columns.map((column) => `${quote(column)} is not null`).join(' and ');
    if ((await run(`select 1 from ${qualified(child)} where ${refers} limit 1`)).length === 0) continue;
    throw new ForeignKeyViolation(
      `Cannot truncate "${name}": rows of "${child}" refer to it. Pass { cascade: true } to empty that table too.`,
      { code: 'SQLITE_CONSTRAINT_FOREIGNKEY', table: child },
    );
  }

  const tables = new Set([name]);
  if (cascade)
    for (const next of tables) for (const key of keys) if (key.parent === next) tables.add(key.child);
  if (keys.some(({ parent }) => parent === name))
    await emptyTogether([...tables].reverse().map(qualified), run);

  if (!restartIdentity) return;
  const counters = await run(`select 1 from ${qualified('sqlite_schema')} where name = 'sqlite_sequence'`);
  if (counters.length === 0) return;
  await run(`delete from ${qualified('sqlite_sequence')} where name in (select value from json_each(?))`, [
    JSON.stringify([...tables]),
  ]);
}

async function foreignKeys(schema: string, run: RunSql): Promise<ForeignKey[]> {
  const catalogue = `${quote(schema)}.sqlite_schema`;
  const rows = await run(
    `select c.name as child, p.name as parent, json_group_array(k."from") as columns
     from ${catalogue} c join pragma_foreign_key_list(c.name, ?) k
     join ${catalogue} p on p.type = 'table' and p.name = k."table" collate nocase
     where c.type = 'table' group by c.name, k.id`,
    [schema],
  );
  return rows.map((row) => ({ ...row, columns: JSON.parse(row.columns as string) as string[] }) as never);
}

/** The tables may refer to each other in a circle, so keys are not checked until all are empty. */
async function emptyTogether(tables: readonly string[], run: RunSql): Promise<void> {
  const [setting] = await run('pragma defer_foreign_keys');
  await run('pragma defer_foreign_keys = on');
  try {
    for (const table of tables) await run(`delete from ${table}`);
  } finally {
    if (!setting!.defer_foreign_keys) await run('pragma defer_foreign_keys = off');
  }
}
