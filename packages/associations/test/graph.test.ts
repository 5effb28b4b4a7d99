import { associations, manyToOne, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { alias, col, fn, or, t, table } from '@relset/sql-ast';
import { eachDatabase, randomFunction } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, artists, entries, ids, idSet, music, tracks, withTables } from './support/music.js';

const shape = (all) => all.map((artist) => [artist.id, ids(artist.byTitle)]);

eachDatabase('eagerGraph', (target) => {
  test('loads a cartesian product in one query, without duplicates', async () => {
    const { Artist } = await music(target);
    const query = Artist.query()
      .order('id')
      .eagerGraph({ byTitle: { tracks: true }, playlists: true, mentor: true });
    const [ada, bo] = await query.all();
    expect(ada.byTitle.map((album) => idSet(album.tracks))).toEqual([[3], [], [1, 2]]);
    expect(ids(ada.playlists)).toEqual([1, 2]);
    expect(bo.mentor.name).toBe('Ada');
    expect(ada.byTitle[0].artist).toBe(ada);
    expect(target.log.map((event) => event.text)).toEqual([query.toSql().text]);
  });

  test('limit, count and first mean parents', async () => {
    const { Artist } = await music(target);
    const query = Artist.query().order('id').eagerGraph({ byTitle: true });
    expect(shape(await query.limit(2).all())).toEqual([
      [1, [2, 3, 1]],
      [2, [4]],
    ]);
    expect(shape(await query.offset(1).all())).toEqual([
      [2, [4]],
      [3, []],
    ]);
    expect(await query.count()).toBe(3);
    expect((await query.first()).byTitle).toHaveLength(3);
  });

  test('a filter on associated columns applies before the limit, and to the associated rows', async () => {
    const { db, Artist } = await music(target);
    const query = Artist.query()
      .order(artists.id.desc())
      .eagerGraph({ byTitle: true })
      .where(albums.sold.lt(25));
    expect(shape(await query.all())).toEqual([
      [2, [4]],
      [1, [3, 1]],
    ]);
    expect(shape(await query.limit(1).offset(1).all())).toEqual([[1, [3, 1]]]);
    expect(await query.count()).toBe(2);
    expect(await query.pluck('name')).toEqual(['Bo', 'Ada']);
    expect(await query.unordered().update({ name: 'x' })).toBe(2);
    expect(await db.from(artists).order('id').pluck('name')).toEqual(['x', 'x', 'Cy']);
  });

  test('a filter may mix the columns of parents and of several associations', async () => {
    const { Artist } = await music(target);
    const query = Artist.query().order('id').eagerGraph({ byTitle: true, playlists: true });
    const all = await query
      .where(or(albums.title.eq('A'), col('playlists', 'id').eq(2), artists.name.eq('Cy')))
      .all();
    expect(shape(all)).toEqual([
      [1, [2, 3, 1]],
      [2, [4]],
      [3, []],
    ]);
    expect(ids(all[0].playlists)).toEqual([1, 2]);
  });

  test('an order by associated columns orders parents by their first row, and those rows too', async () => {
    const { Artist } = await music(target);
    const query = Artist.query()
      .eagerGraph({ byTitle: true })
      .order(albums.sold.asc({ nulls: 'last' }));
    expect(shape(await query.all())).toEqual([
      [2, [4]],
      [1, [1, 3, 2]],
      [3, []],
    ]);
    expect(shape(await query.limit(2).all())).toEqual([
      [2, [4]],
      [1, [1, 3, 2]],
    ]);
    expect(await query.pluck('id')).toEqual([2, 1, 3]);
  });

  test("columns go by an association's name or path where a table is there twice", async () => {
    const { Artist, Playlist } = await music(target);
    const query = Artist.query().eagerGraph({ mentor: { albums: true }, albums: true, best: true });
    expect(ids(await query.where(alias(artists, 'mentor').name.eq('Bo')).all())).toEqual([3]);
    expect(ids(await query.where(col('mentor.albums', 'title').eq('A')).all())).toEqual([2]);
    await expect(
      Artist.query().eagerGraph({ byTitle: true, best: true }).where(albums.sold.gt(1)).all(),
    ).rejects.toThrow(/more than once \(byTitle, best\)/);
    expect(
      ids(await Playlist.query().eagerGraph({ tracks: true }).where(entries.position.gt(5)).all()),
    ).toEqual([2]);
  });

  test('an inner join drops the owners of its own level alone', async () => {
    const { Artist } = await music(target);
    const inner = (ds) => ds.graphJoin({ type: 'inner' });
    const query = Artist.query().order('id');
    expect(shape(await query.eagerGraph({ byTitle: { tracks: inner } }).all())).toEqual([
      [1, [2, 1]],
      [2, [4]],
      [3, []],
    ]);
    expect(ids(await query.eagerGraph({ byTitle: inner }).all())).toEqual([1, 2]);
    expect(await query.eagerGraph({ byTitle: inner }).count()).toBe(2);
    await expect(query.eager({ byTitle: inner }).all()).rejects.toThrow(
      /belongs in a callback of eagerGraph/,
    );
  });

  test('a join takes an extra condition, or one in place of its keys', async () => {
    const { Artist } = await music(target);
    const joined = (options) =>
      Artist.query()
        .order('id')
        .eagerGraph({ byTitle: (ds) => ds.graphJoin(options) });
    const on = (album, artist) => album.id.gt(artist.id.times(2));
    expect(shape(await joined({ on }).all())).toEqual([
      [1, [3]],
      [2, []],
      [3, []],
    ]);
    expect(shape(await joined({ on, type: 'inner' }).limit(2).all())).toEqual([[1, [3]]]);
    expect(shape(await joined({ on, replace: true }).all())).toEqual([
      [1, [3, 4, 5]],
      [2, [5]],
      [3, []],
    ]);
  });

  test('mixes with eager in any order, with limits at each level', async () => {
    const { Artist } = await music(target);
    const leaf = (ds) =>
      ds
        .order(tracks.seconds.desc())
        .limit(1)
        .eager({ playlists: (more) => more.order('id') });
    const results = [];
    for (const outer of ['eager', 'eagerGraph']) {
      for (const inner of ['eager', 'eagerGraph']) {
        const query = Artist.query().order('id');
        const all = await query[outer]({ byTitle: (ds) => ds.offset(1)[inner]({ tracks: leaf }) }).all();
        results.push(all.map((artist) => artist.toJSON()));
      }
    }
    expect(
      results[0][0].byTitle.map((album) => album.tracks.map((track) => [track.id, track.playlists])),
    ).toEqual([[], [[2, []]]]);
    for (const result of results) expect(result).toEqual(results[0]);
  });

  test('a callback can filter and order by a graph of its own, before its limit', async () => {
    const { Artist } = await music(target);
    const longest = (ds) =>
      ds.eagerGraph({ tracks: true }).where(tracks.seconds.gt(150)).order(tracks.seconds.desc()).limit(1);
    const lazy = await Artist.query().order('id').all();
    for (const artist of lazy) await artist.load('albums', longest);
    const query = Artist.query().order('id');
    for (const all of [
      lazy,
      await query.eager({ albums: longest }).all(),
      await query.eagerGraph({ albums: longest }).all(),
    ])
      expect(all.map((artist) => artist.albums.map((album) => [album.id, ids(album.tracks)]))).toEqual([
        [[1, [2]]],
        [],
        [],
      ]);
  });

  test('keeps the parents that the query would give without it', async () => {
    const { Artist } = await music(target);
    const twice = Artist.query().join(albums, albums.artistId.eq(artists.id)).order('id');
    expect(ids(await twice.eagerGraph({ pupils: true }).all())).toEqual([1, 1, 1, 2]);
    expect(shape(await twice.distinct().eagerGraph({ byTitle: true }).all())).toEqual([
      [1, [2, 3, 1]],
      [2, [4]],
    ]);
    const [any] = await Artist.query()
      .where({ id: [1, 2] })
      .order(fn(randomFunction(target)))
      .limit(1)
      .eagerGraph({ byTitle: true })
      .all();
    expect(any.byTitle).toHaveLength(any.id === 1 ? 3 : 1);
  });

  test('pages by keys, also by those of a to-one association that some rows lack', async () => {
    const { Artist, Album } = await music(target);
    const first = await Artist.query().order('name').eagerGraph({ byTitle: true }).page({ size: 1 });
    expect(shape(first.rows)).toEqual([[1, [2, 3, 1]]]);
    const query = Album.query()
      .eagerGraph({ artist: true })
      .order(artists.name.desc({ nulls: 'last' }));
    const seen = [];
    let after = null;
    do {
      const page = await query.page({ size: 2, after });
      seen.push(...ids(page.rows));
      after = page.next;
    } while (after);
    expect(seen).toEqual([4, 1, 2, 3, 5]);
    await expect(
      Artist.query().eagerGraph({ albums: true }).order(albums.title).page({ size: 1 }),
    ).rejects.toThrow(/A row has many albums/);
  });

  test('streams only where an owner is one row', async () => {
    const { Album } = await music(target);
    const names = [];
    for await (const album of Album.query().order('id').eagerGraph({ artist: true }).stream({ batchSize: 2 }))
      names.push(album.artist?.name);
    expect(names).toEqual(['Ada', 'Ada', 'Ada', 'Bo', undefined]);
    await expect(Album.query().eagerGraph({ tracks: true }).stream().next()).rejects.toThrow(/Use eager\(\)/);
  });

  test('a joined row of nothing but NULLs is still a row', async () => {
    const { Artist } = await music(target);
    const [ada] = await Artist.query()
      .where({ id: 2 })
      .eagerGraph({ mentor: (ds) => ds.select('mentorId') })
      .all();
    expect(ada.mentor.toJSON()).toEqual({ mentorId: null });
  });

  test('long and multi-byte names stay whole four levels down', async () => {
    const long = 'é'.repeat(30);
    const name = 'größenordnungsübersichten';
    const rows = table('rows', {
      id: t.id(),
      parentId: t.integer().nullable(),
      [`${long}a`]: t.text(),
      [`${long}b`]: t.text(),
    });
    const db = await withTables(target, rows);
    class Row extends model(db, rows).use(associations()) {
      get associations() {
        return {
          [name]: oneToMany(Row, { key: 'parentId', order: ['id'], limit: 2 }),
          parent: manyToOne(Row, { key: 'parentId' }),
        };
      }
    }
    await db.from(rows).insertMany(
      [null, 1, 2, 3, 4].map((parentId) => ({
        parentId,
        [`${long}a`]: `a${parentId}`,
        [`${long}b`]: `b${parentId}`,
      })),
    );
    const top = await Row.query()
      .where({ id: 1 })
      .eagerGraph({ [name]: { [name]: { [name]: { [name]: true } } } })
      .first();
    expect(top[name][0][name][0][name][0][name][0].toJSON()).toEqual({
      id: 5,
      parentId: 4,
      [`${long}a`]: 'a4',
      [`${long}b`]: 'b4',
    });
  });
});
