import { UnsupportedError } from '@relset/dataset';
import { alias, caseWhen, col, count, cube, gt, rollup, rowNumber, sql, sum } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { beforeEach, expect, test } from 'vitest';
import { albums, artists, music } from './music.js';

eachDatabase('queries', (target) => {
  let db, ds;
  const on = artists.id.eq(albums.artistId);
  beforeEach(async () => {
    db = await music(target);
    ds = db.from(albums);
  });

  const LACKS = {
    postgres: [],
    sqlite: [
      'LATERAL',
      'ROLLUP',
      'CUBE',
      'DISTINCT ON',
      'row locks',
      'EXPLAIN ANALYZE',
      'INTERSECT ALL',
      'EXCEPT ALL',
    ],
    mysql: [
      'CUBE',
      'DISTINCT ON',
      'FULL JOIN',
      'MATERIALIZED',
      'FOR NO KEY UPDATE',
      'FOR KEY SHARE',
      'a subquery of the changed table',
    ],
  }[target.kind];

  /** Runs where the database has the feature, and is refused by name elsewhere. */
  async function ifSupported(feature, run, expected) {
    if (!LACKS.includes(feature)) return expect(await run()).toEqual(expected);
    const error = await run().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UnsupportedError);
    expect(error.message).toMatch(new RegExp(`^${target.kind} does not support ${feature}`, 'i'));
  }

  test('select takes names, expressions, objects and tables', async () => {
    const one = ds.where({ id: 1 });
    expect(
      await one.select('artistId', albums.price, albums.sold.times(2).as('twice'), { name: 'title' }).first(),
    ).toEqual({ artistId: 1, price: '7.50', twice: 20, name: 'Dawn' });
    expect(await one.selectAppend({ hit: albums.sold.gt(5) }).first()).toMatchObject({
      id: 1,
      artistId: 1,
      hit: true,
    });
    expect(await one.join(artists, on).select(artists, 'title').first()).toEqual({
      id: 1,
      name: 'Ada',
      mentorId: null,
      title: 'Dawn',
    });
    expect(await db.select({ n: sql`${1} + 1` }).first()).toEqual({ n: 2 });
  });

  test('two columns of one name throw', async () => {
    expect(() => ds.join(artists, on).select(albums.id, artists.id)).toThrow(/"id" is selected twice/);
    expect(() => ds.join(artists, on).selectAppend(artists)).toThrow(/"id" is selected twice/);
    await expect(db.query(sql`select 1 as a, 2 as a`).all()).rejects.toThrow(/two columns named "a"/);
  });

  test('every kind of join', async () => {
    const pairs = async (joined) => (await joined.pluck('title', 'name')).map(String).sort();
    const inner = ['Dawn,Ada', 'Dusk,Ada', 'Echo,Bo', 'Fern,Bo'];
    expect(await pairs(ds.join(artists, { id: albums.artistId }))).toEqual(inner);
    expect(await pairs(ds.leftJoin(artists, on))).toEqual([...inner, 'Gale,']);
    expect(await pairs(ds.rightJoin(artists, on))).toEqual([',Cy', ...inner]);
    await ifSupported('FULL JOIN', () => pairs(ds.fullJoin(artists, on)), [',Cy', ...inner, 'Gale,']);
    expect(await ds.crossJoin(artists).count()).toBe(15);
    expect(
      await db
        .from('albums')
        .join('artists', { id: col('albums', 'artist_id') })
        .count(),
    ).toBe(4);
    expect(() => ds.join(artists)).toThrow(/needs a condition/);
    expect(() => ds.join(artists, {})).toThrow(/needs a condition/);
  });

  test('a self-join needs an alias', async () => {
    const mentor = alias(artists, 'mentor');
    const rows = db
      .from(artists)
      .join(mentor, mentor.id.eq(artists.mentorId))
      .select('name', { mentor: mentor.name });
    expect(await rows.order('id').all()).toEqual([
      { name: 'Bo', mentor: 'Ada' },
      { name: 'Cy', mentor: 'Bo' },
    ]);
    await expect(db.from(artists).join(artists, true).all()).rejects.toThrow(/in this query twice/);
  });

  test('USING, with a subquery and with tables without definitions', async () => {
    const totals = ds
      .group('artistId')
      .select('artistId', { total: sum(albums.sold) })
      .as('totals');
    expect(
      await ds
        .join(totals, { using: ['artistId'] })
        .order('id')
        .pluck('total'),
    ).toEqual([40, 40, 35, 35]);
    expect(
      await db
        .from('albums')
        .join('artists', { using: ['id'] })
        .order('id')
        .pluck('name'),
    ).toEqual(['Ada', 'Bo', 'Cy']);
    await ifSupported(
      'FULL JOIN',
      () =>
        db
          .from(artists)
          .fullJoin(albums, { using: ['id'] })
          .order('id')
          .pluck('id'),
      [1, 2, 3, 4, 5],
    );
  });

  test('a computed term of a group or of DISTINCT can be filtered and sorted by', async () => {
    const next = albums.artistId.plus(1);
    const groups = ds.select({ next, n: count() }).group(next);
    expect(await groups.order(next.asc({ nulls: 'last' })).pluck('next')).toEqual([2, 3, null]);
    for (const least of [2, 1])
      expect(await groups.having(next.gt(least)).having(sum(next).gt(3)).count()).toBe(3 - least);
    expect(
      await ds
        .select({ next })
        .distinct()
        .order(next.desc({ nulls: 'first' }))
        .pluck(),
    ).toEqual([null, 3, 2]);
  });

  test('an insert may read its own table', async () => {
    const sold = ds.where({ id: 2 }).select('sold');
    expect(await ds.returning('sold').insert({ title: 'Hum', sold })).toEqual({ sold: 30 });
    await ifSupported(
      'a subquery of the changed table',
      () => ds.onConflict({ update: { sold } }).returning('sold').insert({ id: 1, title: 'Hum' }),
      { sold: 30 },
    );
  });

  test('LATERAL', async () => {
    const best = ds
      .where({ artistId: artists.id })
      .order(albums.sold.desc())
      .limit(1)
      .as('best', { lateral: true });
    await ifSupported('LATERAL', () => db.from(artists).leftJoin(best, true).order('id').pluck(best.title), [
      'Dusk',
      'Echo',
      null,
    ]);
  });

  test('group and having, also by a selected expression', async () => {
    const grouped = ds
      .select('artistId', { n: count() })
      .group('artistId')
      .having({ n: gt(1) });
    expect(await grouped.order('artistId').all()).toEqual([
      { artistId: 1, n: 2 },
      { artistId: 2, n: 2 },
    ]);
    expect(await grouped.invert().all()).toEqual([{ artistId: null, n: 1 }]);
    const size = () => caseWhen([[albums.sold.gt(9), 'big']], 'small');
    const expected = [
      { size: 'big', n: 3 },
      { size: 'small', n: 2 },
    ];
    expect(await ds.select({ size: size(), n: count() }).group('size').order('size').all()).toEqual(expected);
    expect(await ds.select({ size: size(), n: count() }).group(size()).order(size()).all()).toEqual(expected);
  });

  test('ROLLUP and CUBE', async () => {
    const totals = ds
      .exclude({ artistId: null })
      .select({ total: sum(albums.sold) })
      .order('total');
    await ifSupported('ROLLUP', () => totals.group(rollup('artistId')).pluck(), [35, 40, 75]);
    await ifSupported('CUBE', () => totals.group(cube('artistId', 'sold')).count(), 10);
  });

  test('distinct, and DISTINCT ON', async () => {
    expect(await ds.select('sold').distinct().order('sold').pluck()).toEqual([0, 5, 10, 30]);
    expect(await ds.distinct().order('sold').pluck('sold')).toEqual([0, 5, 10, 30]);
    await ifSupported(
      'DISTINCT ON',
      () => ds.distinct('artistId').order('artistId', albums.sold.desc()).pluck('title'),
      ['Dusk', 'Echo', 'Gale'],
    );
  });

  test('order, reverse, limit and offset', async () => {
    const byPrice = ds.order(albums.price.asc({ nulls: 'first' }));
    expect(await byPrice.pluck('id')).toEqual([3, 4, 5, 1, 2]);
    expect(await byPrice.reverse().pluck('id')).toEqual([2, 1, 5, 4, 3]);
    expect(await ds.order(albums.sold.desc()).orderAppend(col('id').desc()).limit(2).pluck('id')).toEqual([
      3, 2,
    ]);
    expect(await byPrice.offset(3).pluck('id')).toEqual([1, 2]);
    expect(await byPrice.limit(1).offset(1).unlimited().unordered().count()).toBe(5);
    expect(await ds.limit(0).all()).toEqual([]);
    expect(await ds.limit(0).first()).toBeNull();
    for (const bad of [-1, NaN, 1.5, '2', undefined]) expect(() => ds.limit(bad)).toThrow(/whole number/);
    expect(() => ds.reverse()).toThrow(/needs an order/);
  });

  test('union, intersect and except, with clauses inside and outside', async () => {
    const [top, cheap] = [ds.order(albums.sold.desc(), 'id').limit(2), ds.where({ artistId: 2 })];
    expect(await top.union(cheap).order('id').pluck('id')).toEqual([2, 3, 4]);
    expect(await top.union(cheap, { all: true }).where(albums.artistId.eq(2)).count()).toBe(3);
    expect(await top.intersect(cheap).all()).toEqual([
      { id: 3, artistId: 2, title: 'Echo', sold: 30, price: null },
    ]);
    expect(await top.union(cheap).except(top).pluck('price')).toEqual(['0.10']);
  });

  test('a compound pairs columns by name', async () => {
    const rows = ds
      .where({ id: 1 })
      .select('id', 'sold')
      .union(ds.where({ id: 4 }).select('sold', 'id'));
    expect(await rows.order('id').all()).toEqual([
      { id: 1, sold: 10 },
      { id: 4, sold: 5 },
    ]);
    expect(() => ds.select('id').union(ds)).toThrow(/same number of columns/);
  });

  test('fromSelf, with a window inside', async () => {
    const place = rowNumber().over({ partition: ['artistId'], order: [albums.sold.desc()] });
    expect(
      await ds.selectAppend({ place }).fromSelf().where({ place: 2 }).order(albums.id).pluck(albums.artistId),
    ).toEqual([1, 2]);
    let deep = db.from('albums');
    for (let i = 0; i < 12; i++) deep = deep.limit(4).fromSelf();
    expect(await deep.count()).toBe(4);
  });

  test('common table expressions', async () => {
    const hits = ds.where({ sold: 30 });
    expect(await db.with('hits', hits).order('id').pluck('artistId', 'price')).toEqual([
      [1, '10.00'],
      [2, null],
    ]);
    const named = hits.as('hits');
    const joined = db.from(artists).with(named, { materialized: true }).join(named, { artistId: artists.id });
    const titles = (query) => query.order('id').pluck('title');
    await ifSupported('MATERIALIZED', async () => [joined.toSql().text, await titles(joined)], [
      expect.stringMatching(/^with "hits" as materialized .* join "hits" on/),
      ['Dusk', 'Echo'],
    ]);
    expect(await titles(db.from(artists).with(named).join(named, { artistId: artists.id }))).toEqual([
      'Dusk',
      'Echo',
    ]);
    expect(await db.from('hits').with('hits', hits).count()).toBe(2);
    expect(
      await ds
        .with('hits', hits)
        .where({ id: db.from('hits').select('id') })
        .delete(),
    ).toBe(2);
  });

  test('a recursive CTE, which ends on a cycle without all', async () => {
    const line = (options) =>
      db.withRecursive(
        'line',
        db.from(artists).where({ name: 'Cy' }),
        (found) => db.from(artists).join(found, { mentorId: artists.id }),
        options,
      );
    expect(await line().order('id').pluck('name', 'mentorId')).toEqual([
      ['Ada', null],
      ['Bo', 1],
      ['Cy', 2],
    ]);
    await db.from(artists).where({ id: 1 }).update({ mentorId: 3 });
    expect(await line({ all: false }).count()).toBe(3);
    const numbers = db.withRecursive('n', db.values([{ i: 1 }]), (n) =>
      db
        .from(n)
        .where(n.i.lt(4))
        .select({ i: n.i.plus(1) }),
    );
    expect(await numbers.pluck('i')).toEqual([1, 2, 3, 4]);
  });

  test('values keep their types, and need a row', async () => {
    const rows = [
      {
        n: 1,
        big: 2n ** 60n,
        text: '007',
        yes: true,
        at: new Date(5),
        doc: { a: [1] },
        bytes: Buffer.from([0, 255]),
      },
      { n: 2.5, big: 1n, text: null, yes: false, at: null, doc: [2], bytes: null },
    ];
    expect(await db.values(rows).all()).toStrictEqual(rows);
    expect(await db.values(rows).where({ yes: false }).pluck('n')).toEqual([2.5]);
    expect(
      await ds.join(db.values([{ id: 2, tag: 'b' }]).as('tags'), { using: ['id'] }).pluck('title', 'tag'),
    ).toEqual([['Dusk', 'b']]);
    expect(() => db.values([])).toThrow(/at least one row/);
    expect(() => db.values([{ a: 1 }, { b: 1 }])).toThrow(/"a" is undefined/);
  });

  test('your own SQL is a dataset, also when it writes', async () => {
    expect(await db.query(sql`select ${1} as n`).all()).toEqual([{ n: 1 }]);
    const own = db.query(sql`select ${albums.title}, sold from ${albums} where sold > ${5}; `);
    expect(await own.where({ sold: 30 }).order('title').pluck('title')).toEqual(['Dusk', 'Echo']);
    if (target.kind !== 'mysql')
      expect(await db.query(sql`insert into artists (name) values (${'Di'}) returning id`).first()).toEqual({
        id: 4,
      });
    expect(await db.run(sql`update albums set sold = ${1} where artist_id = ${1}`)).toBe(2);
    expect(() => db.query('select 1')).toThrow(/sql``/);
  });

  test('row locks wait, fail at once or skip', async () => {
    if (target.kind === 'sqlite') return ifSupported('row locks', () => ds.forUpdate().all());
    await db.transaction(async () => {
      await ds.where({ artistId: 1 }).forUpdate().all();
      await db.outsideTransaction(async () => {
        expect(await ds.order('id').forShare({ skipLocked: true }).pluck('id')).toEqual([3, 4, 5]);
        expect(
          await ds
            .join(artists, on)
            .forUpdate({ of: [artists], nowait: true })
            .count(),
        ).toBe(4);
        await ifSupported(
          'FOR NO KEY UPDATE',
          () =>
            ds
              .join(artists, on)
              .forNoKeyUpdate({ of: [artists], nowait: true })
              .count(),
          4,
        );
        await expect(ds.forShare({ nowait: true }).all()).rejects.toMatchObject({ name: 'LockTimeout' });
        const name = target.kind === 'mysql' ? 'UnsupportedError' : 'LockTimeout';
        await expect(ds.forKeyShare({ nowait: true }).all()).rejects.toMatchObject({ name });
      });
    });
  });

  test('explain with analyze runs the query', async () => {
    const ran = async () => /actual .*rows=5(\.00)? /.test(await ds.explain({ analyze: true }));
    await ifSupported('EXPLAIN ANALYZE', ran, true);
  });

  test('explain gives the plan', async () => {
    expect(await ds.where({ title: 'x' }).explain()).toMatch(/scan (on )?albums/i);
  });
});
