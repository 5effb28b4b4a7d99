import {
  ancestors,
  associations,
  type AssociationsOptions,
  descendants,
  manyThroughMany,
  manyToMany,
  manyToOne,
  oneThroughOne,
  oneToMany,
  oneToOne,
  polymorphic,
} from '@relset/associations';
import type { Database } from '@relset/dataset';
import { model } from '@relset/model';
import { schema } from '@relset/schema';
import { primaryKey, t, table } from '@relset/sql-ast';
import { inOneGo, type Target } from '@relset/testing';
import { softDelete } from './soft-delete.js';

const naming = 'snake_case';

export const artists = table(
  'artists',
  {
    id: t.id(),
    name: t.text(),
    mentorId: t
      .integer()
      .nullable()
      .references(() => artists.id),
    deleted: t.boolean().default(false),
  },
  { naming },
);
export const profiles = table(
  'profiles',
  {
    id: t.id(),
    artistId: t
      .integer()
      .nullable()
      .unique()
      .references(() => artists.id),
    bio: t.text(),
  },
  { naming },
);
export const albums = table(
  'albums',
  {
    id: t.id(),
    artistId: t
      .integer()
      .nullable()
      .references(() => artists.id),
    title: t.text(),
    sold: t.integer().default(0),
    deleted: t.boolean().default(false),
  },
  { naming },
);
export const tracks = table(
  'tracks',
  {
    id: t.id(),
    albumId: t.integer().references(() => albums.id),
    name: t.text(),
    seconds: t.integer().default(60),
  },
  { naming },
);
export const playlists = table('playlists', { id: t.id(), name: t.text() });
export const entries = table(
  'entries',
  {
    playlistId: t.integer().references(() => playlists.id),
    trackId: t.integer().references(() => tracks.id),
    position: t.integer().default(0),
  },
  { naming, constraints: (c) => [primaryKey([c.playlistId, c.trackId])] },
);
export const covers = table(
  'covers',
  {
    playlistId: t
      .integer()
      .primaryKey()
      .references(() => playlists.id),
    albumId: t
      .integer()
      .unique()
      .references(() => albums.id),
  },
  { naming },
);
export const notes = table(
  'notes',
  { id: t.id(), subjectType: t.text().nullable(), subjectId: t.integer().nullable(), text: t.text() },
  { naming },
);

export function musicModels(db: Database, options?: AssociationsOptions) {
  class Artist extends model(db, artists).use(associations(options)).use(softDelete()) {
    get associations() {
      return {
        albums: oneToMany(Album),
        byTitle: oneToMany(Album, { order: ['title'] }),
        best: oneToOne(Album, { order: [albums.sold.desc()] }),
        profile: oneToOne(Profile),
        mentor: manyToOne(Artist),
        pupils: oneToMany(Artist, { order: ['name'] }),
        lineage: ancestors(Artist),
        school: descendants(Artist),
        tracks: manyToMany(Track, { through: Album }),
        playlists: manyThroughMany(Playlist, {
          through: [Album, tracks, entries],
          distinct: true,
          order: ['id'],
        }),
        notes: oneToMany(Note, { as: 'subject' }),
      };
    }
  }
  class Profile extends model(db, profiles).use(associations(options)) {
    get associations() {
      return { artist: manyToOne(Artist) };
    }
  }
  class Album extends model(db, albums).use(associations(options)).use(softDelete()) {
    get associations() {
      return {
        artist: manyToOne(Artist),
        tracks: oneToMany(Track),
        notes: oneToMany(Note, { as: 'subject' }),
      };
    }
  }
  class Track extends model(db, tracks).use(associations(options)) {
    get associations() {
      return { album: manyToOne(Album), playlists: manyToMany(Playlist, { through: entries }) };
    }
  }
  class Playlist extends model(db, playlists).use(associations(options)) {
    get associations() {
      return {
        tracks: manyToMany(Track, { through: entries }),
        queue: manyToMany(Track, {
          through: entries,
          order: [entries.position],
          throughColumns: ['position'],
        }),
        cover: oneThroughOne(Album, { through: covers }),
      };
    }
  }
  class Note extends model(db, notes).use(associations(options)) {
    get associations() {
      return {
        subject: polymorphic({ artist: Artist, album: Album }, { key: 'subjectId', typeKey: 'subjectType' }),
      };
    }
  }
  return { Artist, Profile, Album, Track, Playlist, Note };
}

/** A database with these tables, and an empty log. */
export async function withTables(target: Target, ...tables: unknown[]) {
  const db = target.connect().use(schema());
  await inOneGo(db, async () => {
    for (const each of tables) await db.createTable(each as typeof artists);
  });
  target.log.length = 0;
  return db;
}

/** Ada (1) mentors Bo (2), who mentors Cy (3). Ada has albums 1 to 3, Bo has 4, and 5 is nobody's. */
export async function music(target: Target, options?: AssociationsOptions) {
  const db = await withTables(target, artists, profiles, albums, tracks, playlists, entries, covers, notes);
  await db.transaction(async () => {
    await db
      .from(artists)
      .insertMany([{ name: 'Ada' }, { name: 'Bo', mentorId: 1 }, { name: 'Cy', mentorId: 2 }]);
    await db.from(albums).insertMany([
      { artistId: 1, title: 'C', sold: 10 },
      { artistId: 1, title: 'A', sold: 30 },
      { artistId: 1, title: 'B', sold: 20 },
      { artistId: 2, title: 'D', sold: 5 },
      { artistId: null, title: 'E', sold: 0 },
    ]);
    await db.from(tracks).insertMany([
      { albumId: 1, name: 'c1', seconds: 100 },
      { albumId: 1, name: 'c2', seconds: 300 },
      { albumId: 2, name: 'a1', seconds: 200 },
      { albumId: 4, name: 'd1', seconds: 50 },
    ]);
    await db.from(playlists).insertMany([{ name: 'Day' }, { name: 'Night' }, { name: 'Empty' }]);
    await db.from(entries).insertMany([
      { playlistId: 1, trackId: 1, position: 2 },
      { playlistId: 1, trackId: 3, position: 1 },
      { playlistId: 2, trackId: 1, position: 7 },
      { playlistId: 2, trackId: 4, position: 8 },
    ]);
    await db.from(notes).insertMany([
      { subjectType: 'artist', subjectId: 1, text: 'on Ada' },
      { subjectType: 'album', subjectId: 1, text: 'on C' },
      { subjectType: null, subjectId: null, text: 'on nothing' },
    ]);
  });
  target.log.length = 0;
  return { db, ...musicModels(db, options) };
}

/** The ids of some rows, in their order. */
export const ids = (rows: readonly { id: unknown }[]) => rows.map((row) => row.id);

/** The ids of some rows that have no order. */
export const idSet = (rows: readonly { id: number }[]) => rows.map((row) => row.id).sort((a, b) => a - b);
