import { many } from '@relset/plugin-combine';
import { expect } from 'vitest';
import { albumTags, tags } from './tables.js';

/** The catalogue that every test starts with. */
export const STOCKED = ['Ada: Dawn[folk] Dusk[]', 'Bo: Echo[live]'];

/** Each way to read the artists with their albums and tags through the cache. */
export function loaders({ Artist, Album, Tag }) {
  const artists = Artist.query().order('id').cached();
  const tagged = Tag.query().join(albumTags, { tagId: tags.id }).order('label');
  const albums = Album.query()
    .order('title')
    .combine({ tags: many(tagged, { id: albumTags.albumId }) });
  return {
    eager: artists.eager({ albums: { tags: true } }),
    eagerGraph: artists.eagerGraph({ albums: { tags: true } }),
    combine: artists.combine({ albums: many(albums, { id: 'artistId' }) }),
  };
}

export function outline(artists) {
  const album = ({ title, tags }) => `${title}[${tags.map((tag) => tag.label)}]`;
  return artists.map(({ name, albums }) => [`${name}:`, ...albums.map(album)].join(' '));
}

/** Every loader gives these lines, and gives them again without the database. So the next call tests invalidation. */
export async function expectCatalogue({ shop, sent }, lines) {
  for (const [name, dataset] of Object.entries(loaders(shop))) {
    expect(outline(await dataset.all()), name).toEqual(lines);
    const statements = await sent(async () => expect(outline(await dataset.all()), name).toEqual(lines));
    expect(statements, `${name} from the cache`).toEqual([]);
  }
}
