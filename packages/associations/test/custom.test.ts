import { associations, computed, custom, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { fromPairs, sum, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { ids, withTables } from './support/music.js';

eachDatabase('a computed association', (target) => {
  test('gives the sum of hours for each project, in one query, and follows changes', async () => {
    const projects = table('projects', { id: t.id() });
    const tickets = table('tickets', {
      id: t.id(),
      projectId: t.integer().references(() => projects.id),
      hours: t.integer(),
    });
    const db = await withTables(target, projects, tickets);
    class Ticket extends model(db, tickets) {}
    class Project extends model(db, projects).use(associations()) {
      get associations() {
        return {
          tickets: oneToMany(Ticket),
          hours: computed({
            default: 0,
            async eagerLoader({ keyMap, attach }) {
              const sums = db
                .from(tickets)
                .where({ projectId: [...keyMap.keys()] })
                .group('projectId');
              for (const [id, hours] of await sums.pluck('projectId', sum('hours')))
                for (const project of keyMap.get(id)) attach(project, hours);
            },
          }),
        };
      }
    }
    for (const hours of [[2, 3], [], [7]])
      await Project.create({ tickets: hours.map((each) => ({ hours: each })) });
    target.log.length = 0;
    const all = await Project.query().order('id').eager({ hours: true }).all();
    expect(all.map((project) => project.hours)).toEqual([5, 0, 7]);
    expect(target.log).toHaveLength(2);
    expect(await (await Project.findOrThrow(3)).load('hours')).toBe(7);
    await all[1].related('tickets').create({ hours: 4 });
    expect(all[1].toJSON()).toEqual({ id: 2, hours: 4 });
    await expect(Project.query().eagerGraph({ hours: true }).all()).rejects.toThrow(/its own loader/);
  });
});

eachDatabase('a custom association', (target) => {
  const ROLES = ['singerId', 'writerId', 'arrangerId', 'producerId'];
  const people = table('people', { id: t.id() });
  const songs = table('songs', {
    id: t.id(),
    ...Object.fromEntries(ROLES.map((role) => [role, t.integer().nullable()])),
  });
  const anyRole = (keys) =>
    fromPairs(
      ROLES.map((role) => [role, keys]),
      'or',
    );

  async function studio() {
    const db = await withTables(target, people, songs);
    const seen = [];
    class Song extends model(db, songs).use(associations()) {
      get associations() {
        return {
          singer: custom(Person, {
            many: false,
            key: 'singerId',
            dataset: (song) => Person.query().where({ id: song.singerId }),
            setter: (song, person) => song.update({ singerId: person?.id ?? null }),
          }),
          covers: oneToMany(Song, { key: 'writerId', primaryKey: 'writerId', order: ['id'] }),
        };
      }
    }
    class Person extends model(db, people).use(associations()) {
      get associations() {
        const cleared = (song, person) =>
          Object.fromEntries(ROLES.filter((role) => song[role] === person.id).map((role) => [role, null]));
        return {
          songs: custom(Song, {
            many: true,
            order: ['id'],
            dataset: (person) => Song.query().where(anyRole(person.id)),
            async eagerLoader({ rows, keyMap, nested, callback, refine, attach }) {
              seen.push({ rows: ids(rows), nested, callback: typeof callback });
              for (const song of await refine(
                Song.query()
                  .where(anyRole([...keyMap.keys()]))
                  .order('id'),
              ).all()) {
                for (const id of new Set(ROLES.map((role) => song[role])))
                  for (const person of keyMap.get(id) ?? []) attach(person, song);
              }
            },
            adder: (person, song, values) => song.update({ [values?.role ?? 'singerId']: person.id }),
            remover: (person, song) => song.update(cleared(song, person)),
            async clearer(person) {
              for (const role of ROLES)
                await db
                  .from(songs)
                  .where({ [role]: person.id })
                  .update({ [role]: null });
            },
          }),
        };
      }
    }
    await db.from(people).insertMany([{}, {}, {}]);
    await db
      .from(songs)
      .insertMany([{ singerId: 1, writerId: 1 }, { writerId: 1, producerId: 2 }, { arrangerId: 2 }]);
    target.log.length = 0;
    return { db, Song, Person, seen };
  }

  test('reaches songs through any of four foreign keys, lazily and eagerly', async () => {
    const { Person, seen } = await studio();
    const query = Person.query().order('id');
    const all = await query.eager({ songs: { covers: true } }).all();
    expect(all.map((person) => ids(person.songs))).toEqual([[1, 2], [2, 3], []]);
    expect(ids(all[0].songs[0].covers)).toEqual([1, 2]);
    expect(target.log).toHaveLength(3);
    const narrowed = await query.eager({ songs: (ds) => ds.exclude({ id: 2 }) }).all();
    expect(narrowed.map((person) => ids(person.songs))).toEqual([[1], [3], []]);
    expect(seen).toEqual([
      { rows: [1, 2, 3], nested: { covers: true }, callback: 'undefined' },
      { rows: [1, 2, 3], nested: {}, callback: 'function' },
    ]);
    const second = await Person.findOrThrow(2);
    expect(ids(await second.load('songs'))).toEqual([2, 3]);
    expect(await second.related('songs').unfiltered().count()).toBe(2);
  });

  test('changes through its adder, remover, clearer and setter', async () => {
    const { db, Person, Song } = await studio();
    const person = await Person.query().where({ id: 3 }).eager({ songs: true }).firstOrThrow();
    const [first, second, third] = await Song.query().order('id').all();
    await person.related('songs').add([first, third], { role: 'producerId' });
    expect(ids(person.songs)).toEqual([1, 3]);
    await person.related('songs').set([second, third]);
    expect([ids(person.songs), first.producerId]).toEqual([[2, 3], null]);
    expect(await person.related('songs').removeAll()).toBe(2);
    expect([person.songs, await db.from(songs).where(anyRole(3)).count()]).toEqual([[], 0]);
    await first.load('singer');
    await first.related('singer').set(person);
    expect(first.singer).toBe(person);
    await expect(Song.query().eager({ singer: true }).all()).rejects.toThrow(/only with an eagerLoader/);
  });
});
