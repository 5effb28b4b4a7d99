import { writeFileSync } from 'node:fs';
import { type Database, LockTimeout, StatementTimeout } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import type { SchemaPart } from '../part/schema-part.js';

/**
 * The database's own lock ends with each commit. So a second file is attached, which SQLite keeps locked until
 * it is detached or the process dies. The file stays, since removing it would let two processes lock two files.
 */
export async function tryFileLock(db: Database): ReturnType<SchemaPart['lock']> {
  const detach = (): Promise<unknown> => db.run('detach database relset_lock');
  const briefly = { timeout: 100 };
  let attached = false;
  try {
    const files = await db.query(sql`select name, file from pragma_database_list`).all();
    const file = files.find(({ name }) => name === 'main')?.file;
    // Only this connection can reach a database in memory.
    if (!file) return async () => {};
    const path = `${file as string}-migration-lock`;
    createIfAbsent(path);
    await db.run(sql`attach database ${path} as relset_lock`, briefly);
    attached = true;
    await db.run('pragma relset_lock.journal_mode = memory', briefly);
    await db.run('pragma relset_lock.locking_mode = exclusive');
    await db.run('pragma relset_lock.user_version = 1', briefly);
    return detach;
  } catch (error) {
    if (attached) await detach();
    if (error instanceof LockTimeout || error instanceof StatementTimeout) return undefined;
    throw error;
  }
}

/** ATTACH creates no file under `mustExist`. One that exists is never opened here: closing it would drop its lock. */
function createIfAbsent(path: string): void {
  try {
    writeFileSync(path, '', { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
}
