import type { Cursor } from '@relset/dataset/adapter';
import { postgresTarget, startPgBouncer } from '@relset/testing';
import { expect, onTestFinished, test } from 'vitest';
import { failure, open, ownPgPool, rows, script, sessions, statement, value } from './support.js';

const target = postgresTarget();
const numbers = (count: number) => statement('select generate_series(1, $1::int) as n', [count]);
const upTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

async function drain(cursor: Cursor, size: number, between?: () => Promise<unknown>) {
  const all = [];
  for (let batch; !batch || batch.length === size; await between?.())
    all.push(...(batch = await cursor.read(size)));
  await cursor.close();
  return all.map((row) => row.n);
}

test('the server computes only the rows that are read, and leaving early frees the connection', async () => {
  const [admin, adapter] = [open({ url: target.url }), open({ url: target.url, max: 2 })];
  await script(adapter, 'create sequence s');
  const cursor = await adapter.openCursor(statement("select nextval('s') as n, generate_series(1, 1000000)"));
  expect(await cursor.read(5)).toHaveLength(5);
  expect(await value(adapter, 'select last_value from s')).toBe(5);
  await Promise.all([cursor.close(), cursor.close()]);
  expect(await sessions(admin, "state <> 'idle'")).toBe(0);
});

test.each(['own pool', 'pg.Pool', 'PgBouncer'])(
  'writes and cursors work inside a loop with one connection (%s)',
  async (kind) => {
    const bouncer = kind === 'PgBouncer' ? await startPgBouncer(target.url, { poolSize: 1 }) : undefined;
    onTestFinished(() => bouncer?.stop());
    const url = bouncer?.url ?? target.url;
    const adapter = open(
      kind === 'pg.Pool' ? { pool: ownPgPool({ connectionString: url, max: 1 }) } : { url, max: 1 },
    );
    await script(adapter, 'create table t (pid int)');
    const seen = await drain(await adapter.openCursor(numbers(4500)), 700, async () => {
      expect(await drain(await adapter.openCursor(numbers(3)), 2, () => rows(adapter, 'select 1'))).toEqual([
        1, 2, 3,
      ]);
      await rows(adapter, 'insert into t values (pg_backend_pid())');
    });
    expect(seen).toEqual(upTo(4500));
    expect(await rows(adapter, 'select count(*), count(distinct pid) as pids from t')).toEqual([
      { count: 7, pids: 1 },
    ]);
  },
);

test('more cursors than connections all finish, each with queries in its loop', async () => {
  const adapter = open({ url: target.url, max: 2 });
  const read = async () => drain(await adapter.openCursor(numbers(50)), 20, () => rows(adapter, 'select 1'));
  expect(await Promise.all(upTo(8).map(read))).toEqual(upTo(8).map(() => upTo(50)));
});

test('in a transaction, cursors see its rows and take turns with its statements', async () => {
  const connection = await open({ url: target.url }).acquire();
  await script(connection, 'begin; create table t as select generate_series(1, 5) as n');
  const [a, b] = [await connection.openCursor(statement('table t')), await connection.openCursor(numbers(9))];
  expect(await drain(a, 2, () => b.read(1).then(() => rows(connection, 'insert into t values (0)')))).toEqual(
    upTo(5),
  );
  expect(await drain(b, 6)).toEqual([4, 5, 6, 7, 8, 9]);
  expect(await value(connection, "select count(*) from pg_cursors where name <> ''")).toBe(0);
  connection.release();
});

test('on a held connection without a transaction, a cursor leaves none open', async () => {
  const connection = await open({ url: target.url }).acquire();
  const cursor = await connection.openCursor(numbers(2500));
  expect(connection.inTransaction).toBe(false);
  expect(await drain(cursor, 1000)).toEqual(upTo(2500));
  connection.release();
});

test.each([false, true])('a failure among the rows reaches the reader (read ahead: %s)', async (ahead) => {
  const adapter = open({ url: target.url, max: 1 });
  const cursor = await adapter.openCursor(
    statement('select 1 / (2500 - n) as n from generate_series(1, 3000) n'),
  );
  if (ahead) await rows(adapter, 'select 1');
  expect(await cursor.read(1000)).toHaveLength(1000);
  expect(await failure(drain(cursor, 1000))).toMatchObject({ code: '22012' });
  await cursor.close();
  await expect(adapter.openCursor(statement('table nothing'))).rejects.toThrow('does not exist');
  expect(await value(adapter, 'select 1')).toBe(1);
});

test('a streamed write commits, and a commit that fails is reported', async () => {
  const adapter = open({ url: target.url });
  await script(adapter, 'create table t (n int unique deferrable initially deferred)');
  const insert = statement('insert into t select generate_series(1, 3) returning n');
  expect(await drain(await adapter.openCursor(insert), 2)).toEqual([1, 2, 3]);
  expect((await failure(drain(await adapter.openCursor(insert), 2))).name).toBe('UniqueViolation');
  expect(await value(adapter, 'select count(*) from t')).toBe(3);
});

test.each([
  ['select n from t for update', 'update t set n = -n'],
  ['select n from t', 'truncate t'],
])('inside the loop of "%s", "%s" does not wait for ever', async (read, write) => {
  const adapter = open({ url: target.url });
  await script(adapter, 'create table t as select generate_series(1, 2500) as n');
  const cursor = await adapter.openCursor(statement(read));
  expect(await drain(cursor, 1000, () => script(adapter, write))).toEqual(upTo(2500));
});

test('a slow statement that it does not block leaves a cursor lazy', async () => {
  const adapter = open({ url: target.url });
  await script(adapter, 'create sequence s');
  const cursor = await adapter.openCursor(statement("select nextval('s'), generate_series(1, 100)"));
  await cursor.read(5);
  await rows(adapter, 'select pg_sleep(0.6)');
  await cursor.read(5);
  expect(await value(adapter, 'select last_value from s')).toBe(10);
  await cursor.close();
});
