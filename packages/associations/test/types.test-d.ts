import {
  associations,
  computed,
  custom,
  descendants,
  type EagerLoad,
  type Loaded,
  manyToMany,
  manyToOne,
  oneToMany,
  oneToOne,
  polymorphic,
} from '@relset/associations';
import type { Database } from '@relset/dataset';
import { model } from '@relset/model';
import { max, sum } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';
import { albums, artists, entries, notes, playlists, tracks } from './support/music.js';
import { softDelete } from './support/soft-delete.js';

declare const db: Database;

class Artist extends model(db, artists).use(associations()) {
  get associations() {
    return {
      albums: oneToMany(Album, {
        key: 'artistId',
        order: ['title'],
        scope: (ds): unknown => ds.withDeleted().eager({ artist: true }).whereRelated('tracks'),
        afterAdd: (artist: Artist, album) => artist.update({ name: album.title }),
        methods: {
          hits(least: number) {
            return this.where(albums.sold.gte(least));
          },
        },
      }),
      full: oneToMany(Album, { eager: { tracks: true } }),
      best: oneToOne(Album, { order: [albums.sold.desc()] }),
      mentor: manyToOne(Artist, { key: 'mentorId' }),
      school: descendants(Artist),
      sold: computed<number, Artist>({
        default: 0,
        eagerLoader: ({ rows, attach }) => attach(rows[0]!, rows[0]!.id),
      }),
      namesakes: custom(Track, {
        many: true,
        dataset: (artist: Artist) => Track.query().where({ name: artist.name }),
        async eagerLoader({ rows, refine, attach }: EagerLoad<Artist, Track>) {
          for (const track of await refine(Track.query()).all()) attach(rows[0]!, track);
        },
      }),
    };
  }

  async titles(): Promise<string[]> {
    await this.related('albums').where({ sold: 0 }).count();
    await this.related('albums').create({ title: 'x' });
    return (await this.load('albums')).map((album) => album.title);
  }
}
class Album extends model(db, albums).use(associations()).use(softDelete()) {
  get associations() {
    return { artist: manyToOne(Artist, { key: 'artistId' }), tracks: oneToMany(Track, { key: 'albumId' }) };
  }
}
class Track extends model(db, tracks).use(associations()) {
  get associations() {
    return { album: manyToOne(Album), playlists: manyToMany(Playlist, { through: entries }) };
  }
}
class Playlist extends model(db, playlists).use(associations()) {
  get associations() {
    return {
      tracks: manyToMany(Track, { through: entries, leftKey: 'playlistId', throughColumns: ['position'] }),
    };
  }
}
class Note extends model(db, notes).use(associations()) {
  get associations() {
    return {
      subject: polymorphic({ artist: Artist, album: Album }, { key: 'subjectId', typeKey: 'subjectType' }),
    };
  }
}
class Star extends Artist {
  override get associations() {
    return { ...super.associations, notes: oneToMany(Note, { as: 'subject' }) };
  }
}

export async function loading() {
  const a = await Artist.query()
    .eager({ albums: { tracks: true }, mentor: true, sold: true })
    .firstOrThrow();
  expectTypeOf(a.albums[0]!.tracks).toEqualTypeOf<Track[]>();
  expectTypeOf(a.mentor).toEqualTypeOf<Artist | null>();
  expectTypeOf(a.sold).toEqualTypeOf<number>();
  const loaded: Loaded<Artist, { albums: true }> = a;
  // @ts-expect-error not loaded
  a.best;
  // @ts-expect-error not loaded
  a.albums[0]!.artist;
  // @ts-expect-error no such association
  Artist.query().eager({ albums: true, album: true });
  // @ts-expect-error no such association below
  Artist.query().eagerGraph({ albums: { tracks: true, track: true } });

  const b = await Artist.query()
    .eagerGraph({
      albums: (ds) =>
        ds
          .withDeleted()
          .graphJoin({ on: (album) => album.sold.gt(1) })
          .eager({ tracks: (more) => more.select('name') }),
    })
    .eager({ full: true })
    .firstOrThrow();
  expectTypeOf(b.albums[0]!.tracks[0]!.name).toEqualTypeOf<string>();
  expectTypeOf(b.full[0]!.tracks).toEqualTypeOf<Track[]>();
  // @ts-expect-error not selected
  b.albums[0]!.tracks[0]!.seconds;

  expectTypeOf(await a.load('school')).toEqualTypeOf<Artist[]>();
  expectTypeOf(await a.load('namesakes', { reload: true })).toEqualTypeOf<Track[]>();
  expectTypeOf((await a.load('best', (ds) => ds.eager({ tracks: true })))?.tracks).toEqualTypeOf<
    Track[] | undefined
  >();
  if (a.isLoaded('best')) expectTypeOf(a.best).toEqualTypeOf<Album | null>();
  else expectTypeOf(a.name).toEqualTypeOf<string>();
  // @ts-expect-error no such association
  a.load('album');

  const [again] = await Artist.eagerLoad([a], { best: true });
  expectTypeOf([again!.best?.title, again!.mentor?.name]).toEqualTypeOf<(string | undefined)[]>();
  expectTypeOf((await Note.query().eager({ subject: true }).firstOrThrow()).subject).toEqualTypeOf<
    Artist | Album | null
  >();
  expectTypeOf((await Star.query().eager({ notes: true, best: true }).firstOrThrow()).notes).toEqualTypeOf<
    Note[]
  >();
}

export async function querying(album: Album, track: Track) {
  const query = Artist.query()
    .whereRelated('albums', album)
    .excludeRelated('best', (ds) => ds.where({ sold: 0 }));
  // @ts-expect-error a row of another model
  query.whereRelated('albums', track);
  // @ts-expect-error undefined is not "any"
  query.whereRelated('albums', undefined);
  const counted = await query
    .withCount('albums')
    .selectRelated('albums', { total: sum(albums.sold), last: max(albums.title) })
    .order('albumsCount')
    .eager({ mentor: true })
    .firstOrThrow();
  expectTypeOf(counted.albumsCount).toEqualTypeOf<number>();
  expectTypeOf(counted.last).toEqualTypeOf<string | null>();
  expectTypeOf(await query.joinRelated('albums').where({ title: 'x' }).pluck(albums.title)).toEqualTypeOf<
    string[]
  >();
  expectTypeOf(await query.joinRelated('albums', { type: 'left' }).pluck(albums.title)).toEqualTypeOf<
    (string | null)[]
  >();
  expectTypeOf(await query.joinRelated('mentor', { type: 'left' }).pluck(artists.name)).toEqualTypeOf<
    string[]
  >();
  expectTypeOf(await query.joinRelated({ albums: { tracks: true } }).pluck(tracks.seconds)).toEqualTypeOf<
    number[]
  >();
}

export async function changing(artist: Artist, album: Album, playlist: Playlist, track: Track) {
  expectTypeOf(await artist.related('albums').where({ sold: 1 }).hits(5).all()).toEqualTypeOf<Album[]>();
  expectTypeOf(await artist.related('albums').withDeleted().removeAll()).toEqualTypeOf<number>();
  await album.related('artist').set(null);
  await playlist.related('tracks').add(track, { position: 1 });
  expectTypeOf(playlist.linkTo('tracks', track)).toEqualTypeOf<{ position: number }>();
  // @ts-expect-error wrong type for a column of the link
  await playlist.related('tracks').add(track, { position: 'first' });
  // @ts-expect-error no join table
  await artist.related('albums').add(album, { position: 1 });
  // @ts-expect-error a row of another model
  await artist.related('albums').add(track);
  // @ts-expect-error one row has no add
  await album.related('artist').add(artist);

  await album.related('tracks').create({ name: 'x', playlists: [playlist, { name: 'y' }] });
  await Artist.create({ name: 'x', albums: [album, { title: 'y', tracks: [{ name: 'z' }] }] });
  await Track.create({ name: 'x', album: { title: 'y' } });
  // @ts-expect-error neither a key nor a nested album
  await Track.create({ name: 'x' });
  // @ts-expect-error a track needs a name
  await album.related('tracks').create({ seconds: 1 });
  // @ts-expect-error no such column
  await Artist.create({ name: 'x', albums: [{ title: 'y', titel: 'y' }] });
}

// @ts-expect-error no such column in the target
oneToMany(Album, { key: 'artist' });
// @ts-expect-error no such column in the join table
manyToMany(Track, { through: entries, leftKey: 'playlist' });
// @ts-expect-error no such option
manyToOne(Artist, { limit: 1 });
