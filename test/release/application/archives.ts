import type { Database } from '@relset/dataset';
import { model } from '@relset/model';
import { archive } from '@relset/plugin-archive';
import type { DialectName } from '@relset/sql-ast';
import { PORTABLE, type Sample, WRITTEN } from './samples.js';
import { samples } from './tables.js';

/** Each archive serves both databases. The one of its own kind has the default table. */
export function archivingModel(db: Database, cold: Database) {
  const options = db.dialect === cold.dialect ? {} : { table: `samples_from_${db.dialect}` };
  return class Sample extends model(db, samples).use(archive({ to: cold, ...options })) {};
}

/** The rows that were destroyed: the samples again, under other keys. */
export function archivedRows(from: DialectName, to: DialectName): Sample[] {
  return (from === to ? WRITTEN[from] : PORTABLE).map((row) => ({
    ...row,
    // The release refuses to archive the years that only PostgreSQL can hold.
    ...(row.id === 7 && { timestamp: null, zoneless: null }),
    id: row.id + 100,
  }));
}
