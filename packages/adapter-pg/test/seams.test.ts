import { once } from 'node:events';
import {
  cancelStatement,
  clientOf,
  openClient,
  portableError,
  preparedStatements,
  setDecoder,
} from '@relset/adapter-pg';
import { UsageError } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { expect, test } from 'vitest';
import { eventually, open, ownPgPool, rows, script, value } from './support.js';

const target = postgresTarget();
const named = { name: () => 'mine' };

test("a connection's state follows what is run on its client", async () => {
  const connection = await open({ url: target.url }).acquire();
  await clientOf(connection).query('begin');
  expect(connection.inTransaction).toBe(true);
  await expect(clientOf(connection).query('select 1 / 0')).rejects.toThrow('division by zero');
  expect((await script(connection, 'commit')).command).toBe('ROLLBACK');
  expect(connection.inTransaction).toBe(false);
  connection.release();
});

test.each(['own', 'user'])(
  'openClient connects outside a full pool, with its settings (%s pool)',
  async (kind) => {
    const pool = () => ownPgPool({ connectionString: target.url, max: 1, application_name: 'shop' });
    const adapter = open(
      kind === 'own' ? { url: target.url, max: 1, applicationName: 'shop' } : { pool: pool() },
    );
    const connection = await adapter.acquire();
    const client = await openClient(adapter);
    await client.query('listen news');
    const [[notification]] = await Promise.all([
      once(client, 'notification'),
      script(connection, "notify news, 'hi'"),
    ]);
    expect(notification.payload).toBe('hi');
    expect((await client.query('show application_name')).rows).toEqual([{ application_name: 'shop' }]);
    await client.end();
    connection.release();
  },
);

test('setDecoder changes undeclared columns of one adapter, also in statements that have run before', async () => {
  const [adapter, other] = [open({ url: target.url, max: 1 }), open({ url: target.url })];
  const sql = 'select 1.5 as a, 2.5 as declared, array[3.5] as b, null::numeric as c, point(1, 2) as d';
  const more = {
    ...named,
    shape: { open: true, columns: [{ name: 'declared', type: { family: 'decimal' as const } }] },
  };
  const before = [{ a: '1.5', declared: '2.5', b: ['3.5'], c: null, d: '(1,2)' }];
  for (const _ of [1, 2]) expect(await rows(adapter, sql, [], more)).toEqual(before);
  setDecoder(adapter, 1700, Number);
  setDecoder(adapter, 600, (text) => text.length);
  expect(await rows(adapter, sql, [], more)).toEqual([{ a: 1.5, declared: '2.5', b: [3.5], c: null, d: 5 }]);
  expect(await rows(other, sql, [], more)).toEqual(before);
});

test('a name that is given to another text runs that text', async () => {
  const adapter = open({ url: target.url, max: 1 });
  for (const n of [1, 1, 2, 2, 1]) expect(await value(adapter, `select ${n}`, [], named)).toBe(n);
  await expect(value(adapter, 'select 1', [], { name: () => 'x'.repeat(64) })).rejects.toThrow(UsageError);
});

test('a named FETCH follows the columns of its cursor', async () => {
  const adapter = open({ url: target.url, max: 1 });
  for (const [sql, row] of [
    ['select 1 as a', { a: 1 }],
    ["select 'x' as b", { b: 'x' }],
  ] as const) {
    await script(adapter, `close all; declare c cursor with hold for ${sql}`);
    expect(await rows(adapter, 'fetch c', [], named)).toEqual([row]);
  }
});

test('preparedStatements tells what a connection has, drops it, and notices its end', async () => {
  const adapter = open({ url: target.url, max: 1 });
  const connection = await adapter.acquire();
  const prepared = preparedStatements(connection);
  await rows(connection, 'select 1', [], named);
  connection.release();
  expect([prepared.has('mine'), await value(adapter, 'select name from pg_prepared_statements')]).toEqual([
    true,
    'mine',
  ]);
  prepared.deallocate('mine');
  await prepared.flush();
  expect([
    prepared.has('mine'),
    prepared.closed,
    await rows(adapter, 'table pg_prepared_statements'),
  ]).toEqual([false, false, []]);
  await adapter.close();
  await eventually(() => prepared.closed).toBe(true);
});

test('the seams refuse what another adapter made', async () => {
  expect(() => clientOf({} as never)).toThrow(UsageError);
  expect(() => setDecoder({} as never, 1, Number)).toThrow(UsageError);
  await expect(openClient({} as never)).rejects.toThrow(UsageError);
});

test('what runs on a client can be cancelled, and its errors made portable', async () => {
  const adapter = open({ url: target.url });
  const connection = await adapter.acquire();
  const text = 'select pg_sleep(20), 1 as cancel_me';
  const running = clientOf(connection)
    .query(text)
    .catch((error) => portableError(error, text));
  const active = "select count(*) from pg_stat_activity where query = $1 and wait_event = 'PgSleep'";
  await expect.poll(() => value(adapter, active, [text]), { timeout: 15_000 }).toBe(1);
  expect(await cancelStatement(connection)).toBe(true);
  expect(await running).toMatchObject({ name: 'StatementTimeout', sql: text });
  expect(portableError(new Error('socket closed'), text).name).toBe('OutcomeUnknown');
  connection.release();
});
