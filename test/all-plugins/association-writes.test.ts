import { associations, manyToMany, manyToOne, oneToMany } from '@relset/associations';
import { NotFound } from '@relset/dataset';
import { defaultScope, model, optimisticLocking, StaleRow } from '@relset/model';
import { archive } from '@relset/plugin-archive';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { tenantColumn, tenants } from '@relset/plugin-tenant';
import { schema } from '@relset/schema';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';

const OLD = new Date('2001-01-01T00:00:00Z');
const shared = () => ({
  id: t.id(),
  tenantId: tenantColumn(t.integer()),
  deletedAt: t.timestamp().nullable(),
});
const naming = 'snake_case';
const boards = table(
  'boards',
  { ...shared(), updatedAt: t.timestamp().default(OLD), lockVersion: t.integer().default(0) },
  { naming },
);
const cards = table(
  'cards',
  {
    ...shared(),
    boardId: t
      .integer()
      .nullable()
      .references(() => boards.id),
    draft: t.boolean().default(false),
  },
  { naming },
);
const pins = table(
  'pins',
  {
    ...shared(),
    boardId: t
      .integer()
      .hidden()
      .references(() => boards.id),
    cardId: t.integer().references(() => cards.id),
  },
  { naming },
);

async function withTables(target) {
  const db = target.connect().use(schema());
  for (const each of [boards, cards, pins]) await db.createTable(each);
  return db;
}

function models(db, plugins = (Class) => Class, dependent = 'destroy') {
  class Board extends plugins(model(db, boards).use(associations()).use(optimisticLocking())) {
    get associations() {
      return {
        pinned: manyToMany(Card, { through: pins, dependent: 'nullify' }),
        cards: oneToMany(Card, { dependent }),
      };
    }
  }
  class Card extends plugins(
    model(db, cards)
      .use(associations())
      .use(defaultScope({ draft: false })),
  ) {
    get associations() {
      return { board: manyToOne(Board, { touch: true }) };
    }
  }
  class Pin extends model(db, pins).use(associations()) {
    get associations() {
      return { board: manyToOne(Board, { touch: true }) };
    }
  }
  return { Board, Card, Pin };
}

const tenantId = 1;

eachDatabase('the writes of associations beside other plugins', (target) => {
  test("leave another tenant's rows alone", async () => {
    const plain = await withTables(target);
    const db = plain.use(tenants({ column: 'tenantId' }));
    const { Board } = models(db);
    await db.withTenant(2, () => Board.create({ cards: [{}] }));
    await db.withTenant(1, async () => {
      const board = await Board.create({ cards: [{}, { draft: true }] });
      for (const key of [1, 3])
        await expect(board.related('pinned').add(key)).rejects.toThrow(/no Card with the id/);
      await expect(board.update({ cards: [{ id: 1, draft: true }] })).rejects.toThrow(NotFound);
      await board.update({ pinned: [2] });
      await board.destroy();
    });
    expect(await plain.from(cards).pluck('id', 'draft')).toEqual([[1, false]]);
  });

  test('keep the rows of a soft-deleted owner, and archive all that go with a hard one', async () => {
    const db = await withTables(target);
    const to = (await target.another()).connect();
    const { Board, Card } = models(db, (Class) =>
      Class.use(paranoid({ defaultScope: true, softDeleteOnDestroy: true })).use(archive({ to })),
    );
    for (const each of [Board, Card]) await each.createArchiveTable();
    await Board.create({ tenantId, cards: [{ tenantId }, { tenantId }] });
    await db.from(boards).everyRow().update({ updatedAt: OLD });
    await (await Card.find(1)).destroy();
    const [board, stale] = [await Board.find(1), await Board.find(1)];
    expect(board.updatedAt).not.toEqual(OLD);
    await board.destroy();
    expect(await Card.query().pluck('id')).toEqual([2]);
    await expect(stale.hardDestroy()).rejects.toThrow(StaleRow);
    expect([await db.from(cards).count(), await Card.archived().count()]).toEqual([2, 0]);
    await board.hardDestroy();
    expect([await db.from(cards).count(), await Card.archived().count()]).toEqual([0, 2]);
  });

  test('restrict a soft destroy while there are live rows', async () => {
    const db = await withTables(target);
    const soft = (Class) => Class.use(paranoid({ defaultScope: true, softDeleteOnDestroy: true }));
    const { Board, Card } = models(db, soft, 'restrict');
    const board = await Board.create({ tenantId, cards: [{ tenantId }] });
    await expect(board.destroy()).rejects.toThrow(/Board.cards has rows/);
    expect([board.isDeleted, await Board.query().count()]).toEqual([false, 1]);
    await (await Card.find(1)).destroy();
    await board.destroy();
    await expect(board.hardDestroy()).rejects.toThrow(/Board.cards has rows/);
  });

  test.each(['destroy', 'delete', 'nullify'])(
    'tell the identity map of a touch and of %s',
    async (dependent) => {
      const db = await withTables(target);
      const { Board, Card, Pin } = models(db, (Class) => Class.use(identityMap()), dependent);
      await db.from(boards).insert({ tenantId });
      await db.from(cards).insert({ tenantId, boardId: 1 });
      await withIdentityMap(async () => {
        const [board, card] = [await Board.find(1), await Card.find(1)];
        await Pin.create({ tenantId, boardId: 1, cardId: 1 });
        expect(board.updatedAt).not.toEqual(OLD);
        await board.destroy();
        const kept = dependent === 'nullify';
        expect([await Card.find(1), card.isDestroyed, card.boardId]).toEqual(
          kept ? [card, false, null] : [null, true, 1],
        );
      });
    },
  );

  test("stay on the owner's shard", async () => {
    const other = await target.another();
    const [near, far] = [await withTables(target), await withTables(other)];
    for (const db of [near, far]) {
      await db.from(boards).insert({ tenantId });
      await db.from(cards).insertMany([{ tenantId, boardId: 1 }, { tenantId }]);
      await db.from(pins).insert({ tenantId, boardId: 1, cardId: 1 });
    }
    const state = (db) => Promise.all([boards, cards, pins].map((each) => db.from(each).order('id').all()));
    const before = await state(near);
    const { Board, Card } = models(target.connect({ shards: { far: other.adapter() } }));
    const board = await Board.query().server('far').firstOrThrow();
    await (await Card.query().server('far').where({ id: 1 }).firstOrThrow()).update({ tenantId: 2 });
    expect(await far.from(boards).pluck('updatedAt')).not.toEqual([OLD]);
    await board.related('cards').add(2);
    await board.update({ cards: [{ id: 1, draft: true }, { tenantId }] });
    await board.destroy();
    expect([await state(near), await state(far)]).toEqual([before, [[], [], []]]);
  });
});
