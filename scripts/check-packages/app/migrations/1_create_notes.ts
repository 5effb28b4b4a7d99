import type { MigrationDatabase } from '@relset/schema';
import { t, table } from '@relset/sql-ast';

export async function change(db: MigrationDatabase): Promise<void> {
  await db.createTable(table('notes', { id: t.id(), body: t.text() }));
}
