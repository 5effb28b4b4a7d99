import { postgres } from '@relset/adapter-pg';
import { associations, manyToOne, oneToMany } from '@relset/associations';
import { connect } from '@relset/dataset';
import { model, optimisticLocking, timestamps } from '@relset/model';
import { pgExtensions } from '@relset/pg-extensions';
import { archive } from '@relset/plugin-archive';
import { combine, many } from '@relset/plugin-combine';
import { duplicateQueries } from '@relset/plugin-duplicate-queries';
import { identityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { pgComment } from '@relset/plugin-pg-comment';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { cachedModel, memoryStore, queryCache } from '@relset/plugin-query-cache';
import { schema } from '@relset/schema';
import { expectTypeOf } from 'vitest';
import { albums, artists } from './tables.js';

const cache = queryCache({ store: memoryStore() });
const plain = connect(postgres('postgres://127.0.0.1/shop'));
const db = plain
  .use(schema())
  .use(cache)
  .use(combine())
  .use(duplicateQueries())
  .use(statementCache())
  .use(pgComment())
  .use(pgExtensions());
const reversed = plain
  .use(pgExtensions())
  .use(pgComment())
  .use(statementCache())
  .use(duplicateQueries())
  .use(combine())
  .use(cache)
  .use(schema());
expectTypeOf<keyof typeof reversed>().toEqualTypeOf<keyof typeof db>();

class Artist extends model(db, artists)
  .use(associations())
  .use(paranoid())
  .use(archive({ to: plain }))
  .use(identityMap())
  .use(cachedModel())
  .use(optimisticLocking())
  .use(timestamps()) {
  get associations() {
    return { albums: oneToMany(Album, { key: 'artistId' }) };
  }
}

class Album extends model(reversed, albums)
  .use(timestamps())
  .use(optimisticLocking())
  .use(cachedModel())
  .use(identityMap())
  .use(archive({ to: plain }))
  .use(paranoid())
  .use(associations()) {
  get associations() {
    return { artist: manyToOne(Artist, { key: 'artistId' }) };
  }
}

// Each plugin's methods survive those of the others, in a chain and in a callback.
const artist = await Artist.query()
  .cached()
  .withDeleted()
  .eager({ albums: (ds) => ds.deleted().unprepared().uncached().eagerGraph({ artist: true }) })
  .unprepared()
  .combine({ prices: many(Album.query().notDeleted().select('price'), { id: 'artistId' }) })
  .withCount('albums')
  .cached()
  .firstOrThrow();

expectTypeOf(artist.albums[0]!.artist!.name).toEqualTypeOf<string>();
expectTypeOf(artist.prices[0]!.price).toEqualTypeOf<string>();
expectTypeOf(artist.albumsCount).toEqualTypeOf<number>();
expectTypeOf(await (await artist.cache()).softDelete()).toEqualTypeOf<boolean>();
expectTypeOf(await artist.related('albums').withDeleted().cached().commentFor('title')).toEqualTypeOf<
  string | null
>();
expectTypeOf(await Album.restoreArchived(1)).toEqualTypeOf<Album>();
// @ts-expect-error It was not selected.
artist.prices[0]!.title;
// @ts-expect-error It was not loaded.
artist.albums[0]!.artist!.albums;
