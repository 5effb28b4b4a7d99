import { schema } from '@relset/schema';
import { gt, sql, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { albums, artists, music } from './music.js';

eachDatabase('updateMany', (target) => {
  let db, ds;
  const stored = () => db.query(sql`select * from albums order by id`).all();
  beforeEach(async () => {
    db = await music(target);
    ds = db.from(albums);
  });

  test('it does what a loop of updates does', async () => {
    const values = fc.record(
      {
        title: fc.constantFrom('', 'NULL', 'a"\\{,}', '12'),
        sold: fc.constantFrom(0, 7, undefined, albums.sold.plus(1)),
        price: fc.constantFrom(null, '1.005', '3'),
        artistId: fc.constantFrom(null, 3),
      },
      { requiredKeys: ['title'] },
    );
    const lists = fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 7 }), values), {
      selector: ([id]) => id,
    });
    const datasets = [ds, ds.where({ sold: gt(5) }), ds.join(artists, { id: albums.artistId })];
    const outcome = (work) => db.withRollback(async () => [await work(), await stored()]);
    await fc.assert(
      fc.asyncProperty(lists, fc.constantFrom(...datasets), async (rows, dataset) => {
        const looped = await outcome(async () => {
          let count = 0;
          for (const [id, changes] of rows) count += await dataset.where({ id }).update(changes);
          return count;
        });
        expect(
          await outcome(() => dataset.updateMany(rows.map(([id, changes]) => ({ id, ...changes })))),
        ).toEqual(looped);
      }),
      { seed: 17, numRuns: 40 },
    );
  });

  test('another key finds the rows, also without a definition, and RETURNING gives them', async () => {
    expect(
      await ds.updateMany(
        [
          { artistId: 1, sold: 1 },
          { artistId: 2, sold: 2 },
        ],
        { key: 'artistId' },
      ),
    ).toBe(4);
    const rows = [
      { artist_id: 1, title: 'Dusk', price: '2.5' },
      { artist_id: 2, title: 'Dusk', price: '3.5' },
    ];
    expect(
      await db
        .from('albums')
        .returning('id')
        .updateMany(rows, { key: ['artist_id', 'title'] }),
    ).toEqual([{ id: 2 }]);
    expect(await ds.order('id').limit(3).pluck('sold', 'price')).toEqual([
      [1, '7.50'],
      [1, '2.50'],
      [2, null],
    ]);
  });

  test('bad input is named, and nothing is written', async () => {
    const before = await stored();
    const good = { id: 1, sold: 1 };
    for (const [row, message] of [
      [{ sold: 2 }, /Row 2 .* its key "id"/],
      [{ id: null, sold: 2 }, /Row 2 .* its key "id"/],
      [{ id: 2 }, /Row 2 .* nothing to set/],
      [{ id: 1, title: 'x' }, /Rows 1 and 2 .* same id/],
      [{ id: 2, slod: 2 }, /Did you mean "sold"/],
      [{ id: 2, sold: 'many' }, /"sold"/],
      [{ id: 'two', sold: 2 }, /"id"/],
      [{ id: 2, title: null }, /title/],
      [null, /takes a row/],
    ])
      await expect(ds.updateMany([good, row])).rejects.toThrow(message);
    await expect(ds.limit(1).updateMany([good])).rejects.toThrow(/limit/);
    await expect(db.from('albums').updateMany([good])).rejects.toThrow(/key: 'id'/);
    expect(await stored()).toEqual(before);
  });

  test('every type serves as a key and as a value', async () => {
    const types = {
      uuid: [t.uuid(), ['00000000-0000-4000-8000-00000000000a', '00000000-0000-4000-8000-00000000000b']],
      epoch: [t.timestamp().storedAs('epoch-seconds'), [new Date(1000), new Date(2000)]],
      iso: [t.timestamp().storedAs('iso'), [new Date(1000), new Date(2001)]],
      enum: [t.enum(['a', 'b']), ['a', 'b']],
      bigint: [t.bigint(), [2n ** 60n, 2n ** 60n + 1n]],
      text: [t.text(), ['a', 'b']],
      alike: [t.text(), ['a', 'A']],
      timestamp: [t.timestamp(), [new Date(1000), new Date(2001)]],
      date: [t.date(), ['2031-03-09', '2031-03-10']],
      decimal: [t.decimal({ precision: 6, scale: 2 }), ['1.50', '2.00']],
      boolean: [t.boolean(), [true, false]],
      bytes: [t.bytes(), [Buffer.from([0, 1]), Buffer.from([2])]],
      json: [t.json(), [{ a: [1] }, 'text']],
      array: [t.array(t.integer()), [[1, 2], [3]]],
    };
    for (const [name, [type, [a, b]]] of Object.entries(types)) {
      const pairs = table(`of_${name}`, { id: t.id(), key: type, value: type });
      await db.use(schema()).createTable(pairs);
      await db.from(pairs).insertMany([
        { key: a, value: a },
        { key: b, value: b },
      ]);
      expect(
        await db.from(pairs).updateMany(
          [
            { key: a, value: b },
            { key: b, value: a },
          ],
          { key: 'key' },
        ),
        name,
      ).toBe(2);
      expect(await db.from(pairs).order('id').pluck('value'), name).toEqual([b, a]);
    }
  });

  test("keys find the spellings and the types of other programs' columns", async () => {
    const [a, b] = ['abcdef00-0000-4000-8000-00000000000a', 'abcdef00-0000-4000-8000-00000000000b'];
    if (target.kind === 'postgres') await db.run(`create type mood as enum ('up', 'down')`);
    await db.run(`create table visits (${target.kind === 'mysql' ? "id char(36) primary key, at timestamp, mood enum('up', 'down')" : 'id uuid primary key, at timestamp, mood mood'});
      insert into visits values ('${a.toUpperCase()}', '2031-03-09T10:00:00', 'up'), ('${b}', '2031-03-09 11:00:00', 'up')`);
    const visits = db.from(
      table('visits', { id: t.uuid().primaryKey(), at: t.timestamp({ zone: false }), mood: t.text() }),
    );
    expect(
      await visits.updateMany([
        { id: a, mood: 'down' },
        { id: b, mood: 'up' },
      ]),
    ).toBe(2);
    expect(await visits.order('id').pluck('mood')).toEqual(['down', 'up']);
    const byTime = ['up', 'down'].map((mood, i) => ({ at: new Date(Date.UTC(2031, 2, 9, 10 + i)), mood }));
    expect(await visits.updateMany(byTime, { key: 'at' })).toBe(2);
    expect(await visits.order('id').pluck('mood')).toEqual(['up', 'down']);
  });

  test('40,000 rows take few statements, and one failure undoes them all', async () => {
    const rows = Array.from({ length: 40_000 }, (_, i) => ({ id: i + 10, title: `t${i}` }));
    await ds.insertMany(rows);
    const changes = rows.map(({ id }) => (id % 2 ? { id, sold: id } : { id, title: `u${id}` }));
    await expect(ds.updateMany([...changes, { id: 1, artistId: 99 }])).rejects.toThrow(/foreign key/i);
    expect(await ds.where({ id: gt(9) }).sum('sold')).toBe(0);
    target.log.length = 0;
    expect(await ds.updateMany(changes)).toBe(40_000);
    expect(target.log.length).toBeLessThan(60);
    expect(await ds.where(sql`sold = id or title = concat('u', id)`).count()).toBe(40_000);
  });
});
