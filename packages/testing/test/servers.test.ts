import {
  plainMysql,
  startMemcached,
  startMysql,
  startPgBouncer,
  startPostgres,
  startRedis,
  startRedisCluster,
} from '@relset/testing/servers';
import { Cluster, Redis } from 'ioredis';
import memjs from 'memjs';
import pg from 'pg';
import { expect, inject, onTestFinished, test } from 'vitest';

async function stopped<T extends { stop(): Promise<void> }>(starting: Promise<T>): Promise<T> {
  const server = await starting;
  onTestFinished(() => server.stop());
  return server;
}

async function value(connectionString: string, text: string, ssl?: { ca: string | undefined }) {
  const client = new pg.Client({ connectionString, ssl });
  await client.connect();
  try {
    return (await client.query({ text, rowMode: 'array' })).rows[0]?.[0];
  } finally {
    await client.end();
  }
}

test('the shared PostgreSQL knows UTF-8 and is not in UTC', async () => {
  const url = inject('postgresUrl');
  expect(await value(url, `select upper('é')`)).toBe('É');
  expect(await value(url, 'select extract(timezone from now())::int')).not.toBe(0);
});

test('PostgreSQL takes settings, serves TLS, restarts and feeds a replica', async () => {
  const server = await stopped(startPostgres({ tls: true, settings: { work_mem: '5MB' } }));
  expect(await value(server.url, 'show work_mem', { ca: server.ca })).toBe('5MB');
  const url = await server.createDatabase();
  await value(url, 'create table kept as select 1 as n');
  await server.restart();
  expect(await value(url, 'select n from kept')).toBe(1);

  const replica = await stopped(server.startReplica());
  expect(await value(replica.url, 'select pg_is_in_recovery()')).toBe(true);
  await value(server.url, 'create table streamed as select 2 as n');
  await expect.poll(() => value(replica.url, 'select n from streamed'), { timeout: 20_000 }).toBe(2);

  await server.stop();
  await expect(value(url, 'select 1')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
});

test('MySQL takes settings, is not in UTC, restarts and feeds a replica', async () => {
  const server = await stopped(startMysql({ binlog: true, settings: { sql_mode: 'ANSI_QUOTES' } }));
  expect(await plainMysql(server.url, 'select @@global.sql_mode as mode, @@time_zone as zone')).toEqual([
    { mode: 'ANSI_QUOTES', zone: '-03:30' },
  ]);
  const url = await server.createDatabase();
  await plainMysql(url, 'create table kept (n int); insert into kept values (1)');
  await server.restart();

  const replica = await stopped(server.startReplica());
  const copy = new URL(new URL(url).pathname, replica.url).href;
  await expect.poll(() => plainMysql(copy, 'select n from kept'), { timeout: 20_000 }).toEqual([{ n: 1 }]);
  await expect(plainMysql(copy, 'delete from kept')).rejects.toThrow(/read-only/);
}, 90_000);

test('a server that cannot start says why', async () => {
  await expect(startRedis(['--no-such-setting', '1'])).rejects.toThrow(/did not start[^]*no-such-setting/);
});

test('PgBouncer shares one server connection between clients', async () => {
  const { url } = await stopped(startPgBouncer(inject('postgresUrl'), { poolSize: 1 }));
  const pids = await Promise.all([1, 2, 3].map(() => value(url, 'select pg_backend_pid()')));
  expect(new Set(pids).size).toBe(1);
});

test('Redis pauses, and keeps its data over a shutdown', async () => {
  const server = await stopped(startRedis());
  const client = new Redis(server.url).on('error', () => {});
  onTestFinished(() => client.disconnect());
  await client.set('key', 'kept');

  server.pause();
  const reply = client.get('key');
  expect(await Promise.race([reply, new Promise((resolve) => setTimeout(resolve, 100, 'silent'))])).toBe(
    'silent',
  );
  server.resume();
  expect(await reply).toBe('kept');

  await server.shutdown();
  await server.start();
  expect(await client.get('key')).toBe('kept');
});

test('a Redis cluster spreads keys over three nodes', async () => {
  const client = new Cluster((await stopped(startRedisCluster())).nodes);
  onTestFinished(() => client.disconnect());
  await Promise.all(['a', 'b', 'c'].map((key) => client.set(key, key)));
  expect(await Promise.all(client.nodes('master').map((node) => node.dbsize()))).toEqual([1, 1, 1]);
});

test('Memcached stores a value', async () => {
  const client = memjs.Client.create((await stopped(startMemcached())).url);
  onTestFinished(() => client.close());
  await client.set('key', 'stored', {});
  expect(String((await client.get('key')).value)).toBe('stored');
});
