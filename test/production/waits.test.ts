import net from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { withFacet } from '@relset/dataset/plugin';
import { sql, t, table } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fate, open, POOLS, proxyTo } from './support.js';

const target = postgresTarget();
const b = table('b', { id: t.integer() });
const soon = () => AbortSignal.timeout(100);
const LOCKS = `from pg_locks where locktype = 'advisory' and database = (select oid from pg_database where datname = current_database())`;

describe.each(POOLS)('on %s', (kind) => {
  test('every wait on a silent connection ends, and the next statement works', async () => {
    await target.connect().run('create table b (id integer); insert into b select generate_series(1, 5)');
    const limited = { statementTimeout: 500 };
    const reading = async (rows, silence) => {
      for await (const _ of rows.stream({ batchSize: 2 })) silence();
    };
    const waits = [
      [limited, (db, silence) => (silence(), db.from(b).all())],
      ...(kind === POOLS[0]
        ? [[{ ...limited, pipeline: true }, (db, silence) => (silence(), db.from(b).all())]]
        : []),
      [limited, (db, silence) => (silence(), db.transaction(() => {}))],
      [limited, (db, silence) => db.transaction(silence)],
      [limited, (db, silence) => db.transaction(() => (silence(), Promise.reject(new RangeError())))],
      [limited, (db, silence) => db.transaction(() => (silence(), db.transaction(() => {})))],
      [limited, (db, silence) => reading(db.from(b), silence)],
      [limited, (db, silence) => (silence(), text(db.copyTo(b)))],
      [limited, (db, silence) => (silence(), db.copyFrom(b, '1\n'))],
      [limited, (db, silence) => db.withAdvisoryLock(1, silence)],
      [{}, (db, silence) => (silence(), db.from(b).signal(soon()).stream().next())],
      [{}, (db, silence) => reading(db.from(b).timeout(500), silence)],
      [
        {},
        (db, silence) => (
          silence(),
          db
            .from(b)
            .signal(soon())
            .insertMany([{}, ...Array(9000).fill({ id: 1 })])
        ),
      ],
      [
        {},
        (db, silence) => (
          silence(),
          withFacet(db, 'a', { settings: { 'a.b': 'c' } }, () => db.from(b).timeout(100).all())
        ),
      ],
      [{}, (db, silence) => (silence(), text(db.copyTo(b, { signal: soon() })))],
      [{}, (db, silence) => (silence(), db.copyFrom(b, '1\n', { signal: soon() }))],
      [{}, (db, silence) => (silence(), db.withAdvisoryLock(2, () => {}, { timeout: 100 }))],
    ];
    const fates = waits.map(async ([options, wait]) => {
      const proxy = await proxyTo(target.url);
      const db = open(kind, proxy.url, { max: 1, ...options });
      await db.withConnection(() => {});
      const [link] = proxy.links;
      const ended = await fate(wait(db, () => link.silence()));
      return [ended !== 'resolved', await db.from(b).timeout(20_000).count()];
    });
    expect(await Promise.all(fates)).toEqual(waits.map(() => [true, 5]));
  });

  test("a statement's own timeout, and a hand-written SET, win over the adapter's", async () => {
    const db = open(kind, target.url, { max: 1, statementTimeout: 300 });
    const slow = (options) => fate(db.run('select pg_sleep(0.5)', options));
    expect(await db.transaction(() => slow({ timeout: 20_000 }))).toBe('resolved');
    expect(await db.withSettings({ statement_timeout: 20_000 }, slow)).toBe('resolved');
    expect(await slow({ timeout: 20_000 })).toBe('resolved');
    await db.run('set statement_timeout = 20000');
    expect(await slow()).toBe('resolved');
    await db.run('reset all');
    expect(await fate(db.run('select pg_sleep(9)'))).toBe('StatementTimeout');
    expect(await fate(text(db.copyTo(sql`select pg_sleep(9)`)))).toBe('StatementTimeout');
  });

  test("the adapter's timeout is back once a SET has been undone", async () => {
    const db = open(kind, target.url, { max: 1, statementTimeout: 300 });
    const endless = () => fate(db.run('select pg_sleep(9)'));
    await fate(
      db.transaction(async () => (await db.run('SET STATEMENT_TIMEOUT = 60000'), db.run('select 1 / 0'))),
    );
    expect(await endless()).toBe('StatementTimeout');
    await db.run('select 1', { timeout: 20_000 });
    const afterwards = async () => (
      await db.withSettings({ statement_timeout: 60_000 }, () => {}),
      db.run('select pg_sleep(9)')
    );
    expect(await fate(db.transaction(afterwards))).toBe('StatementTimeout');
  });

  test('a COPY that finished in time succeeds, however slowly it is read', async () => {
    const db = open(kind, target.url, { statementTimeout: 1000 });
    await target.connect().run(`create table b as select repeat('x', 99) from generate_series(1, 2000)`);
    let bytes = 0;
    for await (const chunk of db.copyTo(sql`delete from b returning *`)) {
      if (bytes === 0) await sleep(1300);
      bytes += chunk.length;
    }
    expect(bytes).toBe(200_000);
  });

  test('an aborted write whose answer is lost has an unknown outcome, and a stalled source is left', async () => {
    await target.connect().run('create table b (id integer)');
    const proxy = await proxyTo(target.url);
    const db = open(kind, proxy.url, { max: 1 });
    async function* stalling(rows) {
      yield* rows;
      await new Promise(() => {});
    }
    expect(await fate(db.copyRows(b, stalling([]), { signal: soon() }))).toBe('TimeoutError');
    expect(await fate(db.transaction(() => db.copyRows(b, stalling([{ id: 1 }]), { signal: soon() })))).toBe(
      'TimeoutError',
    );
    for (const link of proxy.links) link.silence();
    expect(await fate(db.run('insert into b values (1)', { signal: soon() }))).toBe('OutcomeUnknown');
  });

  test('a full server is waited for, within acquireTimeout', async () => {
    const proxy = await proxyTo(target.url);
    proxy.full = true;
    await expect(open(kind, proxy.url, { acquireTimeout: 300 }).run('select 1')).rejects.toMatchObject({
      code: '53300',
    });
    setTimeout(() => (proxy.full = false), 300);
    const db = open(kind, proxy.url);
    expect((await Promise.all([db.query(sql`select 1`).get(), db.listen('news', () => {})]))[0]).toBe(1);
  });

  test('a wait for a lock that is cancelled as it is granted leaves no lock', async () => {
    const db = open(kind, target.url, { max: 1 });
    const holder = new pg.Client(target.url);
    await holder.connect();
    onTestFinished(() => holder.end());
    for (let round = 0; round < 40; round++) {
      await holder.query('select pg_advisory_lock(7)');
      const take = () => db.withAdvisoryLock(7, () => {});
      const waiting = fate(round % 4 < 2 ? take() : db.withConnection(take));
      let waiter;
      while (!waiter) [waiter] = (await holder.query(`select pid ${LOCKS} and not granted`)).rows;
      const steps = [`pg_cancel_backend(${waiter.pid})`, 'pg_advisory_unlock(7)'];
      await holder.query(`select ${round % 2 ? steps.reverse() : steps}`);
      await waiting;
      await expect.poll(async () => (await holder.query(`select pid ${LOCKS}`)).rows).toEqual([]);
    }
  });
});

test('a lock that is taken twice on one connection stays until the outer call ends', async () => {
  const db = open(POOLS[0], target.url);
  const held = () => db.query(sql.raw(`select count(*) ${LOCKS}`)).get();
  for (const key of [-5, [-1, 2], 'name']) {
    await db.withAdvisoryLock(key, async () => {
      const controller = new AbortController();
      const inner = fate(db.withAdvisoryLock(key, () => {}, { signal: controller.signal }));
      setImmediate(() => controller.abort());
      await inner;
      await db.withAdvisoryLock(key, () => {});
      expect(await held()).toBe(1);
    });
    expect(await held()).toBe(0);
  }
});

test("a cancel request goes through the pool's own stream", async () => {
  await target.connect().run('create table b (id integer)');
  const proxy = await proxyTo(target.url);
  proxy.full = true;
  const { hostname, port } = new URL(target.url);
  const stream = () =>
    Object.assign(new net.Socket(), {
      connect() {
        return net.Socket.prototype.connect.call(this, +port, hostname);
      },
    });
  const db = open('a pg.Pool', proxy.url, { config: { stream } });
  expect(await fate(db.run('insert into b select 1 from pg_sleep(9)', { timeout: 100 }))).toBe(
    'StatementTimeout',
  );
});

test("COPY ends with a pool's query_timeout, and a very long idleTimeout does not fire at once", async () => {
  await target.connect().run('create table b (id integer)');
  async function* slowly(rows) {
    for (let i = 0; i < rows; i++) yield (await sleep(50), '1\n');
  }
  const db = open('a pg.Pool', target.url, { config: { query_timeout: 1500 } });
  expect(await db.copyFrom(b, slowly(2), { idleTimeout: 2 ** 31 })).toBe(2);
  expect(await fate(db.copyFrom(b, slowly(1000)))).toBe('OutcomeUnknown');
  expect(await db.from(b).count()).toBe(2);
});

test('an async afterCommit callback that fails outside a transaction is a warning', async () => {
  const warning = new Promise((resolve) => process.once('warning', resolve));
  target.connect().afterCommit(() => Promise.reject(new Error('no mail server')));
  expect((await warning).message).toMatch(/afterCommit.*no mail server/);
});

test('on a direct connection each statement of a script has the timeout, unless the script lifts it', async () => {
  const db = open(POOLS[0], target.url, { statementTimeout: 700 });
  const scripts = [
    'select pg_sleep(0.3);'.repeat(3),
    'set local statement_timeout = 0; select pg_sleep(1)',
    'select 1; select pg_sleep(9)',
  ];
  expect(await Promise.all(scripts.map((script) => fate(db.run(script))))).toEqual([
    'resolved',
    'resolved',
    'StatementTimeout',
  ]);
});
