import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { clientOf } from '@relset/adapter-pg';
import { ConnectionError, OutcomeUnknown } from '@relset/dataset';
import { postgresTarget, runScript } from '@relset/testing';
import { describe, expect, test } from 'vitest';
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

/** Blocks this process meanwhile, so the adapter cannot hear of the end before its next statement. */
function terminateUnnoticed(pids: unknown[]) {
  const sql = `select pg_terminate_backend(pid, 10000) from unnest(array[${pids}]) pid`;
  const source = `const c = new (require('pg').Client)('${target.url}');
    c.connect().then(() => c.query('${sql}')).then(() => c.end())`;
  execFileSync(process.execPath, ['-e', source], { cwd: import.meta.dirname });
}

describe.each(['its own pool', 'a pg.Pool'])('on %s', (kind) => {
  const pooled = (max: number, options = {}, url = target.url) =>
    open(
      kind === 'a pg.Pool'
        ? { pool: ownPgPool({ connectionString: url, max }), ...options }
        : { url, max, ...options },
    );

  test('many statements at once share at most max connections, and each gets its own answer', async () => {
    const adapter = pooled(3);
    const answers = await Promise.all(
      Array.from({ length: 300 }, (_, n) =>
        rows(adapter, 'select $1::int as n, pg_backend_pid() as pid', [n]),
      ),
    );
    expect(answers.map(([row]) => row!.n)).toEqual([...answers.keys()]);
    expect(new Set(answers.map(([row]) => row!.pid)).size).toBeLessThanOrEqual(3);
  });

  test('a wait for a connection ends with an explanation, and the pool works afterwards', async () => {
    const adapter = pooled(1, { acquireTimeout: 700 });
    const held = await adapter.acquire();
    const error = await failure(rows(adapter, 'select 1'));
    expect(error).toBeInstanceOf(ConnectionError);
    expect(error.message).toMatch(/max: 1.*700 ms.*second one/);
    held.release();
    expect(await value(adapter, 'select 2')).toBe(2);
  });

  test('an aborted wait leaves the queue, and its statement never runs', async () => {
    const adapter = pooled(1);
    const held = await adapter.acquire();
    const controller = new AbortController();
    const aborted = failure(rows(adapter, 'create table never ()', [], { signal: controller.signal }));
    const next = value(adapter, "select to_regclass('never')");
    controller.abort('enough');
    expect(await aborted).toBe('enough');
    held.release();
    expect(await next).toBeNull();
  });

  test('connections that died unnoticed are replaced, and a write runs once', async () => {
    const adapter = pooled(2);
    await script(adapter, 'create table t (n int)');
    const held = [await adapter.acquire(), await adapter.acquire()];
    const pids = await Promise.all(held.map((connection) => value(connection, PID)));
    held.forEach((connection) => connection.release());
    terminateUnnoticed(pids);
    await rows(adapter, 'insert into t values (1)');
    terminateUnnoticed([await value(adapter, PID)]);
    const connection = await adapter.acquire();
    await script(connection, adapter.begin({}));
    expect([connection.inTransaction, await rows(connection, 'table t')]).toEqual([true, [{ n: 1 }]]);
    connection.release();
  });

  test('a transaction whose connection dies between statements fails, and does not go on elsewhere', async () => {
    const [admin, adapter] = [open({ url: target.url }), pooled(1)];
    const connection = await adapter.acquire();
    await script(connection, 'begin');
    await rows(admin, 'select pg_terminate_backend($1, 10000)', [(await value(connection, PID)) as number]);
    for (const _ of [1, 2]) {
      expect(await failure(rows(connection, 'create table t ()'))).toMatchObject({
        name: 'ConnectionError',
        code: '57P01',
      });
    }
    connection.release();
    expect(await value(adapter, "select to_regclass('t')")).toBeNull();
  });

  test('a statement that had started when its backend ended is not sent again', async () => {
    const [admin, adapter] = [open({ url: target.url }), pooled(1)];
    await script(adapter, 'create sequence runs');
    const running = failure(rows(adapter, "select nextval('runs'), pg_sleep(20)"));
    await eventually(() => sessions(admin, SLEEPING)).toBe(1);
    await sessions(
      admin,
      `case when ${SLEEPING} and datname = current_database() then pg_terminate_backend(pid) end`,
    );
    expect(await running).toBeInstanceOf(OutcomeUnknown);
    expect(await value(adapter, 'select last_value from runs')).toBe(1);
  });

  test('a write whose answer is lost has an unknown outcome, and is not sent again', async () => {
    const network = await relay(target.url);
    const adapter = pooled(1, {}, network.url);
    await script(adapter, 'create table t (n int)');
    network.pairs[0]![1].unpipe().once('data', network.cut).resume();
    expect(await failure(rows(adapter, 'insert into t values (1)'))).toBeInstanceOf(OutcomeUnknown);
    expect(await rows(adapter, 'table t')).toEqual([{ n: 1 }]);
  });

  test('a connection that is doubtful or in a transaction is destroyed on release', async () => {
    const adapter = pooled(1);
    const pids: unknown[] = [];
    for (const [sql, doubtful] of [
      ['select', false],
      ['select', true],
      ['begin', false],
      ['select', false],
    ] as const) {
      const connection = await adapter.acquire();
      pids.push(await value(connection, PID));
      await script(connection, sql);
      connection.release(doubtful);
    }
    expect(pids.map((pid) => pids.indexOf(pid))).toEqual([0, 0, 2, 3]);
  });

  test("a released connection cannot touch the next holder's work", async () => {
    const adapter = pooled(1);
    const first = await adapter.acquire();
    first.release();
    const second = await adapter.acquire();
    first.release(true);
    await expect(rows(first, 'select 1')).rejects.toThrow('has been released');
    expect(await value(second, 'select 2')).toBe(2);
    second.release();
  });

  test('listeners do not pile up', async () => {
    const adapter = pooled(1);
    const counts = new Set<number>();
    for (let round = 0; round < 15; round++) {
      const connection = await adapter.acquire();
      const client = clientOf(connection) as import('pg').Client;
      counts.add(client.listenerCount('error') + client.connection.listenerCount('readyForQuery'));
      await rows(connection, 'select 1');
      connection.release();
    }
    expect(counts.size).toBe(1);
  });

  test('close lets running and queued statements finish, and refuses new ones', async () => {
    const adapter = pooled(1);
    const running = [1, 2].map((n) => value(adapter, 'select $1::int, pg_sleep(0.05)', [n]));
    const closed = adapter.close();
    await expect(rows(adapter, 'select 3')).rejects.toThrow('The database is closed');
    expect(await Promise.all(running)).toEqual([1, 2]);
    await closed;
  });

  test('close does not wait for ever, and stops on the server what it gave up on', async () => {
    const [admin, adapter] = [open({ url: target.url }), pooled(1, { closeTimeout: 20 })];
    const [running, queued] = [
      failure(rows(adapter, 'select pg_sleep(60)')),
      failure(rows(adapter, 'select 1')),
    ];
    await eventually(() => sessions(admin, SLEEPING)).toBe(1);
    await adapter.close();
    expect([(await running).name, (await queued).name]).toEqual(['OutcomeUnknown', 'ConnectionError']);
    await eventually(() => sessions(admin, SLEEPING)).toBe(0);
  });
});

test('a queue that moves may take longer than acquireTimeout', async () => {
  const adapter = open({ url: target.url, max: 1, acquireTimeout: 100 });
  const turns = Array.from({ length: 20 }, async (_, n) => {
    const connection = await adapter.acquire();
    await sleep(10);
    connection.release();
    return n;
  });
  expect(await Promise.all(turns)).toEqual([...turns.keys()]);
});

test('idle connections are closed after idleTimeout, and all by close', async () => {
  const admin = open({ url: target.url });
  const [brief, lasting] = [
    open({ url: target.url, idleTimeout: 20 }),
    open({ url: target.url, idleTimeout: 0 }),
  ];
  await Promise.all([brief, brief, lasting].map((adapter) => rows(adapter, 'select 1')));
  await eventually(() => sessions(admin)).toBe(1);
  await lasting.close();
  await eventually(() => sessions(admin)).toBe(0);
  expect(await value(brief, 'select 1')).toBe(1);
});

test('a connection that is cut off while it opens fails nobody, unless that goes on', async () => {
  const network = await relay(target.url);
  network.resets = 2;
  const adapter = open({ url: network.url, max: 1 });
  expect(await Promise.all([value(adapter, 'select 1'), value(adapter, 'select 2')])).toEqual([1, 2]);
  network.resets = Infinity;
  expect(await failure(rows(open({ url: network.url }), 'select 1'))).toMatchObject({ code: 'ECONNRESET' });
});

test('a server that never answers fails all who wait after connectTimeout', async () => {
  const network = await relay(target.url);
  network.delay = 60_000;
  const adapter = open({ url: network.url, max: 2, connectTimeout: 50 });
  const errors = await Promise.all(Array.from({ length: 50 }, () => failure(rows(adapter, 'select 1'))));
  for (const error of errors) expect(error.message).toContain('connectTimeout of 50 ms');
});

test('a process outlives a dropped idle connection, and ends without close', async () => {
  const { stdout, stderr, code } = await runScript(
    `import { postgres } from '@relset/adapter-pg';
    const [a, b] = [1, 2].map(() => postgres({ url: '${target.url}', max: 1, idleTimeout: 0, acquireTimeout: 60000 }));
    const get = async (on, text) => (await on.query({ text, values: [], shape: { open: true, columns: [] } })).rows[0].v;
    await get(b, 'select pg_terminate_backend(' + (await get(a, 'select pg_backend_pid() v')) + ', 10000) v');
    await get(b, 'select pg_sleep(0.05) v');
    console.log(await get(a, 'select 7 v'));`,
  );
  expect({ stdout, stderr, code }).toEqual({ stdout: '7\n', stderr: '', code: 0 });
});

describe("a user's pool", () => {
  test('keeps its settings and parsers, gets its clients back as they were, and outlives close', async () => {
    const pool = ownPgPool({ connectionString: target.url, max: 1 });
    const look = async () => {
      const client = await pool.connect();
      const { rows } = await client.query(
        "select current_setting('TimeZone'), pg_backend_pid(), 1::int8, 1.5 as n",
      );
      const listeners = client.eventNames().map((name) => [name, client.listenerCount(name)]);
      client.release();
      return { rows, listeners };
    };
    const before = await look();
    const adapter = open({ pool, statementTimeout: 20_000 });
    expect(await value(adapter, 'select 1::int8')).toBe(1);
    await adapter.close();
    expect(await look()).toEqual(before);
    expect(before.rows).toMatchObject([{ current_setting: 'America/St_Johns', int8: '1' }]);
  });

  test('that has ended gives a ConnectionError', async () => {
    const pool = ownPgPool({ connectionString: target.url });
    await pool.end();
    expect(await failure(rows(open({ pool }), 'select 1'))).toBeInstanceOf(ConnectionError);
  });

  test('with a query_timeout loses the connection on which it fired, and no other', async () => {
    const adapter = open({ pool: ownPgPool({ connectionString: target.url, max: 1, query_timeout: 600 }) });
    const pid = await value(adapter, PID);
    await sleep(700);
    expect(await value(adapter, PID)).toBe(pid);
    expect(await failure(rows(adapter, 'select pg_sleep(2)'))).toBeInstanceOf(OutcomeUnknown);
    expect(await value(adapter, PID)).not.toBe(pid);
  });
});
