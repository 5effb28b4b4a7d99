import { inspect } from 'node:util';
import { postgres } from '@relset/adapter-pg';
import { ConnectionError } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { freePort, postgresTarget, startPgBouncer } from '@relset/testing';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failure, open, rows, script, sessions, value } from './support.js';

const url = 'postgres://app:hunter2@127.0.0.1:1/shop';

test.each([
  [undefined, /environment variable/],
  [{ url: undefined }, /"url" is undefined/],
  ['', /not one for PostgreSQL/],
  ['mysql://app:hunter2@127.0.0.1/shop', /not one for PostgreSQL/],
  ['postgres://app:hunter2@127.0.0.1:port/shop', /malformed/],
  [{ url, idleTimeOut: 1 }, /Did you mean "idleTimeout"/],
  [{ connectionString: url }, /Did you mean "url"/],
  [{ url, max: 0 }, /"max" must be a whole number, 1 or more/],
  [{ url, port: 70000 }, /at most 65535/],
  [{ url, ssl: 'require' }, /"ssl" must be/],
  [{ url, searchPath: [] }, /one schema or more/],
  [{ url, pipeline: 'yes' }, /"pipeline" must be true or false/],
  [{ pool: new pg.Pool(), pipeline: true }, /cannot honour "pipeline"/],
  [{ pool: {} }, /must be a pg.Pool/],
  [new pg.Pool(), /postgres\(\{ pool \}\)/],
  [{ pool: new pg.Pool(), max: 3 }, /cannot honour "max"/],
  [{ pool: new pg.Pool({ pipeline: true } as pg.PoolConfig) }, /pipeline/],
])('bad options are refused at once, without the password (%#)', async (options, message) => {
  const error = await failure((async () => postgres(options as never))());
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toMatch(message);
  expect(inspect(error)).not.toContain('hunter2');
});

test('neither the adapter nor a failure to connect shows the password', async () => {
  const port = await freePort();
  const adapter = open({ url, port });
  const error = await failure(rows(adapter, 'select 1'));
  expect(error).toBeInstanceOf(ConnectionError);
  expect(error).toMatchObject({ code: 'ECONNREFUSED', sql: 'select 1' });
  expect(error.message).toContain(`127.0.0.1:${port}/shop`);
  const shown = inspect([adapter, error, error.cause], { depth: null, showHidden: true, getters: true });
  expect(shown + JSON.stringify(adapter)).not.toContain('hunter2');
});

test('the identity tells databases, users and search paths apart, and ignores the rest', () => {
  const identities = [{}, { database: 'b' }, { user: 'b' }, { port: 2 }, { searchPath: 'b' }].map(
    (options) => postgres({ url, ...options }).identity,
  );
  expect(new Set(identities).size).toBe(5);
  expect(postgres({ url, password: 'other', max: 3 }).identity).toBe(identities[0]);
  expect(postgres({ pool: new pg.Pool({ connectionString: url }) }).identity).toBe(identities[0]);
});

describe('sessions', () => {
  const target = postgresTarget();
  const SETTINGS = `select current_setting('TimeZone') as zone, current_setting('application_name') as name,
    current_setting('statement_timeout') as timeout, current_schemas(false) as path`;

  test('nothing is opened before the first statement', async () => {
    const [admin, adapter] = [open({ url: target.url }), open({ url: target.url })];
    expect(await sessions(admin)).toBe(0);
    await rows(adapter, 'select 1');
    expect(await sessions(admin)).toBe(1);
  });

  test('get the settings of the options, in UTC', async () => {
    const searchPath = ['My, "Schema"', 'public'];
    const adapter = open({ url: target.url, applicationName: 'shop', statementTimeout: 9000, searchPath });
    await script(adapter, 'create schema "My, ""Schema"""');
    expect(await rows(adapter, SETTINGS)).toEqual([
      { zone: 'UTC', name: 'shop', timeout: '9s', path: searchPath },
    ]);
  });

  test("write dates in ISO style, whatever the database's default is", async () => {
    const name = new URL(target.url).pathname.slice(1);
    await script(open({ url: target.url }), `alter database ${name} set datestyle = 'German'`);
    const adapter = open({ url: target.url, max: 1 });
    await script(adapter, 'reset all');
    expect(await value(adapter, "select date '2031-03-09'")).toBe('2031-03-09');
  });

  test('behind PgBouncer are in UTC and time out, and pass neither on to its other clients', async () => {
    const bouncer = await startPgBouncer(target.url, { poolSize: 1 });
    onTestFinished(() => bouncer.stop());
    const adapter = open({ url: bouncer.url, statementTimeout: 1000 });
    expect((await failure(rows(adapter, 'select pg_sleep(20)'))).name).toBe('StatementTimeout');
    const stranger = new pg.Client(bouncer.url);
    await stranger.connect();
    expect((await stranger.query(SETTINGS)).rows).toMatchObject([{ zone: 'America/St_Johns', timeout: '0' }]);
    await stranger.end();
    expect(await rows(adapter, SETTINGS)).toMatchObject([{ zone: 'UTC' }]);
    const error = await failure(rows(open({ url: bouncer.url, searchPath: 'app' }), 'select 1'));
    expect(error.message).toContain('ALTER ROLE');
  });
});
