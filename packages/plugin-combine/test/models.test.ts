import { associations, manyToOne, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { many, one } from '@relset/plugin-combine';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, artists, music, tracks } from './music.js';

eachDatabase('combine with models', (target) => {
  async function models() {
    const db = await music(target);
    class Track extends model(db, tracks) {}
    class Artist extends model(db, artists) {}
    class Album extends model(db, albums).use(associations()) {
      get associations() {
        return {
          artist: manyToOne(Artist, { key: 'artistId' }),
          tracks: oneToMany(Track, { key: 'albumId', order: ['id'] }),
        };
      }
    }
    return { Album, Artist, Track };
  }

  test.each([
    ['eager', 2],
    ['eagerGraph', 1],
  ] as const)(
    'the inner dataset gives instances, and its %s loads for all parents at once',
    async (load, queries) => {
      const { Album, Artist, Track } = await models();
      const inner = (Album.query().order('id').limit(2) as any)[load]({ tracks: true });
      const rows: any[] = await Artist.query()
        .order('id')
        .combine({ albums: many(inner, { id: 'artistId' }) })
        .all();
      expect(target.log).toHaveLength(queries);
      expect(rows.map((row) => row.albums.map((album: any) => album.tracks.length))).toEqual([
        [2, 0],
        [1],
        [],
      ]);
      expect(rows[0]).toBeInstanceOf(Artist);
      expect(rows[0].albums[0]).toBeInstanceOf(Album);
      expect(rows[0].albums[0].tracks[0]).toBeInstanceOf(Track);
    },
  );

  test('a row with a joined association may belong to several parents', async () => {
    const { Album, Track } = await models();
    const album = one(Album.query().eagerGraph({ artist: true }), { albumId: 'id' });
    const rows = await Track.query().order('id').combine({ album }).all();
    expect(rows.map((row) => row.album?.artist?.name)).toEqual(['Ada', 'Ada', 'Bo']);
  });

  test('the outer dataset may load a graph, and its instances still save', async () => {
    const { Album, Artist } = await models();
    const dataset = Album.query().combine({ by: one(Artist.query(), { artistId: 'id' }) });
    const album = await dataset.eagerGraph({ tracks: true }).order('id').firstOrThrow();
    expect([album.by?.name, album.tracks.length]).toEqual(['Ada', 2]);
    await album.update({ title: 'Peat' });
    expect((await Album.findOrThrow(10)).title).toBe('Peat');
  });
});
