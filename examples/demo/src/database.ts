import { randomUUID } from 'node:crypto';
import { mysql } from '@relset/adapter-mysql';
import { postgres } from '@relset/adapter-pg';
import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import { schema } from '@relset/schema';
import { sql } from '@relset/sql-ast';
import { printStatement } from './show.js';

const url = process.env.DATABASE_URL;
const scratch = `relset_demo_${randomUUID().slice(0, 8)}`;
const isMysql = url?.startsWith('mysql:');

function scratchAdapter() {
  if (!url) return sqlite();
  if (!isMysql) return postgres({ url, searchPath: [scratch] });
  return mysql(Object.assign(new URL(url), { pathname: scratch }).href);
}

export const db = connect(scratchAdapter(), { log: printStatement }).use(schema());

/** Runs the demo and closes the database. On a server it works in a schema of its own, which it removes. */
export async function inScratchSpace(work: () => Promise<void>): Promise<void> {
  await using _ = db;
  if (!url) return await work();
  // A schema of MySQL is a database, which must be there before a connection can name it.
  await using owner = isMysql ? connect(mysql(url), { log: printStatement }) : db;
  await owner.run(sql`create schema ${sql.id(scratch)}`);
  try {
    await work();
  } finally {
    await owner.run(sql`drop schema ${sql.id(scratch)} ${sql.raw(isMysql ? '' : 'cascade')}`);
  }
}
