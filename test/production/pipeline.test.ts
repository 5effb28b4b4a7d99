import { AsyncLocalStorage } from 'node:async_hooks';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { sql, t, table } from '@relset/sql-ast';
import { postgresTarget, startPgBouncer } from '@relset/testing';
import pg from 'pg';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { fate, open, patch, PIPELINE, proxyTo } from './support.js';

const target = postgresTarget();
const items = table('items', { id: t.id(), n: t.integer() });
const range = (length) => Array.from({ length }, (_, index) => index + 1);
const read = (db, id) => db.from(items).where({ id }).get('n');
const reads = (db, count) => Promise.all(range(count).map((id) => read(db, id)));
const eventually = (look) => expect.poll(look, { timeout: 15_000, interval: 10 });

let admin;
beforeEach(async () => {
  admin = target.connect();
  await admin.run(`create table items (id integer primary key, n integer); create table gate as select 0 as n;
    insert into items select n, n from generate_series(1, 200) n`);
});

/** A database with its connections open. */
async function warm({ url = target.url, max = 1, ...options } = {}) {
  const db = open(PIPELINE, url, { max, ...options });
  await fill(db, max);
  return db;
}

async function fill(db, max) {
  let held = 0;
  const hold = async () => {
    for (held++; held < max;) await sleep(1);
  };
  await Promise.all(range(max).map(() => db.withConnection(hold)));
}

/** Stops the clock for this turn of the event loop, so that a busy machine makes no read seem slow. */
function holdClock() {
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  setImmediate(() => clock.mockRestore());
}

/** Makes reads of the table `gate` wait, until the function that it returns is called. */
async function closeGate() {
  const holder = new pg.Client(target.url);
  await holder.connect();
  onTestFinished(() => holder.end());
  await holder.query('begin; lock table gate');
  return () => holder.query('commit');
}

const waitingFor = (event) =>
  admin
    .from('pg_stat_activity')
    .where({ datname: sql`current_database()`, wait_event: event })
    .pluck('pid');

/** Records the statements that pg is given from now on, each with the number of unanswered ones ahead of it. */
function watchDepth() {
  const [sent, running] = [[], new Map()];
  patch(
    pg.Client.prototype,
    'query',
    (query) =>
      function (config, ...rest) {
        const { callback, text } = config;
        if (callback) {
          sent.push({ text, client: this, ahead: running.get(this) ?? 0 });
          running.set(this, sent.at(-1).ahead + 1);
          config.callback = (...end) => (running.set(this, running.get(this) - 1), callback(...end));
        }
        return query.call(this, config, ...rest);
      },
  );
  return { sent, deepest: () => Math.max(...sent.map(({ ahead }) => ahead + 1)) };
}

describe('sharing', () => {
  test.each([
    [true, 16],
    [false, 1],
    [undefined, 1],
  ])('with pipeline: %s, a connection has up to %i reads under way', async (pipeline, depth) => {
    const db = await warm({ pipeline });
    const { deepest } = watchDepth();
    expect(await reads(db, 200)).toEqual(range(200));
    expect(deepest()).toBe(depth);
  });

  test('the reads of one turn leave in one write', async () => {
    const db = await warm();
    const writes = ['_write', '_writev'].map((name) => vi.spyOn(net.Socket.prototype, name));
    onTestFinished(() => writes.forEach((spy) => spy.mockRestore()));
    holdClock();
    expect(await reads(db, 10)).toEqual(range(10));
    const port = Number(new URL(target.url).port);
    const sockets = writes.flatMap(({ mock }) => mock.contexts);
    expect(sockets.filter(({ remotePort }) => remotePort === port)).toHaveLength(1);
  });

  test('free connections and new ones come first', async () => {
    const db = open(PIPELINE, target.url, { max: 4 });
    const { deepest } = watchDepth();
    for (let round = 0; round < 2; round++) expect(await reads(db, 4)).toEqual(range(4));
    expect(deepest()).toBe(1);
  });

  test('all but plain reads have their connection to themselves', async () => {
    await admin.run(`create sequence s; create function own() returns integer return 1`);
    const db = await warm();
    const { sent } = watchDepth();
    const others = [
      () => db.from(items).where({ id: 200 }).update({ n: 0 }),
      () => db.from(items).forUpdate().first(),
      () => db.from(items).timeout(20_000).first(),
      () => db.from(items).signal(new AbortController().signal).first(),
      () => db.query(sql`select nextval('s')`).get(),
      () => db.query(sql`select own()`).get(),
      () => db.query(sql`with gone as (delete from gate returning n) select * from gone`).all(),
      () => db.transaction(() => reads(db, 2)),
      () => db.withConnection(() => reads(db, 2)),
      () => db.withSettings({ 'app.user': 'a' }, () => reads(db, 2)),
    ];
    for (const other of others) await Promise.all([read(db, 1), other(), read(db, 2)]);
    const plain = sent[0].text;
    // Only the two plain reads of a round may meet, where the other call takes longer to start.
    const met = sent.flatMap(({ text, ahead }, index) => (ahead ? [text, sent[index - 1].text] : []));
    expect(met.filter((text) => text !== plain)).toEqual([]);
    expect(sent.filter(({ ahead }) => ahead > 1)).toEqual([]);
  });

  test('endless reads let writes and transactions in, and each write is seen by the next read', async () => {
    const db = await warm({ max: 2 });
    let busy = true;
    const readers = range(40).map(async (id) => {
      while (busy) expect(await read(db, id)).toBe(id);
    });
    for (const n of range(10)) {
      const write = () => db.from(items).where({ id: 100 }).update({ n });
      await (n % 2 ? write() : db.transaction(write));
      expect(await read(db, 100)).toBe(n);
    }
    busy = false;
    await Promise.all(readers);
  });

  test("a read's error is its own, has its caller's stack, and leaves large neighbours whole", async () => {
    const db = await warm();
    const large = () => db.query(sql`select repeat('é', 50) as s from generate_series(1, 5000)`).all();
    async function dividing() {
      await db.query(sql`select 1 / (n - 150) from items`).all();
    }
    const [before, error, missing, undecodable, after, last] = await Promise.all([
      large(),
      dividing().catch((error) => error),
      fate(db.from('missing').all()),
      fate(db.from(table('items', { n: t.timestamp() })).all()),
      large(),
      read(db, 7),
    ]);
    expect([error.code, missing, undecodable, last]).toEqual(['22012', 'DatabaseError', 'ValueError', 7]);
    expect(error.stack).toContain('dividing');
    for (const rows of [before, after]) expect(rows).toEqual(Array(5000).fill({ s: 'é'.repeat(50) }));
  });

  test('a tracer sees each read in the context of its caller, and can block one', async () => {
    const db = await warm();
    const [storage, seen] = [new AsyncLocalStorage(), []];
    patch(
      pg.Client.prototype,
      'query',
      (query) =>
        function (config, ...rest) {
          if (config.values[0] === 3) return config.callback(new Error('blocked'));
          if (config.values.length > 0) seen.push(config.values[0] === storage.getStore());
          return query.call(this, config, ...rest);
        },
    );
    const answers = range(5).map((id) => storage.run(id, () => read(db, id).catch(({ message }) => message)));
    expect(await Promise.all(answers)).toEqual([1, 2, expect.stringContaining('blocked'), 4, 5]);
    expect(new Set(seen)).toEqual(new Set([true]));
  });

  test('behind a pooler nothing is shared, with a warning', async () => {
    const bouncer = await startPgBouncer(target.url, { poolSize: 2 });
    onTestFinished(() => bouncer.stop());
    const warning = new Promise((resolve) => process.once('warning', resolve));
    const { deepest } = watchDepth();
    expect(await reads(await warm({ url: bouncer.url }), 20)).toEqual(range(20));
    expect([deepest(), (await warning).message]).toEqual([1, expect.stringMatching(/pooler.*"pipeline"/)]);
  });
});

describe('a slow read', () => {
  test('loses those behind it to other connections, and gets none behind it the next time', async () => {
    const db = await warm({ max: 2 });
    const openGate = await closeGate();
    const { sent } = watchDepth();
    const behindFirst = () =>
      sent
        .slice(1)
        .filter(({ client }) => client === sent[0].client)
        .map(({ text }) => text);
    holdClock();
    const slow = db.from('gate').get('n');
    expect(await reads(db, 20)).toEqual(range(20));
    expect(behindFirst().length).toBeGreaterThan(0);
    await openGate();
    expect(await slow).toBe(0);

    await fill(db, 2);
    const reopen = await closeGate();
    sent.length = 0;
    const again = db.from('gate').get('n');
    expect(await reads(db, 20)).toEqual(range(20));
    expect(behindFirst()).toEqual([]);
    await reopen();
    await again;
  });

  test('gets nothing sent behind it', async () => {
    const db = await warm();
    // These teach the connection how long a round trip takes.
    for (const id of range(5)) await read(db, id);
    const { deepest } = watchDepth();
    const openGate = await closeGate();
    const blocked = db.from('gate').get('n');
    await sleep(50);
    const later = reads(db, 3);
    expect(deepest()).toBe(1);
    await openGate();
    expect([await blocked, await later]).toEqual([0, range(3)]);
  });

  test('meets statementTimeout alone', async () => {
    const db = await warm({ statementTimeout: 400 });
    const all = [db.query(sql`select pg_sleep(9)`).all(), db.query(sql`select 1`).get()];
    expect(await Promise.all(all.map(fate))).toEqual(['StatementTimeout', 'resolved']);
  });
});

describe('a lost connection', () => {
  test('has its reads sent again, and never a write', async () => {
    const proxy = await proxyTo(target.url);
    const db = await warm({ url: proxy.url, max: 2 });
    const all = Promise.all([fate(db.from(items).where({ id: 200 }).update({ n: 0 })), reads(db, 30)]);
    for (const link of proxy.links) link.cut();
    expect(await all).toEqual(['OutcomeUnknown', range(30)]);
    expect(await read(db, 200)).toBe(200);
  });

  test('that is silent holds up only its first read', async () => {
    const proxy = await proxyTo(target.url);
    const db = await warm({ url: proxy.url, max: 2 });
    const [link] = proxy.links;
    link.silence();
    const fates = range(10).map((id) => fate(read(db, id)));
    for (const each of fates.slice(2)) expect(await each).toBe('resolved');
    link.cut();
    expect(await Promise.all(fates)).toEqual(Array(10).fill('resolved'));
  });

  test('ends a read that is terminated three times, and not its neighbours', async () => {
    const db = await warm();
    const all = Promise.all([fate(db.query(sql`select pg_sleep(60)`).all()), reads(db, 5)]);
    for (let round = 0; round < 3; round++) {
      const [pid] = await vi.waitUntil(
        () => waitingFor('PgSleep').then((pids) => pids.length > 0 && pids),
        15_000,
      );
      await admin.run(`select pg_terminate_backend(${pid})`);
      await eventually(() => waitingFor('PgSleep')).not.toContain(pid);
    }
    expect(await all).toEqual(['OutcomeUnknown', range(5)]);
  });

  test('by close fails its reads, which first get closeTimeout to finish', async () => {
    const patient = await warm({ closeTimeout: 20_000 });
    expect((await Promise.all([reads(patient, 50), patient.close()]))[0]).toEqual(range(50));
    const db = await warm();
    await closeGate();
    const fates = [db.from('gate').all(), read(db, 1)].map(fate);
    await db.close();
    expect(await Promise.all(fates)).toEqual(['OutcomeUnknown', 'ConnectionError']);
    await eventually(() => waitingFor('relation')).toEqual([]);
  });
});

describe('with the statement cache', () => {
  const onServer = (db) => db.from('pg_prepared_statements').unprepared().pluck('name');

  test('a statement is parsed once, and a Parse that fails leaves nothing', async () => {
    const db = (await warm()).use(statementCache({ prepareAfter: 1 }));
    const missing = () =>
      Promise.all(
        range(5).map(() =>
          db
            .from('later')
            .get('n')
            .catch(({ code }) => code),
        ),
      );
    expect(await Promise.all([missing(), reads(db, 100)])).toEqual([Array(5).fill('42P01'), range(100)]);
    expect(db.statementCache.hits).toBeGreaterThan(50);
    expect(await onServer(db)).toHaveLength(1);
    await admin.run('create table later as select 1 as n');
    expect(await missing()).toEqual(Array(5).fill(1));
  });

  test('statements that are evicted under way leave the server', async () => {
    const db = (await warm()).use(statementCache({ prepareAfter: 1, maxSize: 3 }));
    const numbers = range(200).map((n) => (n * n) % 23);
    expect(await Promise.all(numbers.map((n) => db.query(sql.raw(`select ${n}`)).get()))).toEqual(numbers);
    expect((await onServer(db)).length).toBeLessThanOrEqual(3);
  });

  test('reads under way survive changed columns, and statements that are gone', async () => {
    const db = (await warm()).use(statementCache({ prepareAfter: 1 }));
    const rows = () =>
      Promise.all(range(40).map((id) => db.query(sql`select * from items where id = ${id}`).first()));
    await rows();
    let blocked;
    await admin.transaction(async () => {
      await admin.run('alter table items alter n type text, add more integer');
      blocked = rows();
      // Long enough for the reads behind the first to be moved.
      await sleep(200);
    });
    const expected = range(40).map((id) => ({ id, n: String(id), more: null }));
    expect([await blocked, await rows()]).toEqual([expected, expected]);
    await db.run('deallocate all');
    expect(await rows()).toEqual(expected);
  });
});
