import { associations, oneToMany } from '@relset/associations';
import { NotFound, Rollback, UniqueViolation } from '@relset/dataset';
import { model } from '@relset/model';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, artists, ids, idSet, music, musicModels, notes, profiles } from './support/music.js';

const owners = (db) => db.from(albums).order('id').pluck('artistId');
const UNCHANGED = [1, 1, 1, 2, null];

eachDatabase('an instance that is out of date', (target) => {
  test('is added back by add and by set', async () => {
    const { db, Artist, Album } = await music(target);
    const ada = await Artist.find(1);
    const [first, ...rest] = await Album.query().where({ artistId: 1 }).order('id').all();
    await ada.related('albums').removeAll();
    await ada.related('albums').add(first);
    expect(await owners(db)).toEqual([1, null, null, 2, null]);
    await ada.related('albums').set(rest);
    expect(await owners(db)).toEqual([null, 1, 1, 2, null]);
  });

  test('is removed, and given a parent, with its other edits', async () => {
    const { db, Artist, Album } = await music(target);
    const [ada, first, last] = [await Artist.find(1), await Album.find(1), await Album.find(5)];
    await db.from(albums).where({ id: 5 }).update({ artistId: 1 });
    await db.from(albums).where({ id: 1 }).update({ artistId: 2 });
    await ada.related('albums').remove(last);
    first.title = 'Edited';
    await first.related('artist').set(ada);
    expect(await owners(db)).toEqual(UNCHANGED);
    expect(await db.from(albums).where({ id: 1 }).get('title')).toBe('Edited');
  });

  test('becomes the partner of a oneToOne again', async () => {
    const { db, Artist, Profile } = await music(target);
    const ada = await Artist.find(1);
    const old = await Profile.create({ bio: 'old', artistId: 1 });
    await ada.related('profile').create({ bio: 'new' });
    await ada.related('profile').set(old);
    expect(await db.from(profiles).order('id').pluck('artistId')).toEqual([1, null]);
  });

  test('gets all of a key of which it seems to have a part', async () => {
    const { db, Artist, Note } = await music(target);
    const note = await Note.find(1);
    await db.from(notes).where({ id: 1 }).update({ subjectType: 'album' });
    await note.related('subject').set(await Artist.find(2));
    expect(await db.from(notes).where({ id: 1 }).pluck('subjectType', 'subjectId')).toEqual([['artist', 2]]);
  });

  test('is found while its scope hides it, and not once its row is gone', async () => {
    const { db, Artist, Album } = await music(target);
    const [ada, album] = [await Artist.find(1), await Album.find(3)];
    await album.update({ deleted: true });
    await db.from(albums).where({ id: 3 }).update({ artistId: 2 });
    await ada.related('albums').add(album);
    expect(await owners(db)).toEqual(UNCHANGED);
    await db.from(albums).where({ id: 3 }).delete();
    await expect(ada.related('albums').add(album)).rejects.toThrow(NotFound);
  });

  test('is as it was after a rollback, and can be added again', async () => {
    const { db, Artist, Album } = await music(target);
    const [ada, album] = [await Artist.find(1), await Album.find(1)];
    await db.from(albums).where({ id: 1 }).update({ artistId: 2 });
    await db.transaction(async () => {
      await ada.related('albums').add(album);
      throw new Rollback();
    });
    expect([album.artistId, album.isChanged('artistId')]).toEqual([1, false]);
    await ada.related('albums').add(album);
    expect(await owners(db)).toEqual(UNCHANGED);
  });
});

eachDatabase('a change that would reach other rows', (target) => {
  test("is refused while the owner's key is unsaved", async () => {
    const { db, Artist } = await music(target);
    const ada = await Artist.find(1);
    ada.id = 2;
    await expect(ada.related('albums').removeAll()).rejects.toThrow(/"id" has an unsaved value/);
    expect(await owners(db)).toEqual(UNCHANGED);
  });

  test("is refused while a target's key is unsaved", async () => {
    const { Playlist, Track } = await music(target);
    const [empty, track] = [await Playlist.find(3), await Track.find(1)];
    track.id = 3;
    await expect(empty.related('tracks').add(track)).rejects.toThrow(/changed and not saved/);
    expect(await empty.related('tracks').count()).toBe(0);
  });

  test('is refused where an order or a limit passes over them', async () => {
    const { db, Artist, Album } = await music(target);
    class Star extends model(db, artists).use(associations()) {
      get associations() {
        return { hits: oneToMany(Album, { order: [albums.sold.desc()], limit: 2 }) };
      }
    }
    const best = (await Artist.find(1)).related('best');
    await expect(best.create({ title: 'New' })).rejects.toThrow(/holds only some/);
    await expect(best.set(null)).rejects.toThrow(/holds only some/);
    await expect((await Star.find(1)).related('hits').set([])).rejects.toThrow(/holds only some/);
    expect(await owners(db)).toEqual(UNCHANGED);
    await (await Artist.find(2)).related('best').set(await Album.find(5));
    expect(await owners(db)).toEqual([1, 1, 1, null, 2]);
  });

  test('is refused on a joined dataset', async () => {
    const { Artist } = await music(target);
    const joined = (await Artist.find(1)).related('albums').joinRelated('tracks');
    await expect(joined.set([])).rejects.toThrow(/cannot honour a filter, a join/);
  });
});

eachDatabase('the instances of a change', (target) => {
  test('are never taken for a stored row while they are new', async () => {
    const { db, Artist, Album, Playlist } = await music(target);
    const [ada, day] = [await Artist.find(1), await Playlist.find(1)];
    await expect(ada.related('albums').set([new Album({ id: 1, title: 'F' })])).rejects.toThrow(
      UniqueViolation,
    );
    await day.related('cover').set(await Album.find(1));
    await expect(day.related('cover').create({ id: 1, title: 'F' })).rejects.toThrow(UniqueViolation);
    expect(await owners(db)).toEqual(UNCHANGED);
  });

  test('come once in the cache, though two stand for one row', async () => {
    const { Artist, Album } = await music(target);
    const cy = await Artist.query().where({ id: 3 }).eager({ albums: true }).firstOrThrow();
    await cy.related('albums').add([await Album.find(1), await Album.find(1)]);
    expect(ids(cy.albums)).toEqual([1]);
  });

  test('cannot be referred to once they are destroyed', async () => {
    const { db, Album, Note } = await music(target);
    const [album, note] = [await Album.find(3), await Note.find(3)];
    await album.destroy();
    await expect(note.related('subject').set(album)).rejects.toThrow(/destroyed Album/);
    await expect(album.related('notes').create({ text: 'late' })).rejects.toThrow(/destroyed Album/);
    expect(await db.from(notes).where({ subjectId: 3 }).count()).toBe(0);
  });
});

eachDatabase('a nested graph', (target) => {
  test('keeps the rows of two associations over one key', async () => {
    const { db, Artist } = await music(target);
    const di = await Artist.create({ name: 'Di', albums: [{ title: 'F' }], best: { title: 'G', sold: 9 } });
    expect(await owners(db)).toEqual([...UNCHANGED, 4, 4]);
    expect([idSet(di.albums), ids([di.best])]).toEqual([[6, 7], [7]]);
  });

  test('is refused if it gives a key two values', async () => {
    const { db, Artist, Album } = await music(target);
    const [ada, bo] = await Artist.query().order('id').all();
    for (const artist of [bo, null]) {
      await expect(Album.create({ title: 'F', artistId: 1, artist })).rejects.toThrow(/contradicts/);
      await expect(ada.related('albums').create({ title: 'F', artist })).rejects.toThrow(/contradicts/);
    }
    await Album.create({ title: 'F', artistId: 1, artist: ada });
    expect(await owners(db)).toEqual([...UNCHANGED, 1]);
  });
});

eachDatabase('the search for N+1 queries', (target) => {
  test("sees each call of a user's loop, and no repeat within one call", async () => {
    const seen: string[] = [];
    const executeShared = (request, next) => {
      if (!request.part) seen.push(request.text);
      return next(request);
    };
    const { db } = await music(target);
    const { Artist, Album } = musicModels(db.use({ name: 'watch', setup: () => ({ executeShared }) }));
    const count = (start: RegExp) => seen.splice(0).filter((text) => start.test(text)).length;
    const [bo, cy] = [await Artist.find(2), await Artist.find(3)];
    const some = await Album.query().where({ artistId: 1 }).all();
    for (const album of some) await bo.related('albums').add(album);
    expect(count(/^update/i)).toBe(3);
    await cy.related('albums').add(some);
    expect(count(/^update/i)).toBe(0);
    await Artist.create({ name: 'Di', pupils: [{ name: 'Ed' }], albums: [{ title: 'F' }, { title: 'G' }] });
    expect(count(/^insert/i)).toBe(1);
  });
});
