import { setImmediate as tick } from 'node:timers/promises';
import { associations, manyToOne, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { col, delay, fn, or, sql } from '@relset/sql-ast';
import { eachDatabase, randomFunction } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, artists, ids, music, musicModels, tracks } from './support/music.js';

const selects = (query) => query.toSql().text.match(/\bselect /g).length;
const inner = (ds) => ds.graphJoin({ type: 'inner' });
const json = async (query) => JSON.parse(JSON.stringify(await query.all()));

eachDatabase('the SQL of eagerGraph', (target) => {
  test('is plain joins for parents, with their scopes and under a limit', async () => {
    const { db, Track } = await music(target);
    await db.from(artists).where({ id: 2 }).update({ deleted: true });
    const byId = Track.query().order(tracks.id.desc()).limit(2);
    const found = async (spec) => {
      const query = byId.eagerGraph(spec);
      expect(selects(query)).toBe(1);
      return (await query.all()).map(({ id, album }) => [id, album.title, album.artist?.name]);
    };
    expect(await found({ album: { artist: true } })).toEqual([
      [4, 'D', undefined],
      [3, 'A', 'Ada'],
    ]);
    expect(await found({ album: (ds) => inner(ds).eagerGraph({ artist: inner }) })).toEqual([
      [3, 'A', 'Ada'],
      [2, 'C', 'Ada'],
    ]);
    const [last] = await byId.eagerGraph({ album: { artist: inner } }).all();
    expect([last.id, last.album]).toEqual([4, null]);
  });

  test('sorts nested and sibling lists without numbering them, and leaves the parents in their order', async () => {
    const { db, Artist } = await music(target);
    await db.from(artists).insert({ name: 'Al', mentorId: 1 });
    const spec = {
      byTitle: (ds) => ds.eagerGraph({ tracks: (each) => each.order(tracks.seconds.desc()) }),
      pupils: true,
    };
    const byMentor = Artist.query().order(artists.mentorId.asc({ nulls: 'first' }));
    const query = byMentor.eagerGraph(spec);
    expect(selects(query)).toBe(1);
    const all = await query.all();
    expect(ids(all)).toEqual([1, 2, 4, 3]);
    expect(all[0].byTitle.map((album) => [album.id, ids(album.tracks)])).toEqual([
      [2, [3]],
      [3, []],
      [1, [2, 1]],
    ]);
    expect(ids(all[0].pupils)).toEqual([4, 2]);
    expect(query.limit(1).toSql().text).not.toMatch(/row_number|materialized/);
    expect(await json(query.limit(1))).toEqual(await json(byMentor.limit(1).eager(spec)));
  });

  test('is plain joins for the one parent that a key finds, and keeps any other limit', async () => {
    const { Artist } = await music(target);
    const spec = { byTitle: { tracks: true } };
    const one = Artist.query().where({ id: 1 });
    expect(selects(one.limit(1).eagerGraph(spec))).toBe(1);
    const several = [{ id: [1, 2] }, or({ id: 1 }, { id: 2 }), artists.id.gte(1), artists.id.eq(artists.id)];
    const limited = [
      ...[one.limit(1), one.limit(0), one.limit(1).offset(1), one.where({ name: 'Bo' }).limit(1)],
      ...several.map((filter) => Artist.query().where(filter).order('id').limit(1)),
    ];
    for (const query of limited)
      expect(await json(query.eagerGraph(spec))).toEqual(await json(query.eager(spec)));
  });

  test('keeps a list in order where a filter leaves out combinations, or the parents come by chance', async () => {
    const { db, Artist } = await music(target);
    await db.from(artists).insert({ name: 'Al', mentorId: 1 });
    const graph = Artist.query().where({ id: 1 }).eagerGraph({ byTitle: true, pupils: true });
    const [ada] = await graph.where(or(albums.title.ne('A'), col('pupils', 'name').eq('Bo'))).all();
    expect(ids(ada.pupils)).toEqual([4, 2]);
    for (let i = 0; i < 5; i++)
      expect(ids((await graph.order(fn(randomFunction(target))).all())[0].byTitle)).toEqual([2, 3, 1]);
  });

  test('leaves hand-written SQL its own table, also where it is delayed', async () => {
    const { Album } = await music(target);
    for (const filter of [sql`id = 1`, delay(() => sql`id = 1`)]) {
      const own = Album.query().where(filter);
      expect((await own.eagerGraph({ artist: true }).first()).artist.name).toBe('Ada');
      const all = await Album.query()
        .order('id')
        .eagerGraph({ artist: (ds) => ds.where(filter) })
        .all();
      expect(all.map(({ artist }) => artist?.id)).toEqual([1, 1, 1, undefined, undefined]);
    }
  });

  test('gives the same rows however often its plan is used', async () => {
    const { Album } = await music(target);
    const expected = await json(Album.query().order('id').eager({ artist: true }));
    for (let i = 0; i < 30; i++)
      expect(await json(Album.query().order('id').eagerGraph({ artist: true }))).toEqual(expected);
  });
});

/** A database that notes when each step of a load starts and ends. The answer for `slow` comes after the others. */
function traced(db, slow, failing = []) {
  const events = [];
  let running = 0;
  const execute = async (request, next) => {
    const step = request.context?.step;
    if (!step) return await next(request);
    events.push(`${step} sent`);
    if (step !== slow) running++;
    const result = await next(request);
    if (step !== slow) running--;
    else
      do await tick();
      while (running > 0);
    events.push(`${step} back`);
    if (failing.includes(step)) throw new Error(`${step} failed`);
    return result;
  };
  return { events, db: db.use({ name: 'traced', setup: () => ({ execute }) }) };
}

eachDatabase('sibling associations in eager', (target) => {
  const spec = { byTitle: { tracks: true }, profile: true, pupils: true };

  test('are sent together, and completed in the order of the spec', async () => {
    await music(target);
    const pool = target.kind !== 'sqlite' && process.env.RELSET_ADAPTER !== 'pglite' ? { max: 1 } : undefined;
    const { db, events } = traced(target.connect(undefined, pool), 'byTitle');
    const ada = await musicModels(db).Artist.query().where({ id: 1 }).eager(spec).first();
    expect(events.slice(0, 3)).toEqual(['byTitle sent', 'profile sent', 'pupils sent']);
    expect(events.indexOf('byTitle back')).toBe(5);
    expect(Object.keys(ada.toJSON()).slice(-3)).toEqual(Object.keys(spec));
    expect([ids(ada.byTitle), ada.profile, ids(ada.pupils)]).toEqual([[2, 3, 1], null, [2]]);
  });

  test('go one by one in a transaction', async () => {
    const { db, events } = traced((await music(target)).db);
    await db.transaction(() => musicModels(db).Artist.query().eager(spec).all());
    const steps = ['byTitle', 'byTitle.tracks', 'profile', 'pupils'];
    expect(events).toEqual(steps.flatMap((step) => [`${step} sent`, `${step} back`]));
  });

  test('fail as the first in the spec does, when none is running, and load nothing after it', async () => {
    const { db: plain } = await music(target);
    for (const slow of ['profile', 'pupils']) {
      const { db, events } = traced(plain, slow, ['profile', 'pupils']);
      const { Artist } = musicModels(db);
      const all = await Artist.query().all();
      const wanted = { mentor: true, profile: true, pupils: true, albums: true };
      await expect(Artist.eagerLoad(all, wanted)).rejects.toThrow('profile failed');
      expect(events).toHaveLength(8);
      expect([all[0].isLoaded('mentor'), all[0].isLoaded('albums')]).toEqual([true, false]);
    }
  });

  test('see what the afterLoad of an earlier one has written', async () => {
    const { db } = await music(target);
    class Artist extends model(db, artists) {}
    class Track extends model(db, tracks) {}
    class Album extends model(db, albums).use(associations()) {
      get associations() {
        const afterLoad = () => db.from(tracks).where({ id: 2 }).delete();
        return { artist: manyToOne(Artist, { afterLoad }), tracks: oneToMany(Track) };
      }
    }
    const album = await Album.query().where({ id: 1 }).eager({ artist: true, tracks: true }).first();
    expect(ids(album.tracks)).toEqual([1]);
  });
});
