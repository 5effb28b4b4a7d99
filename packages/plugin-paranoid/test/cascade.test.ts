import { associations, oneToMany, oneToOne, polymorphic } from '@relset/associations';
import { UniqueViolation } from '@relset/dataset';
import { model } from '@relset/model';
import { liveUnique, paranoid } from '@relset/plugin-paranoid';
import { schema } from '@relset/schema';
import { primaryKey, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

const deletedAt = t.timestamp().nullable();
const boards = table('boards', { id: t.id(), deletedAt, by: t.text().nullable() });
const pins = table('pins', { id: t.id(), boardId: t.integer() });
const covers = table('covers', { id: t.id(), boardId: t.integer(), deletedAt });
const cards = table(
  'cards',
  {
    id: t.id(),
    boardId: t.integer(),
    parentId: t.integer().nullable(),
    code: t.text().nullable(),
    deletedAt,
  },
  { constraints: (c) => [liveUnique([c.code])] },
);
const votes = table(
  'votes',
  {
    cardId: t.integer(),
    voter: t.text(),
    gone: t.timestamp({ as: 'string' }).nullable(),
    by: t.text().nullable(),
  },
  { constraints: (c) => [primaryKey([c.cardId, c.voter])] },
);

// Everything in a test happens in one millisecond.
beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }));
afterEach(() => void vi.useRealTimers());

eachDatabase('cascades', (target) => {
  async function setup() {
    const db = target.connect().use(schema());
    for (const each of [boards, pins, covers, cards, votes]) await db.createTable(each);
    const Pin = model(db, pins).use(associations());
    const Cover = model(db, covers)
      .use(associations())
      .use(paranoid({ defaultScope: true }));
    const Vote = model(db, votes)
      .use(associations())
      .use(paranoid({ column: 'gone', deletedBy: 'by' }));
    class Card extends model(db, cards)
      .use(associations())
      .use(paranoid({ defaultScope: true, cascade: ['votes', 'subtasks'] })) {
      get associations() {
        return {
          votes: oneToMany(Vote, { key: 'cardId', scope: (ds) => ds.notDeleted() }),
          subtasks: oneToMany(Card, { key: 'parentId' }),
        };
      }
    }
    class Board extends model(db, boards)
      .use(associations())
      .use(paranoid({ defaultScope: true, deletedBy: 'by', cascade: ['cards', 'pins', 'cover'] })) {
      get associations() {
        return {
          cards: oneToMany(Card, { key: 'boardId', order: ['id'] }),
          pins: oneToMany(Pin, { key: 'boardId' }),
          cover: oneToOne(Cover, { key: 'boardId', order: ['id'] }),
        };
      }
    }
    const [board] = [await Board.create({}), await Board.create({})];
    await db.from(cards).insertMany([{ boardId: 1 }, { boardId: 1, code: 'x' }, { boardId: 2 }]);
    return { db, Board, Card, Cover, Vote, board, live: () => Card.query().order('id').pluck('id') };
  }

  test('a card that was deleted on its own, in the same millisecond, stays deleted', async () => {
    const { db, Board, Card, board, live } = await setup();
    await db.from(pins).insert({ boardId: 1 });
    const card = await Card.findOrThrow(1);
    await card.softDelete();
    const own = card.deletedAt;
    expect([await board.softDelete(), await live()]).toEqual([true, [3]]);
    const stamp = board.deletedAt;
    expect([
      await board.softDelete(),
      await Board.query().withDeleted().where({ id: 1 }).softDelete(),
    ]).toEqual([false, 0]);
    expect(await db.from(cards).order('id').pluck('deletedAt')).toEqual([own, stamp, null]);
    expect([await board.recover(), await live(), await db.from(pins).count()]).toEqual([true, [2, 3], 1]);
    expect((await card.reload()).deletedAt).toEqual(own);
  });

  test('so does one that another program deleted then, or that was deleted again after the cascade', async () => {
    const { db, Card, board, live } = await setup();
    await db.from(cards).where({ id: 1 }).update({ deletedAt: new Date() });
    await board.softDelete();
    const second = await Card.query().deleted().where({ id: 2 }).firstOrThrow();
    await second.recover();
    await second.softDelete();
    await board.recover();
    expect(await live()).toEqual([3]);
  });

  test('it goes to any depth, through cycles, composite keys and other options', async () => {
    const { db, Vote, board, live } = await setup();
    await db.from(cards).where({ id: 3 }).update({ parentId: 2 });
    await db.from(cards).where({ id: 2 }).update({ parentId: 3 });
    await db.from(votes).insertMany([
      { cardId: 3, voter: 'a' },
      { cardId: 3, voter: 'b' },
      { cardId: 9, voter: 'a' },
    ]);
    await board.softDelete({ by: 'kit' });
    expect([await live(), await Vote.query().deleted().pluck('by')]).toEqual([[], ['kit', 'kit']]);
    await board.recover();
    expect([await live(), await Vote.query().notDeleted().pluck('by')]).toEqual([
      [1, 2, 3],
      [null, null, null],
    ]);
  });

  test('the number of statements does not grow with the owners, and each recovers only its own', async () => {
    const db = target.connect().use(schema());
    for (const each of [boards, cards]) await db.createTable(each);
    const Card = model(db, cards)
      .use(associations())
      .use(paranoid({ defaultScope: true }));
    class Board extends model(db, boards)
      .use(associations())
      .use(paranoid({ cascade: ['cards'] })) {
      get associations() {
        return { cards: oneToMany(Card, { key: 'boardId' }) };
      }
    }
    const ids = Array.from({ length: 2000 }, (_, i) => i + 1);
    await db.from(boards).insertMany(ids.map((id) => ({ id })));
    await db.from(cards).insertMany(ids.map((boardId) => ({ boardId })));
    const first = await Board.findOrThrow(1);
    await first.softDelete();
    // Card 2 goes on its own, with the stamp of another board.
    await db.from(cards).where({ id: 2 }).update({ deletedAt: first.deletedAt });
    target.log.length = 0;
    expect([await Board.query().everyRow().softDelete(), await Card.query().count()]).toEqual([1999, 0]);
    expect(await Board.query().everyRow().recover()).toBe(2000);
    expect(await Card.query().deleted().pluck('id')).toEqual([2]);
    expect(target.log.length).toBeLessThan(target.kind === 'mysql' ? 40 : 20);
  });

  test("an unsaved key never leads a cascade to another owner's rows", async () => {
    const { Card, board, live } = await setup();
    const card = await Card.findOrThrow(1);
    await Card.query().where({ id: 2 }).update({ parentId: 3 });
    board.id = 2;
    card.id = 3;
    await expect(board.softDelete()).rejects.toThrow(/Save or reload it first/);
    await expect(card.softDelete()).rejects.toThrow(/Save or reload it first/);
    expect(await live()).toEqual([1, 2, 3]);
  });

  test('stamps match between a Date and a string, over a composite foreign key with a NULL', async () => {
    const keys = { a: t.text(), b: t.bigint().nullable() };
    const heads = table('heads', {
      id: t.id(),
      ...keys,
      deletedAt: t.timestamp({ as: 'string' }).nullable(),
    });
    const lines = table('lines', { id: t.id(), ...keys, deletedAt });
    const db = target.connect().use(schema());
    for (const each of [heads, lines]) await db.createTable(each);
    const Line = model(db, lines)
      .use(associations())
      .use(paranoid({ defaultScope: true }));
    class Head extends model(db, heads)
      .use(associations())
      .use(paranoid({ cascade: ['lines'] })) {
      get associations() {
        return { lines: oneToMany(Line, { key: ['a', 'b'], primaryKey: ['a', 'b'] }) };
      }
    }
    const rows = [2n ** 53n + 1n, 2n ** 53n, null].map((b) => ({ a: 'x', b }));
    for (const each of [heads, lines]) await db.from(each as typeof lines).insertMany(rows);
    const [first, last] = [await Head.findOrThrow(1), await Head.findOrThrow(3)];
    await first.softDelete();
    await last.softDelete();
    expect(await Line.query().order('id').pluck('id')).toEqual([2, 3]);
    await first.recover();
    await last.recover();
    expect(await Line.query().count()).toBe(3);
  });

  test('an unsaved type does not lead a polymorphic cascade to another table', async () => {
    const { db, Card, Cover, live } = await setup();
    const flags = table('flags', { id: t.id(), kind: t.text(), subjectId: t.integer(), deletedAt });
    await db.createTable(flags);
    class Flag extends model(db, flags)
      .use(associations())
      .use(paranoid({ cascade: ['subject'] })) {
      get associations() {
        return { subject: polymorphic({ card: Card, cover: Cover }, { key: 'subjectId', typeKey: 'kind' }) };
      }
    }
    const flag = await Flag.create({ kind: 'cover', subjectId: 1 });
    flag.kind = 'card';
    await expect(flag.softDelete()).rejects.toThrow('needs the stored "kind"');
    expect(await live()).toEqual([1, 2, 3]);
  });

  test('a one-to-one reaches its live partner behind a deleted one', async () => {
    const { db, Cover, board } = await setup();
    await db.from(covers).insertMany([{ boardId: 1, deletedAt: new Date(1) }, { boardId: 1 }]);
    await board.softDelete();
    expect(await Cover.query().count()).toBe(0);
    await board.recover();
    expect(await Cover.query().pluck('id')).toEqual([2]);
  });

  test('bulk calls cascade, and each owner recovers only its own', async () => {
    const { Board, live } = await setup();
    await expect(Board.query().everyRow().returning().softDelete()).rejects.toThrow(/returning/);
    expect([await Board.query().everyRow().softDelete(), await live()]).toEqual([2, []]);
    expect([await Board.query().where({ id: 2 }).recover(), await live()]).toEqual([1, [3]]);
  });

  test('loaded rows follow the cascade, and its rollback', async () => {
    const { db, board } = await setup();
    const loaded = await board.load('cards');
    const states = () => [board, ...loaded].map((each) => each.isDeleted);
    await db.withRollback(async () => {
      await board.softDelete();
      expect(states()).toEqual([true, true, true]);
    });
    expect(states()).toEqual([false, false, false]);
  });

  test('a recovery that fails for one card changes nothing', async () => {
    const { Board, Card, board, live } = await setup();
    await board.softDelete();
    await Card.create({ boardId: 2, code: 'x' });
    await expect(board.recover()).rejects.toThrow(UniqueViolation);
    expect([board.isDeleted, await Board.find(1), await live()]).toEqual([true, null, [3, 4]]);
  });
});
