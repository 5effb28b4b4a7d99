import { inspect } from 'node:util';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, artists, entries, ids, idSet, music, notes, tracks } from './support/music.js';

eachDatabase('load', (target) => {
  test('queries once, caches, and sets the reciprocal', async () => {
    const { Artist } = await music(target);
    const ada = await Artist.findOrThrow(1);
    const loaded = await ada.load('albums');
    expect(idSet(loaded)).toEqual([1, 2, 3]);
    expect(await ada.load('albums')).toBe(loaded);
    expect(ada.albums).toBe(loaded);
    expect(await loaded[0].load('artist')).toBe(ada);
    expect(target.log).toHaveLength(2);
  });

  test('an association that is not loaded cannot be read or assigned', async () => {
    const { Artist } = await music(target);
    const ada = await Artist.findOrThrow(1);
    expect(ada.isLoaded('albums')).toBe(false);
    expect(() => ada.albums).toThrow(/Artist.albums is not loaded. Await load\('albums'\)/);
    expect(() => (ada.albums = [])).toThrow(/related\('albums'\).set/);
    await expect(ada.load('album')).rejects.toThrow(
      'Artist has no association "album". Did you mean "albums"?',
    );
  });

  test('reload and a callback replace the cache', async () => {
    const { db, Artist } = await music(target);
    const ada = await Artist.findOrThrow(1);
    await ada.load('byTitle');
    await db.from(albums).insert({ artistId: 1, title: '0' });
    expect(ids(await ada.load('byTitle', { reload: true }))).toEqual([6, 2, 3, 1]);
    expect(ids(await ada.load('byTitle', (ds) => ds.where(albums.sold.gt(15))))).toEqual([2, 3]);
    expect(ids(await ada.load('byTitle'))).toEqual([2, 3]);
    await ada.reload();
    expect(ada.isLoaded('byTitle')).toBe(false);
  });

  test('changing a key clears what depended on it, and nothing else', async () => {
    const { Album } = await music(target);
    const album = await Album.query().eager({ artist: true, tracks: true }).where({ id: 1 }).firstOrThrow();
    album.artistId = 2;
    expect(() => album.artist).toThrow(/no longer loaded, since artistId has changed/);
    expect(Object.keys(album.toJSON())).toEqual(['id', 'artistId', 'title', 'sold', 'deleted', 'tracks']);
    await album.save();
    expect({ ...album }).not.toHaveProperty('artist');
    expect((await album.load('artist')).name).toBe('Bo');
    expect(album.tracks).toHaveLength(2);
  });

  test('a changed key can be saved inside a transaction', async () => {
    const { db, Album } = await music(target);
    const album = await Album.query().eager({ artist: true }).where({ id: 1 }).firstOrThrow();
    await db.transaction(() => album.update({ artistId: 2 }));
    expect(await db.from(albums).where({ id: 1 }).get('artistId')).toBe(2);
  });

  test('a key that changes during the query voids its result', async () => {
    const { Album } = await music(target);
    const album = await Album.findOrThrow(1);
    const loading = album.load('artist');
    album.artistId = 2;
    await loading;
    expect((await album.load('artist')).name).toBe('Bo');
  });

  test('a null key and an unsaved owner need no query', async () => {
    const { Artist, Album } = await music(target);
    expect(await new Album({ title: 'x', artistId: null }).load('artist')).toBeNull();
    expect(await new Artist({ name: 'x' }).load('albums')).toEqual([]);
    expect(target.log).toEqual([]);
  });

  test('a key that was not selected is an error, not an empty result', async () => {
    const { Album } = await music(target);
    const titles = Album.query().select('title');
    await expect((await titles.firstOrThrow()).load('artist')).rejects.toThrow(/needs "artistId"/);
    await expect(titles.eager({ tracks: true }).all()).rejects.toThrow(/needs "id"/);
  });

  test('an unknown polymorphic type is an error on every path', async () => {
    const { db, Note } = await music(target);
    await db.from(notes).where({ id: 1 }).update({ subjectType: 'song' });
    const message = /none of the types of Note.subject \(artist, album\)/;
    await expect((await Note.findOrThrow(1)).load('subject')).rejects.toThrow(message);
    await expect(Note.query().eager({ subject: true }).all()).rejects.toThrow(message);
    await expect(Note.query().eagerGraph({ subject: true }).all()).rejects.toThrow(message);
  });

  test('loaded associations print, spread and serialise, and reciprocals do not', async () => {
    const { Album } = await music(target);
    const album = await Album.query().eager({ tracks: true }).where({ id: 4 }).firstOrThrow();
    const track = { id: 4, albumId: 4, name: 'd1', seconds: 50 };
    const data = { id: 4, artistId: 2, title: 'D', sold: 5, deleted: false, tracks: [track] };
    expect(JSON.parse(JSON.stringify(album))).toEqual(data);
    expect({ ...album }).toEqual(data);
    expect(inspect(album, { breakLength: Infinity })).toMatch(
      /^Album \{ id: 4, .* tracks: \[ Track \{ id: 4, .*50 \} \] \}$/,
    );
    await album.tracks[0].load('album');
    expect(JSON.parse(JSON.stringify(album))).toEqual(data);
    expect(inspect(album, { depth: null })).toContain('[Circular');
  });
});

eachDatabase('related', (target) => {
  test("no call can drop the owner's condition, and nothing is cached", async () => {
    const { Artist } = await music(target);
    const bo = await Artist.findOrThrow(2);
    const own = bo.related('albums');
    for (const ds of [own.unfiltered(), own.where({ sold: 0 }).or(true), own.where({ sold: 0 }).invert()])
      expect(await ds.pluck('id')).toEqual([4]);
    expect(await bo.related('tracks').unfiltered().pluck('id')).toEqual([4]);
    expect(await bo.related('school').unfiltered().pluck('id')).toEqual([3]);
    expect(bo.isLoaded('albums')).toBe(false);
  });

  test("writes reach only the owner's rows", async () => {
    const { db, Artist } = await music(target);
    const bo = await Artist.findOrThrow(2);
    expect(await bo.related('tracks').update({ seconds: 1 })).toBe(1);
    expect(await bo.related('school').update({ name: 'x' })).toBe(1);
    expect(await db.from(tracks).where({ seconds: 1 }).pluck('id')).toEqual([4]);
    expect(await db.from(artists).where({ name: 'x' }).pluck('id')).toEqual([3]);
  });

  test("orderAppend decides the ties of the association's order", async () => {
    const { db, Artist } = await music(target);
    await db.from(albums).everyRow().update({ title: 'same' });
    const ordered = (await Artist.findOrThrow(1)).related('byTitle');
    expect(ids(await ordered.all())).toEqual([1, 2, 3]);
    expect(ids(await ordered.orderAppend(albums.sold.desc()).all())).toEqual([2, 3, 1]);
  });
});

eachDatabase('eager', (target) => {
  test('sends one query for each association, at any depth', async () => {
    const { Artist } = await music(target);
    const all = await Artist.query()
      .order('id')
      .eager({ byTitle: { tracks: { playlists: true } } })
      .eager({ mentor: true })
      .all();
    expect(all.map((artist) => artist.byTitle.map((album) => idSet(album.tracks)))).toEqual([
      [[3], [], [1, 2]],
      [[4]],
      [],
    ]);
    expect(idSet(all[1].byTitle[0].tracks[0].playlists)).toEqual([2]);
    expect(all.map((artist) => artist.mentor?.name)).toEqual([undefined, 'Ada', 'Bo']);
    expect(all[0].byTitle[0].artist).toBe(all[0]);
    expect(target.log).toHaveLength(5);
  });

  test('specs for one association add up', async () => {
    const { Artist } = await music(target);
    const ada = await Artist.query()
      .where({ id: 1 })
      .eager({ byTitle: (ds) => ds.limit(1) })
      .eager({ byTitle: { tracks: true } })
      .firstOrThrow();
    expect(ada.byTitle.map((album) => ids(album.tracks))).toEqual([[3]]);
  });

  test('a mistake in a spec is found before any query, even where no row leads', async () => {
    const { Artist } = await music(target);
    expect(() => Artist.query().eager({ albums: { track: true } })).toThrow(
      /Album has no association "track"/,
    );
    expect(() => Artist.query().eager('albums')).toThrow(/as in \{ albums: true \}/);
    expect(() => Artist.query().eager({ albums: undefined })).toThrow(/true, an object or a callback/);
    await expect(
      Artist.query()
        .eager({ albums: () => {} })
        .all(),
    ).rejects.toThrow(/must return a dataset/);
    await expect(
      Artist.query()
        .eager({ albums: (ds) => ds.limit(1).fromSelf() })
        .all(),
    ).rejects.toThrow(/without fromSelf/);
  });

  test('instances that are already loaded can be eager-loaded', async () => {
    const { Artist } = await music(target);
    const all = await Artist.query().order('id').all();
    await Artist.eagerLoad(all, { albums: { tracks: true } });
    expect(all.map((artist) => artist.albums.flatMap((album) => album.tracks).length)).toEqual([3, 1, 0]);
    expect(target.log).toHaveLength(3);
  });

  test('owners with one key get lists of their own', async () => {
    const { Artist } = await music(target);
    const [a, b] = await Artist.query().joinRelated('albums').where({ id: 1 }).eager({ albums: true }).all();
    a.albums.pop();
    expect(b.albums).toHaveLength(3);
  });

  test('works in streams, pages and maps', async () => {
    const { Artist } = await music(target);
    const query = Artist.query().order('id').eager({ albums: true });
    const streamed = [];
    for await (const artist of query.stream({ batchSize: 2 })) streamed.push(artist.albums.length);
    expect(streamed).toEqual([3, 1, 0]);
    expect((await query.page({ size: 2 })).rows.map((artist) => artist.albums.length)).toEqual([3, 1]);
    expect((await query.toMap('name')).get('Bo').albums).toHaveLength(1);
  });

  test("reads a join table's columns for each link", async () => {
    const { Playlist } = await music(target);
    const query = Playlist.query().order('id');
    const lazy = await query.all();
    for (const playlist of lazy) await playlist.load('queue');
    for (const all of [
      lazy,
      await query.eager({ queue: true }).all(),
      await query.eagerGraph({ queue: true }).all(),
    ]) {
      const links = all.map((playlist) =>
        playlist.queue.map((track) => [track.id, playlist.linkTo('queue', track).position]),
      );
      expect(links).toEqual([
        [
          [3, 1],
          [1, 2],
        ],
        [
          [1, 7],
          [4, 8],
        ],
        [],
      ]);
      expect(Object.keys(all[0].queue[0])).toEqual(['id', 'albumId', 'name', 'seconds']);
    }
    const [day] = await query
      .eager({ tracks: (ds) => ds.selectAppend(entries.position).order('position') })
      .all();
    expect(day.tracks.map((track) => track.position)).toEqual([1, 2]);
  });

  test('with batch, a load on one row loads for its siblings, once', async () => {
    const { Artist } = await music(target, { batch: true });
    const all = await Artist.query().order('id').all();
    const lists = await Promise.all(all.map((artist) => artist.load('albums')));
    expect(lists.map(idSet)).toEqual([[1, 2, 3], [4], []]);
    const counts = [];
    for (const album of lists.flat()) counts.push((await album.load('tracks')).length);
    expect(counts.toSorted()).toEqual([0, 1, 1, 2]);
    expect(target.log).toHaveLength(3);
  });
});

eachDatabase('trees', (target) => {
  test('ancestors come nearest first, and fill the parent caches', async () => {
    const { Artist } = await music(target);
    const cy = await Artist.findOrThrow(3);
    expect(ids(await cy.load('lineage'))).toEqual([2, 1]);
    expect(cy.mentor.mentor.name).toBe('Ada');
    expect(cy.mentor.mentor.mentor).toBeNull();
    expect(target.log).toHaveLength(2);
  });

  test('descendants fill the children caches in their order, and the parent caches', async () => {
    const { db, Artist } = await music(target);
    await db.from(artists).insert({ name: 'Al', mentorId: 1 });
    target.log.length = 0;
    const ada = await Artist.query().where({ id: 1 }).eager({ school: true }).firstOrThrow();
    expect(ids(ada.school)).toEqual([4, 2, 3]);
    expect(ids(await ada.load('pupils'))).toEqual([4, 2]);
    expect(ada.pupils[1].pupils[0].mentor.mentor).toBe(ada);
    expect(ada.pupils[0].pupils).toEqual([]);
    expect(target.log).toHaveLength(2);
  });

  test('a filtered walk fills no caches', async () => {
    const { Artist } = await music(target);
    const ada = await Artist.findOrThrow(1);
    expect(ids(await ada.load('school', (ds) => ds.where({ name: 'Cy' })))).toEqual([3]);
    expect(ids(await ada.load('pupils'))).toEqual([2]);
  });

  test('a long way that ends in a cycle gives each row once', async () => {
    const { db, Artist } = await music(target);
    await db
      .from(artists)
      .insertMany(Array.from({ length: 997 }, (_, i) => ({ name: 'n', mentorId: i + 3 })));
    await db.from(artists).where({ id: 1 }).update({ mentorId: 300 });
    const above = await (await Artist.findOrThrow(1000)).load('lineage');
    expect(ids(above)).toEqual(Array.from({ length: 999 }, (_, i) => 999 - i));
    expect(await (await Artist.findOrThrow(1)).related('school').count()).toBe(1000);
  });
});

eachDatabase('the scope of a model', (target) => {
  test('is lifted by a callback for its own association alone, on every path', async () => {
    const { db, Album } = await music(target);
    await db.from(artists).where({ id: 1 }).update({ deleted: true });
    await db
      .from(albums)
      .where({ id: [2, 3] })
      .update({ deleted: true });
    const query = Album.query().where({ artistId: 1 });
    const lifted = (ds) => ds.withDeleted();
    expect((await (await query.firstOrThrow()).load('artist', lifted)).name).toBe('Ada');
    for (const way of ['eager', 'eagerGraph']) {
      expect(
        (await query[way]({ artist: lifted }).all()).map((album) => [album.id, album.artist.id]),
      ).toEqual([[1, 1]]);
      expect((await query[way]({ artist: true }).all()).map((album) => [album.id, album.artist])).toEqual([
        [1, null],
      ]);
    }
    expect(await query.whereRelated('artist').count()).toBe(0);
    expect(await query.whereRelated('artist', lifted).count()).toBe(1);
  });

  test('keeps a hidden owner from being the reciprocal', async () => {
    const { db, Artist } = await music(target);
    await db.from(artists).where({ id: 2 }).update({ deleted: true });
    const bo = await Artist.query().withDeleted().where({ id: 2 }).eager({ albums: true }).firstOrThrow();
    expect(await bo.albums[0].load('artist')).toBeNull();
  });

  test('cuts a tree at a hidden row, unless it is lifted', async () => {
    const { db, Artist } = await music(target);
    await db.from(artists).where({ id: 2 }).update({ deleted: true });
    const ada = await Artist.findOrThrow(1);
    expect(await ada.load('school')).toEqual([]);
    expect(ids(await ada.load('school', (ds) => ds.withDeleted()))).toEqual([2, 3]);
    const lifted = ada.related('school').withDeleted();
    expect([
      ids(await lifted.all()),
      await lifted.count(),
      await lifted.eagerGraph({ albums: true }).count(),
    ]).toEqual([[2, 3], 2, 2]);
  });
});
