import { randomUUID } from 'node:crypto';
import { postgres } from '@relset/adapter-pg';
import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import { schema } from '@relset/schema';
import { sql } from '@relset/sql-ast';
import { printStatement } from './show.js';

const url = process.env.DATABASE_URL;
const scratch = `relset_demo_${randomUUID().slice(0, 8)}`;

export const db = connect(url ? postgres({ url, searchPath: [scratch] }) : sqlite(), {
  log: printStatement,
}).use(schema());

/** Runs the demo and closes the database. On PostgreSQL it works in a schema of its own, which it removes. */
export async function inScratchSpace(work: () => Promise<void>): Promise<void> {
  await using _ = db;
  if (!url) return await work();
  await db.run(sql`create schema ${sql.id(scratch)}`);
  try {
    await work();
  } finally {
    await db.run(sql`drop schema ${sql.id(scratch)} cascade`);
  }
}
