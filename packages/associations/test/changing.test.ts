import { associations, manyToMany, manyToOne, oneToMany } from '@relset/associations';
import { NotFound, NotNullViolation, Rollback, UniqueViolation } from '@relset/dataset';
import { model } from '@relset/model';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import {
  albums,
  artists,
  covers,
  entries,
  ids,
  idSet,
  music,
  notes,
  profiles,
  tracks,
  withTables,
} from './support/music.js';
import { softDelete } from './support/soft-delete.js';

const owners = (db) => db.from(albums).order('id').pluck('artistId');
const links = (db) =>
  db.from(entries).order('playlistId', 'trackId').pluck('playlistId', 'trackId', 'position');

eachDatabase('changing a oneToMany', (target) => {
  test('add moves a row, and keeps the caches of both owners true', async () => {
    const { db, Artist } = await music(target);
    const [ada, bo] = await Artist.query()
      .order('id')
      .eager({ albums: true, byTitle: true, best: true, tracks: true })
      .all();
    const moved = ada.albums.find((album) => album.id === 2);
    await bo.related('albums').add(moved);
    expect(await owners(db)).toEqual([1, 2, 1, 2, null]);
    expect(moved.artist).toBe(bo);
    expect([idSet(ada.albums), ids(ada.byTitle), ada.best.id, idSet(ada.tracks)]).toEqual([
      [1, 3],
      [3, 1],
      3,
      [1, 2],
    ]);
    expect([idSet(bo.albums), ids(bo.byTitle), bo.best.id, idSet(bo.tracks)]).toEqual([
      [2, 4],
      [2, 4],
      2,
      [3, 4],
    ]);
    expect(bo.byTitle[0]).toBe(moved);
    await bo.related('albums').add(moved);
    expect(bo.albums).toHaveLength(2);
  });

  test('changes that run at once all reach the caches', async () => {
    const { db, Artist } = await music(target);
    const cy = await Artist.query().where({ id: 3 }).eager({ albums: true, byTitle: true }).firstOrThrow();
    const create = (titles) =>
      Promise.allSettled(titles.map((title) => cy.related('albums').create({ title })));
    await create(['z', undefined, 'y', 'x']);
    await db.transaction(() => create(['w', undefined, 'v']));
    expect(cy.albums).toHaveLength(5);
    expect(cy.byTitle.map((album) => album.title)).toEqual(['v', 'w', 'x', 'y', 'z']);
  });

  test('a new row gets what was loaded below the others', async () => {
    const { Artist, Album } = await music(target);
    const cy = await Artist.query()
      .where({ id: 3 })
      .eager({ albums: { tracks: true } })
      .firstOrThrow();
    const album = await Album.findOrThrow(4);
    await cy.related('albums').add(album);
    expect(cy.albums[0]).toBe(album);
    expect(album.tracks[0].album).toBe(album);
  });

  test("remove clears the key, and refuses a row that is not the owner's", async () => {
    const { db, Artist, Album } = await music(target);
    const ada = await Artist.query().where({ id: 1 }).eager({ albums: true }).firstOrThrow();
    const held = ada.albums.find((album) => album.id === 1);
    await expect(ada.related('albums').remove(await Album.findOrThrow(4))).rejects.toThrow(NotFound);
    await ada.related('albums').remove(await Album.findOrThrow(1));
    expect(await owners(db)).toEqual([null, 1, 1, 2, null]);
    expect([idSet(ada.albums), held.artistId, held.artist, held.isChanged()]).toEqual([
      [2, 3],
      null,
      null,
      false,
    ]);
  });

  test('removeAll honours a filter, and set replaces the rest', async () => {
    const { db, Artist, Album } = await music(target);
    const ada = await Artist.query().where({ id: 1 }).eager({ albums: true }).firstOrThrow();
    expect(await ada.related('albums').where({ title: 'A' }).removeAll()).toBe(1);
    expect(idSet(ada.albums)).toEqual([1, 3]);
    await ada
      .related('albums')
      .set([await Album.findOrThrow(3), await Album.findOrThrow(5), new Album({ title: 'F' })]);
    expect(await owners(db)).toEqual([null, null, 1, 2, 1, 1]);
    expect(idSet(ada.albums)).toEqual([3, 5, 6]);
    expect(await ada.related('albums').removeAll()).toBe(3);
    expect(ada.albums).toEqual([]);
  });

  test('a key that cannot be null is refused with advice', async () => {
    const { Album } = await music(target);
    await expect((await Album.findOrThrow(1)).related('tracks').removeAll()).rejects.toThrow(
      /"albumId" of Track cannot be null. Destroy/,
    );
  });

  test('a failure leaves the database, the instances and the caches as they were', async () => {
    const { db, Artist, Album } = await music(target);
    const ada = await Artist.query().where({ id: 1 }).eager({ albums: true }).firstOrThrow();
    const [free, fresh] = [await Album.findOrThrow(5), new Album({ title: 'F' })];
    await expect(ada.related('albums').set([free, fresh, new Album({})])).rejects.toThrow(NotNullViolation);
    expect(await owners(db)).toEqual([1, 1, 1, 2, null]);
    expect([free.artistId, free.isChanged(), fresh.isNew, fresh.artistId]).toEqual([
      null,
      false,
      true,
      undefined,
    ]);
    expect(ada.albums.map((album) => [album.artistId, album.artist === ada])).toEqual(
      Array(3).fill([1, true]),
    );
  });

  test('a later rollback undoes several changes', async () => {
    const { db, Artist } = await music(target);
    const [ada, bo, cy] = await Artist.query().order('id').eager({ albums: true }).all();
    const [album] = bo.albums;
    await db.transaction(async () => {
      await ada.related('albums').add(album);
      await cy.related('albums').add(album);
      throw new Rollback();
    });
    expect([ada, bo, cy].map((artist) => idSet(artist.albums))).toEqual([[1, 2, 3], [4], []]);
    expect([album.artistId, album.isChanged()]).toEqual([2, false]);
    expect(album.artist).toBe(bo);
  });

  test('bad calls are refused before anything is written', async () => {
    const { Artist, Album, Track } = await music(target);
    const [ada, album, track] = [
      await Artist.findOrThrow(1),
      await Album.findOrThrow(5),
      await Track.findOrThrow(1),
    ];
    target.log.length = 0;
    await expect(ada.related('albums').add(track)).rejects.toThrow(
      /instances of Album, but got an instance of Track/,
    );
    await expect(ada.related('albums').add({ title: 'x' })).rejects.toThrow(/use create\(\)/);
    await expect(ada.related('albums').add(album, { position: 1 })).rejects.toThrow(/no join table/);
    await expect(ada.related('albums').where({ sold: 1 }).set([])).rejects.toThrow(/cannot honour a filter/);
    await expect(ada.related('mentor').removeAll()).rejects.toThrow(/Use set\(\)/);
    await expect(ada.related('tracks').remove(track)).rejects.toThrow(/does not know what to write/);
    await expect(new Artist({ name: 'x' }).related('albums').add(album)).rejects.toThrow(
      /before the Artist is saved/,
    );
    expect(target.log).toEqual([]);
  });
});

eachDatabase('changing an association of one row', (target) => {
  test('a manyToOne saves the key, and updates the lists of the old and the new partner', async () => {
    const { db, Artist } = await music(target);
    const [, bo, cy] = await Artist.query().order('id').eager({ albums: true }).all();
    const [album] = bo.albums;
    await album.related('artist').set(cy);
    expect([bo.albums, ids(cy.albums), await owners(db)]).toEqual([[], [4], [1, 1, 1, 3, null]]);
    expect(album.artist).toBe(cy);
    await album.related('artist').set(null);
    expect([cy.albums, album.artist, await owners(db)]).toEqual([[], null, [1, 1, 1, null, null]]);
    const made = await album.related('artist').create({ name: 'Di' });
    expect([made.id, album.artistId]).toEqual([4, 4]);
  });

  test('a oneToOne replaces its partner without tripping the unique key', async () => {
    const { db, Artist } = await music(target);
    const [ada, bo] = await Artist.query().order('id').eager({ profile: true }).all();
    const keys = () => db.from(profiles).order('id').pluck('artistId');
    const first = await ada.related('profile').create({ bio: 'first' });
    const second = await bo.related('profile').create({ bio: 'second' });
    await ada.related('profile').set(second);
    expect([await keys(), first.artistId, first.artist, bo.profile]).toEqual([[null, 1], null, null, null]);
    expect(ada.profile).toBe(second);
    await ada.related('profile').set(second);
    expect(await keys()).toEqual([null, 1]);
    await ada.related('profile').set(null);
    expect([await keys(), ada.profile]).toEqual([[null, null], null]);
  });

  test('a oneThroughOne replaces its link without tripping the unique keys', async () => {
    const { db, Playlist, Album } = await music(target);
    const day = await Playlist.query().where({ id: 1 }).eager({ cover: true }).firstOrThrow();
    for (const id of [1, 2, 2]) {
      await day.related('cover').set(await Album.findOrThrow(id));
      expect([await db.from(covers).pluck('albumId'), day.cover.id]).toEqual([[id], id]);
    }
    await day.related('cover').set(null);
    expect([await db.from(covers).count(), day.cover]).toEqual([0, null]);
  });

  test('a polymorphic association writes its type, from either side', async () => {
    const { db, Artist, Album, Note } = await music(target);
    const stored = () => db.from(notes).where({ id: 3 }).pluck('subjectType', 'subjectId');
    const note = await Note.findOrThrow(3);
    const bo = await Artist.query().where({ id: 2 }).eager({ notes: true }).firstOrThrow();
    await note.related('subject').set(bo);
    expect([await stored(), ids(bo.notes)]).toEqual([[['artist', 2]], [3]]);
    const album = await Album.findOrThrow(2);
    await album.related('notes').add(note);
    expect([await stored(), bo.notes]).toEqual([[['album', 2]], []]);
    await album.related('notes').remove(note);
    expect(await stored()).toEqual([[null, null]]);
  });
});

eachDatabase('changing a manyToMany', (target) => {
  test("add fills the link's columns, and both sides hear of it", async () => {
    const { db, Playlist, Track } = await music(target);
    const day = await Playlist.query().where({ id: 1 }).eager({ tracks: true, queue: true }).firstOrThrow();
    const track = await Track.query().where({ id: 2 }).eager({ playlists: true }).firstOrThrow();
    await day.related('tracks').add(track, { position: -1 });
    expect(await links(db)).toContainEqual([1, 2, -1]);
    expect([idSet(day.tracks), ids(day.queue), ids(track.playlists), day.linkTo('queue', track)]).toEqual([
      [1, 2, 3],
      [2, 3, 1],
      [1],
      { position: -1 },
    ]);
    await expect(day.related('tracks').add(track)).rejects.toThrow(UniqueViolation);
    await expect(day.related('tracks').add(track, { playlistId: 2 })).rejects.toThrow(/fills "playlistId"/);
    expect(day.tracks).toHaveLength(3);
  });

  test("remove, removeAll and set delete only the owner's links, and keep those that stay", async () => {
    const { db, Playlist, Track } = await music(target);
    const day = await Playlist.query().where({ id: 1 }).eager({ tracks: true }).firstOrThrow();
    const [one, two] = await Track.query().order('id').all();
    const night = [
      [2, 1, 7],
      [2, 4, 8],
    ];
    await day.related('tracks').set([one, two], { position: 9 });
    expect([await links(db), idSet(day.tracks)]).toEqual([
      [[1, 1, 2], [1, 2, 9], ...night],
      [1, 2],
    ]);
    expect(await day.related('tracks').where(entries.position.gt(5)).removeAll()).toBe(1);
    await day.related('tracks').remove(one);
    expect([await links(db), day.tracks, await db.from(tracks).count()]).toEqual([night, [], 4]);
  });

  test('a link model runs its hooks and has its scope, and a role tells links apart', async () => {
    const people = table('people', { id: t.id() });
    const ties = table('ties', {
      id: t.id(),
      from: t.integer(),
      to: t.integer(),
      role: t.text(),
      deleted: t.boolean().default(false),
    });
    const db = await withTables(target, people, ties);
    const events = [];
    class Tie extends model(db, ties).use(softDelete()) {
      afterCreate() {
        events.push(`made ${this.role}`);
      }
      afterDestroy() {
        events.push(`cut ${this.role}`);
      }
    }
    class Person extends model(db, people).use(associations()) {
      get associations() {
        return {
          known: manyToMany(Person, { through: Tie, leftKey: 'from', rightKey: 'to' }),
          friends: manyToMany(Person, { copy: 'known', throughValues: { role: 'friend' } }),
          rivals: manyToMany(Person, { copy: 'known', scope: (ds) => ds.where(ties.role.eq('rival')) }),
        };
      }
    }
    const [a, b] = [await Person.create({}), await Person.create({})];
    await a.related('friends').add(b);
    await a.related('rivals').add(b, { role: 'rival' });
    expect(ids(await a.load('known'))).toEqual([2, 2]);
    await a.related('rivals').remove(b);
    expect([events, ids(a.known)]).toEqual([['made friend', 'made rival', 'cut rival'], [2]]);
    await db.from(ties).everyRow().update({ deleted: true });
    expect([
      await a.load('friends'),
      await a.related('friends').count(),
      await Person.query().whereRelated('friends').all(),
    ]).toEqual([[], 0, []]);
  });
});

eachDatabase('create', (target) => {
  test('takes a nested graph of values and instances, in both directions', async () => {
    const { db, Artist, Album, Playlist } = await music(target);
    const album = await Album.create({
      title: 'N',
      artist: { name: 'Di', mentor: await Artist.findOrThrow(1), profile: { bio: 'new' } },
      tracks: [{ name: 'n1', playlists: [await Playlist.findOrThrow(3), { name: 'Fresh' }] }, { name: 'n2' }],
    });
    const spec = { artist: { mentor: true, profile: true }, tracks: (ds) => ds.order('id') };
    const stored = await Album.query().where({ id: album.id }).eager(spec).firstOrThrow();
    expect(album.toJSON()).toMatchObject(stored.toJSON());
    expect([stored.artist.mentor.name, stored.artist.profile.bio, stored.tracks.length]).toEqual([
      'Ada',
      'new',
      2,
    ]);
    expect((await links(db)).slice(-2)).toEqual([
      [3, 5, 0],
      [4, 5, 0],
    ]);
    const next = await stored.artist.related('albums').create({ title: 'O', tracks: [{ name: 'o1' }] });
    expect([next.artistId, next.tracks[0].albumId]).toEqual([4, next.id]);
  });

  test('stores all of a graph or nothing', async () => {
    const { db, Artist } = await music(target);
    await expect(Artist.create({ name: 'x', albums: [{ title: 'y', tracks: [{}] }] })).rejects.toThrow(
      NotNullViolation,
    );
    await expect(Artist.create({ name: 'x', albums: [{ titel: 'y' }] })).rejects.toThrow(
      /Did you mean "title"/,
    );
    await expect(Artist.create({ name: 'x', albums: { title: 'y' } })).rejects.toThrow(/takes a list/);
    expect([await db.from(artists).count(), await db.from(albums).count()]).toEqual([3, 5]);
  });

  test('an allow-list lets no association through', async () => {
    const { db, Artist } = await music(target);
    await Artist.create({ name: 'x', albums: [{ title: 'y' }] }, { only: ['name'] });
    expect(await db.from(albums).count()).toBe(5);
  });
});

eachDatabase('the callbacks of an association', (target) => {
  test('run round each change, inside its transaction, and after a load', async () => {
    const { db } = await music(target);
    const events = [];
    const note = (name) => async (owner, value) => {
      events.push(`${name} ${owner.id}:${[value].flat().map((row) => row?.title ?? row?.name)}`);
      if (name === 'afterAdd' && value.title === 'bad') throw new Error('No.');
    };
    const callbacks = (...names) => Object.fromEntries(names.map((name) => [name, note(name)]));
    class Album extends model(db, albums).use(associations()) {
      get associations() {
        return {
          artist: manyToOne(Artist, callbacks('beforeSet', 'afterSet')),
          frozen: manyToOne(Artist, { readOnly: true }),
        };
      }
    }
    class Artist extends model(db, artists).use(associations()) {
      get associations() {
        return {
          albums: oneToMany(
            Album,
            callbacks('afterLoad', 'beforeAdd', 'afterAdd', 'beforeRemove', 'afterRemove'),
          ),
        };
      }
    }
    await Artist.query().where({ id: 2 }).eager({ albums: true }).all();
    await Artist.query().where({ id: 2 }).eagerGraph({ albums: true }).all();
    await (await Artist.findOrThrow(2)).load('albums');
    expect(events.splice(0)).toEqual(Array(3).fill('afterLoad 2:D'));
    const [bo, album] = [await Artist.findOrThrow(2), await Album.findOrThrow(5)];
    await bo.related('albums').set([album]);
    await album.related('artist').set(bo);
    expect(events).toEqual([
      'beforeRemove 2:D',
      'beforeAdd 2:E',
      'afterRemove 2:D',
      'afterAdd 2:E',
      'beforeSet 5:Bo',
      'afterSet 5:Bo',
    ]);
    await expect(bo.related('albums').create({ title: 'bad' })).rejects.toThrow('No.');
    expect(await owners(db)).toEqual([1, 1, 1, null, 2]);
    await expect(album.related('frozen').set(null)).rejects.toThrow(/readOnly/);
  });
});
