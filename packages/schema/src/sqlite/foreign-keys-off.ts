import { type AnyDatabase, type Database, DatabaseError, ForeignKeyViolation } from '@relset/dataset';
import { afterTransaction } from '@relset/dataset/plugin';
import { sql } from '@relset/sql-ast';
import { read } from '../introspection/read.js';

/** A row whose foreign key finds no parent. */
interface Orphan {
  readonly schema: string;
  readonly table: string;
  readonly row: string | null;
  readonly parent: string;
}

/** Whether SQLite enforces foreign keys on this connection now. */
export async function keysAreOn(db: Database): Promise<boolean> {
  const [row] = await read<{ foreign_keys: number }>(db, sql`select foreign_keys from pragma_foreign_keys`);
  return row!.foreign_keys === 1;
}

/**
 * A transaction in which any DDL can run. On SQLite, where a rebuild needs that, foreign keys are off inside it,
 * so no ON DELETE or ON UPDATE action fires; they are checked before the commit, and then come on again.
 * On PostgreSQL, and inside another transaction, it is `db.transaction`.
 */
export async function schemaTransaction<T>(database: AnyDatabase, work: () => T | Promise<T>): Promise<T> {
  const db = database as Database;
  if (db.dialect !== 'sqlite' || db.inTransaction) return await db.transaction(work);
  return await db.withConnection(async () => {
    if (!(await keysAreOn(db))) return await db.transaction(work);
    const known = await orphans(db).catch(noneIfMalformed);
    let restored: Promise<unknown> | undefined;
    const restore = (): Promise<unknown> => (restored ??= db.run('pragma foreign_keys = on'));
    await db.run('pragma foreign_keys = off');
    try {
      return await db.transaction(async () => {
        // Before the user's own callbacks, which may write.
        afterTransaction(db, restore);
        const result = await work();
        refuseNew(known, await orphans(db));
        return result;
      });
    } finally {
      await restore();
    }
  });
}

async function orphans(db: Database): Promise<Orphan[]> {
  const found: Orphan[][] = [];
  for (const { name } of await read<{ name: string }>(db, sql`select name from pragma_database_list`)) {
    const rows = await read<Omit<Orphan, 'schema' | 'row'> & { rowid: unknown }>(
      db,
      sql`pragma ${sql.id(name)}.foreign_key_check`,
    );
    found.push(
      rows.map(({ table, parent, rowid }) => ({
        schema: name,
        table,
        parent,
        row: rowid?.toString() ?? null,
      })),
    );
  }
  return found.flat();
}

/** A key to columns that are not unique makes the check itself fail, and the work may be about to mend that. */
function noneIfMalformed(error: unknown): Orphan[] {
  if (error instanceof DatabaseError && error.code === 'SQLITE_ERROR') return [];
  throw error;
}

/** Many SQLite files were filled with keys off. The orphans that they already have do not stop a change. */
function refuseNew(before: readonly Orphan[], after: readonly Orphan[]): void {
  const allowed = new Map<string, number>();
  for (const key of before.map((orphan) => JSON.stringify(orphan)))
    allowed.set(key, (allowed.get(key) ?? 0) + 1);
  for (const orphan of after) {
    const key = JSON.stringify(orphan);
    const left = allowed.get(key) ?? 0;
    allowed.set(key, left - 1);
    if (left > 0) continue;
    throw new ForeignKeyViolation(
      `A row of "${orphan.table}" would refer to no row of "${orphan.parent}", so nothing was changed. ` +
        'Mend or delete such rows first. ON DELETE actions do not fire while the schema changes.',
      { table: orphan.table, code: 'SQLITE_CONSTRAINT_FOREIGNKEY' },
    );
  }
}
