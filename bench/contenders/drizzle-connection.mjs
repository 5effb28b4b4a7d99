import Sqlite from 'better-sqlite3';
import { sql } from 'drizzle-orm';
import pg from 'pg';
import { POOL } from './inputs.mjs';

export async function open({ database, url, prepared }, relations) {
  const { drizzle } = await import(
    database === 'postgres' ? 'drizzle-orm/node-postgres' : 'drizzle-orm/better-sqlite3'
  );
  const client =
    database === 'postgres' ? new pg.Pool({ connectionString: url, max: POOL }) : new Sqlite(url);

  /** A query that is built on each call, or else prepared once with a placeholder. */
  function statement(name, build) {
    if (!prepared) return build;
    const query = build(sql.placeholder('value')).prepare(name);
    return (value) => query.execute({ value });
  }
  return { client, db: drizzle({ client, relations, jit: prepared === true }), statement };
}
