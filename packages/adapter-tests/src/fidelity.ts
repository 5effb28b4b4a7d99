import { connect } from '@relset/dataset';
import { jsonNull, sql, sum, t, table, ValueError } from '@relset/sql-ast';
import { expect, onTestFinished, vi } from 'vitest';
import type { Declare } from './harness.js';

const BIG = 2n ** 53n + 1n;
/** The clocks of Denver skip this hour. */
const SKIPPED_HOUR = new Date('2031-03-09T02:30:00Z');
const ZONES = { UTC: 0, 'Asia/Tokyo': -540, 'America/Denver': 420 };

function moveTo(zone: string, offset: number): void {
  vi.stubEnv('TZ', zone);
  onTestFinished(() => void vi.unstubAllEnvs());
  const advice = "A worker thread cannot change its time zone. Use Vitest's pool 'forks'";
  expect(new Date('2031-01-01T00:00:00Z').getTimezoneOffset(), advice).toBe(offset);
}

export function fidelityTests(test: Declare): void {
  const zoneless = t.timestamp({ zone: false });

  for (const [zone, offset] of Object.entries(ZONES)) {
    test(`dates and zoneless timestamps do not move under ${zone}`, async (h) => {
      moveTo(zone, offset);
      const days = table('days', { id: t.integer().primaryKey(), day: t.date(), at: zoneless });
      const db = await h.connect(days);
      const row = { id: 1, day: '2031-03-09', at: SKIPPED_HOUR };
      expect(await db.from(days).insert(row)).toStrictEqual(row);
      expect(await db.from('days').where({ at: row.at }).all()).toStrictEqual([row]);
      const asWritten = sql`select id from days where day = '2031-03-09' and at = '2031-03-09 02:30:00'`;
      expect(await db.query(asWritten).all()).toEqual([{ id: 1 }]);
    });

    test(
      `arrays of dates and zoneless timestamps do not move under ${zone}`,
      async (h) => {
        moveTo(zone, offset);
        const lists = table('lists', { days: t.array(t.date()), ats: t.array(zoneless) });
        const db = await h.connect(lists);
        const rows = [{ days: ['2031-03-09'], ats: [SKIPPED_HOUR] }];
        await db.from(lists).insertMany(rows);
        expect([await db.from(lists).all(), await db.from('lists').all()]).toStrictEqual([rows, rows]);
      },
      ['arrays', 'arrays without a definition'],
    );
  }

  test('the type of the column picks the codec, never the shape of the value', async (h) => {
    const docs = table('docs', { id: t.integer(), doc: t.json().nullable(), note: t.text() });
    const db = await h.connect(docs);
    const rest = { note: '[9]' };
    await db.from(docs).insertMany([
      { id: 1, doc: jsonNull, ...rest },
      { id: 2, doc: null, ...rest },
    ]);
    await db.from('docs').insertMany([{ id: 3, doc: '42', ...rest }]);
    await db.from('docs').insertMany([{ id: 4, doc: [4, 5], ...rest }]);
    const rows = [null, null, '42', [4, 5]].map((doc, index) => ({ id: index + 1, doc, ...rest }));
    expect(await db.from(docs).order('id').all()).toStrictEqual(rows);
    expect(await db.from('docs').order('id').all()).toStrictEqual(rows);
    expect(await db.from(docs).where({ doc: null }).pluck('id')).toEqual([2]);
    expect(await db.from(docs).where(docs.doc.eq(jsonNull)).pluck('id')).toEqual([1]);
  });

  test('the driver neither changes nor refuses ordinary values', async (h) => {
    const db = connect(await h.adapter('create table plain (note text, big bigint, done boolean)'));
    const row = { note: '58', big: BIG, done: true };
    await db.from('plain').insertMany([{ note: 58, big: BIG, done: true }]);
    await db.run(sql`insert into plain values (${58}, ${BIG}, ${true})`);
    expect(await db.from('plain').all()).toStrictEqual([row, row]);
  });

  test(
    'text is not cut at a NUL',
    async (h) => {
      const notes = table('notes', { note: t.text() });
      const db = await h.connect(notes);
      await db.from(notes).insertMany([{ note: 'a\0b' }, { note: 'a' }]);
      expect(await db.from(notes).where({ note: 'a\0b' }).pluck('note')).toEqual(['a\0b']);
    },
    ['NUL in text'],
  );

  test('timestamps from a default and from a Date are in one order', async (h) => {
    const columns = `id integer, at ${h.typeName(t.timestamp())} default (current_timestamp)`;
    const db = connect(await h.adapter(`create table events (${columns})`));
    const events = db.from(table('events', { id: t.integer().primaryKey(), at: t.timestamp().nullable() }));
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

  test('an integer past 2^53 is never rounded, also after small ones have been read', async (h) => {
    const db = connect(await h.adapter('create table counts (n bigint); insert into counts values (1)'));
    const counts = db.from(table('counts', { n: t.integer() }));
    expect([await counts.pluck('n'), await db.from('counts').all()]).toEqual([[1], [{ n: 1 }]]);
    await db.run(`update counts set n = ${BIG}`);
    await expect(counts.pluck('n')).rejects.toThrow(ValueError);
    expect(await db.from('counts').all()).toEqual([{ n: BIG }]);
    expect(await db.query(sql`select -n as m from counts`).all()).toEqual([{ m: -BIG }]);
  });

  test(
    'decimals are rounded to their scale, and their sums have no float noise',
    async (h) => {
      const prices = table('prices', { fixed: t.decimal({ precision: 8, scale: 2 }), free: t.decimal() });
      const db = await h.connect(prices);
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
    },
    ['decimals without a scale'],
  );

  test('bytes may be a view into any Uint8Array, and come back as a Buffer', async (h) => {
    const files = table('files', { id: t.integer().primaryKey(), content: t.bytes() });
    const db = await h.connect(files);
    const content = new Uint8Array([1, 2, 3, 4]).subarray(1, 3);
    expect(await db.from(files).insert({ id: 1, content })).toStrictEqual({
      id: 1,
      content: Buffer.from([2, 3]),
    });
  });

  test('empty bytes are not NULL, however they were made', async (h) => {
    const files = table('files', { content: t.bytes().nullable() });
    const db = await h.connect(files);
    const empties = [
      new Uint8Array(new ArrayBuffer(0)),
      new TextEncoder().encode(''),
      Buffer.from([1]).subarray(1),
    ];
    for (const content of empties) await db.from(files).insertMany([{ content }]);
    const read = await db.from(files).pluck('content');
    expect(read).toStrictEqual(empties.map(() => Buffer.alloc(0)));
    expect(await db.from(files).where({ content: read[0]! }).count()).toBe(empties.length);
  });
}
