import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Database, LockTimeout, StatementTimeout } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import type { MigrationRunOptions } from './types.js';

type Unlock = () => Promise<unknown>;

/**
 * Runs a function on one connection while no other process migrates. It polls: a statement that waited for
 * the lock would hold a snapshot, for which the holder's CREATE INDEX CONCURRENTLY would wait in turn.
 */
export async function withMigrationLock<T>(
  db: Database,
  key: string,
  { lockTimeout = Infinity, onWait }: Pick<MigrationRunOptions, 'lockTimeout' | 'onWait'>,
  work: () => Promise<T>,
): Promise<T> {
  const deadline = performance.now() + lockTimeout;
  for (let tries = 0; ; tries++) {
    const outcome = await db.withConnection(async () => {
      const unlock = await (db.dialect === 'postgres' ? tryAdvisoryLock(db, key) : tryFileLock(db));
      if (!unlock) return undefined;
      // After a lost connection the lock is gone anyway, and the first error is the one to report.
      const value = await work().catch(async (error: unknown) => {
        await unlock().catch(() => {});
        throw error;
      });
      await unlock();
      return { value };
    });
    if (outcome) return outcome.value;
    if (tries === 0) onWait?.();
    if (performance.now() >= deadline) {
      throw new LockTimeout(
        `Another process is still migrating this database after ${lockTimeout} ms. Wait for it, or allow more time.`,
      );
    }
    await sleep((0.5 + Math.random()) * Math.min(20 * (tries + 1), 500));
  }
}

async function tryAdvisoryLock(db: Database, key: string): Promise<Unlock | undefined> {
  // Processes of different versions migrate at once during a deploy, so this number must never change.
  const id = createHash('sha256').update(`relset:${key}`).digest().readBigInt64BE();
  const [row] = await db.query(sql`select pg_try_advisory_lock(${id}) as locked`).all();
  return row?.locked ? () => db.run(sql`select pg_advisory_unlock(${id})`) : undefined;
}

/**
 * The database's own lock ends with each commit. So a second file is attached, which SQLite keeps locked until
 * it is detached or the process dies. The file stays, since removing it would let two processes lock two files.
 */
async function tryFileLock(db: Database): Promise<Unlock | undefined> {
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
