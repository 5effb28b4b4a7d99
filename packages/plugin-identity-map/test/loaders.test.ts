import { associations, manyToMany, manyToOne, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { combine, many } from '@relset/plugin-combine';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { schema } from '@relset/schema';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';

const artists = table('artists', { id: t.id() });
const albums = table('albums', { id: t.id(), artistId: t.integer() });
const tags = table('tags', { id: t.id(), name: t.text() });
const taggings = table('taggings', { albumId: t.integer(), tagId: t.integer() });

eachDatabase('the identity map under loaders', (target) => {
  async function setup(options = {}) {
    const db = target.connect().use(schema()).use(combine());
    for (const each of [artists, albums, tags, taggings]) await db.createTable(each);
    await db.run(`insert into artists values (1); insert into albums values (1, 1), (2, 1);
      insert into tags values (1, 'jazz'), (2, 'soul'); insert into taggings values (1, 1), (2, 1), (2, 2)`);
    const base = (each: any): any => model(db, each).use(identityMap()).use(associations(options));
    const Tag = base(tags);
    class Artist extends base(artists) {
      get associations() {
        return { albums: oneToMany(Album, { key: 'artistId', order: ['id'] }) };
      }
    }
    class Album extends base(albums) {
      get associations() {
        return {
          artist: manyToOne(Artist, { key: 'artistId' }),
          tags: manyToMany(Tag, { through: taggings, leftKey: 'albumId', rightKey: 'tagId', order: ['id'] }),
        };
      }
    }
    return { Artist, Album, Tag };
  }

  const lazily = async (Artist: any) => {
    const artist = await Artist.find(1);
    for (const album of await artist.load('albums'))
      for (const name of ['tags', 'artist']) await album.load(name);
    return artist;
  };
  const spec = { albums: { tags: true, artist: true } };

  test.each([
    ['load', {}, lazily],
    ['a batched load', { batch: true }, lazily],
    ['eager', {}, (Artist: any) => Artist.query().eager(spec).first()],
    ['eagerGraph', {}, (Artist: any) => Artist.query().eagerGraph(spec).first()],
  ])('%s gives the known objects, and a shared target under each parent', async (_, options, read) => {
    const { Artist, Album, Tag } = await setup(options);
    await withIdentityMap(async () => {
      const [jazz, second] = [await Tag.find(1), await Album.find(2)];
      jazz.name = 'unsaved';
      const artist = await read(Artist);
      expect(artist.albums.map((album: any) => album.tags.map((tag: any) => tag.name))).toEqual([
        ['unsaved'],
        ['unsaved', 'soul'],
      ]);
      expect(artist.albums[1]).toBe(second);
      expect(second.artist).toBe(artist);
      expect(artist.albums[0].tags[0]).toBe(jazz);
      expect(Object.keys(jazz)).toEqual(['id', 'name']);
      target.log.length = 0;
      expect(await Tag.find(2)).toBe(second.tags[1]);
      expect(target.log).toEqual([]);
    });
  });

  test('related and combine give the known objects', async () => {
    const { Artist, Album } = await setup();
    await withIdentityMap(async () => {
      const [artist, first] = [await Artist.find(1), await Album.find(1)];
      expect(await artist.related('albums').first()).toBe(first);
      const nested = { records: many(Album.query().order('id'), { id: 'artistId' }) };
      expect(await Artist.query().combine(nested).first()).toBe(artist);
      expect(artist.records[0]).toBe(first);
    });
  });
});
