import { liveUnique } from '@relset/plugin-paranoid';
import {
  check,
  type Codec,
  type ColumnType,
  fn,
  index,
  primaryKey,
  type RowOf,
  t,
  type Table,
  table,
} from '@relset/sql-ast';

export class Isbn {
  constructor(readonly digits: string) {}
}

const isbnCodec: Codec<Isbn> = {
  encode: (isbn) => isbn.digits,
  decode: (stored) => new Isbn(String(stored)),
};

const isbn: ColumnType<Isbn> = t.custom({ postgres: 'varchar(13)', sqlite: 'text' }, isbnCodec);
const money: ColumnType<string> = t.decimal({ precision: 8, scale: 2 });
const counter: ColumnType<number, true> = t.integer().default(0);
const day: ColumnType<string> = t.date();

function optional<V>(type: ColumnType<V>): ColumnType<V | null, true> {
  return type.nullable();
}

export const authors = table(
  'authors',
  {
    id: t.id(),
    name: t.text().comment('As printed'),
    mentorId: t
      .integer()
      .nullable()
      .references(() => authors.id),
    deletedAt: optional(t.timestamp()),
  },
  { naming: 'snake_case', constraints: (c) => [liveUnique([c.name])] },
);

export const books = table(
  'books',
  {
    id: t.id(),
    authorId: t.integer().references(() => authors.id, { onDelete: 'cascade' }),
    title: t.text({ size: 80 }).unique(),
    isbn: optional(isbn),
    price: money.default('9.90'),
    copies: counter,
    format: t.enum(['paper', 'audio']).default('paper'),
    details: t.json<{ pages: number }>().nullable(),
    keywords: t.array(t.text()).default([]),
    lockVersion: counter,
    createdAt: optional(t.timestamp()),
    updatedAt: optional(t.timestamp()),
  },
  { naming: 'snake_case', constraints: (c) => [check(c.copies.gte(0)), index([fn('lower', c.title)])] },
);

export const shelves: Table<{ id: number; label: string }, 'shelves', 'id'> = table('shelves', {
  id: t.id(),
  label: t.text(),
});

export const placements = table(
  'placements',
  {
    bookId: t.integer().references(() => books.id, { onDelete: 'cascade' }),
    shelfId: t.integer().references(() => shelves.id),
  },
  { constraints: (c) => [primaryKey([c.bookId, c.shelfId])] },
);

export const loans = table('loans', {
  id: t.id(),
  branchId: t.integer(),
  bookId: t.integer(),
  lentOn: day,
  seenAt: t.timestamp(),
});

export type BookRow = RowOf<typeof books>;
