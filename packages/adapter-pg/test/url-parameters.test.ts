import { postgres, type PostgresOptions } from '@relset/adapter-pg';
import { connect } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { expect, test } from 'vitest';

const target = postgresTarget();

async function placeOf(options: PostgresOptions) {
  const db = connect(postgres(options));
  try {
    return await db
      .query(sql`select current_database()::text as database, current_schema()::text as schema`)
      .first();
  } finally {
    await db.close();
  }
}

test('a parameter that names a schema is honoured, and those that tune a pool are passed over', async () => {
  await target.connect().run('create schema app; create schema "App"');
  const schemas = {
    'schema=App&connection_limit=5&pool_timeout=0&pgbouncer=true&target_session_attrs=read-write': 'App',
    'schema=public': 'public',
    'schema=': 'public',
    'currentSchema=App': 'app',
    'search_path=absent,%22App%22': 'App',
    'options=-c%20search_path%3Dapp': 'app',
    'options=-csearch_path=app&schema=app': 'app',
  };
  for (const [query, schema] of Object.entries(schemas))
    expect(await placeOf({ url: `${target.url}?${query}` }), query).toMatchObject({ schema });
  expect(await placeOf({ url: `${target.url}?schema=App`, searchPath: 'app' })).toMatchObject({
    schema: 'app',
  });
});

test('dbname, host and port name the database, and schema=public is checked', async () => {
  const { username, password, hostname, port, pathname } = new URL(target.url);
  const database = pathname.slice(1);
  const url = `postgres://?host=${hostname}&port=${port}&user=${username}&password=${password}&dbname=${database}`;
  expect(await placeOf({ url })).toMatchObject({ database });
  const db = target.connect();
  await db.run(`create schema app; alter database "${database}" set search_path = app, public`);
  try {
    await expect(placeOf({ url: `${url}&schema=public` })).rejects.toThrow('on the server starts with "app"');
  } finally {
    await db.run(`alter database "${database}" reset search_path`);
  }
});

test.each([
  ['dbname=other', 'gives the database twice'],
  ['schema=a&currentSchema=b', 'gives the schema twice'],
  ['schema=a&options=-c search_path=b', 'gives the schema twice'],
  ['options=-c search_path=a&options=-c work_mem=9MB', 'gives the options twice'],
  ['hostaddr=127.0.0.1', '"hostaddr"'],
  ['service=shop', '"service"'],
  ['role=admin', '"role"'],
  ['Port=1', 'Write it as "port"'],
  ['readOnly=true', '"readOnly"'],
  ['target_session_attrs=standby', '"target_session_attrs"'],
])('?%s is refused', (query, message) => {
  expect(() => postgres(`${target.url}?${query}`)).toThrow(message);
});
