import type { MigrationDatabase } from '@relset/schema';
import { index, now, t, table } from '@relset/sql-ast';

const naming = 'snake_case';

const authors = table('authors', { id: t.id(), name: t.text({ size: 80 }).unique() });

const posts = table(
  'posts',
  {
    id: t.id(),
    authorId: t
      .integer()
      .references(() => authors.id)
      .index(),
    title: t.text({ size: 120 }),
    body: t.text(),
    createdAt: t.timestamp().default(now()),
    updatedAt: t.timestamp().default(now()),
  },
  { naming, constraints: (c) => [index([c.createdAt, c.id])] },
);

const comments = table(
  'comments',
  {
    id: t.id(),
    postId: t
      .integer()
      .references(() => posts.id)
      .index(),
    body: t.text({ size: 2000 }),
  },
  { naming },
);

export async function change(db: MigrationDatabase): Promise<void> {
  await db.createTable(authors);
  await db.createTable(posts);
  await db.createTable(comments);
}
