import Sqlite from 'better-sqlite3';
import { sql } from 'drizzle-orm';
import { createPool } from 'mysql2/promise';
import pg from 'pg';
import { POOL } from './inputs.mjs';

/** For each database, Drizzle's module and a client for it. */
const DRIVERS = {
  postgres: ['node-postgres', (url) => new pg.Pool({ connectionString: url, max: POOL })],
  sqlite: ['better-sqlite3', (path) => new Sqlite(path)],
  mysql: ['mysql2', (uri) => createPool({ uri, connectionLimit: POOL })],
};

export async function open({ database, url, prepared }, relations) {
  const [driver, connect] = DRIVERS[database];
  const { drizzle } = await import(`drizzle-orm/${driver}`);
  const client = connect(url);

  /** A query that is built on each call, or else prepared once with a placeholder. */
  function statement(name, build) {
    if (!prepared) return build;
    const query = build(sql.placeholder('value')).prepare(name);
    return (value) => query.execute({ value });
  }
  return { client, db: drizzle({ client, relations, jit: prepared === true }), statement };
}
