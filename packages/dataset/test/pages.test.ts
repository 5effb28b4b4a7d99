import { col, count, rowNumber, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { albums, artists, music } from './music.js';

async function everyPage(dataset, size) {
  const rows = [];
  let after = null;
  do {
    const page = await dataset.page({ size, after });
    expect(page.rows.length === size || page.next === null).toBe(true);
    rows.push(...page.rows);
    after = page.next;
  } while (after !== null);
  return rows;
}

eachDatabase('pages', (target) => {
  test('mixed directions, NULLs and microseconds neither repeat nor skip a row', async () => {
    const db = target.connect();
    const events = table('events', {
      id: t.integer().primaryKey(),
      n: t.real().nullable(),
      big: t.bigint().nullable(),
      tag: t.text().nullable(),
      at: t.timestamp().nullable(),
      ok: t.boolean(),
      raw: t.bytes(),
    });
    await db.run(
      `create table events (id integer primary key, n double precision, big bigint, tag text, at timestamp, ok boolean, raw ${target.kind === 'postgres' ? 'bytea' : 'blob'})`,
    );
    await db.from(events).insertMany(
      Array.from({ length: 24 }, (_, id) => ({
        id,
        n: [null, 0.1 + 0.2, 0.3, 2][id % 4],
        big: [2n ** 60n, 2n ** 60n + 1n, null][id % 3],
        tag: [null, '', '10', '9', 'é'][id % 5],
        at: id % 7 ? `2031-03-09T10:00:00.00000${id % 7}Z` : null,
        ok: id % 2 === 0,
        raw: Buffer.from([id % 3]),
      })),
    );
    const term = fc.tuple(
      fc.constantFrom('n', 'big', 'tag', 'at', 'ok', 'raw'),
      fc.constantFrom('asc', 'desc'),
      fc.constantFrom(undefined, 'first', 'last'),
    );
    const property = fc.asyncProperty(
      fc.array(term, { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 2, max: 8 }),
      async (terms, size) => {
        const ordered = db
          .from(events)
          .order(...terms.map(([name, way, nulls]) => events[name][way]({ nulls })));
        expect(await everyPage(ordered, size)).toStrictEqual(await ordered.orderAppend('id').all());
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 50 });
  });

  test('grouped, distinct, windowed, joined and undefined datasets page too', async () => {
    const db = await music(target);
    const ds = db.from(albums);
    for (const dataset of [
      ds.select('title').order('id'),
      ds.select('sold', { n: count() }).group('sold').order(col('n').desc(), 'sold'),
      ds.select('sold').distinct().order('sold'),
      ds.select({ place: rowNumber().over({ order: ['title'] }) }).order('title'),
      ds.leftJoin(artists, artists.id.eq(albums.artistId)).order(artists.name, 'id'),
      db.from('albums').order('sold', 'id'),
    ]) {
      expect(await everyPage(dataset, 2)).toEqual(await dataset.all());
    }
  });

  test('an order with ties, a limit and a wrong cursor are errors', async () => {
    const db = await music(target);
    const ds = db.from(albums);
    await expect(everyPage(db.from('albums').order('sold'), 4)).rejects.toThrow(/unique column/);
    await expect(db.from('albums').page({ size: 1 })).rejects.toThrow(/needs an order/);
    await expect(ds.limit(3).page({ size: 1 })).rejects.toThrow(/sets the limit/);
    const { next } = await ds.order('sold').page({ size: 1 });
    await expect(ds.order('title').page({ size: 1, after: next })).rejects.toThrow(/another order/);
    for (const after of ['', 'abc', 5, next.slice(0, -3)]) {
      await expect(ds.page({ size: 1, after })).rejects.toMatchObject({
        name: 'ValueError',
        message: expect.stringContaining('not a page cursor'),
      });
    }
  });

  test('a stored cursor of format 1 still opens', async () => {
    const ds = (await music(target)).from(albums).order(albums.sold.desc());
    const after = {
      postgres: 'WzEsIllyQjB3WnVDIixbIjMwIiwiMiJdXQ',
      sqlite: 'WzEsIllyQjB3WnVDIixbWyJuIiwiMzAiXSxbIm4iLCIyIl1dXQ',
      mysql: 'WzEsIllyQjB3WnVDIixbWyJuIiwiMzAiXSxbIm4iLCIyIl1dXQ',
    }[target.kind];
    expect((await ds.page({ size: 2, after })).rows.map((row) => row.title)).toEqual(['Echo', 'Dawn']);
  });

  test('numbered pages have a total', async () => {
    const ds = (await music(target)).from(albums).select('id');
    expect(await ds.offsetPage({ page: 2, size: 2 })).toEqual({
      rows: [{ id: 3 }, { id: 4 }],
      total: 5,
      pages: 3,
    });
    expect(await ds.offsetPage({ page: 3, size: 2 })).toEqual({ rows: [{ id: 5 }], total: 5, pages: 3 });
    expect(await ds.offsetPage({ page: 9, size: 2 })).toEqual({ rows: [], total: 5, pages: 3 });
    await expect(ds.offsetPage({ page: 0, size: 2 })).rejects.toThrow(/1 or more/);
  });
});
