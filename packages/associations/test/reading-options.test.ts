import {
  ancestors,
  associations,
  custom,
  descendants,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
} from '@relset/associations';
import { model } from '@relset/model';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { col, or, sum, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { ids, withTables } from './support/music.js';

const shelves = table('shelves', {
  id: t.id(),
  parentId: t.integer().nullable(),
  label: t.text().default(''),
});
const books = table('books', {
  id: t.id(),
  shelfId: t.integer().nullable().index(),
  pages: t.integer().default(1),
});
const loans = table('loans', { shelfId: t.integer(), bookId: t.integer(), day: t.integer() });

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);
const key = 'shelfId';

eachDatabase('reading associations', (target) => {
  /** Shelf 1 holds 2 and 3, which holds 4, which holds 5. Shelf 1 has books 1 to 3, and 2 has book 4. */
  async function library(declare: (models: any) => object, options = {}) {
    const db = await withTables(target, shelves, books, loans);
    await db.run(`insert into shelves values (1, null, 'r'), (2, 1, 'b'), (3, 1, 'a'), (4, 3, 'd'), (5, 4, 'c');
      insert into books values (1, 1, 10), (2, 1, 30), (3, 1, 20), (4, 2, 5);
      insert into loans values (1, 1, 1), (1, 1, 5), (1, 2, 7)`);
    const Plain = model(db, books).use(identityMap());
    class Book extends model(db, books).use(associations()) {
      get associations() {
        return { shelf: manyToOne(Shelf, { key }) };
      }
    }
    class Shelf extends model(db, shelves).use(associations(options)) {
      get associations(): any {
        return declare({ Shelf, Book, Plain });
      }
    }
    target.log.length = 0;
    return { db, Shelf: Shelf as any, Book: Book as any, Plain, all: Shelf.query().order('id') as any };
  }
  const lists = (rows: any[], name: string) => rows.map((row) => ids(row[name]));

  describe('graphJoin', () => {
    const declare = ({ Plain, Book }: any) => ({
      plain: oneToMany(Plain, { key, order: ['id'] }),
      thick: oneToMany(Plain, {
        key,
        order: ['id'],
        graphJoin: { type: 'inner', on: (b) => b.pages.gt(15) },
      }),
      some: oneToMany(Book, { key, order: ['id'], graphJoin: { type: 'inner' } }),
    });

    test('works on a target without associations', async () => {
      const { all } = await library(declare);
      const joined = all.eagerGraph({ plain: (ds: any) => ds.where({ id: 4 }).graphJoin({ type: 'inner' }) });
      expect(lists(await joined.all(), 'plain')).toEqual([[4]]);
      expect(await joined.count()).toBe(1);
    });

    test('is declared for eagerGraph alone, and a callback overrides each option', async () => {
      const { all } = await library(declare);
      const graph = async (spec: unknown) =>
        lists(await all.limit(2).eagerGraph({ thick: spec }).all(), 'thick');
      expect(await graph(true)).toEqual([[2, 3]]);
      expect(await graph((ds: any) => ds.graphJoin({ type: 'left' }))).toEqual([[2, 3], []]);
      expect(await graph((ds: any) => ds.graphJoin({ on: (b: any) => b.pages.lt(15) }))).toEqual([[1], [4]]);
      expect(await graph((ds: any) => ds.graphJoin({ replace: true }))).toEqual([
        [2, 3],
        [2, 3],
      ]);
      expect(lists(await all.limit(2).eager({ thick: true }).all(), 'thick')).toEqual([[1, 2, 3], [4]]);
    });

    test('gives no row an owner that only the condition joined it to', async () => {
      const { all } = await library(declare);
      const on = (book: any) => book.id.eq(4);
      const shelf = await all.eagerGraph({ some: (ds: any) => ds.graphJoin({ on, replace: true }) }).first();
      expect((await shelf.some[0].load('shelf')).id).toBe(2);
    });

    test('lets the association be changed afterwards', async () => {
      const { all } = await library(declare);
      const inner = (ds: any) => ds.graphJoin({ type: 'inner' });
      const shelf = await all.eagerGraph({ plain: inner, some: { shelf: inner }, thick: true }).first();
      await shelf.related('plain').create({ id: 9 });
      expect([ids(shelf.plain), ids(shelf.some)]).toEqual([
        [1, 2, 3, 9],
        [1, 2, 3, 9],
      ]);
      expect(shelf.some[3].shelf.id).toBe(1);
      expect(shelf.isLoaded('thick')).toBe(false);
    });
  });

  test('refuses a bad option by its name', async () => {
    const { Book, all } = await library(({ Book }) => ({ books: oneToMany(Book, { key }) }));
    const bad = (options: object) => () => oneToMany(Book, options);
    expect(bad({ graphJoin: { kind: 'inner' } })).toThrow('The option graphJoin has no option "kind"');
    expect(bad({ graphJoin: { replace: true } })).toThrow('needs an "on"');
    expect(bad({ afterAdd: [() => {}, 'log'] })).toThrow(/afterAdd is a function or a list.*a list with/);
    expect(bad({ adder: [() => {}] })).toThrow('adder is a function');
    expect(bad({ maxDepth: 1 })).toThrow('no option "maxDepth"');
    expect(() => descendants(Book, { maxDepth: 1.5 })).toThrow('The maxDepth must be a whole number');
    const call = (refine: (ds: any) => unknown) => all.eager({ books: refine }).all();
    await expect(call((ds) => ds.limitStrategy('fast'))).rejects.toThrow('The strategy');
    await expect(call((ds) => ds.maxDepth(1))).rejects.toThrow('Shelf.books is a oneToMany');
  });

  describe('a limit strategy', () => {
    const declare = ({ Plain }: any) => ({
      top: oneToMany(Plain, { key, order: [books.pages.desc()], limit: 2, strategy: 'unionAll' }),
    });

    test('is chosen for one call', async () => {
      const { all } = await library(declare);
      const used = async (query: any) => {
        expect(lists(await query.limit(2).all(), 'top')).toEqual([[2, 3], [4]]);
        return JSON.stringify(target.log.at(-1));
      };
      const by = (strategy: string) => ({ top: (ds: any) => ds.limitStrategy(strategy) });
      expect(await used(all.eager(by('window')))).toMatch(/row_number/);
      expect(await used(all.eager(by('memory')))).not.toMatch(/row_number|union/);
      expect(await used(all.eagerGraph(by('correlated')))).toMatch(/_rc0/);
      expect(await used(all.eager({ top: true }))).toMatch(/union all/);
      const filtered = all.whereRelated('top', (ds: any) => ds.where({ id: 4 }).limitStrategy('correlated'));
      expect(await filtered.pluck('id')).toEqual([2]);
      expect(filtered.toSql().text).not.toMatch(/row_number/);
    });

    test('of unions takes fewer owners in a statement where a filter binds many values', async () => {
      const { db, all } = await library(declare);
      await db.from(shelves).insertMany(
        upTo(200)
          .slice(5)
          .map((id) => ({ id })),
      );
      const filter = or(...upTo(400).map((id) => ({ id: id + 2 })));
      const rows = await all.eager({ top: (ds: any) => ds.where(filter) }).all();
      expect(lists(rows, 'top')).toEqual([[3], [4], ...Array(198).fill([])]);
    });
  });

  test('callbacks run in the order of their list, and one that throws cancels the change', async () => {
    const calls: string[] = [];
    const slow = (name: string) => async () =>
      void calls.push(await new Promise((done) => setImmediate(done, name)));
    const both = (name: string) => [slow(`${name} 1`), () => void calls.push(`${name} 2`)];
    const each = (...names: string[]) => Object.fromEntries(names.map((name) => [name, both(name)]));
    const { db, Shelf, Book } = await library(({ Book, Shelf }) => ({
      books: oneToMany(Book, {
        key,
        ...each('afterLoad', 'beforeAdd', 'afterAdd', 'beforeRemove', 'afterRemove'),
      }),
      parent: manyToOne(Shelf, { key: 'parentId', ...each('beforeSet', 'afterSet') }),
      quiet: oneToMany(Book, { copy: 'books', afterLoad: [] }),
      closed: oneToMany(Book, { key, afterAdd: [() => Promise.reject(new Error('Closed')), slow('never')] }),
    }));
    const [shelf, book] = [await Shelf.find(5), await Book.find(4)];
    await expect(shelf.related('closed').add(book)).rejects.toThrow('Closed');
    expect(await db.from(books).where({ id: 4 }).get(key)).toBe(2);
    await shelf.related('books').add(book);
    await shelf.related('books').remove(book);
    await shelf.related('parent').set(null);
    await shelf.load('quiet');
    await shelf.load('books');
    const order = [
      'beforeAdd',
      'afterAdd',
      'beforeRemove',
      'afterRemove',
      'beforeSet',
      'afterSet',
      'afterLoad',
    ];
    expect(calls).toEqual(order.flatMap((name) => [`${name} 1`, `${name} 2`]));
    expect(Shelf.reflect('books').options.afterAdd).toHaveLength(2);
  });

  describe('a tree', () => {
    const tree = { key: 'parentId' };
    const declare = ({ Shelf }: any) => ({
      parent: manyToOne(Shelf, tree),
      byId: oneToMany(Shelf, { ...tree, order: ['id'] }),
      byLabel: oneToMany(Shelf, { ...tree, order: ['label'] }),
      below: descendants(Shelf, tree),
      sorted: descendants(Shelf, { ...tree, order: [shelves.label.asc(), 'id'] }),
      near: descendants(Shelf, { ...tree, maxDepth: 2 }),
      above: ancestors(Shelf, { ...tree, maxDepth: 2 }),
    });

    test.each([
      ['near', undefined, [[2, 3, 4], [], [4, 5], [5], []]],
      ['above', undefined, [[], [1], [1], [3, 1], [4, 3]]],
      ['below', 1, [[2, 3], [], [4], [5], []]],
      ['above', 1, [[], [1], [1], [3], [4]]],
    ])(
      '%s with the call for depth %s is the same in every loader and filter',
      async (name, depth, expected) => {
        const { all, Shelf } = await library(declare);
        const refine = (ds: any) => (depth ? ds.maxDepth(depth) : ds);
        const rows = await all.all();
        for (const row of rows) await row.load(name, refine);
        expect(lists(rows, name)).toEqual(expected);
        expect(lists(await all.eagerGraph({ [name]: refine }).all(), name)).toEqual(expected);
        for (const strategy of ['window', 'unionAll', 'correlated']) {
          const limited = (ds: any) => refine(ds).limit(9).limitStrategy(strategy);
          expect(lists(await all.eager({ [name]: limited }).all(), name)).toEqual(expected);
        }
        expect(await all.withCount(name, refine).pluck(`${name}Count`)).toEqual(
          expected.map((list) => list.length),
        );
        expect(await all.joinRelated(name, { scope: refine }).count()).toBe(expected.flat().length);
        for (const id of [1, 5]) {
          const owners = upTo(5).filter((owner) => expected[owner - 1]!.includes(id as never));
          expect(await all.whereRelated(name, (ds: any) => refine(ds).where({ id })).pluck('id')).toEqual(
            owners,
          );
        }
        if (!depth) expect(await (await Shelf.find(1)).related(name).pluck('id')).toEqual(expected[0]);
      },
    );

    test('stops its walk at the depth, and fills no cache past it', async () => {
      const { Shelf } = await library(declare);
      const [root, leaf] = [await Shelf.find(1), await Shelf.find(5)];
      const [two, three, four] = await root.load('near');
      expect(JSON.stringify(target.log.at(-1))).toMatch(/_rd(\\"|`) < /);
      expect(lists([root, two, three], 'byId')).toEqual([[2, 3], [], [4]]);
      expect(four.isLoaded('byId')).toBe(false);
      expect(ids(await four.load('byId'))).toEqual([5]);
      const [, top] = await leaf.load('above');
      expect([leaf.parent.parent, top.isLoaded('parent')]).toEqual([top, false]);
    });

    test('fills the children that have its order, and no others', async () => {
      const { Shelf } = await library(declare);
      const root = await Shelf.find(1);
      await root.load('sorted');
      expect([ids(root.byLabel), root.isLoaded('byId')]).toEqual([[3, 2], false]);
    });

    test('fills no children from a graph that is filtered by its rows', async () => {
      const { all } = await library(declare);
      const root = await all.eagerGraph({ below: true }).where(col('below', 'label').eq('a')).first();
      expect([ids(root.below), ids(await root.load('byId'))]).toEqual([[3], [2, 3]]);
    });
  });

  test('a custom association sets its reciprocal on the rows that refer to the owner', async () => {
    const { Shelf, all } = await library(({ Book }) => ({
      near: custom(Book, {
        many: true,
        reciprocal: 'shelf',
        dataset: (shelf: any) =>
          Book.query()
            .where(or({ shelfId: shelf.id }, { id: 4 }))
            .order('id'),
        async eagerLoader({ keyMap, attach }) {
          for (const book of await Book.query().order('id').all()) attach(keyMap.get(book.shelfId)![0], book);
        },
      }),
      wrong: custom(Book, { many: true, reciprocal: 'shelve', dataset: () => Book.query() }),
    }));
    const shelf = await Shelf.find(1);
    const near = await shelf.load('near');
    expect(near[0].shelf).toBe(shelf);
    expect((await near[3].load('shelf')).id).toBe(2);
    const [, second] = await all.eager({ near: true }).all();
    expect(second.near[0].shelf).toBe(second);
    expect(Shelf.reflect('near').reciprocal).toBe('shelf');
    await expect(shelf.load('wrong')).rejects.toThrow('Book has no association "shelve"');
  });

  test("methods see the association's reflection, unless they have one of that name", async () => {
    const { Shelf } = await library(({ Book }) => ({
      books: oneToMany(Book, {
        key,
        methods: {
          named() {
            return this.reflection;
          },
        },
      }),
      copied: oneToMany(Book, { copy: 'books' }),
      own: oneToMany(Book, { key, methods: { reflection: () => 'mine' } }),
    }));
    const shelf = await Shelf.find(1);
    expect(shelf.related('books').where({ id: 1 }).named()).toEqual(Shelf.reflect('books'));
    expect(shelf.related('copied').named().name).toBe('copied');
    expect(shelf.related('own').reflection()).toBe('mine');
  });

  test('two links to one row are both readable', async () => {
    const path = { through: loans, leftKey: key, rightKey: 'bookId', order: [loans.day] } as const;
    const { Shelf, Plain } = await library(({ Plain }) => ({
      lent: manyToMany(Plain, { ...path, throughColumns: ['day'] }),
      dated: manyToMany(Plain, { ...path, scope: (ds) => ds.selectAppend(loans.day) }),
    }));
    const shelf = await Shelf.find(1);
    await shelf.load('lent');
    await shelf.related('lent').add(await Plain.find(3), { day: 9 });
    expect(shelf.lent.map((book: object) => shelf.linkTo('lent', book).day)).toEqual([1, 5, 7, 9]);
    await withIdentityMap(async () => {
      const lent = await shelf.load('lent', { reload: true });
      expect(lent.map((_: object, index: number) => shelf.linkTo('lent', index).day)).toEqual([1, 5, 7, 9]);
      expect(shelf.linkTo('lent', lent[2])).toEqual({ day: 7 });
      expect(() => shelf.linkTo('lent', lent[0])).toThrow('Shelf.lent holds this instance for several links');
      expect(() => shelf.linkTo('lent', 4)).toThrow('or its index');
      expect((await shelf.load('dated')).map((book: any) => book.day)).toEqual([1, 5, 7, 9]);
    });
  });

  test.each([false, true])('an aggregate loads for one owner, with batch %s', async (batch) => {
    const scope = (ds: any) => ds.select({ total: sum(books.pages) });
    const { all } = await library(
      ({ Plain }) => ({
        books: oneToMany(Plain, { key }),
        size: oneToOne(Plain, { key, order: ['id'], scope }),
      }),
      { batch },
    );
    const rows = await all.limit(3).all();
    const totals = [];
    for (const row of rows) totals.push((await row.load('size')).total);
    expect(totals).toEqual([60, 5, null]);
    await rows[0].related('books').create({ id: 9, pages: 40 });
    expect([rows[0].size.total, await rows[0].related('size').get()]).toEqual([100, 100]);
    for (const loader of ['eager', 'eagerGraph']) {
      const query = all[loader]({ size: (ds: any) => ds.limitStrategy('correlated') });
      await expect(query.all()).rejects.toThrow('Shelf.size cannot be loaded as one aggregate row');
    }
  });

  test('a long list is not looked up again for each owner, whose key finds its rows', async () => {
    const { db, all, Plain } = await library(({ Plain }) => ({ books: oneToMany(Plain, { key }) }));
    await db.from(books).insertMany(upTo(50).map((id) => ({ id: id + 10, shelfId: 3 })));
    const list = await Plain.query().where(books.id.gt(3)).all();
    const listed = (ds: any) => ds.where({ id: ids(list) });
    const filters = [list, listed, listed(Plain.query())].map((chosen) => all.whereRelated('books', chosen));
    for (const query of filters) expect(await query.pluck('id')).toEqual([2, 3]);
    const [others, counted] = [all.excludeRelated('books', list), all.withCount('books', listed)];
    expect(await others.pluck('id')).toEqual([1, 4, 5]);
    expect(await counted.pluck('booksCount')).toEqual([0, 1, 50, 0, 0]);
    if (target.kind !== 'sqlite') return;
    for (const query of [...filters, others, counted])
      expect(await query.explain()).toMatch(/SEARCH books .*INDEX \w+ \(shelfId=\?\)/);
  });
});
