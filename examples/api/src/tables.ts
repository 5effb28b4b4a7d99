import { now, t, table } from '@relset/sql-ast';

export const authors = table('authors', { id: t.id(), name: t.text({ size: 80 }).unique() });

export const posts = table(
  'posts',
  {
    id: t.id(),
    authorId: t.integer().references(() => authors.id),
    title: t.text({ size: 120 }),
    body: t.text(),
    createdAt: t.timestamp().default(now()),
    updatedAt: t.timestamp().default(now()).onUpdate(now),
    deletedAt: t.timestamp().nullable(),
  },
  { naming: 'snake_case' },
);

export const comments = table(
  'comments',
  {
    id: t.id(),
    postId: t.integer().references(() => posts.id),
    body: t.text({ size: 2000 }),
    deletedAt: t.timestamp().nullable(),
  },
  { naming: 'snake_case' },
);
