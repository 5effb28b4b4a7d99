import type { MigrationDatabase } from '@relset/schema';
import { t } from '@relset/sql-ast';

export async function change(db: MigrationDatabase): Promise<void> {
  for (const name of ['posts', 'comments']) {
    await db.alterTable(name, (a) => a.addColumn('deleted_at', t.timestamp().nullable()));
  }
}
