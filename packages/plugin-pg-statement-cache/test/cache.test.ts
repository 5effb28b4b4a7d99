import { sqlite } from '@relset/adapter-sqlite';
import { connect, UnsupportedError, UsageError } from '@relset/dataset';
import { statementCache, type StatementCacheOptions } from '@relset/plugin-pg-statement-cache';
import { sql, t, table } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { expect, test } from 'vitest';
import { ITEMS, items, onServer, shape, times } from './support.js';

const target = postgresTarget();
const tasks = table('tasks', { id: t.integer(), urgent: t.boolean(), owner: t.integer().nullable() });

async function setUp(options?: StatementCacheOptions, max = 1) {
  const plain = target.connect({}, { max });
  await plain.run(ITEMS);
  const texts = async () => (await onServer(plain)).map((statement) => statement.text);
  return { plain, db: plain.use(statementCache(options)), texts };
}

test.each([
  [undefined, 2],
  [1, 1],
  [4, 4],
])('with prepareAfter %s, execution %i prepares and later ones reuse', async (prepareAfter, due) => {
  const { plain, db } = await setUp({ prepareAfter });
  const find = (id: number) => db.from(items).where({ id });
  await times(due - 1, () => find(1).all());
  expect(await onServer(plain)).toEqual([]);
  expect([await find(1).all(), await find(2).all(), await find(9).all()]).toEqual([
    [{ id: 1, name: 'a' }],
    [{ id: 2, name: 'b' }],
    [],
  ]);
  const [first, ...others] = await onServer(plain);
  const { name, text, runs } = first!;
  expect([text, runs, others]).toEqual([find(1).toSql().text, 3, []]);
  expect([...db.statementCache]).toEqual([
    { name, text, prepared: true, executions: due + 2, hits: 2, lastSeen: expect.closeTo(Date.now(), -5) },
  ]);
  const { size, hits, misses } = db.statementCache;
  expect({ size, hits, misses }).toEqual({ size: 1, hits: 2, misses: due });
});

test('writes and hand-written queries are prepared, and scripts, DDL and streams are not', async () => {
  const { db, texts } = await setUp({ prepareAfter: 1 });
  await times(3, async (n) => {
    await db.query(sql`create table if not exists other ()`).all();
    await db.run('select 1; select 2');
    for await (const row of db.from(items).where({ id: 1 }).stream()) expect(row.name).toBe('a');
    await db.transaction(async () => {
      const { id } = await db.from(items).insert({ name: 'new' });
      expect(
        await db
          .from(items)
          .where({ id })
          .update({ name: `n${n}` }),
      ).toBe(1);
      const tidy = sql`/* tidy */ delete from items where name = ${`n${n}`} returning id`;
      expect(await db.query(tidy).all()).toEqual([{ id }]);
    });
  });
  expect((await texts()).map((text) => text.split(' ')[0])).toEqual(['/*', 'insert', 'update']);
});

test('each connection counts and prepares for itself, and one that ends takes its statements along', async () => {
  const { plain, db } = await setUp({}, 2);
  await db.withConnection(async () => {
    await times(2, () => shape(db, 1));
    await db.outsideTransaction(() => shape(db, 1));
    expect([...db.statementCache].map((statement) => statement.prepared)).toEqual([true, false]);
    expect(await db.outsideTransaction(() => onServer(plain))).toEqual([]);
  });
  await db.close();
  await expect.poll(() => db.statementCache.size).toBe(0);
});

test('statements do not pile up, and an evicted one still works', async () => {
  const { db, texts } = await setUp({ maxSize: 10 });
  const held = new Set<number>();
  await times(500, async (n) => {
    expect([await shape(db, n), await shape(db, n)]).toEqual([n, n]);
    if (n % 7 === 6) held.add((await texts()).length);
  });
  expect([...held].sort((a, b) => a - b)).toEqual([6, 7, 8, 9, 10]);
  expect(await texts()).toEqual([...db.statementCache].map((statement) => statement.text).sort());
  expect(await texts()).not.toContain('select 0 as n');
  await times(3, async () => expect(await shape(db, 0)).toBe(0));
});

test('lists of any length share one statement', async () => {
  const { plain, db } = await setUp();
  await times(500, async (n) => {
    const id = Array.from({ length: n + 1 }, (_, i) => i + 1);
    expect(await db.from(items).where({ id }).count()).toBe(Math.min(n + 1, 3));
  });
  expect(await onServer(plain)).toMatchObject([{ runs: 499 }]);
});

test('a burst of one-off queries does not push out a hot one', async () => {
  const { plain, db } = await setUp({ maxSize: 10, minSize: 8 });
  await times(1000, () => shape(db, -1));
  await times(30, (n) => shape(db, n));
  expect(await onServer(plain)).toMatchObject([{ text: 'select -1 as n', runs: 999 }]);
});

test('a sorter chooses who goes: the lowest first, down to minSize', async () => {
  const sorter: StatementCacheOptions['sorter'] = (now, { text, lastSeen }) =>
    now >= lastSeen ? -Number(text[7]) : NaN;
  const { db, texts } = await setUp({ maxSize: 5, minSize: 2, prepareAfter: 1, sorter });
  for (const n of [3, 1, 5, 2, 4, 9]) await shape(db, n);
  expect(await texts()).toEqual([1, 2, 9].map((n) => `select ${n} as n`));
});

test("clear deallocates its own statements on every connection, and nobody else's", async () => {
  const { plain, db } = await setUp({ prepareAfter: 1 }, 2);
  const held = async () => (await onServer(plain)).map((statement) => statement.name);
  await db.transaction(async () => {
    await db.run('prepare theirs as select 1');
    await Promise.all([shape(db, 1), db.outsideTransaction(() => shape(db, 2))]);
    expect(db.statementCache.size).toBe(2);
    await db.statementCache.clear();
    expect([db.statementCache.size, await held(), await db.outsideTransaction(held)]).toEqual([
      0,
      ['theirs'],
      [],
    ]);
    expect(await shape(db, 1)).toBe(1);
  });
});

test('evictions inside a transaction that fails still reach the server', async () => {
  const { db, texts } = await setUp({ maxSize: 2, minSize: 0, prepareAfter: 1 });
  await times(2, (n) => shape(db, n));
  await expect(db.transaction(() => db.from('missing').all())).rejects.toThrow('does not exist');
  expect(await texts()).toEqual([]);
});

test('a statement that fails to prepare is not taken for prepared', async () => {
  const { db, texts } = await setUp();
  await times(3, () => expect(db.from('later').all()).rejects.toMatchObject({ code: '42P01' }));
  expect([await texts(), db.statementCache.hits]).toEqual([[], 0]);
  expect([...db.statementCache]).toMatchObject([{ prepared: false, executions: 3 }]);
  await db.run('create table later as select 1 as n');
  expect(await db.from('later').all()).toEqual([{ n: 1 }]);
  expect(await texts()).toHaveLength(1);
});

test('unprepared datasets and the switch keep names off the server', async () => {
  const { plain, db, texts } = await setUp();
  const off = plain.use(statementCache({ enabled: false }));
  await times(3, async () => {
    expect(await db.from(items).unprepared().where({ id: 1 }).pluck('name')).toEqual(['a']);
    expect(await db.from(items).unprepared().where({ id: 1 }).update({ name: 'a' })).toBe(1);
    expect(await off.from(items).unprepared().count()).toBe(await off.from(items).count());
  });
  expect([await texts(), db.statementCache.size, off.statementCache.size]).toEqual([[], 0, 0]);
});

test.each([
  ['urgent is true', 'force_generic_plan', { urgent: true }],
  ['urgent', 'force_generic_plan', tasks.urgent.eq(true)],
  ['owner is null', 'force_generic_plan', { owner: null }],
  ['owner = 1', 'auto', { owner: 1 }],
])('an index on the rows where %s is used on every run (%s)', async (predicate, mode, filter) => {
  const { db } = await setUp();
  await db.run(`create table tasks as select id, id % 10000 = 0 as urgent, nullif(least(id % 10000, 2), 0) as owner
      from generate_series(1, 200000) id;
    create index few on tasks (id) where ${predicate}; analyze tasks; set plan_cache_mode = ${mode}`);
  await db.transaction(async () => {
    await times(10, async () => expect(await db.from(tasks).where(filter).all()).toHaveLength(20));
    expect(await db.query(sql`select pg_stat_get_xact_numscans('few'::regclass) as n`).get('n')).toBe(10);
  });
  expect(db.statementCache.hits).toBe(8);
});

test('bad options, a bad sorter and SQLite are refused', async () => {
  expect(() => statementCache({ maxsize: 1 } as never)).toThrow('Did you mean "maxSize"');
  for (const options of [
    { maxSize: 0 },
    { prepareAfter: 0 },
    { maxSize: 4, minSize: 4 },
    { sorter: 1 },
    { enabled: 'no' },
  ]) {
    expect(() => statementCache(options as never)).toThrow(UsageError);
  }
  expect(() => connect(sqlite()).use(statementCache())).toThrow(UnsupportedError);
  const { db } = await setUp({ maxSize: 1, sorter: () => NaN });
  await shape(db, 1);
  await expect(shape(db, 2)).rejects.toThrow('sorter must return a number');
});
