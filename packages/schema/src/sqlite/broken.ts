import { type Database, DatabaseError } from '@relset/dataset';

/**
 * Gives undefined where a read fails on a definition that SQLite stores but cannot use: a view of a dropped table,
 * a virtual table without its module, a key to columns that are not unique. An open transaction goes on.
 */
export async function unlessBroken<T>(db: Database, work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await (db.inTransaction ? db.transaction(work) : work());
  } catch (error) {
    if (error instanceof DatabaseError && error.code === 'SQLITE_ERROR') return undefined;
    throw error;
  }
}
