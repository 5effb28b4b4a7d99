import { inspect } from 'node:util';
import { NotFound, UsageError } from '@relset/dataset';
import { Model, model } from '@relset/model';
import { gt, primaryKey, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, notes, open, sent } from './tables.js';

eachDatabase('reading instances', (target) => {
  async function setup() {
    const db = await open(target);
    class Album extends model(db, albums) {}
    await db.from(albums).insertMany([{ title: 'A', sold: 5 }, { title: 'B' }]);
    return { db, Album };
  }

  test('every way of reading gives instances of the class', async () => {
    const { Album } = await setup();
    const ds = Album.query().order('id');
    const streamed = [];
    for await (const album of ds.stream()) streamed.push(album);
    const found = [
      (await ds.all())[0],
      await ds.first(),
      streamed[0],
      (await ds.page({ size: 1 })).rows[0],
      (await ds.toMap('id')).get(1),
      await Album.find(1),
      await Album.findOrThrow({ id: 1 }),
      (await Album.query().where({ id: 1 }).returning().update({ sold: 5 }))[0],
    ];
    for (const album of found) {
      expect(album).toBeInstanceOf(Album);
      expect(album).toBeInstanceOf(Model);
      expect([album!.title, album!.isNew, album!.isChanged()]).toEqual(['A', false, false]);
    }
  });

  test('an instance prints, spreads and serialises as its data', async () => {
    const { db, Album } = await setup();
    const row = await db.from(albums).where({ id: 1 }).first();
    const album = await Album.findOrThrow(1);
    album.isChanged();
    expect({ ...album }).toStrictEqual(row);
    expect(Reflect.ownKeys(album)).toEqual(Object.keys(row!));
    expect(JSON.stringify(album)).toBe(JSON.stringify(row));
    expect(inspect(album)).toBe(`Album ${inspect(row)}`);
    expect(inspect(Album, { depth: 9 })).not.toContain(target.url);
  });

  test('a missing key gives null, or NotFound', async () => {
    const { Album } = await setup();
    expect(await Album.find(9)).toBeNull();
    expect(await Album.find(null as never)).toBeNull();
    await expect(Album.findOrThrow(9)).rejects.toThrow(NotFound);
  });

  test('a key that is undefined, a list or an operator throws and gives no row', async () => {
    const { Album } = await setup();
    await expect(Album.find(undefined as never)).rejects.toThrow(/value for "id", but got undefined/);
    for (const key of [
      [],
      [1, 2],
      [[1, 2]],
      {},
      { title: 'A' },
      { id: [1] },
      { id: gt(0) },
      gt(0),
      albums.id,
    ]) {
      await expect(Album.find(key as never)).rejects.toThrow(/key|value|operator/i);
    }
  });

  test('composite and non-integer keys find, change and destroy their one row', async () => {
    const pairs = table(
      'pairs',
      { code: t.text(), hash: t.bytes(), big: t.bigint(), n: t.integer() },
      { constraints: (c) => [primaryKey([c.code, c.hash, c.big])] },
    );
    const db = await open(target, [pairs]);
    class Pair extends model(db, pairs) {}
    const [hash, big] = [Buffer.from([0, 255]), 2n ** 53n + 1n];
    await Pair.create({ code: 'a', hash, big: big - 1n, n: 0 });
    await Pair.create({ code: 'a', hash, big, n: 1 });
    expect((await Pair.find({ big, code: 'a', hash }))?.n).toBe(1);
    await expect(Pair.find('a')).rejects.toThrow(/\(code, hash, big\)/);
    const pair = await Pair.findOrThrow(['a', hash, big]);
    await pair.update({ code: 'b', n: 2 });
    expect(await db.from(pairs).order('big').pluck('code', 'n')).toEqual([
      ['a', 0],
      ['b', 2],
    ]);
    await pair.destroy();
    expect(await db.from(pairs).pluck('n')).toEqual([0]);
  });

  test('a partial instance has what was selected, and saves only that', async () => {
    const { db, Album } = await setup();
    const album = await Album.query()
      .select('id', 'title', { double: albums.sold.times(2) })
      .order('id')
      .firstOrThrow();
    expect({ ...album }).toStrictEqual({ id: 1, title: 'A', double: 10 });
    await album.update({ title: 'C' });
    expect(await db.from(albums).where({ id: 1 }).pluck('title', 'sold')).toEqual([['C', 5]]);
    expect((await album.reload()).sold).toBe(5);
  });

  test("an instance without its key, or with another table's, cannot be written", async () => {
    const { db, Album } = await setup();
    await db.from(notes).insert({ albumId: 2, body: 'x' });
    const joined = Album.query().join(notes, notes.albumId.eq(albums.id));
    for (const ds of [joined.select('title'), joined.select('title', notes.id), joined.select(notes)]) {
      const album = await ds.firstOrThrow();
      await expect(album.update({ title: 'Z' })).rejects.toThrow(/Select id too/);
      await expect(album.destroy()).rejects.toThrow(UsageError);
    }
    expect(await db.from(albums).order('id').pluck('title')).toEqual(['A', 'B']);
    await (await joined.select(albums).firstOrThrow()).update({ title: 'Z' });
    expect(await db.from(albums).order('id').pluck('title')).toEqual(['A', 'Z']);
  });

  test('something selected under the name of a method is refused', async () => {
    const { Album } = await setup();
    await expect(Album.query().selectAppend({ save: albums.id }).all()).rejects.toThrow(
      /would hide the method/,
    );
  });

  test('a model stands for its table in from and in joins', async () => {
    const { db, Album } = await setup();
    await db.from(notes).insert({ albumId: 2, body: 'x' });
    expect(await db.from(notes).join(Album, albums.id.eq(notes.albumId)).pluck(albums.title)).toEqual(['B']);
    expect(await db.from(Album).first()).not.toBeInstanceOf(Album);
  });

  test('reload drops unsaved changes, and throws once the row is gone', async () => {
    const { db, Album } = await setup();
    const album = await Album.findOrThrow(1);
    album.title = 'unsaved';
    await db.from(albums).where({ id: 1 }).update({ sold: 6 });
    await album.reload();
    expect([album.title, album.sold]).toEqual(['A', 6]);
    expect(await sent(target, () => album.save())).toEqual([]);
    await db.from(albums).where({ id: 1 }).delete();
    await expect(album.reload()).rejects.toThrow(NotFound);
  });

  test('an instance saves on the server that it came from, hooks included', async () => {
    const other = await target.another();
    const east = await open(other);
    const db = await open(target, [albums, notes], { shards: { east: other.adapter() } });
    class Album extends model(db, albums) {
      override async afterUpdate() {
        await db.from(notes).insert({ body: this.title });
      }
    }
    const main = await Album.create({ title: 'main' });
    const made = await db.withServer('east', () => Album.create({ title: 'east' }));
    const read = await Album.query().server('east').firstOrThrow();
    await read.update({ title: 'east 2' });
    await db.withServer('east', () => main.update({ title: 'main 2' }));
    expect((await made.reload()).title).toBe('east 2');
    expect([await east.from(notes).pluck('body'), await db.from(notes).pluck('body')]).toEqual([
      ['east 2'],
      ['main 2'],
    ]);
    await made.destroy();
    expect([await east.from(albums).count(), await db.from(albums).pluck('title')]).toEqual([0, ['main 2']]);
  });
});
