import type { Database } from '@relset/dataset';
import { afterTransaction } from '@relset/dataset/plugin';
import { sql } from '@relset/sql-ast';
import { read } from '../introspection/read.js';
import { findOrphans, refuseNewOrphans } from './orphans.js';

/** Whether SQLite enforces foreign keys on this connection now. */
export async function keysAreOn(db: Database): Promise<boolean> {
  const [row] = await read<{ foreign_keys: number }>(db, sql`select foreign_keys from pragma_foreign_keys`);
  return row!.foreign_keys === 1;
}

/**
 * A transaction in which any DDL can run. Since a rebuild needs that, foreign keys are off inside it,
 * so no ON DELETE or ON UPDATE action fires; they are checked before the commit, and then come on again.
 * Inside another transaction it is `db.transaction`.
 */
export async function schemaTransaction<T>(db: Database, work: () => T | Promise<T>): Promise<T> {
  if (db.inTransaction) return await db.transaction(work);
  return await suspendingKeys(db, ({ verify, restore }) =>
    db.transaction(async () => {
      // Before the user's own callbacks, which may write.
      afterTransaction(db, restore);
      const result = await work();
      await verify('so nothing was changed');
      return result;
    }),
  );
}

/** Runs work that has no transaction with foreign keys off, and then checks them. */
export function withKeysOff(db: Database, work: (db: Database) => Promise<void>): Promise<void> {
  return suspendingKeys(db, async ({ verify }) => {
    await work(db);
    await verify('so the migration is not recorded');
  });
}

interface Suspension {
  /** Throws if more rows break a key than before. `outcome` is for the message. */
  verify(outcome: string): Promise<void>;
  restore(): Promise<unknown>;
}

/** Keys that the application has turned off itself stay off, and unchecked. */
function suspendingKeys<T>(db: Database, work: (suspension: Suspension) => Promise<T>): Promise<T> {
  return db.withConnection(async () => {
    if (!(await keysAreOn(db))) return await work({ verify: async () => {}, restore: async () => {} });
    const known = await findOrphans(db);
    let restored: Promise<unknown> | undefined;
    const restore = (): Promise<unknown> => (restored ??= db.run('pragma foreign_keys = on'));
    await db.run('pragma foreign_keys = off');
    try {
      return await work({
        verify: async (outcome) => refuseNewOrphans(known, await findOrphans(db), outcome),
        restore,
      });
    } finally {
      await restore();
    }
  });
}
