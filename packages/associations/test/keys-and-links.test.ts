import { associations, custom, manyToMany, manyToOne, oneToMany } from '@relset/associations';
import { NotFound } from '@relset/dataset';
import { model } from '@relset/model';
import { primaryKey, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, covers, entries, ids, idSet, music, tracks, withTables } from './support/music.js';

const owners = (db) => db.from(albums).order('id').pluck('artistId');
const links = (db) =>
  db.from(entries).order('playlistId', 'trackId').pluck('playlistId', 'trackId', 'position');

eachDatabase('a loaded list that others have outdated', (target) => {
  test('is true after removeAll and set', async () => {
    const { db, Artist, Album, Playlist } = await music(target);
    const [ada, bo] = await Artist.query().order('id').eager({ albums: true }).all();
    await (await Album.find(3)).destroy();
    await ada.related('albums').where({ id: 1 }).removeAll();
    expect(ids(ada.albums)).toEqual([2]);
    await db.from(albums).where({ id: 5 }).update({ artistId: 1 });
    await ada.related('albums').set([5, 1]);
    expect(idSet(ada.albums)).toEqual([1, 5]);
    await db.from(albums).where({ id: 1 }).update({ artistId: 2 });
    await ada.related('albums').removeAll();
    expect(ada.albums).toEqual([]);

    await bo.albums[0].update({ deleted: true });
    await bo.related('albums').add(2);
    expect(idSet(bo.albums)).toEqual([1, 2]);

    const day = await Playlist.query().where({ id: 1 }).eager({ tracks: true }).firstOrThrow();
    await db.from(entries).where({ playlistId: 1, trackId: 3 }).delete();
    expect(await day.related('tracks').removeAll()).toBe(1);
    expect(day.tracks).toEqual([]);
  });
});

eachDatabase('keys in place of instances', (target) => {
  test('add, remove and set take them, alone or mixed', async () => {
    const { db, Artist, Album, Track, Playlist } = await music(target);
    const cy = await Artist.query().where({ id: 3 }).eager({ albums: true }).firstOrThrow();
    const album = await Album.find(1);
    await cy.related('albums').add([1, album, { id: 5 }, 5, new Album({ title: 'F' })]);
    expect([await owners(db), idSet(cy.albums)]).toEqual([
      [3, 1, 1, 2, 3, 3],
      [1, 5, 6],
    ]);
    await cy.related('albums').remove(1);
    expect([album.artistId, idSet(cy.albums)]).toEqual([null, [5, 6]]);
    await cy.related('albums').set([2, 6]);
    await album.related('artist').set(2);
    expect([await owners(db), album.artist.name]).toEqual([[2, 3, 1, 2, null, 3], 'Bo']);

    const empty = await Playlist.find(3);
    await empty.related('tracks').add([2, await Track.find(2), 4], { position: 9 });
    await empty.related('tracks').remove([4]);
    await empty.related('cover').set(4);
    expect((await links(db)).slice(4)).toEqual([[3, 2, 9]]);
    expect(await db.from(covers).pluck('playlistId', 'albumId')).toEqual([[3, 4]]);
    const track = await Track.create({ name: 'n', album: 5, playlists: [3] });
    expect([track.albumId, ids(track.playlists)]).toEqual([5, [3]]);
  });

  test('a bad key is named, and nothing is written', async () => {
    const { db, Artist, Album, Note } = await music(target);
    await db.from(albums).where({ id: 5 }).update({ deleted: true });
    const list = (await Artist.find(2)).related('albums');
    await expect(list.add([1, 77, 78])).rejects.toThrow(
      /no Album with the id at index 1 of the list, nor one for 1 more/,
    );
    await expect(list.set([5])).rejects.toThrow(NotFound);
    await expect(list.remove([4, 1])).rejects.toThrow(/Album at index 1 of the list is not among/);
    await expect((await Album.find(1)).related('artist').set(9)).rejects.toThrow(
      /no Artist with the id that was given/,
    );
    await expect(list.add([1, undefined])).rejects.toThrow(/but got undefined/);
    await expect(list.add(null)).rejects.toThrow(/but got null/);
    await expect(list.add('one')).rejects.toThrow(/"id"/);
    await expect(list.add({ id: 1, title: 'x' })).rejects.toThrow(/use create\(\)/);
    await expect(list.add(1, 2)).rejects.toThrow(/takes no values/);
    await expect(list.remove(4, undefined, 3)).rejects.toThrow(/more arguments/);
    await expect((await Note.find(1)).related('subject').set(1)).rejects.toThrow(/of which model/);
    await expect(Artist.create({ name: 'x', albums: [1] })).rejects.toThrow(/use related\('albums'\)/);
    expect(await owners(db)).toEqual([1, 1, 1, 2, null]);
    await list.withDeleted().add(5);
    expect(await owners(db)).toEqual([1, 1, 1, 2, 2]);
  });

  test('a key may be composite, a bigint or a uuid', async () => {
    const boxes = table('boxes', { id: t.uuid().primaryKey() });
    const parts = table(
      'parts',
      {
        maker: t.text(),
        serial: t.bigint(),
        boxId: t
          .uuid()
          .nullable()
          .references(() => boxes.id),
      },
      { constraints: (c) => [primaryKey([c.maker, c.serial])] },
    );
    const db = await withTables(target, boxes, parts);
    class Box extends model(db, boxes).use(associations()) {
      get associations() {
        return { parts: oneToMany(Part) };
      }
    }
    class Part extends model(db, parts).use(associations()) {
      get associations() {
        return { box: manyToOne(Box) };
      }
    }
    const [id, big] = ['0a000000-0000-4000-8000-00000000000b', 2n ** 53n];
    const box = await Box.create({ id });
    await db.from(parts).insertMany([1n, big, big + 1n].map((serial) => ({ maker: 'm', serial })));
    const boxed = () => db.from(parts).where({ boxId: id }).order('serial').pluck('serial');
    await box.related('parts').add(['m', big + 1n]);
    expect(await boxed()).toEqual([big + 1n]);
    await box.related('parts').set([['m', 1], { serial: big, maker: 'm' }]);
    expect(await boxed()).toEqual([1n, big]);
    await expect(box.related('parts').add([['m', 2n]])).rejects.toThrow('maker and serial at index 0');
    await expect(box.related('parts').add('m')).rejects.toThrow(/is \(maker, serial\)/);
    await (await Part.find(['m', big + 1n])).related('box').set(id.toUpperCase());
    expect(await boxed()).toHaveLength(3);
  });

  test('there may be more keys than a statement has parameters', async () => {
    const { db, Playlist } = await music(target);
    const count = 33_000;
    await db.from(tracks).insertMany(Array.from({ length: count }, () => ({ albumId: 1, name: 'n' })));
    const empty = await Playlist.find(3);
    const keys = Array.from({ length: count + 5 }, (_, i) => i + 1);
    await expect(empty.related('tracks').add(keys)).rejects.toThrow(`index ${count + 4}`);
    expect(await links(db)).toHaveLength(4);
  });
});

eachDatabase("a link's own columns", (target) => {
  const people = table('people', { id: t.id() });
  const teams = table('teams', { id: t.id() });
  const seats = table('seats', {
    id: t.id(),
    teamId: t.integer().references(() => teams.id),
    personId: t.integer().references(() => people.id),
    role: t.text().nullable(),
    rank: t.integer().default(0),
  });

  async function setup(byModel: boolean) {
    const db = await withTables(target, people, teams, seats);
    const calls = [];
    class Seat extends model(db, seats) {
      afterUpdate() {
        calls.push(this.id);
      }
    }
    const through = byModel ? Seat : seats;
    class Person extends model(db, people) {}
    class Team extends model(db, teams).use(associations()) {
      get associations() {
        return {
          people: manyToMany(Person, { through }),
          ranked: manyToMany(Person, { through, throughColumns: ['rank'], order: [seats.id] }),
          leads: manyToMany(Person, { through, scope: (ds) => ds.where(seats.role.eq('lead')) }),
          deaf: custom(Person, { many: true, dataset: () => Person.query(), remover: () => {} }),
          heard: manyToMany(Person, {
            through,
            remover: (_team, _person, values) => void calls.push(values),
          }),
        };
      }
    }
    await db.from(people).insertMany([{}, {}]);
    await db.from(teams).insertMany([{}, {}]);
    const rows = [
      [1, 1, 'lead'],
      [1, 1, 'cook'],
      [1, 2, null],
      [2, 1, 'lead'],
    ];
    await db.from(seats).insertMany(rows.map(([teamId, personId, role]) => ({ teamId, personId, role })));
    const team = await Team.query().where({ id: 1 }).eager({ people: true, ranked: true }).firstOrThrow();
    return { team, calls, column: (name) => db.from(seats).order('id').pluck(name) };
  }

  test.each([false, true])('choose which link remove cuts (by a model: %s)', async (byModel) => {
    const { team, calls, column } = await setup(byModel);
    const list = team.related('people');
    await expect(list.remove([1, 2], { role: 'cook' })).rejects.toThrow(/at index 1 .*link with that role/);
    await expect(list.remove(1, { rol: 'cook' })).rejects.toThrow(/Did you mean "role"/);
    await expect(list.remove(1, { role: undefined })).rejects.toThrow(/role/);
    await expect(team.related('deaf').remove(1, { role: 'cook' })).rejects.toThrow(/no third parameter/);
    await team.related('heard').remove(1, { role: 'cook' });
    expect([calls, await column('id')]).toEqual([[{ role: 'cook' }], [1, 2, 3, 4]]);
    await list.remove(1, { role: 'cook' });
    await list.remove(2, { role: null });
    expect([await column('id'), ids(team.people)]).toEqual([[1, 4], [1]]);
  });

  test.each([false, true])('can be updated (by a model: %s)', async (byModel) => {
    const { team, calls, column } = await setup(byModel);
    const list = team.related('people');
    expect(await list.updateLink([1, 2], { rank: 5 })).toBe(3);
    expect(await list.updateLink(1, { rank: 7 }, { role: 'cook' })).toBe(1);
    expect(await team.related('leads').updateLink(1, { rank: seats.rank.plus(1) })).toBe(1);
    expect(team.linkTo('ranked', team.ranked[0])).toEqual({ rank: 6 });
    await expect(team.related('leads').updateLink(2, { rank: 1 })).rejects.toThrow(NotFound);
    await expect(list.updateLink(1, { teamId: 2 })).rejects.toThrow(/fills "teamId"/);
    await expect(list.updateLink(1, {})).rejects.toThrow(/needs new values/);
    expect([await column('rank'), calls.length]).toEqual([[6, 7, 5, 0], byModel ? 5 : 0]);
  });
});
