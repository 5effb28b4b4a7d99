import { randomBytes } from 'node:crypto';
import pg from 'pg';

/** Lends a plain driver connection, so that set-up does not rest on the code under test. */
export async function withClient<T>(url: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

/** The server's major version, by its own word. */
export async function majorVersion(url: string): Promise<number> {
  const { rows } = await withClient(url, (client) =>
    client.query<{ version: number }>(
      `select current_setting('server_version_num')::integer / 10000 as version`,
    ),
  );
  return rows[0]!.version;
}

/** Creates an empty database on the server, and returns its URL. */
export async function createDatabase(serverUrl: string): Promise<string> {
  const name = `relset_${randomBytes(6).toString('hex')}`;
  await withClient(serverUrl, (client) => client.query(`create database ${name}`));
  return new URL(`/${name}`, serverUrl).href;
}

export async function dropDatabase(serverUrl: string, url: string): Promise<void> {
  await withClient(url, releaseLocks);
  const name = pg.escapeIdentifier(new URL(url).pathname.slice(1));
  await withClient(serverUrl, (client) => client.query(`drop database ${name} with (force)`));
}

/** Drops every schema but the system's, and makes a new `public`. */
export const EMPTY_DATABASE = `
  do $$
  declare
    name text;
  begin
    for name in select nspname from pg_namespace where nspname !~ '^pg_' and nspname <> 'information_schema'
    loop
      execute format('drop schema if exists %I cascade', name);
    end loop;
    create schema public;
    grant usage on schema public to public;
    execute format('alter database %I reset all', current_database());
  end $$`;

export function emptyDatabase(url: string): Promise<void> {
  return withClient(url, async (client) => {
    await releaseLocks(client);
    await client.query(EMPTY_DATABASE);
  });
}

/** A failed test can leave a transaction open or prepared, and its locks would hang the next test. */
async function releaseLocks(client: pg.Client): Promise<void> {
  await client.query(`
    set default_transaction_read_only = off;
    select pg_terminate_backend(pid) from pg_stat_activity
    where datname = current_database() and backend_type = 'client backend'
      and pid <> pg_backend_pid() and pid in (select pid from pg_locks)`);
  const prepared = await client.query<{ gid: string }>(
    'select gid from pg_prepared_xacts where database = current_database()',
  );
  for (const { gid } of prepared.rows) await client.query(`rollback prepared ${pg.escapeLiteral(gid)}`);
}
