import { liveUnique } from '@relset/plugin-paranoid';
import { primaryKey, t, table } from '@relset/sql-ast';

const bookkeeping = {
  lockVersion: t.integer().default(0),
  createdAt: t.timestamp().nullable(),
  updatedAt: t.timestamp().nullable(),
  deletedAt: t.timestamp().nullable(),
};

export const artists = table(
  'artists',
  { id: t.id(), name: t.text().comment('As billed'), ...bookkeeping },
  { naming: 'snake_case', constraints: (c) => [liveUnique([c.name])] },
);

export const albums = table(
  'albums',
  {
    id: t.id(),
    artistId: t.integer().references(() => artists.id, { onDelete: 'cascade' }),
    title: t.text(),
    price: t.decimal({ precision: 6, scale: 2 }).default('9.90'),
    notes: t.json<{ sides: string[] }>().nullable(),
    ...bookkeeping,
  },
  { naming: 'snake_case', comment: 'One row for each release' },
);

export const tags = table('tags', { id: t.id(), label: t.text(), ...bookkeeping }, { naming: 'snake_case' });

export const albumTags = table(
  'album_tags',
  {
    albumId: t.integer().references(() => albums.id, { onDelete: 'cascade' }),
    tagId: t.integer().references(() => tags.id, { onDelete: 'cascade' }),
  },
  { naming: 'snake_case', constraints: (c) => [primaryKey([c.albumId, c.tagId])] },
);
