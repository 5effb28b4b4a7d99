import { associations, manyToMany, manyToOne, oneToMany, oneToOne } from '@relset/associations';
import { UnsupportedError } from '@relset/dataset';
import { model } from '@relset/model';
import { count, placeholder, rank, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, ids, music, tracks, withTables } from './support/music.js';

const threads = table('threads', { id: t.id() });
const replies = table('replies', { id: t.id(), threadId: t.integer().references(() => threads.id) });
const pins = table('pins', {
  threadId: t.integer().references(() => threads.id),
  replyId: t.integer().references(() => replies.id),
});

eachDatabase('a limit on an association', (target) => {
  async function forum(strategy) {
    const db = await withTables(target, threads, replies, pins);
    await db.from(threads).insertMany([{ id: 1 }, { id: 2 }, { id: 3 }]);
    const rows = [1, 1, 1, 1, 1, 2].map((threadId, i) => ({ id: i + 1, threadId }));
    await db.from(replies).insertMany(rows);
    await db.from(pins).insertMany(rows.map(({ id, threadId }) => ({ threadId, replyId: id })));
    const sent = [];
    const counting = db.use({
      name: 'counting',
      setup: () => ({
        execute: (request, next) => next(request).then((result) => (sent.push(result.rows.length), result)),
      }),
    });
    class Reply extends model(counting, replies) {}
    class Thread extends model(counting, threads).use(associations()) {
      get associations() {
        return {
          newest: oneToMany(Reply, { order: [replies.id.desc()], limit: 2, strategy }),
          older: oneToMany(Reply, { copy: 'newest', offset: 1 }),
          pinned: manyToMany(Reply, { copy: 'newest', through: pins }),
          last: oneToOne(Reply, { copy: 'newest' }),
        };
      }
    }
    return { Thread, sent };
  }

  test('applies to each owner, in the database', async () => {
    const { Thread, sent } = await forum();
    const all = await Thread.query()
      .order('id')
      .eager({ newest: true, older: true, pinned: true, last: true })
      .all();
    expect(all.map((thread) => ids(thread.newest))).toEqual([[5, 4], [6], []]);
    expect(all.map((thread) => ids(thread.older))).toEqual([[4, 3], [], []]);
    expect(all.map((thread) => ids(thread.pinned))).toEqual([[5, 4], [6], []]);
    expect(all.map((thread) => thread.last?.id)).toEqual([5, 6, undefined]);
    expect(sent.toSorted()).toEqual([2, 2, 3, 3, 3]);
  });

  const strategies = {
    window: /row_number/,
    unionAll: /union all/,
    correlated: /["`]id["`] in \(select .* limit 1\)/,
  };
  if (target.kind === 'postgres') Object.assign(strategies, { distinctOn: /distinct on/ });
  if (target.kind !== 'sqlite') Object.assign(strategies, { lateral: /join lateral/ });
  test.each(Object.entries(strategies))('is written as the strategy %s says', async (strategy, text) => {
    const { Thread, sent } = await forum(strategy);
    await Thread.query().eager({ last: true }).all();
    expect(target.log.at(-1).text).toMatch(text);
    expect(sent).toEqual([3, 2]);
    const elsewhere = strategy === 'unionAll' ? /row_number/ : text;
    expect(Thread.query().eagerGraph({ last: true }).toSql().text).toMatch(elsewhere);
    expect(
      Thread.query()
        .whereRelated('last', (ds) => ds.where({ id: 1 }))
        .toSql().text,
    ).toMatch(elsewhere);
  });

  test('is applied to all rows by the strategy memory', async () => {
    const { Thread, sent } = await forum('memory');
    expect(
      (await Thread.query().order('id').eager({ older: true }).all()).map((thread) => ids(thread.older)),
    ).toEqual([[4, 3], [], []]);
    expect(sent).toEqual([3, 6]);
  });

  if (target.kind !== 'postgres') {
    test.each(target.kind === 'sqlite' ? ['lateral', 'distinctOn'] : ['distinctOn'])(
      'is refused by the strategy %s, which the database lacks',
      async (strategy) => {
        const { Thread } = await forum(strategy);
        await expect(Thread.query().eager({ last: true }).all()).rejects.toThrow(UnsupportedError);
      },
    );
  }

  test('may be a placeholder of a prepared query', async () => {
    const { Artist } = await music(target);
    for (const way of ['eager', 'eagerGraph']) {
      const query = Artist.query().order('id');
      const run = query[way]({ byTitle: (ds) => ds.offset(1).limit(placeholder('n')) }).prepare();
      expect((await run({ n: 1 })).map((artist) => ids(artist.byTitle))).toEqual([[3], [], []]);
      expect((await run({ n: 2 })).map((artist) => ids(artist.byTitle))).toEqual([[3, 1], [], []]);
    }
  });

  if (target.kind === 'postgres') {
    test.each(['window', 'unionAll', 'distinctOn', 'correlated', 'lateral'])(
      'goes with row locks and DISTINCT ON by the strategy %s',
      async (strategy) => {
        const { Thread } = await forum(strategy);
        const query = Thread.query().order('id');
        const oddAndEven = (ds) => ds.distinct(replies.id.mod(2)).order(replies.id.mod(2), replies.id.desc());
        for (const way of ['eager', 'eagerGraph']) {
          const locking = query.forUpdate();
          const locked = await locking[way]({ newest: (ds) => ds.forUpdate() }).all();
          expect(locked.map((thread) => ids(thread.newest))).toEqual([[5, 4], [6], []]);
          const distinct = await query[way]({ newest: oddAndEven }).all();
          expect(distinct.map((thread) => ids(thread.newest))).toEqual([[4, 5], [6], []]);
        }
      },
    );
  }

  test("a callback's groups and windows are each owner's own, and a bare aggregate is refused", async () => {
    const { Artist } = await music(target);
    const query = Artist.query().order('id');
    for (const way of ['eager', 'eagerGraph']) {
      const ranked = await query[way]({
        albums: (ds) =>
          ds
            .selectAppend({ place: rank().over({ order: [albums.sold.desc()] }) })
            .order('place')
            .limit(2),
      }).all();
      expect(ranked.map((artist) => artist.albums.map((album) => album.place))).toEqual([[1, 2], [1], []]);
      const first = await query[way]({ albums: (ds) => ds.selectAppend({ of: count().over() }) }).first();
      expect(first.albums.map((album) => album.of)).toEqual([3, 3, 3]);
      const grouped = await query[way]({
        tracks: (ds) => ds.select('albumId', { n: count() }).group(tracks.albumId).order('n'),
      }).all();
      expect(grouped.map((artist) => artist.tracks.map((group) => group.n))).toEqual([[1, 2], [1], []]);
      await expect(query[way]({ albums: (ds) => ds.select({ n: count() }) }).all()).rejects.toThrow(
        /selectRelated/,
      );
    }
  });
});

eachDatabase('keys', (target) => {
  async function family(parentKey, childKey, parentValues, childValues, options = {}) {
    const parents = table('parents', { id: t.integer().primaryKey(), ...parentKey });
    const children = table('children', { id: t.integer().primaryKey(), ...childKey });
    const db = await withTables(target, parents, children);
    const key = Object.keys(parentKey);
    class Child extends model(db, children).use(associations()) {
      get associations() {
        return { parent: manyToOne(Parent, { key, primaryKey: key }) };
      }
    }
    class Parent extends model(db, parents).use(associations()) {
      get associations() {
        return { children: oneToMany(Child, { key, primaryKey: key, order: ['id'], ...options }) };
      }
    }
    const rows = (values) =>
      values.map((value, id) => ({
        id,
        ...Object.fromEntries(key.map((name, i) => [name, key.length > 1 ? value[i] : value])),
      }));
    await db.from(parents).insertMany(rows(parentValues));
    await db.from(children).insertMany(rows(childValues));
    target.log.length = 0;
    return Parent.query().order('id');
  }

  async function expectChildren(query, expected) {
    const lazy = await query.all();
    for (const parent of lazy) await parent.load('children');
    for (const all of [
      lazy,
      await query.eager({ children: true }).all(),
      await query.eagerGraph({ children: true }).all(),
    ])
      expect(all.map((parent) => ids(parent.children))).toEqual(expected);
  }

  const big = 2n ** 53n;
  const uuid = (digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`;
  const pairs = {
    'integers against bigints, zero included': [t.integer(), t.bigint(), [0, 1], [1n, 0n, 2n]],
    'bigints past 2^53': [t.bigint(), t.bigint(), [big, big + 1n], [big + 1n, big, 2n]],
    bytes: [
      t.bytes(),
      t.bytes(),
      [Buffer.from([255]), Buffer.from([254])],
      [Buffer.from([254]), Buffer.from([255]), Buffer.from([])],
    ],
    'decimals of different scales': [
      t.decimal({ precision: 8, scale: 1 }),
      t.decimal({ precision: 8, scale: 3 }),
      ['10.0', '0.5'],
      ['0.500', '10.000', '1.000'],
    ],
    timestamps: [
      t.timestamp(),
      t.timestamp(),
      [new Date(1), new Date(2)],
      [new Date(2), new Date(1), new Date(3)],
    ],
    UUIDs: [t.uuid(), t.uuid(), [uuid('a'), uuid('b')], [uuid('b'), uuid('a'), uuid('c')]],
    'texts, the empty one included': [t.text(), t.text(), ['', 'a'], ['a', '', 'A']],
  };
  test.each(Object.entries(pairs))(
    'match as in SQL: %s',
    async (_, [parent, child, parentValues, childValues]) => {
      const options = { limit: 5, strategy: target.kind === 'sqlite' ? 'unionAll' : 'lateral' };
      const query = await family({ k: parent }, { k: child }, parentValues, childValues, options);
      await expectChildren(query, [[1], [0]]);
      const unlimited = await query.eager({ children: (ds) => ds.unlimited() }).all();
      expect(unlimited.map((each) => ids(each.children))).toEqual([[1], [0]]);
    },
  );

  test('match as in SQL: composite keys do not run together, and half a key matches nothing', async () => {
    const key = { a: t.text().nullable(), b: t.text().nullable() };
    const values = [
      ['a', 'bc'],
      ['ab', 'c'],
      ['a', null],
      ['a', 'null'],
    ];
    await expectChildren(await family(key, key, values, values), [[0], [1], [], [3]]);
  });

  test('match as in SQL: by the collation of their column', async () => {
    if (target.kind === 'postgres')
      await target
        .connect()
        .run(
          `create collation nocase (provider = icu, locale = '@colStrength=secondary', deterministic = false)`,
        );
    const key = { k: t.text().collate(target.kind === 'mysql' ? 'utf8mb4_0900_ai_ci' : 'nocase') };
    await expectChildren(await family(key, key, ['ann', 'ANN', 'bo'], ['Ann', 'BO', 'cy']), [[0], [0], [1]]);
  });

  test('70,000 of them are one query', async () => {
    const values = Array.from({ length: 70_000 }, (_, i) => i);
    const query = await family({ k: t.integer() }, { k: t.integer() }, values, values);
    const all = await query.eager({ children: (ds) => ds.exclude({ id: 7 }) }).all();
    expect(all.filter((parent) => parent.children[0]?.k !== parent.k).map((parent) => parent.k)).toEqual([7]);
    expect(all).toHaveLength(70_000);
    expect(target.log).toHaveLength(2);
  });

  test('2,000 of two columns load by every way, also with a UNION for each', async () => {
    const values = Array.from({ length: 2000 }, (_, i) => [i % 50, Math.floor(i / 50)]);
    const key = { a: t.integer().index(), b: t.integer() };
    const query = await family(key, key, values, values, { strategy: 'unionAll' });
    for (const loaded of [
      query.eager({ children: true }),
      query.eagerGraph({ children: true }),
      query.eager({ children: (ds) => ds.limit(1) }),
    ])
      expect((await loaded.all()).map((parent) => ids(parent.children))).toEqual(values.map((_, i) => [i]));
  });
});
