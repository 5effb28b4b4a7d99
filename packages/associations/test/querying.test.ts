import { alias, col, count, max, sum } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, artists, entries, music, playlists, tracks } from './support/music.js';

const found = (dataset) => dataset.order('id').pluck('id');

eachDatabase('whereRelated', (target) => {
  test('takes an instance, a list, a dataset, a callback or nothing', async () => {
    const { Artist, Album } = await music(target);
    const [c, , , d] = await Album.query().order('id').all();
    const cases = [
      [[], [1, 2]],
      [[c], [1]],
      [[[c, d]], [1, 2]],
      [[[]], []],
      [[Album.query().order('sold').limit(2)], [2]],
      [[(ds) => ds.whereRelated('tracks', (more) => more.where({ name: 'a1' }))], [1]],
    ];
    for (const [chosen, expected] of cases) {
      expect(await found(Artist.query().whereRelated('albums', ...chosen))).toEqual(expected);
      const others = [1, 2, 3].filter((id) => !expected.includes(id));
      expect(await found(Artist.query().excludeRelated('albums', ...chosen))).toEqual(others);
    }
  });

  test('excluding keeps the rows whose key is NULL', async () => {
    const { Artist, Album } = await music(target);
    expect(await found(Album.query().excludeRelated('artist', await Artist.findOrThrow(1)))).toEqual([4, 5]);
  });

  test('asks about the rows that a limited association holds', async () => {
    const { Artist, Album } = await music(target);
    expect(await found(Artist.query().whereRelated('best', await Album.findOrThrow(1)))).toEqual([]);
    expect(await found(Artist.query().whereRelated('best', await Album.findOrThrow(2)))).toEqual([1]);
    expect(await found(Artist.query().whereRelated('best', (ds) => ds.where(albums.sold.lt(15))))).toEqual([
      2,
    ]);
  });

  test('tells the models of a polymorphic association apart', async () => {
    const { Artist, Album, Note } = await music(target);
    expect(await found(Note.query().whereRelated('subject', await Album.findOrThrow(1)))).toEqual([2]);
    expect(await found(Note.query().excludeRelated('subject', Artist.query()))).toEqual([2, 3]);
  });

  test('refuses undefined, ids, unsaved rows and those of another model', async () => {
    const { Artist, Album, Track } = await music(target);
    const refused = (chosen) => expect(() => Artist.query().whereRelated('albums', chosen));
    refused(undefined).toThrow(/but got undefined/);
    refused(1).toThrow(/but got a number/);
    refused(new Album({ title: 'x' })).toThrow(/takes saved instances/);
    refused(await Track.findOrThrow(1)).toThrow(/an instance of Track/);
    refused(Track.query()).toThrow(/a dataset of another table/);
  });
});

eachDatabase('joinRelated', (target) => {
  test("joins under the table's name, or the association's where that is taken", async () => {
    const { Artist } = await music(target);
    const query = Artist.query().order('id');
    expect(await query.joinRelated('best', { type: 'left' }).pluck(albums.title)).toEqual(['A', 'D', null]);
    expect(await query.joinRelated('mentor').pluck('name', col('mentor', 'name'))).toEqual([
      ['Bo', 'Ada'],
      ['Cy', 'Bo'],
    ]);
    const hits = query.joinRelated('albums', { as: 'hit', scope: (ds) => ds.where(col('id').eq(2)) });
    expect(await hits.pluck(alias(albums, 'hit').title)).toEqual(['A']);
  });

  test("joins to any depth, and shows a join table's columns", async () => {
    const { Artist } = await music(target);
    const query = Artist.query()
      .joinRelated({ albums: { tracks: { playlists: true } } })
      .where(entries.position.gt(5));
    expect(await query.order('id').pluck('id', playlists.name)).toEqual([
      [1, 'Night'],
      [2, 'Night'],
    ]);
  });

  test('a left join over a link gives an owner without a match once', async () => {
    const { Playlist } = await music(target);
    const joined = Playlist.query().joinRelated('tracks', {
      type: 'left',
      scope: (ds) => ds.where({ name: 'd1' }),
    });
    expect(await joined.order('id').pluck(tracks.name)).toEqual([null, 'd1', null]);
  });
});

eachDatabase('aggregates of an association', (target) => {
  test('come with the rows in one query, and can order them', async () => {
    const { Artist } = await music(target);
    const all = await Artist.query()
      .withCount('albums')
      .withCount('school')
      .selectRelated('tracks', { longest: max(tracks.seconds) })
      .selectRelated('byTitle', { sold: sum(albums.sold), n: count() }, (ds) => ds.limit(2))
      .selectRelated('pupils', { pupil: max(artists.name) })
      .order('albumsCount')
      .all();
    expect(all).toMatchObject([
      { name: 'Cy', albumsCount: 0, schoolCount: 0, longest: null, sold: null, n: 0, pupil: null },
      { name: 'Bo', albumsCount: 1, schoolCount: 1, longest: 50, sold: 5, n: 1, pupil: 'Cy' },
      { name: 'Ada', albumsCount: 3, schoolCount: 2, longest: 300, sold: 50, n: 2, pupil: 'Bo' },
    ]);
    expect(target.log).toHaveLength(1);
  });

  test('can be asked for in the callback of either loader', async () => {
    const { Artist } = await music(target);
    for (const way of ['eager', 'eagerGraph']) {
      const spec = { albums: (ds) => ds.withCount('tracks').order(col('tracksCount').desc()).limit(2) };
      const ada = await Artist.query().where({ id: 1 })[way](spec).first();
      expect(ada.albums.map((album) => [album.title, album.tracksCount])).toEqual([
        ['C', 2],
        ['A', 1],
      ]);
    }
  });
});
