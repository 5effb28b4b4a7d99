import { type Database, ForeignKeyViolation } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { read } from '../introspection/read.js';
import { unlessBroken } from './broken.js';

/** A row whose foreign key finds no parent. Without a `parent`, a table with a key that SQLite cannot check. */
export interface Orphan {
  readonly schema: string;
  readonly table: string;
  readonly row?: string | undefined;
  readonly parent?: string | undefined;
}

export async function findOrphans(db: Database): Promise<Orphan[]> {
  const found: Orphan[][] = [];
  for (const { name: schema } of await read<{ name: string }>(
    db,
    sql`select name from pragma_database_list`,
  )) {
    const all = await check(db, schema);
    if (all) {
      found.push(all);
      continue;
    }
    // One key to columns that are not unique fails the whole check, and must not hide the other tables' orphans.
    const tables = await read<{ name: string }>(
      db,
      sql`select name from ${sql.id(schema, 'sqlite_master')} where type = 'table' and rootpage > 0`,
    );
    for (const { name: table } of tables) found.push((await check(db, schema, table)) ?? [{ schema, table }]);
  }
  return found.flat();
}

function check(db: Database, schema: string, only?: string): Promise<Orphan[] | undefined> {
  return unlessBroken(db, async () => {
    const rows = await read<{ table: string; parent: string; rowid: number | bigint | null }>(
      db,
      sql`pragma ${sql.id(schema)}.foreign_key_check${only === undefined ? sql.raw('') : sql`(${sql.id(only)})`}`,
    );
    return rows.map(({ table, parent, rowid }) => ({ schema, table, parent, row: rowid?.toString() }));
  });
}

/** Many SQLite files were filled with keys off. The orphans that they already have do not stop a change. */
export function refuseNewOrphans(before: readonly Orphan[], after: readonly Orphan[], outcome: string): void {
  const allowed = new Map<string, number>();
  for (const key of before.map((orphan) => JSON.stringify(orphan)))
    allowed.set(key, (allowed.get(key) ?? 0) + 1);
  for (const orphan of after) {
    const key = JSON.stringify(orphan);
    const left = allowed.get(key) ?? 0;
    allowed.set(key, left - 1);
    if (left > 0) continue;
    const { table, parent } = orphan;
    throw new ForeignKeyViolation(
      parent === undefined
        ? `A foreign key of "${table}" would refer to columns that are not unique, ${outcome}. ` +
            'Make them unique, or drop that key first.'
        : `A row of "${table}" would refer to no row of "${parent}", ${outcome}. Mend or delete such ` +
            'rows first. ON DELETE actions do not fire in a migration that rebuilds or drops a table.',
      { table, code: 'SQLITE_CONSTRAINT_FOREIGNKEY' },
    );
  }
}
