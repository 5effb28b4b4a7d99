import { AsyncLocalStorage } from 'node:async_hooks';
import { associations, oneToMany } from '@relset/associations';
import { withSetting } from '@relset/dataset/plugin';
import { model } from '@relset/model';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { schema } from '@relset/schema';
import { delay, placeholder, range, t, table } from '@relset/sql-ast';
import { toCondition, transform, withScope } from '@relset/sql-ast/plugin';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';

const common = { id: t.id(), team: t.integer(), deletedAt: t.timestamp().nullable() };
const shelves = table('shelves', { ...common, name: t.text().default('') });
const jars = table('jars', { ...common, shelfId: t.integer().nullable() });
const TEAM = Symbol('team');

eachDatabase("scopes from a stranger's rewrite", (target) => {
  async function open(cascade = []) {
    const plain = target.connect().use(schema());
    for (const each of [shelves, jars]) await plain.createTable(each);
    await plain.from(shelves).insertMany([1, 1, 1, 2].map((team) => ({ team })));
    await plain.from(jars).insertMany([
      { team: 1, shelfId: 1 },
      { team: 2, shelfId: 4 },
    ]);
    const team = new AsyncLocalStorage();
    const scope = (node, descend) =>
      node.kind === 'table'
        ? withScope(node, TEAM, toCondition({ team: team.getStore() ?? 1 }))
        : descend(node);
    const rewrite = (statement, next, settings) =>
      next(settings.has(TEAM) ? statement : transform(statement, scope));
    const db = plain.use({ name: 'teams', setup: () => ({ rewrite }) });
    class Jar extends model(db, jars).use(associations()).use(paranoid()) {}
    class Shelf extends model(db, shelves)
      .use(associations({ batch: true }))
      .use(identityMap())
      .use(paranoid({ cascade })) {
      get associations() {
        return { jars: oneToMany(Jar, { key: 'shelfId' }) };
      }
    }
    const live = () => plain.from(shelves).where({ deletedAt: null }).order('id').pluck('id');
    return { plain, db, team, Shelf, live };
  }

  test('a setting that follows reaches eager loads, lazy loads, saves and cascades', async () => {
    const { plain, Shelf } = await open(['jars']);
    const strangers = withSetting(Shelf.query(), TEAM, 'all', { follows: true }).where({ id: 4 });
    for (const dataset of [strangers.eager({ jars: true }), strangers.eagerGraph({ jars: true })])
      expect((await dataset.first()).jars).toHaveLength(1);
    await withIdentityMap(async () => {
      const shelf = await strangers.first();
      expect(await Shelf.find(4)).toBeNull();
      expect([(await shelf.load('jars')).length, await shelf.related('jars').count()]).toEqual([1, 1]);
      await shelf.update({ name: 'saved' });
      await shelf.related('jars').create({ team: 2 });
      await shelf.softDelete();
      expect(await shelf.related('jars').removeAll()).toBe(2);
    });
    expect(await plain.from(shelves).where({ name: 'saved' }).pluck('id')).toEqual([4]);
    expect(await plain.from(jars).where({ shelfId: null }).exclude({ deletedAt: null }).count()).toBe(2);
  });

  test("find asks the database where the rewrite's scope has changed", async () => {
    const { team, Shelf } = await open();
    await withIdentityMap(async () => {
      const shelf = await Shelf.find(1);
      expect(await team.run(2, () => Shelf.find(1))).toBeNull();
      expect(await Shelf.find(1)).toBe(shelf);
    });
  });

  test('every write refuses a filter that turns out empty, and evaluates it once', async () => {
    const { Shelf, live } = await open();
    const writes = [
      (rows) => rows.update({ name: 'a' }),
      ...['softDelete', 'recover', 'delete', 'destroy', 'hardDestroy'].map((call) => (rows) => rows[call]()),
    ];
    for (const write of writes) {
      for (const filter of [
        delay(() => ({})),
        {
          id: range(
            delay(() => null),
            null,
          ),
        },
      ])
        await expect(write(Shelf.query().where(filter))).rejects.toThrow(/no filter/);
      await expect(
        Shelf.query()
          .where({ id: range(placeholder('from'), null) })
          .prepare(write)({ from: null }),
      ).rejects.toThrow(/no filter/);
      const filters = [{ id: 9 }, {}];
      expect(await write(Shelf.query().where(delay(() => filters.shift())))).toBe(0);
      expect(filters).toHaveLength(1);
    }
    expect(await live()).toEqual([1, 2, 3, 4]);
  });

  test.each([[[]], [['jars']]])(
    'a limit picks the rows that all() gives, with the cascade %j',
    async (cascade) => {
      const { Shelf, live } = await open(cascade);
      const ordered = Shelf.query().order('id');
      await ordered.where({ id: 1 }).softDelete();
      expect(await ordered.limit(2).softDelete()).toBe(1);
      expect(await live()).toEqual([3, 4]);
      expect(await ordered.reverse().limit(2).recover()).toBe(1);
      expect(await live()).toEqual([2, 3, 4]);
    },
  );

  test('a limited write without any identity for rows is refused by name', async () => {
    const db = target.connect();
    const sqlite = target.kind === 'sqlite';
    await db.run(`create table kept (n integer primary key) ${sqlite ? 'without rowid' : ''};
      insert into kept values (1), (2); create view shown as select n from kept`);
    const name = sqlite ? 'kept' : 'shown';
    await expect(db.from(name).order('n').limit(1).delete()).rejects.toThrow(/definition with a primary key/);
    expect(
      await db
        .from(table(name, { n: t.integer().primaryKey() }))
        .order('n')
        .limit(1)
        .delete(),
    ).toBe(1);
  });

  test('rows of a transaction stay out of loads and finds outside it', async () => {
    const { db, Shelf } = await open();
    const [first, second] = await Shelf.query().order('id').all();
    let outside;
    await withIdentityMap(async () => {
      await db.withRollback(async () => {
        await db.from(jars).insert({ team: 1, shelfId: 2 });
        const { id } = await Shelf.create({ team: 1 });
        const inside = first.load('jars');
        outside = db.outsideTransaction(() => Promise.all([second.load('jars'), Shelf.find(id)]));
        await inside;
      });
      expect(await outside).toEqual([[], null]);
    });
    expect(await second.load('jars')).toEqual([]);
  });
});
