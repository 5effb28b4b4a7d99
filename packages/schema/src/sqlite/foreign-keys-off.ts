import { type AnyDatabase, type Database, ForeignKeyViolation } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { read } from '../introspection/read.js';

/** Whether SQLite enforces foreign keys on this connection now. */
export async function keysAreOn(db: Database): Promise<boolean> {
  const [row] = await read<{ foreign_keys: number }>(db, sql`pragma foreign_keys`);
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
    await db.run('pragma foreign_keys = off');
    try {
      return await db.transaction(async () => {
        const result = await work();
        await checkKeys(db);
        return result;
      });
    } finally {
      await db.run('pragma foreign_keys = on');
    }
  });
}

async function checkKeys(db: Database): Promise<void> {
  const [broken] = await read<{ table: string; parent: string }>(
    db,
    sql`select * from pragma_foreign_key_check limit 1`,
  );
  if (!broken) return;
  throw new ForeignKeyViolation(`A row of "${broken.table}" would refer to no row of "${broken.parent}".`);
}
