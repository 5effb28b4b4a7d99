import { model } from '@relset/model';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { schema } from '@relset/schema';
import { primaryKey, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';

const albums = table('albums', {
  id: t.id(),
  title: t.text(),
  sold: t.integer().default(0),
  deletedAt: t.timestamp().nullable(),
});

eachDatabase('identity map', (target) => {
  async function setup() {
    const db = target.connect().use(schema());
    await db.createTable(albums);
    await db.from(albums).insertMany([{ title: 'A' }, { title: 'B' }]);
    class Album extends model(db, albums).use(identityMap()) {}
    return { db, Album };
  }
  const scoped = (name: string, body: (context: Awaited<ReturnType<typeof setup>>) => Promise<void>) =>
    test(name, async () => {
      const context = await setup();
      await withIdentityMap(() => body(context));
    });

  scoped('a row is one object through finds, queries, streams and creates', async ({ Album }) => {
    const made = await Album.create({ title: 'C' });
    const all = await Album.query().order('id').all();
    expect(all[2]).toBe(made);
    const twice = await Album.query().union(Album.query(), { all: true }).order('id').all();
    expect(twice.map((album) => all.indexOf(album))).toEqual([0, 0, 1, 1, 2, 2]);
    expect(
      await Album.query()
        .order('id')
        .stream()
        .next()
        .then((step) => step.value),
    ).toBe(all[0]);
  });

  scoped('a find of a known key sends nothing', async ({ Album }) => {
    const [first, again] = await Promise.all([Album.find(1), Album.find(1)]);
    const made = await (await Album.create({ title: 'C' })).update({ sold: 1 });
    target.log.length = 0;
    expect(again).toBe(first);
    expect(await Album.findOrThrow(1)).toBe(first);
    expect(await Album.find({ id: 3 })).toBe(made);
    expect(target.log).toEqual([]);
  });

  scoped('a later query adds columns and overwrites none', async ({ db, Album }) => {
    const album = await Album.query().select('id', 'title').where({ id: 1 }).firstOrThrow();
    await db.from(albums).everyRow().update({ title: 'elsewhere', sold: 4 });
    expect(await Album.find(1)).toBe(album);
    expect({ ...album, changed: album.isChanged() }).toEqual({
      id: 1,
      title: 'A',
      sold: 4,
      deletedAt: null,
      changed: false,
    });
    album.title = 'unsaved';
    await Album.query()
      .selectAppend({ next: albums.id.plus(1) })
      .all();
    expect(album).toMatchObject({ title: 'unsaved', next: 2 });
  });

  scoped('rows that are not as stored stay out of the map', async ({ Album }) => {
    await Album.query()
      .select('id', { title: albums.title.concat('!') }, 'sold', 'deletedAt')
      .all();
    expect(await Album.query().select('title').order('id').all()).toMatchObject([
      { title: 'A' },
      { title: 'B' },
    ]);
    expect((await Album.find(1))?.title).toBe('A');
  });

  test('nested scopes share the map; concurrent ones, and code outside, do not', async () => {
    const { Album } = await setup();
    const pair = () =>
      withIdentityMap(async () => [await Album.find(1), await withIdentityMap(() => Album.find(1))]);
    const [one, two] = await Promise.all([pair(), pair()]);
    expect([one[0] === one[1], two[0] === two[1], one[0] === two[0]]).toEqual([true, true, false]);
    expect(await Album.find(1)).not.toBe(await Album.find(1));
  });

  test('work that outlives its scope reads afresh', async () => {
    const { Album } = await setup();
    let release!: () => void;
    const { album, later } = await withIdentityMap(async () => ({
      album: await Album.find(1),
      later: new Promise<void>((resolve) => (release = resolve)).then(() => Album.find(1)),
    }));
    release();
    expect(await later).not.toBe(album);
  });

  scoped('destroyed and deleted rows leave it, by any path', async ({ Album }) => {
    await Album.query().insertMany([{ title: 'C' }, { title: 'D' }, { title: 'E' }]);
    const all = await Album.query().order('id').all();
    await all[0].destroy();
    await all[1].delete();
    expect([await Album.find(1), await Album.find(2)]).toEqual([null, null]);
    await Album.query().where({ id: 3 }).delete();
    await Album.query().where({ id: 4 }).returning().delete();
    expect([await Album.find(3), await Album.find(4)]).toEqual([null, null]);
    expect(await Album.find(5)).toBe(all[4]);
    const again = await Album.create({ id: 3, title: 'again' });
    expect(await Album.find(3)).toBe(again);
  });

  scoped('rolled-back rows leave it', async ({ db, Album }) => {
    const changed = await Album.findOrThrow(1);
    await db.withRollback(async () => {
      await Album.create({ id: 8, title: 'created' });
      await db.from(albums).insert({ id: 9, title: 'read' });
      await Album.findOrThrow(9);
      await changed.update({ title: 'changed' });
    });
    expect([await Album.find(8), await Album.find(9), (await Album.find(1))?.title]).toEqual([
      null,
      null,
      'A',
    ]);
  });

  scoped('an instance moves with its key', async ({ Album }) => {
    const album = await (await Album.findOrThrow(1)).update({ id: 7 });
    expect(await Album.find(1)).toBeNull();
    expect(await Album.find(7)).toBe(album);
  });

  scoped("a find never answers with a row that the model's scope hides", async ({ Album: Base }) => {
    const Album = Base.use(paranoid({ defaultScope: true }));
    const first = await Album.findOrThrow(1);
    await Album.findOrThrow(2);
    await first.softDelete();
    expect(await Album.find(1)).toBeNull();
    await Album.query().where({ id: 2 }).softDelete();
    await Album.query().withDeleted().all();
    expect(await Album.find(2)).toBeNull();
    await first.recover();
    expect(await Album.find(1)).toBe(first);
  });

  scoped('composite keys and shards keep rows apart', async () => {
    const pairs = table(
      'pairs',
      { a: t.text(), b: t.text() },
      { constraints: (c) => [primaryKey([c.a, c.b])] },
    );
    const db = target.connect({ shards: { east: (await target.another()).adapter() } }).use(schema());
    const Pair = model(db, pairs).use(identityMap());
    const read = async () => {
      await db.createTable(pairs);
      await Pair.query().insertMany([
        { a: 'x,y', b: 'z' },
        { a: 'x', b: 'y,z' },
      ]);
      return await Pair.query().all();
    };
    expect(new Set([...(await read()), ...(await db.withServer('east', read))]).size).toBe(4);
  });

  scoped('a created row is not mistaken for an earlier one with its key', async ({ db, Album }) => {
    await Album.find(1);
    await db.from(albums).where({ id: 1 }).delete();
    const made = await Album.create({ id: 1, title: 'New' });
    expect(await Album.find(1)).toBe(made);
  });

  scoped('find gives no row that a foreign key or a subclass has deleted', async ({ db, Album }) => {
    const tracks = table('tracks', {
      id: t.id(),
      albumId: t.integer().references(() => albums.id, { onDelete: 'cascade' }),
    });
    await db.createTable(tracks);
    const Track = model(db, tracks).use(identityMap());
    class Single extends Album {}
    await Track.create({ albumId: 1 });
    await Track.create({ albumId: 2 });
    await Album.query().all();
    await (await Single.findOrThrow(1)).destroy();
    expect([await Album.find(1), await Track.find(1)]).toEqual([null, null]);
    expect([(await Album.find(2))?.id, (await Track.find(2))?.id]).toEqual([2, 2]);
    await Single.query().where({ id: 2 }).delete();
    expect([await Album.find(2), await Track.find(2)]).toEqual([null, null]);
  });

  test('a table without a key is refused', () => {
    expect(() => model(target.connect(), table('log', { n: t.integer() })).use(identityMap())).toThrow(
      /primary key/,
    );
  });
});
