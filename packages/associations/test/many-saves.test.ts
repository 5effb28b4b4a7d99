import { associations, manyToOne, oneToMany } from '@relset/associations';
import { Rollback } from '@relset/dataset';
import { autoValidations, model, optimisticLocking, StaleRow, timestamps } from '@relset/model';
import { identityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { check, primaryKey, sql, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { withTables } from './support/music.js';

const boards = table('boards', { id: t.id(), updatedAt: t.timestamp().nullable() });
const cards = table(
  'cards',
  {
    id: t.id(),
    boardId: t
      .integer()
      .nullable()
      .references(() => boards.id),
    title: t.text().default(''),
    lockVersion: t.integer().default(0),
    updatedAt: t.timestamp().nullable(),
    deletedAt: t.timestamp().nullable(),
  },
  { constraints: (c) => [check(sql`${c.boardId} <> 3`)] },
);

async function setUp(target, count: number, extend = (Base) => Base) {
  const db = await withTables(target, boards, cards);
  await db.from(boards).insertMany([{ id: 1 }, { id: 2 }, { id: 3 }]);
  const keys = Array.from({ length: count }, (_, i) => i + 1);
  await db.from(cards).insertMany(keys.map((id) => ({ id, boardId: 1 })));
  class Card extends extend(model(db, cards).use(associations())) {
    get associations() {
      return { board: manyToOne(Board, { touch: true }) };
    }
  }
  class Board extends model(db, boards).use(associations()) {
    get associations() {
      return { cards: oneToMany(Card) };
    }
  }
  const list = async (id: number) => (await Board.findOrThrow(id)).related('cards');
  const rows = () => db.from(cards).order('id').pluck('boardId', 'lockVersion');
  return { db, keys, Card, list, rows };
}

const withPlugins = (Base) =>
  Base.use(timestamps({ created: false }))
    .use(optimisticLocking())
    .use(autoValidations())
    .use(paranoid({ defaultScope: true }))
    .use(identityMap());

eachDatabase('changing many rows of a oneToMany', (target) => {
  test('takes as many statements for 300 keys as for 3, and does what each save would', async () => {
    const { db, keys, list, rows } = await setUp(target, 303, withPlugins);
    const second = await list(2);
    const sent = async (work: () => Promise<void>) => {
      target.log.length = 0;
      await work();
      return target.log.length;
    };
    await sent(() => second.add(keys.slice(0, 2)));
    expect(await sent(() => second.add(keys.slice(5)))).toBe(await sent(() => second.add(keys.slice(2, 5))));
    expect(await rows()).toEqual(keys.map(() => [2, 1]));
    expect(await db.from(cards).where({ updatedAt: null }).count()).toBe(0);
    expect(await db.from(boards).where({ updatedAt: null }).pluck('id')).toEqual([3]);
    // Without RETURNING, a write reads its rows back.
    const most = target.kind === 'mysql' ? 40 : 20;
    expect(await sent(() => second.remove(keys.slice(1)))).toBeLessThan(most);
    expect(await sent(() => second.set(keys))).toBeLessThan(most);
    expect(await rows()).toEqual(keys.map((id) => [2, id === 1 ? 1 : 3]));
  });

  test('keeps other changes, locks and the errors of fields, and rolls back', async () => {
    const { db, keys, Card, list, rows } = await setUp(target, 3, withPlugins);
    const all = await Card.query().order('id').all();
    await expect((await list(3)).add(keys)).rejects.toMatchObject({ name: 'ValidationError' });
    await db.transaction(async () => {
      all[2].title = 'Changed';
      await (await list(2)).add(all);
      expect(await db.from(cards).order('id').pluck('title')).toEqual(['', '', 'Changed']);
      expect(all.map((card) => [card.lockVersion, card.isChanged()])).toEqual(keys.map(() => [1, false]));
      throw new Rollback();
    });
    await db.from(cards).where({ id: 2 }).update({ lockVersion: 5 });
    await expect((await list(2)).add(all)).rejects.toThrow(StaleRow);
    expect(await rows()).toEqual([
      [1, 0],
      [1, 5],
      [1, 0],
    ]);
    expect(all.map((card) => [card.boardId, card.lockVersion])).toEqual(keys.map(() => [1, 0]));
  });

  test.each(['validate', 'afterUpdate', 'save', 'plugin'])(
    'saves each row where %s watches',
    async (name) => {
      const seen: number[] = [];
      const send = (statement, next) => (seen.push(statement.instance.id), next(statement));
      const { keys, list, rows } = await setUp(target, 3, (Base) =>
        name === 'plugin'
          ? Base.use({ name, setup: () => ({ send }) })
          : class extends Base {
              [name](...args: unknown[]) {
                seen.push(this.id);
                return super[name](...args);
              }
            },
      );
      await (await list(2)).add(keys);
      expect([seen, await rows()]).toEqual([keys, keys.map(() => [2, 0])]);
    },
  );

  test('finds the rows by a composite key', async () => {
    const pins = table(
      'pins',
      { x: t.bigint(), y: t.text(), boardId: t.integer().nullable() },
      { constraints: (c) => [primaryKey([c.x, c.y])] },
    );
    const db = await withTables(target, boards, pins);
    await db.from(pins).insertMany([
      { x: 1n, y: 'a' },
      { x: 1n, y: 'b' },
      { x: 2n, y: 'b' },
    ]);
    class Board extends model(db, boards).use(associations()) {
      get associations() {
        return { pins: oneToMany(model(db, pins), { key: 'boardId' }) };
      }
    }
    await (await Board.create({})).related('pins').add([
      [1n, 'a'],
      [2n, 'b'],
    ]);
    expect(await db.from(pins).order('x', 'y').pluck('boardId')).toEqual([1, null, 1]);
  });
});

eachDatabase('the key of a parent', (target) => {
  async function cardsOn(definition, options = {}) {
    const db = await withTables(target, boards, definition);
    class Board extends model(db, boards) {}
    class Card extends model(db, definition).use(associations()) {
      get associations() {
        return { board: manyToOne(Board, { key: 'boardId', ...options }) };
      }
    }
    return { Card, stored: () => db.from(definition).pluck('boardId') };
  }

  test.each([t.integer(), t.integer().nullable()])('is demanded by validationErrors %#', async (boardId) => {
    const { Card } = await cardsOn(table('cards', { id: t.id(), boardId }), { required: true });
    const errors = { boardId: ['is required'] };
    expect(await new Card().validationErrors()).toEqual(errors);
    await expect(new Card().save()).rejects.toMatchObject({ errors });
    const card = await Card.create({ board: {} });
    expect(await card.validationErrors()).toBeNull();
    expect(await card.assign({ boardId: null }).validationErrors()).toEqual(errors);
  });

  test('may be hidden in a nested create', async () => {
    const { Card, stored } = await cardsOn(table('cards', { id: t.id(), boardId: t.integer().hidden() }));
    expect((await Card.create({ board: { id: 7 } })).toJSON()).toEqual({ id: 1 });
    expect(await stored()).toEqual([7]);
  });

  test('is not contradicted by the values of updateOrCreate', async () => {
    const { Card, stored } = await cardsOn(cards);
    await Card.create({ board: { id: 7 } });
    await Card.updateOrCreate({ boardId: 7 }, { board: 7, title: 'Same' });
    await expect(Card.updateOrCreate({ boardId: 7 }, { board: {} })).rejects.toThrow(/"board".*contradicts/);
    expect(await stored()).toEqual([7]);
  });
});
