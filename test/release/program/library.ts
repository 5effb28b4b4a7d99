import { ancestors, associations, manyToMany, manyToOne, oneToMany, oneToOne } from '@relset/associations';
import type { Database } from '@relset/dataset';
import { model, optimisticLocking, timestamps, type Validator } from '@relset/model';
import { archive } from '@relset/plugin-archive';
import { combine } from '@relset/plugin-combine';
import { duplicateQueries } from '@relset/plugin-duplicate-queries';
import { identityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { cachedModel, memoryStore, queryCache } from '@relset/plugin-query-cache';
import { migrate, type Migration, type MigrationDatabase, schema } from '@relset/schema';
import { gte } from '@relset/sql-ast';
import { branches, stocked } from './plugins.js';
import { authors, books, Isbn, loans, placements, shelves } from './tables.js';

export const migrations: Record<string, Migration> = {
  '001_create_tables': {
    async change(db: MigrationDatabase) {
      for (const each of [authors, books, shelves, placements, loans]) await db.createTable(each);
    },
  },
};

export type Library = Awaited<ReturnType<typeof openLibrary>>;

/** Makes the tables in an empty database, and stocks them. */
export async function openLibrary(plain: Database, cold: Database) {
  const db = plain
    .use(schema())
    .use(branches())
    .use(queryCache({ store: memoryStore(), timeout: 10_000 }))
    .use(combine())
    .use(duplicateQueries());
  const saves: string[] = [];

  class Author extends model(db, authors)
    .use(associations())
    .use(paranoid({ defaultScope: true }))
    .use(identityMap()) {
    get associations() {
      return {
        books: oneToMany(Book, { key: 'authorId', order: ['title'] }),
        dearest: oneToOne(Book, { key: 'authorId', order: [books.price.desc()] }),
        mentor: manyToOne(Author, { key: 'mentorId' }),
        lineage: ancestors(Author, { key: 'mentorId' }),
      };
    }
  }

  class Book extends model(db, books)
    .use(associations())
    .use(timestamps())
    .use(optimisticLocking())
    .use(archive({ to: cold }))
    .use(stocked(saves))
    .scopes({ inStock: (ds, least: number) => ds.where({ copies: gte(least) }) }) {
    get associations() {
      return {
        author: manyToOne(Author, { key: 'authorId' }),
        shelves: manyToMany(Shelf, {
          through: placements,
          leftKey: 'bookId',
          rightKey: 'shelfId',
          order: ['label'],
        }),
      };
    }

    override validate(check: Validator<this>) {
      check.presence('title');
      check.range('copies', { min: 0 });
    }

    override beforeSave() {
      this.title = this.title.trim();
    }
  }

  class Shelf extends model(db, shelves).use(cachedModel()) {}

  await migrate(db, { migrations });
  await Book.createArchiveTable();
  await db
    .from(authors)
    .insertMany([{ name: 'Ada' }, { name: 'Bo', mentorId: 1 }, { name: 'Cy', mentorId: 2 }]);
  await db.from(books).insertMany([
    { authorId: 1, title: 'Moss', copies: 1, isbn: new Isbn('9780000000002'), details: { pages: 90 } },
    { authorId: 1, title: 'Ferns', copies: 2, price: '20.00', keywords: ['green'] },
    { authorId: 2, title: 'Tides', copies: 6, price: '5.25', format: 'audio' },
  ]);
  await db.from(shelves).insertMany([{ label: 'nature' }, { label: 'new' }]);
  await db.from(placements).insert({ bookId: 1, shelfId: 1 });
  await db.from(loans).insertMany([
    { branchId: 1, bookId: 1, lentOn: '2031-02-25', seenAt: new Date('2031-01-31T10:00:00Z') },
    { branchId: 2, bookId: 3, lentOn: '2031-06-01', seenAt: new Date('2031-06-01T10:00:00Z') },
  ]);
  return { plain, db, Author, Book, Shelf, saves };
}
