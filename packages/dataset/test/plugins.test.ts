import { Rollback, UnsupportedError } from '@relset/dataset';
import {
  afterTransaction,
  asLaterPart,
  describeQuery,
  queryOf,
  runningLike,
  settingOf,
  withFollowing,
  withMethods,
  withQuery,
  withReader,
  withRowsMapper,
  withSetting,
} from '@relset/dataset/plugin';
import { col, delay, exists, sql } from '@relset/sql-ast';
import { revise, toCondition, transform, withScope } from '@relset/sql-ast/plugin';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, artists, music } from './music.js';

const KEY = Symbol('test');
const plugin = (name, parts, more = {}) => ({ name, setup: () => parts, ...more });

eachDatabase('plugin seams', (target) => {
  test("a plugin's choice passes to followers and theirs, unless they have made their own", async () => {
    const db = await music(target);
    const limiting = (dataset, count) => withFollowing(dataset, KEY, (follower) => follower.limit(count));
    const leader = limiting(db.from(artists), 2);
    const child = runningLike(db.from(albums), leader);
    const others = [
      runningLike(limiting(db.from(albums), 1), leader),
      runningLike(db.from(albums), withFollowing(leader, KEY, undefined)),
    ];
    const all = [leader, child, runningLike(db.from(albums), child), ...others];
    expect(await Promise.all(all.map((dataset) => dataset.count()))).toEqual([3, 2, 2, 5, 5]);
  });

  test('requests inside asLaterPart have a part, and keep their transaction', async () => {
    const parts = [];
    const db = (await music(target)).use(
      plugin('parts', { execute: (request, next) => (parts.push(request.part), next(request)) }),
    );
    const count = () => db.from(albums).count();
    await db.withRollback(async () => {
      await db.from(albums).where({ id: 1 }).delete();
      expect(await asLaterPart(db, () => db.withServer('primary', () => db.transaction(count)))).toBe(4);
    });
    await asLaterPart(db, () => db.outsideTransaction(count));
    await count();
    expect(parts).toEqual([undefined, 1, 1, undefined]);
  });

  test('use gives a new database that shares transactions with the old', async () => {
    const db = await music(target);
    const richer = db.use(
      plugin('extras', {
        database: {
          albums() {
            return this.from(albums);
          },
        },
        dataset: {
          hits() {
            return this.where({ sold: 30 });
          },
        },
      }),
    );
    expect([db.albums, db.from(albums).hits]).toEqual([undefined, undefined]);
    await db.transaction(async () => {
      expect(await richer.albums().order('id').hits().delete()).toBe(2);
      throw new Rollback();
    });
    expect(await richer.albums().count()).toBe(5);
  });

  test('a taken name, a second use and the wrong database fail at use', async () => {
    const first = plugin('first', { dataset: { hits() {} } });
    const db = target.connect().use(first);
    expect(() => db.use(plugin('second', { dataset: { hits() {} } }))).toThrow(/second cannot add "hits"/);
    expect(() => db.use(plugin('second', { database: { from() {} } }))).toThrow(/"from"/);
    expect(() => db.use(first)).toThrow(/already in use/);
    expect(() =>
      db.use(plugin('other', {}, { dialects: [target.kind === 'sqlite' ? 'postgres' : 'sqlite'] })),
    ).toThrow(UnsupportedError);
    expect(() => db.use(() => first)).toThrow(/Call it first/);
  });

  test('a rewrite sees every table of the statement, wherever it stands', async () => {
    const hidden = toCondition(col('sold').lt(30));
    const db = (await music(target)).use(
      plugin('hide', {
        rewrite: (statement, next) =>
          next(
            transform(statement, (node, descend) =>
              node.kind === 'table' && node.name === 'albums' ? withScope(node, KEY, hidden) : descend(node),
            ),
          ),
      }),
    );
    const [ds, on] = [db.from(albums), albums.artistId.eq(artists.id)];
    expect(await ds.where({ id: 1 }).or({ id: 2 }).pluck('id')).toEqual([1]);
    expect(await db.from(artists).leftJoin(albums, on).order('id').pluck('title')).toEqual([
      'Dawn',
      'Fern',
      null,
    ]);
    expect(await ds.rightJoin(artists, on).order(artists.id).pluck('title')).toEqual(['Dawn', 'Fern', null]);
    if (target.kind !== 'mysql') expect(await db.from(artists).fullJoin(albums, on).count()).toBe(4);
    expect(
      await db
        .from(artists)
        .where(exists(ds.where({ sold: 30 })))
        .count(),
    ).toBe(0);
    expect(
      await db
        .from(artists)
        .where({ id: delay(() => ds.where({ sold: 30 }).select('artistId')) })
        .count(),
    ).toBe(0);
    expect(await db.with('all', ds.union(ds)).count()).toBe(3);
    expect(await db.query(sql`select count(*) from ${albums}`).get()).toBe(3);
    expect(await ds.everyRow().delete()).toBe(3);
  });

  test('execute hooks nest in the order of use, and shared ones see the older database too', async () => {
    const calls = [];
    const hook = (name) => (request, next) => (
      calls.push(`${name} ${request.settings.get(KEY) ?? '-'}`),
      next(request)
    );
    const plain = await music(target);
    const db = plain
      .use(plugin('a', { execute: hook('a'), executeShared: hook('shared') }))
      .use(plugin('b', { execute: hook('b') }));
    const noted = withSetting(db.from(albums), KEY, 'x').limit(1);
    const rows = noted.all();
    expect(calls.splice(0)).toEqual(['a x', 'b x', 'shared x']);
    expect([await rows, settingOf(noted, KEY)]).toMatchObject([[{ title: 'Dawn' }], 'x']);
    await plain.from(albums).count();
    expect(calls).toEqual(['shared -']);
  });

  test('readers and a mapper shape whole rows, and leave single values alone', async () => {
    const db = await music(target);
    const reader = (query) => ({
      query: revise(query, { pinned: [...query.pinned, toCondition({ artistId: 1 })] }),
      beforeMap: (rows) => rows.map((row) => ({ ...row, title: row.title.toUpperCase() })),
      afterMap: async (results) => results.forEach((result) => result.push('done')),
    });
    const ds = withRowsMapper(withReader(db.from(albums), KEY, reader), (rows) =>
      rows.map((row) => [row.title]),
    ).order('id');
    expect(await ds.all()).toEqual([
      ['DAWN', 'done'],
      ['DUSK', 'done'],
    ]);
    expect((await ds.page({ size: 1 })).rows).toEqual([await ds.first()]);
    expect((await ds.stream().next()).value).toEqual(['DAWN', 'done']);
    expect((await ds.toMap('sold')).get(30)).toEqual(['DUSK', 'done']);
    expect(await ds.get('title')).toBe('Dawn');
  });

  test('pinned conditions and added methods survive every call', async () => {
    const all = (await music(target)).from(albums);
    const owned = withMethods(
      withQuery(all, revise(queryOf(all), { pinned: [toCondition({ artistId: 1 })] })),
      {
        ids() {
          return this.order('id').pluck('id');
        },
      },
      'A test',
    );
    expect(await owned.where({ id: 1 }).or({ id: 3 }).ids()).toEqual([1]);
    expect(await owned.where({ id: 1 }).invert().ids()).toEqual([2]);
    expect(await owned.unfiltered().ids()).toEqual([1, 2]);
  });

  test('afterTransaction hears of each outcome, before the callbacks of users', async () => {
    const db = await music(target);
    const calls = [];
    const listen = (name) => afterTransaction(db, (outcome) => calls.push(`${name} ${outcome}`));
    expect(listen('outside')).toBe(false);
    await db.transaction(async () => {
      db.afterCommit(() => calls.push('user'));
      listen('a');
      await db.transaction(() => (listen('b'), listen('c'), Promise.reject(new Rollback())));
    });
    expect(calls).toEqual(['c rolledBack', 'b rolledBack', 'a committed', 'user']);
  });

  test('describeQuery gives the types of a table without a definition', async () => {
    const ds = (await music(target)).from('albums').select('title', 'price');
    expect(await describeQuery(ds, queryOf(ds))).toMatchObject([
      { name: 'title', type: { family: 'text' } },
      { name: 'price', type: { family: 'decimal' } },
    ]);
  });
});
