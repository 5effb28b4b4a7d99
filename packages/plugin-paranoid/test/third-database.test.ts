import { associations, oneToMany } from '@relset/associations';
import { connect } from '@relset/dataset';
import { model, optimisticLocking, StaleRow } from '@relset/model';
import { paranoid } from '@relset/plugin-paranoid';
import { schema } from '@relset/schema';
import { col, t, table } from '@relset/sql-ast';
import { eachDatabase, thirdDialect } from '@relset/testing';
import { expect, onTestFinished, test } from 'vitest';

const deletedAt = t.timestamp().nullable();
const boards = table('boards', {
  id: t.id(),
  views: t.integer().default(7),
  lockVersion: t.integer(),
  deletedAt,
});
const cards = table('cards', { id: t.id(), boardId: t.integer(), deletedAt });

eachDatabase('on a third database, without RETURNING', (target) => {
  async function setup() {
    const known = target.connect().use(schema());
    for (const each of [boards, cards]) await known.createTable(each);
    const statements: string[] = [];
    const db = connect(thirdDialect(target.adapter()), { log: ({ sql }) => void statements.push(sql) });
    onTestFinished(() => db.close());
    const Card = model(db, cards).use(paranoid({ defaultScope: true }));
    class Board extends model(db, boards)
      .use(associations())
      .use(optimisticLocking())
      .use(paranoid({ defaultScope: true, cascade: ['cards'] })) {
      get associations() {
        return { cards: oneToMany(Card, { key: 'boardId', order: ['id'] }) };
      }
    }
    return { Board, Card, statements };
  }

  test('a save gives the stored row, and a stale one is refused', async () => {
    const { Board, statements } = await setup();
    const board = await new Board().save();
    expect({ ...board }).toEqual({ id: 1, views: 7, lockVersion: 0, deletedAt: null });
    const stale = await Board.findOrThrow(1);
    await board.update({ views: col('views').plus(1) as never });
    expect([board.views, board.lockVersion]).toEqual([8, 1]);
    await expect(stale.update({ views: 0 })).rejects.toThrow(StaleRow);
    expect(await Board.query().pluck('views')).toEqual([8]);
    expect(statements.join()).not.toContain('returning');
  });

  test('a cascade marks and recovers its rows, and tells the loaded instances', async () => {
    const { Board, Card } = await setup();
    const board = await Board.create({ lockVersion: 0, cards: [{}, {}, {}] });
    const loaded = await board.load('cards');
    await loaded[0]!.softDelete();
    expect(await board.softDelete()).toBe(true);
    expect(loaded.map((card) => card.isDeleted)).toEqual([true, true, true]);
    expect(await Card.query().count()).toBe(0);
    expect(await Board.query().where({ id: 1 }).recover()).toBe(1);
    expect(await Card.query().order('id').pluck('id')).toEqual([2, 3]);
  });
});
