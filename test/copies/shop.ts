import { associations, manyToMany, manyToOne, oneToMany, polymorphic } from '@relset/associations';
import { model } from '@relset/model';
import { identityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { t, table } from '@relset/sql-ast';

const deletedAt = t.timestamp().nullable();
export const artists = table('artists', { id: t.id(), name: t.text().unique(), deletedAt });
export const albums = table('albums', {
  id: t.id(),
  artistId: t.integer().references(() => artists.id),
  title: t.text(),
  deletedAt,
});
export const notes = table('notes', { id: t.id(), subjectId: t.integer(), subjectType: t.text() });
export const things = table('things', {
  id: t.id(),
  name: t.text().nullable(),
  at: t.timestamp().nullable(),
  data: t.bytes().nullable(),
  doc: t.json().nullable(),
});

/** The models, on a database of any copy. They are bundled too, so a minifier renames them. */
export function shop(db) {
  const base = (source, cascade = []) =>
    model(db, source)
      .use(associations())
      .use(paranoid({ defaultScope: true, cascade }))
      .use(identityMap());

  class Artist extends base(artists, ['albums']) {
    get associations() {
      return { albums: oneToMany(Album, { order: ['title'] }) };
    }
  }
  class Album extends base(albums) {
    get associations() {
      return { artist: manyToOne(Artist), notes: oneToMany(Note, { as: 'subject' }) };
    }
  }
  class Note extends model(db, notes).use(associations()) {
    get associations() {
      const types = { artist: Artist, album: Album };
      return { subject: polymorphic(types, { key: 'subjectId', typeKey: 'subjectType' }) };
    }
  }
  class Thing extends model(db, things) {}
  return { Artist, Album, Note, Thing };
}

/** Reads rows before the models that they name exist. A bundler turns a module's classes into such variables. */
export async function readEarly(db) {
  const later = {};
  class Early extends model(db, artists).use(associations()) {
    get associations() {
      return { albums: oneToMany(later.Album) };
    }
  }
  class Note extends model(db, notes) {}
  class Linked extends model(db, artists).use(associations()) {
    get associations() {
      return { notes: manyToMany(Note, { through: later.Album, leftKey: 'artistId', rightKey: 'id' }) };
    }
  }
  const [early, linked] = [await Early.query().first(), await Linked.query().first()];
  later.Album = class extends model(db, albums) {};
  return { albums: await early.load('albums'), notes: await linked.load('notes') };
}
