import { deepStrictEqual as equal, ok, rejects } from 'node:assert';
import {
  CheckViolation,
  type Dataset,
  NotFound,
  type Page,
  Rollback,
  UniqueViolation,
  UsageError,
} from '@relset/dataset';
import {
  alias,
  and,
  caseWhen,
  coalesce,
  col,
  type Column,
  type Condition,
  count,
  excluded,
  exists,
  type Expression,
  type Filter,
  fn,
  gt,
  or,
  type Ordering,
  placeholder,
  range,
  rowNumber,
  scalar,
  sql,
  sum,
  t,
  type Table,
  value,
} from '@relset/sql-ast';
import type { Library } from './library.js';
import { authors, type BookRow, books, Isbn, shelves } from './tables.js';

function shout(text: Expression<string>): Expression<string> {
  return fn<string>('upper', text).concat('!');
}

function atLeast(column: Column<number>, least: number): Expression<boolean> {
  return column.gte(least);
}

function firstTitle<R extends { title: string }>(dataset: {
  first(): Promise<R | null>;
}): Promise<string | undefined> {
  return dataset.first().then((row) => row?.title);
}

export async function filters({ plain }: Library): Promise<void> {
  const rows = plain.from(books).order('id');
  const cheap: Filter<BookRow> = { price: range('5.00', '10.00') };
  const either: Condition = or({ title: /^f/i }, and(books.title.like('T%'), books.copies.between(5, 7)));
  const moss: BookRow = await rows.where({ isbn: new Isbn('9780000000002') }).firstOrThrow();

  equal(
    [moss.isbn, moss.price, moss.details, moss.keywords],
    [new Isbn('9780000000002'), '9.90', { pages: 90 }, []],
  );
  equal(await rows.where(cheap).pluck('title'), ['Moss', 'Tides']);
  equal(await rows.where(either).pluck('id'), [2, 3]);
  equal(await rows.where(atLeast(books.copies, 2)).exclude({ format: 'audio' }).pluck('id'), [2]);
  equal(await rows.where({ id: [1, 3], isbn: null }).count(), 1);
  equal(await firstTitle(rows.reverse()), 'Tides');
  equal(
    await rows.where({ authorId: placeholder('author') }).prepare((ds) => ds.pluck('id'))({ author: 1 }),
    [1, 2],
  );
  await rejects(rows.where({ id: 9 }).firstOrThrow(), NotFound);
}

export async function expressions({ plain }: Library): Promise<void> {
  const title: Column<string, 'books', 'title'> = books.title;
  const anyColumn: Column = books.copies;
  const total: Expression<string> = books.price.times(books.copies);
  const next: Expression<number> = books.copies.plus(1);
  const pages: Expression<number | null> = books.details.at('pages');
  const row: { loud: string; total: string; next: number; tail: string } = await plain
    .from(books)
    .where({ id: 1 })
    .select({
      loud: shout(title),
      total,
      next,
      tail: fn<string>('substr', title, books.copies.plus(1)),
      pages,
      copies: anyColumn,
      stock: caseWhen([[books.copies.gt(1), 'plenty']], 'last'),
      digits: books.copies.cast(t.text()),
      length: sql`length(${title})`.typed(t.integer()),
    })
    .firstOrThrow();

  equal(row, {
    loud: 'MOSS!',
    total: '9.90',
    next: 2,
    tail: 'oss',
    pages: 90,
    copies: 1,
    stock: 'last',
    digits: '1',
    length: 4,
  });
  equal(await plain.from(authors).order('id').pluck(coalesce(authors.mentorId, 0)), [0, 1, 2]);
  equal(await plain.from(books).sum('price'), '35.15');
}

export async function joinsAndSubqueries({ plain }: Library): Promise<void> {
  const mentor: Table<{ id: number; name: string }, 'mentor'> = alias(authors, 'mentor');
  const people = plain.from(authors).order('id');
  const theirBooks = plain.from(books).where({ authorId: authors.id });
  const totals = plain
    .from(books)
    .group('authorId')
    .select('authorId', { copies: sum(books.copies) })
    .having(count().gt(0))
    .as('totals');
  const dearFirst: Ordering = books.price.desc();
  const place = rowNumber().over({ partition: ['authorId'], order: [dearFirst] });

  equal(await people.leftJoin(mentor, mentor.id.eq(authors.mentorId)).pluck(mentor.name), [
    null,
    'Ada',
    'Bo',
  ]);
  equal(
    await people.join(totals, { authorId: authors.id }).toMap('name', 'copies'),
    new Map([
      ['Ada', 3],
      ['Bo', 6],
    ]),
  );
  equal(await people.exclude(exists(theirBooks)).pluck('name'), ['Cy']);
  equal(await people.pluck(scalar(theirBooks.select({ n: count() }))), [2, 1, 0]);
  equal(
    await plain
      .from(books)
      .select('title', { place })
      .fromSelf()
      .where({ place: 1 })
      .order('title')
      .pluck('title'),
    ['Ferns', 'Tides'],
  );
  equal(
    await plain
      .from(shelves)
      .select('label')
      .union(plain.values([{ label: 'art' }]))
      .order('label')
      .pluck(),
    ['art', 'nature', 'new'],
  );
}

export async function recursion({ plain }: Library): Promise<void> {
  const roots = plain
    .from(authors)
    .where({ mentorId: null })
    .select('id', 'name', { depth: value(0) });
  const tree = plain.withRecursive('tree', roots, (found) =>
    plain
      .from(authors)
      .join(found, { id: authors.mentorId })
      .select('id', 'name', { depth: found.depth.plus(1) }),
  );
  equal(await tree.order('depth').pluck('name', 'depth'), [
    ['Ada', 0],
    ['Bo', 1],
    ['Cy', 2],
  ]);

  // Here the first part takes its type from a column, which PostgreSQL requires the second to keep.
  const start = plain.from(books).where({ id: 1 }).select({ depth: books.copies });
  const steps = plain.withRecursive('steps', start, (found) =>
    plain
      .from(found)
      .where(found.depth.lt(3))
      .select({ depth: found.depth.plus(1) }),
  );
  equal(await steps.order('depth').pluck('depth'), [1, 2, 3]);
}

export async function pagesAndStreams({ plain }: Library): Promise<void> {
  const byPrice = plain.from(books).order('price').select('title');
  const first: Page<{ title: string }> = await byPrice.page({ size: 2 });
  equal(await byPrice.page({ size: 2, after: first.next }), { rows: [{ title: 'Ferns' }], next: null });
  equal(await byPrice.offsetPage({ page: 1, size: 2 }), { rows: first.rows, total: 3, pages: 2 });

  const titles: string[] = [];
  for await (const { title } of byPrice.stream({ batchSize: 2 })) titles.push(title);
  equal(titles, ['Tides', 'Moss', 'Ferns']);
}

export async function tablesWithoutDefinitions({ plain }: Library): Promise<void> {
  const rows: Dataset<{ id: number; label: string }> = plain.from<{ id: number; label: string }>('shelves');
  equal(await rows.where(col('id').gt(1)).all(), [{ id: 2, label: 'new' }]);
  equal(
    await plain
      .query<{ n: number }>(sql`select count(*) as n from ${books} where ${books.copies} > ${1}`)
      .all(),
    [{ n: 2 }],
  );
  ok(rows.where({ label: 'new' }).toSql().values.includes('new'));
}

export async function writes({ plain }: Library): Promise<void> {
  const rows = plain.from(books);
  const restock = rows.onConflict({
    target: ['title'],
    update: { copies: books.copies.plus(excluded('copies')) },
  });
  await rejects(rows.insert({ authorId: 1, title: 'Moss' }), UniqueViolation);
  await rejects(rows.where({ id: 1 }).update({ copies: -1 }), CheckViolation);
  await rejects(rows.delete(), UsageError);

  await plain.withRollback(async () => {
    equal((await restock.insert({ authorId: 1, title: 'Moss', copies: 4 })).copies, 5);
    equal(
      await rows
        .where({ id: 3 })
        .returning('price')
        .update({ price: books.price.plus('0.75') }),
      [{ price: '6.00' }],
    );
    equal(await rows.where({ copies: gt(4) }).delete(), 2);
  });

  const outcomes: string[] = [];
  await plain.transaction(async () => {
    plain.afterCommit(() => outcomes.push('committed'));
    await plain.transaction(async () => {
      await rows.everyRow().delete();
      throw new Rollback();
    });
  });
  equal([outcomes, await rows.count()], [['committed'], 3]);
}
