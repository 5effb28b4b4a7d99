import { NotFound } from '@relset/dataset';
import { count, fn, gt, sql, sum } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { beforeEach, expect, test } from 'vitest';
import { albums, artists, music } from './music.js';

eachDatabase('actions', (target) => {
  let db, ds;
  beforeEach(async () => {
    db = await music(target);
    ds = db.from(albums).order('id');
  });

  test('first, firstOrThrow and get', async () => {
    expect(await ds.offset(1).first()).toEqual({
      id: 2,
      artistId: 1,
      title: 'Dusk',
      sold: 30,
      price: '10.00',
    });
    expect(await ds.where({ id: 9 }).first()).toBeNull();
    await expect(ds.where({ id: 9 }).firstOrThrow()).rejects.toThrow(NotFound);
    expect(await ds.get('price')).toBe('7.50');
    expect(await ds.get(albums.sold.plus(1))).toBe(11);
    expect(await ds.select('title').get()).toBe('Dawn');
    expect(await ds.where({ id: 9 }).get('title')).toBeNull();
    await expect(ds.get()).rejects.toThrow(/needs a column/);
    await expect(db.query(sql`select 1 as one`).get('on')).rejects.toThrow(/Did you mean "one"/);
  });

  test('toMap and groupMap, of rows and of values', async () => {
    const two = ds.limit(2);
    expect(await two.toMap('title', 'sold')).toEqual(
      new Map([
        ['Dawn', 10],
        ['Dusk', 30],
      ]),
    );
    expect([...(await two.toMap('id')).values()]).toEqual(await two.all());
    expect(await two.select('title').toMap('id')).toEqual(
      new Map([
        [1, { title: 'Dawn' }],
        [2, { title: 'Dusk' }],
      ]),
    );
    expect(await ds.groupMap('artistId', 'id')).toEqual(
      new Map([
        [1, [1, 2]],
        [2, [3, 4]],
        [null, [5]],
      ]),
    );
    expect((await db.from('albums').groupMap('sold')).get(0)).toEqual([
      { id: 5, artist_id: null, title: 'Gale', sold: 0, price: '0.20' },
    ]);
    await expect(ds.toMap('sold')).rejects.toThrow(/Use groupMap/);
    const days = db.values([1, 1, 2].map((n, id) => ({ id, at: new Date(n) })));
    expect([...(await days.groupMap('at', 'id')).values()]).toEqual([[0, 1], [2]]);
  });

  test('aggregates keep the type of their column, and are null for no rows', async () => {
    expect(
      await Promise.all([ds.count(), ds.count('price'), ds.sum('sold'), ds.avg('sold'), ds.min('title')]),
    ).toEqual([5, 4, 75, 15, 'Dawn']);
    expect(await ds.where({ id: [4, 5] }).sum('price')).toBe('0.30');
    expect(await ds.max('price')).toBe('10.00');
    expect(Number(await ds.avg('price'))).toBe(4.45);
    expect(await ds.where({ id: 9 }).sum('sold')).toBeNull();
    const loose = db.from('albums');
    expect([await loose.sum('sold'), await loose.avg('sold'), await loose.sum('price')]).toEqual([
      75,
      15,
      '17.80',
    ]);
  });

  test('count, sum and isEmpty agree with all on every form of dataset', async () => {
    const grouped = db
      .from(albums)
      .group('artistId')
      .select({ sold: sum(albums.sold) });
    const forms = [
      ds.limit(2),
      ds.offset(3),
      ds.offset(9),
      ds.limit(0),
      ds.order(albums.sold.desc()).limit(3),
      ds
        .select({ sold: albums.sold.times(2) })
        .order(sql`1`)
        .limit(2),
      ds.select('sold').distinct().unordered(),
      ds.select('artistId', 'sold').distinct().order('sold').limit(4),
      ds.distinct(),
      grouped,
      grouped.having(count().gt(1)),
      grouped.having(count().gt(5)),
      db.from(albums).where({ id: 9 }).select({ sold: count() }),
      db
        .from(albums)
        .where({ id: 9 })
        .select({ sold: sql`count(*)` }),
      db.from(albums).select({ sold: fn('max', albums.sold) }),
      ds.select('sold').union(ds.select('sold').limit(2), { all: true }),
      ds.leftJoin(artists, artists.id.eq(albums.artistId)).where({ sold: gt(5) }),
      db.query(sql`select sold from albums order by sold desc limit 2 -- the best`),
      db.query(sql`select sold from albums where false`),
      db.values([{ sold: 1 }, { sold: 1 }]),
      db.from('albums').limit(3),
    ];
    for (const form of forms) {
      const rows = await form.all();
      const total = rows.length === 0 ? null : rows.reduce((all, row) => all + row.sold, 0);
      expect([await form.count(), await form.sum('sold'), await form.isEmpty()], form.toSql().text).toEqual([
        rows.length,
        total,
        rows.length === 0,
      ]);
    }
    expect(await db.from(albums).group('artistId').count()).toBe(3);
  });

  test('isEmpty sees a row of NULLs, and selects only a constant', async () => {
    for (const nulls of [
      ds.where({ id: 3 }).select('price'),
      db.query(sql`select null as a`),
      db.values([{ a: null }]),
    ]) {
      expect(await nulls.isEmpty()).toBe(false);
      expect(target.log.at(-1).text).toMatch(/^select 1 .*limit 1$/s);
    }
  });
});
