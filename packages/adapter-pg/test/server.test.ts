import { readFile, writeFile } from 'node:fs/promises';
import { inspect } from 'node:util';
import { ConnectionError } from '@relset/dataset';
import { type PostgresServer, startPostgres } from '@relset/testing/servers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { failure, open, rows, script, value } from './support.js';

let server: PostgresServer;
beforeAll(async () => void (server = await startPostgres({ tls: true })));
afterAll(() => server.stop());

const ENCRYPTED = 'select ssl from pg_stat_ssl where pid = pg_backend_pid()';

test('TLS carries large results and cancel requests', async () => {
  const adapter = open({ url: server.url, ssl: { ca: server.ca } });
  expect(await value(adapter, ENCRYPTED)).toBe(true);
  const result = await rows(adapter, "select n, repeat('é', n) as text from generate_series(1, 1000) n");
  expect(result).toEqual(Array.from({ length: 1000 }, (_, i) => ({ n: i + 1, text: 'é'.repeat(i + 1) })));
  expect((await failure(rows(adapter, 'select pg_sleep(20)', [], { timeout: 10 }))).name).toBe(
    'StatementTimeout',
  );
});

test('an unknown certificate is refused, with advice', async () => {
  const error = await failure(rows(open({ url: server.url, ssl: true }), 'select 1'));
  expect(error).toBeInstanceOf(ConnectionError);
  expect(error.message).toContain('ssl: { ca }');
});

test("the URL can ask for TLS, and the option overrides the URL's", async () => {
  expect(await value(open({ url: `${server.url}?sslmode=no-verify` }), ENCRYPTED)).toBe(true);
  expect(await value(open({ url: `${server.url}?sslmode=no-verify`, ssl: false }), ENCRYPTED)).toBe(false);
  expect(await value(open({ url: `${server.url}?sslmode=disable`, ssl: { ca: server.ca } }), ENCRYPTED)).toBe(
    true,
  );
});

test('a missing database is a ConnectionError that says so', async () => {
  const error = await failure(rows(open({ url: server.url, database: 'nowhere' }), 'select 1'));
  expect(error).toMatchObject({
    name: 'ConnectionError',
    code: '3D000',
    message: expect.stringContaining('Create'),
  });
});

test('when the server allows fewer connections than max, work queues for those', async () => {
  await script(open({ url: server.url }), 'create role few login connection limit 2');
  const adapter = open({ url: server.url, user: 'few', max: 5 });
  await rows(adapter, 'select 1');
  const answers = Array.from({ length: 12 }, (_, n) => value(adapter, 'select $1::int, pg_sleep(0.02)', [n]));
  expect(await Promise.all(answers)).toEqual([...answers.keys()]);
});

test('a password logs in, from the URL or the options, and a wrong one stays out of the error', async () => {
  const admin = open({ url: server.url });
  const password = 'p@ss/wörd:#%';
  await script(admin, `create role guarded login password '${password}'`);
  const rules = await value(admin, 'show hba_file');
  await writeFile(rules, `host all guarded all scram-sha-256\n${await readFile(rules, 'utf8')}`);
  await server.restart();

  const url = server.url.replace(/\/\/[^@]*@/, `//guarded:${encodeURIComponent(password)}@`);
  expect(await value(open({ url }), 'select current_user::text')).toBe('guarded');
  expect(await value(open({ url: server.url, user: 'guarded', password }), 'select 1')).toBe(1);
  const error = await failure(rows(open({ url, password: 'mistaken' }), 'select 1'));
  expect(error).toMatchObject({ name: 'ConnectionError', code: '28P01' });
  expect(inspect(error, { depth: 10 })).not.toContain('mistaken');
});

test('the pool and its named statements recover from a restart', async () => {
  const adapter = open({ url: server.url });
  const ask = () => value(adapter, 'select $1::int', [4], { name: () => 'four' });
  await Promise.all([ask(), ask(), ask()]);
  await server.shutdown();
  expect((await failure(ask())).name).toBe('ConnectionError');
  await server.start();
  expect(await Promise.all([ask(), ask(), ask()])).toEqual([4, 4, 4]);
  await server.restart();
  expect(await ask()).toBe(4);
});
