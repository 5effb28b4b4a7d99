import { setTimeout as sleep } from 'node:timers/promises';
import { type Database, LockTimeout } from '@relset/dataset';
import { schemaPartOf } from '../part/lookup.js';
import type { MigrationRunOptions } from './types.js';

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
      const unlock = await schemaPartOf(db).lock(db, key);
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
