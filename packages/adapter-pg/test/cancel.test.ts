import { getEventListeners } from 'node:events';
import { StatementTimeout } from '@relset/dataset';
import { postgresTarget } from '@relset/testing';
import { expect, test } from 'vitest';
import {
  eventually,
  failure,
  open,
  ownPgPool,
  relay,
  rows,
  script,
  sessions,
  SLEEPING,
  value,
} from './support.js';

const target = postgresTarget();
const PID = 'select pg_backend_pid()';

test.each(['own', 'user'])(
  'an abort stops the statement on the server and keeps the connection (%s pool)',
  async (kind) => {
    const admin = open({ url: target.url });
    const adapter = open(
      kind === 'own' ? { url: target.url } : { pool: ownPgPool({ connectionString: target.url }) },
    );
    await script(adapter, 'create table t (n int)');
    const pid = await value(adapter, PID);
    const controller = new AbortController();
    const running = failure(
      rows(adapter, 'insert into t select 1 from pg_sleep(20)', [], { signal: controller.signal }),
    );
    await eventually(() => sessions(admin, SLEEPING)).toBe(1);
    controller.abort();
    expect(await running).toBe(controller.signal.reason);
    expect([
      await sessions(admin, SLEEPING),
      await rows(adapter, 'table t'),
      await value(adapter, PID),
    ]).toEqual([0, [], pid]);
  },
);

test('with a signal that has aborted nothing is sent, and one that has not is let go', async () => {
  const adapter = open({ url: target.url });
  expect(await failure(rows(adapter, 'create table t ()', [], { signal: AbortSignal.abort('no') }))).toBe(
    'no',
  );
  const { signal } = new AbortController();
  expect(await value(adapter, "select to_regclass('t')", [], { signal })).toBeNull();
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test("a statement's own timeout and the server's both give a StatementTimeout", async () => {
  const own = await failure(rows(open({ url: target.url }), 'select pg_sleep(20)', [], { timeout: 1 }));
  expect(own).toBeInstanceOf(StatementTimeout);
  expect(own).toMatchObject({
    code: '57014',
    sql: 'select pg_sleep(20)',
    message: expect.stringContaining('1 ms'),
  });
  const general = await failure(
    rows(open({ url: target.url, statementTimeout: 100 }), 'select pg_sleep(20)'),
  );
  expect(general).toBeInstanceOf(StatementTimeout);
});

test('a cancel request that comes too late does not hit the next statement', async () => {
  const network = await relay(target.url);
  const adapter = open({ url: network.url, max: 1 });
  const pid = await value(adapter, PID);
  network.delay = 250;
  const first = value(adapter, 'select 1, pg_sleep(0.05)', [], { timeout: 1 }).catch((error) => error.name);
  const second = value(adapter, `${PID}, pg_sleep(0.4)`);
  expect([1, 'StatementTimeout']).toContain(await first);
  expect(await second).toBe(pid);
});

test('a connection whose cancel request cannot be delivered is given up', async () => {
  const network = await relay(target.url);
  const adapter = open({ url: network.url, max: 1 });
  const pid = await value(adapter, PID);
  network.delay = 60_000;
  const running = failure(rows(adapter, 'select pg_sleep(3)', [], { timeout: 1 }));
  await eventually(() => network.pairs.length).toBe(2);
  network.delay = 0;
  network.pairs[1]![0].resetAndDestroy();
  expect(await running).toMatchObject({
    name: 'OutcomeUnknown',
    message: expect.stringContaining('cancelled'),
  });
  expect(await value(adapter, PID)).not.toBe(pid);
});

test('a savepoint survives a cancelled statement', async () => {
  const connection = await open({ url: target.url }).acquire();
  await script(connection, 'begin; create table t as select 1 as n; savepoint s');
  await expect(rows(connection, 'select pg_sleep(20)', [], { timeout: 10 })).rejects.toThrow(
    StatementTimeout,
  );
  await script(connection, 'rollback to s');
  expect((await script(connection, 'commit')).command).toBe('COMMIT');
  expect(await rows(connection, 'table t')).toEqual([{ n: 1 }]);
  connection.release();
});
