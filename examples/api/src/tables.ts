import { now, t, table } from '@relset/sql-ast';

export const authors = table('authors', { id: t.id(), name: t.text() });

export const posts = table(
  'posts',
  {
    id: t.id(),
    authorId: t.integer().references(() => authors.id),
    title: t.text(),
    body: t.text(),
    createdAt: t.timestamp().default(now()),
    updatedAt: t.timestamp().default(now()),
    deletedAt: t.timestamp().nullable(),
  },
  { naming: 'snake_case' },
);

export const comments = table(
  'comments',
  {
    id: t.id(),
    postId: t.integer().references(() => posts.id),
    body: t.text(),
    deletedAt: t.timestamp().nullable(),
  },
  { naming: 'snake_case' },
);
