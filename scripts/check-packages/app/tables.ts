import { index, t, table } from '@relset/sql-ast';

export const artists = table('artists', { id: t.id(), name: t.text().unique() });

export const albums = table(
  'albums',
  {
    id: t.id(),
    artistId: t.integer().references(() => artists.id, { onDelete: 'cascade' }),
    title: t.text(),
    format: t.enum(['lp', 'cd']).default('lp'),
    sold: t.bigint().default(0n),
    price: t.decimal({ precision: 8, scale: 2 }).nullable(),
    credits: t.json<{ producer: string }>().nullable(),
    releasedAt: t.timestamp().nullable(),
    deletedAt: t.timestamp().nullable(),
  },
  { naming: 'snake_case', constraints: (c) => [index([c.title])] },
);
