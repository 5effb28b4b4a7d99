import { setTimeout as sleep } from 'node:timers/promises';
import {
  LockTimeout,
  StatementTimeout,
  TransactionAborted,
  UniqueViolation,
  type Database,
} from '@relset/dataset';
import { pgExtensions } from '@relset/pg-extensions';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { sql, UnsupportedError, UsageError } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { pgliteAt, pgliteTarget } from '@relset/testing/pglite';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';

const target = pgliteTarget();
let db: Database;

beforeEach(async () => {
  db = target.connect();
  await db.run('create table marks (n integer primary key)');
});

const marks = async () => (await db.from('marks').order('n').all()).map(({ n }) => n);
const mark = (n: number, on = db) => on.from('marks').insert({ n });
const series = (last: number) => db.query(sql`select generate_series(1, ${last}::integer) as n`);

describe('beside a server', () => {
  const server = postgresTarget();

  test('values and errors are those of adapter-pg, whatever the parsers and the time zones', async () => {
    const instance = pgliteAt(target.url);
    const { parsers } = instance;
    instance.parsers = new Proxy({}, { get: () => () => 'spoiled' });
    vi.stubEnv('TZ', 'Asia/Kathmandu');
    onTestFinished(() => void ((instance.parsers = parsers), vi.unstubAllEnvs()));
    await instance.exec("set timezone = 'America/St_Johns'");

    const query = sql`select 9007199254740993 as big, 1.10::numeric(20, 5) as exact, 0.1::float8 + 0.2 as inexact,
      timestamptz '2031-03-09 14:30:00.123456Z' as instant, timestamp '0044-03-15 12:00 BC' as old,
      date '2031-03-09' as day, '{"n": 1.5, "a": [null]}'::jsonb as doc, array[[1, null], [3, 4]] as grid,
      ${Buffer.from([0, 255])}::bytea as bytes, ${'\uFEFFa😀'}::text as text, interval '1 day' as span`;
    const real = server.connect();
    expect(await db.query(query).all()).toStrictEqual(await real.query(query).all());

    await real.run('create table marks (n integer primary key)');
    const [here, there] = await Promise.all(
      [db, real].map((each) => mark(1, each).then(() => mark(1, each).catch((error: unknown) => error))),
    );
    expect(here).toBeInstanceOf(UniqueViolation);
    const { message, code, table, constraint, sql: text } = there as UniqueViolation;
    expect(here).toMatchObject({ message, code, table, constraint, sql: text });
  });
});

describe('one connection', () => {
  test('transactions of two adapters queue, and nothing slips into one that rolls back', async () => {
    const other = target.connect();
    const failing = db.transaction(async () => {
      await mark(1);
      await sleep(30);
      throw new Error('undone');
    });
    await Promise.allSettled([failing, mark(2), mark(3, other), other.transaction(() => mark(4, other))]);
    expect(await marks()).toEqual([2, 3, 4]);
  });

  test('a wait that can never end fails, and says why', async () => {
    const [hasty, other] = [1, 2].map(() => target.connect({}, { waitTimeout: 50 })) as [Database, Database];
    const stuck = [
      () => hasty.transaction(() => hasty.outsideTransaction(() => mark(1, hasty))),
      () => hasty.transaction(() => mark(2, other)),
      () => pgliteAt(target.url).transaction(() => mark(3, hasty)),
    ];
    for (const work of stuck) {
      await expect(work()).rejects.toSatisfy(
        (error) => error instanceof LockTimeout && error.message.includes('PGlite has one connection'),
      );
    }
    await mark(4, hasty);
    expect(await marks()).toEqual([4]);
  });

  test("the owner's transactions and ours keep apart, also one begun with plain SQL", async () => {
    const instance = pgliteAt(target.url);
    await instance.exec('begin; insert into marks values (1)');
    const ours = mark(2);
    await sleep(30);
    await instance.exec('rollback');
    await ours;

    let theirs: Promise<unknown> | undefined;
    const failing = db.transaction(async () => {
      await mark(3);
      theirs = instance.query('insert into marks values (4)');
      await sleep(30);
      throw new Error('undone');
    });
    await expect(failing).rejects.toThrow('undone');
    await theirs;
    expect(await marks()).toEqual([2, 4]);
  });

  test.each([
    ['another adapter', () => mark(1, target.connect())],
    ['the owner', () => pgliteAt(target.url).exec('insert into marks values (1)')],
  ])('a stream makes way for %s', async (_, write) => {
    let sum = 0;
    for await (const { n } of series(3000).stream()) {
      if (n === 1) await write();
      sum += n as number;
    }
    expect([sum, await marks()]).toEqual([4_501_500, [1]]);
  });

  test('closing frees a given instance from an open stream, and leaves it open', async () => {
    await series(5000).stream()[Symbol.asyncIterator]().next();
    await db.close();
    expect((await pgliteAt(target.url).query('select 1 as n')).rows).toEqual([{ n: 1 }]);
  });

  test.each(['copy marks from stdin', 'copy marks to stdout'])('a bare "%s" is refused', async (text) => {
    await expect(db.run(text)).rejects.toThrow(UsageError);
    await expect(db.query(sql.raw(text)).all()).rejects.toThrow(UsageError);
    expect(await marks()).toEqual([]);
  });
});

describe('limits', () => {
  const SLOW = 'insert into marks select 1 from pg_sleep(0.2)';

  test('a write whose signal aborts while it runs is undone', async () => {
    const signal = AbortSignal.timeout(100);
    await expect(db.query(sql.raw(SLOW)).signal(signal).all()).rejects.toSatisfy((e) => e === signal.reason);
    expect(await marks()).toEqual([]);
  });

  test('a late script is undone, also one that would commit', async () => {
    const adapter = target.adapter();
    for (const text of [`insert into marks values (2); ${SLOW}`, `begin; ${SLOW}; commit`]) {
      const query = { text, values: [], shape: null, script: true, timeout: 100 };
      await expect(adapter.query(query)).rejects.toThrow(StatementTimeout);
    }
    await adapter.close();
    expect(await marks()).toEqual([]);
  });

  test('a timeout fails the transaction around it, as on a server', async () => {
    const work = db.transaction(async () => {
      await expect(db.query(sql.raw(SLOW)).timeout(100).all()).rejects.toThrow(StatementTimeout);
      await mark(2);
    });
    await expect(work).rejects.toThrow(TransactionAborted);
    expect(await marks()).toEqual([]);
  });

  test('a statement that is read in batches counts all of its rows', async () => {
    const adapter = target.adapter();
    const text = 'insert into marks select generate_series(1, 2500) returning n';
    expect((await adapter.query({ text, values: [], shape: null, timeout: 20_000 })).count).toBe(2500);
    await adapter.close();
  });
});

describe('plugins', () => {
  test('COPY loads all or nothing, and gives the rows back', async () => {
    const pg = db.use(pgExtensions());
    expect(await pg.copyRows('marks', [{ n: 1 }, { n: 2 }])).toBe(2);
    await expect(pg.copyFrom('marks', ['3\n', '1\n'])).rejects.toThrow(UniqueViolation);
    expect(Buffer.concat(await pg.copyTo('marks').toArray()).toString()).toBe('1\n2\n');
  });

  test('the source of a COPY may read the same database', async () => {
    const pg = db.use(pgExtensions());
    expect(await pg.copyFrom('marks', pg.copyTo(db.values([{ n: 4 }, { n: 5 }])))).toBe(2);
    expect(await db.from('marks').order('n').pluck('n')).toEqual([4, 5]);
  });

  test("a listener hears what commits, beside the owner's, and its handler may query", async () => {
    const pg = db.use(pgExtensions());
    const owners: string[] = [];
    const unlisten = await pgliteAt(target.url).listen('news', (payload) => owners.push(payload));
    const listener = await pg.listen('news', ({ payload }) => mark(Number(payload)));
    await pg
      .transaction(() => pg.notify('news', '1').then(() => Promise.reject(new Error())))
      .catch(() => {});
    await pg.transaction(() => pg.notify('news', '2'));
    await vi.waitFor(async () => expect(await marks()).toEqual([2]));
    await listener.close();
    await pg.notify('news', '3');
    await unlisten();
    expect([owners, await marks()]).toEqual([['2', '3'], [2]]);
  });

  test('what PGlite lacks is refused by name', async () => {
    expect(() => db.use(statementCache())).toThrow(UnsupportedError);
    expect(() => db.use(statementCache())).toThrow('PGlite does not support the plugin statementCache');
    expect(
      await db
        .use(statementCache({ enabled: false }))
        .from('marks')
        .all(),
    ).toEqual([]);
    await expect(db.use(pgExtensions()).prepareTransaction('id', () => mark(1))).rejects.toThrow(
      'prepared transactions are disabled',
    );
    expect(await marks()).toEqual([]);
  });
});
