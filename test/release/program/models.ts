import { deepStrictEqual as equal, ok, rejects } from 'node:assert';
import { type FieldErrors, StaleRow } from '@relset/model';
import { many } from '@relset/plugin-combine';
import { DuplicateQueries } from '@relset/plugin-duplicate-queries';
import { withIdentityMap } from '@relset/plugin-identity-map';
import type { Library } from './library.js';
import { authors, books } from './tables.js';

export async function lifeOfAnInstance({ Book }: Library): Promise<void> {
  const errors: FieldErrors | null = await new Book({
    authorId: 1,
    title: '',
    copies: -1,
  }).validationErrors();
  equal(Object.keys(errors ?? {}).sort(), ['copies', 'title']);

  const book = await Book.create({ authorId: 3, title: ' Dunes ' });
  const stale = await Book.findOrThrow(book.id);
  ok(book.createdAt instanceof Date);
  book.copies = 9;
  equal(book.pendingChanges(), { copies: { from: 0, to: 9 } });
  await book.save();
  equal(await Book.query().inStock(7).pluck('title'), ['Dunes']);
  await rejects(stale.update({ copies: 1 }), StaleRow);

  await book.destroy();
  equal([await Book.find(book.id), await Book.archived().pluck('title')], [null, ['Dunes']]);
  const restored = await Book.restoreArchived(book.id);
  equal(restored.copies, 9);
  await restored.delete();
}

export async function associatedRows({ db, Author, Book, Shelf }: Library): Promise<void> {
  const people = Author.query().order('id');
  const titles = (rows: { books: readonly { title: string }[] }[]) =>
    rows.map((row) => row.books.map((book) => book.title));
  const expected = [['Ferns', 'Moss'], ['Tides'], []];
  equal(titles(await people.eager({ books: { shelves: true } }).all()), expected);
  equal(titles(await people.eagerGraph({ books: true }).all()), expected);
  const nested = many(db.from(books).order('title'), { id: 'authorId' });
  equal(titles(await db.from(authors).order('id').combine({ books: nested }).all()), expected);
  equal(titles(await people.eager({ books: (ds) => ds.limit(1) }).all()), [['Ferns'], ['Tides'], []]);
  equal(
    (await people.withCount('books').all()).map((author) => author.booksCount),
    [2, 1, 0],
  );
  equal(await people.whereRelated('books', (ds) => ds.where({ format: 'audio' })).pluck('name'), ['Bo']);

  const cy = await Author.findOrThrow(3);
  equal((await cy.load('lineage')).map((author) => author.name).sort(), ['Ada', 'Bo']);
  equal((await (await cy.load('mentor'))?.load('dearest'))?.title, 'Tides');

  await db.withRollback(async () => {
    const moss = await Book.findOrThrow(1);
    await moss.related('shelves').add(await Shelf.findOrThrow(2));
    equal(await moss.related('shelves').pluck('label'), ['nature', 'new']);
    const di = await Author.create({ name: 'Di', books: [{ title: 'Reeds' }] });
    equal(await di.related('books').pluck('title'), ['Reeds']);
  });
}

export async function releasedPlugins({ db, Author }: Library): Promise<void> {
  const cy = await Author.findOrThrow(3);
  await cy.softDelete();
  equal([await Author.find(3), await Author.query().deleted().pluck('name')], [null, ['Cy']]);
  equal(await cy.recover(), true);

  await withIdentityMap(async () => ok((await Author.findOrThrow(1)) === (await Author.findOrThrow(1))));

  const copies = db.from(books).where({ id: 3 }).select('copies').cached();
  const { hits } = db.cacheStats();
  equal([await copies.get(), await copies.get(), db.cacheStats().hits - hits], [6, 6, 1]);
  await db.from(books).where({ id: 3 }).update({ copies: 7 });
  equal(await copies.get(), 7);
  await db.from(books).where({ id: 3 }).update({ copies: 6 });

  const oneByOne = async () => {
    for (const id of [1, 2, 3]) await db.from(books).where({ id }).first();
  };
  await rejects(db.detectDuplicateQueries(oneByOne), DuplicateQueries);
}
