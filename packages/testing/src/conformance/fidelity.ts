import { jsonNull, sql, sum, t, table, ValueError } from '@relset/sql-ast';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { Target } from '../targets/target.js';
import { tableSql } from './table-sql.js';

const BIG = 2n ** 53n + 1n;

export function fidelityTests(target: Target): void {
  const create = async (source: Parameters<typeof tableSql>[1]): Promise<ReturnType<Target['connect']>> => {
    const db = target.connect();
    await db.run(tableSql(target.kind, source));
    return db;
  };

  test.each([
    ['UTC', 0],
    ['Asia/Tokyo', -540],
    ['America/Denver', 420],
  ])('dates and zoneless timestamps do not move under %s', async (zone, offset) => {
    vi.stubEnv('TZ', zone);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(new Date('2031-01-01T00:00:00Z').getTimezoneOffset()).toBe(offset);

    const zoneless = t.timestamp({ zone: false });
    const days = table('days', {
      day: t.date(),
      at: zoneless,
      days: t.array(t.date()),
      ats: t.array(zoneless),
    });
    const db = await create(days);
    // The clocks of Denver skip this hour.
    const at = new Date('2031-03-09T02:30:00Z');
    const row = { day: '2031-03-09', at, days: ['2031-03-09'], ats: [at] };
    expect(await db.from(days).insert(row)).toStrictEqual(row);
    expect(await db.from('days').where({ at }).all()).toStrictEqual([row]);
    expect(
      await db.query(sql`select cast(day as text) as day, cast(at as text) as at from days`).all(),
    ).toEqual([{ day: '2031-03-09', at: '2031-03-09 02:30:00' }]);
  });

  test('the type of the column picks the codec, never the shape of the value', async () => {
    const docs = table('docs', {
      id: t.integer(),
      doc: t.json().nullable(),
      note: t.text(),
      list: t.array(t.integer()),
    });
    const db = await create(docs);
    const rest = { note: '[9]', list: [4, 5] };
    await db.from(docs).insertMany([
      { id: 1, doc: jsonNull, ...rest },
      { id: 2, doc: null, ...rest },
    ]);
    await db.from('docs').insert({ id: 3, doc: '42', ...rest });
    await db.from('docs').insert({ id: 4, doc: [4, 5], ...rest });
    const rows = [null, null, '42', [4, 5]].map((doc, index) => ({ id: index + 1, doc, ...rest }));
    expect(await db.from(docs).order('id').all()).toStrictEqual(rows);
    expect(await db.from('docs').order('id').all()).toStrictEqual(rows);
    expect(await db.from(docs).where({ doc: null }).pluck('id')).toEqual([2]);
    expect(await db.from(docs).where(docs.doc.eq(jsonNull)).pluck('id')).toEqual([1]);
  });

  test('the driver neither changes nor refuses ordinary values', async () => {
    const db = target.connect();
    await db.run('create table plain (note text, big bigint, done boolean)');
    const row = { note: '58', big: BIG, done: true };
    expect(await db.from('plain').insert({ note: 58, big: BIG, done: true })).toStrictEqual(row);
    await db.run(sql`insert into plain values (${58}, ${BIG}, ${true})`);
    expect(await db.from('plain').all()).toStrictEqual([row, row]);
  });

  test('timestamps from a default and from a Date are in one order', async () => {
    const db = target.connect();
    const type = target.kind === 'postgres' ? 'timestamptz' : 'timestamp';
    await db.run(`create table events (id integer, at ${type} default current_timestamp)`);
    const events = db.from(table('events', { id: t.integer(), at: t.timestamp().nullable() }));
    const { at } = await events.insert({ id: 2 });
    expect(Math.abs(at!.getTime() - Date.now())).toBeLessThan(60_000);
    for (const [id, shift] of [
      [0, -3_600_000],
      [1, -1],
      [3, 1],
      [4, 3_600_000],
    ] as const) {
      await events.insert({ id, at: new Date(at!.getTime() + shift) });
    }
    expect(await events.order('at').pluck('id')).toEqual([0, 1, 2, 3, 4]);
  });

  test('an integer past 2^53 is never rounded, also after small ones have been read', async () => {
    const db = target.connect();
    await db.run('create table counts (n bigint); insert into counts values (1)');
    const counts = db.from(table('counts', { n: t.integer() }));
    expect([await counts.pluck('n'), await db.from('counts').all()]).toEqual([[1], [{ n: 1 }]]);
    await db.run(`update counts set n = ${BIG}`);
    await expect(counts.pluck('n')).rejects.toThrow(ValueError);
    expect(await db.from('counts').all()).toEqual([{ n: BIG }]);
    expect(await db.query(sql`select -n as m from counts`).all()).toEqual([{ m: -BIG }]);
  });

  test('decimals are rounded to their scale, and their sums have no float noise', async () => {
    const prices = table('prices', { fixed: t.decimal({ precision: 8, scale: 2 }), free: t.decimal() });
    const db = await create(prices);
    await db.from(prices).insertMany([
      { fixed: '0.1', free: '0.1' },
      { fixed: '1.005', free: '0.2' },
    ]);
    expect(await db.from(prices).order('fixed').pluck('fixed')).toEqual(['0.10', '1.01']);
    expect(
      await db
        .from(prices)
        .select({ fixed: sum(prices.fixed), free: sum(prices.free) })
        .all(),
    ).toEqual([{ fixed: '1.11', free: '0.3' }]);
  });

  test('bytes may be a view into any Uint8Array, and come back as a Buffer', async () => {
    const files = table('files', { content: t.bytes() });
    const db = await create(files);
    const content = new Uint8Array([1, 2, 3, 4]).subarray(1, 3);
    expect(await db.from(files).insert({ content })).toStrictEqual({ content: Buffer.from([2, 3]) });
  });
}
