import { deepStrictEqual as equal, ok } from 'node:assert';
import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import { hasPlugin } from '@relset/dataset/plugin';
import { dumpSchema, migrate, type Migration, migrationStatus, rollback, schema } from '@relset/schema';
import { runOperation } from '@relset/schema/plugin';
import { t } from '@relset/sql-ast';
import { type Library, migrations } from './library.js';
import { branches, createCounter, positionOf, relay } from './plugins.js';
import { books, loans, shelves } from './tables.js';

export async function ownPlugins({ db, Book, saves }: Library): Promise<void> {
  const lent = db.from(loans).order('id');
  ok(hasPlugin(db, 'branches'));
  equal(await db.atBranch(2, () => lent.pluck('bookId')), [3]);
  equal(await db.atBranch(2, () => lent.everyBranch().pluck('bookId')), [1, 3]);
  equal((await lent.top(1).frozen().all()).map(Object.isFrozen), [true]);
  equal(await db.from(books).order('id').pluck(positionOf(books.title, 's')), [3, 5, 5]);

  await db.withRollback(async () => {
    const moss = await Book.findOrThrow(1);
    await moss.restock(2);
    await moss.update({ format: 'audio' });
    equal([moss.copies, moss.address(), Book.tableName()], [3, 'primary/Book/1', 'books']);
    equal([saves.at(-1), db.journal.at(-1), 'lockVersion' in moss.toJSON()], ['update', 'books', false]);
  });
}

export async function ownAdapter(): Promise<void> {
  const db = connect(relay(sqlite())).use(schema()).use(branches());
  try {
    await db.createTable(shelves);
    await db.transaction(() => db.from(shelves).insert({ label: 'art' }));
    equal(await db.from(shelves).all(), [{ id: 1, label: 'art' }]);
    equal(db.journal, ['createTable', 'shelves']);
  } finally {
    await db.close();
  }
}

export async function schemaChanges({ db }: Library): Promise<void> {
  const further: Migration = {
    async change(db) {
      await db.alterTable(shelves, (a) => a.addColumn('floor', t.integer().default(1)).addIndex(['label']));
      await db.createView('audio', db.from(books).where({ format: 'audio' }).select('title'));
      await runOperation(db, createCounter('visits'));
    },
  };
  const options = { migrations: { ...migrations, '002_extend': further } };
  const columns = async () => (await db.columns(shelves)).map((column) => column.name);

  equal(
    (await migrationStatus(db, options)).map(({ state }) => state),
    ['applied', 'pending'],
  );
  equal(
    (await migrate(db, options)).map(({ name }) => name),
    ['002_extend'],
  );
  equal([await columns(), await db.tableExists('visits')], [['id', 'label', 'floor'], true]);
  equal(await db.from('audio').all(), [{ title: 'Tides' }]);
  await rollback(db, options);
  equal([await columns(), await db.tableExists('visits'), await db.views()], [['id', 'label'], false, []]);

  equal(await db.primaryKey('placements'), ['bookId', 'shelfId']);
  equal(
    (await db.foreignKeys(books)).map((key) => [key.columns, key.onDelete]),
    [[['author_id'], 'cascade']],
  );
  equal((await dumpSchema(db)).warnings, []);
}
