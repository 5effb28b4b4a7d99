import { NotFound, UniqueViolation } from '@relset/dataset';
import { model } from '@relset/model';
import { col, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, open, sent } from './tables.js';

eachDatabase('saving', (target) => {
  async function setup() {
    const db = await open(target);
    class Album extends model(db, albums) {}
    return { db, Album };
  }

  test('a create is one statement, which reads the defaults back', async () => {
    const { Album } = await setup();
    const album = new Album({ title: 'A' });
    expect([album.isNew, { ...album }]).toStrictEqual([true, { title: 'A' }]);
    expect(await sent(target, () => album.save())).toEqual(['insert']);
    expect(album).toMatchObject({ id: 1, sold: 0, meta: null, isNew: false });
    expect(await sent(target, () => album.save())).toEqual([]);
  });

  test('two instances that change different columns keep both changes', async () => {
    const { db, Album } = await setup();
    const first = await Album.create({ title: 'A', meta: { a: 1 } });
    const second = await Album.findOrThrow(1);
    await first.update({ title: 'B', meta: { a: 2 } });
    second.sold = 3;
    expect(second.pendingChanges()).toEqual({ sold: { from: 0, to: 3 } });
    expect(await sent(target, () => second.save())).toEqual(['update']);
    expect(await db.from(albums).pluck('title', 'sold', 'meta')).toEqual([['B', 3, { a: 2 }]]);
  });

  test('changes inside JSON, arrays, bytes and Dates are saved, time after time', async () => {
    const { db, Album } = await setup();
    const meta = JSON.parse('{"deep":[{"n":0}],"__proto__":{"n":0}}');
    await Album.create({ title: 'A', meta, tags: [], cover: Buffer.from([0]), releasedAt: new Date(0) });
    const album = await Album.findOrThrow(1);
    const held = { ...album };
    expect(album.isChanged()).toBe(false);
    for (const n of [1, 2]) {
      held.meta.deep[0].n = n;
      held.tags!.push('x');
      held.cover![0] = n;
      held.releasedAt!.setTime(n);
      expect(Object.keys(album.pendingChanges())).toEqual(['meta', 'tags', 'cover', 'releasedAt']);
      expect(album.pendingChanges().releasedAt?.from).toEqual(new Date(n - 1));
      await album.save();
      expect(await db.from(albums).first()).toEqual(held);
      expect(album.isChanged()).toBe(false);
    }
    held.meta['__proto__'].n = 1;
    expect(album.isChanged('meta')).toBe(true);
  });

  test('a value that is set back, or replaced by its equal, is no change', async () => {
    const { Album } = await setup();
    const album = await Album.create({ title: 'A', meta: { a: 1, b: 2 }, releasedAt: new Date(5) });
    album.assign({ title: 'B' }).assign({ title: 'A', meta: { b: 2, a: 1 }, releasedAt: new Date(5) });
    expect(await sent(target, () => album.save())).toEqual([]);
  });

  test('a change inside an object of a custom type is saved', async () => {
    class Counter {
      #n: number;
      constructor(n: number) {
        this.#n = n;
      }
      raise() {
        this.#n++;
      }
      toString() {
        return String(this.#n);
      }
    }
    const counter = t.custom('text', { encode: String, decode: (text: string) => new Counter(Number(text)) });
    const things = table('things', { id: t.id(), counter });
    const db = await open(target, [things]);
    const thing = await model(db, things).create({ counter: new Counter(1) });
    expect(thing.isChanged()).toBe(false);
    thing.counter.raise();
    await thing.save();
    expect(await db.from('things').pluck('counter')).toEqual(['2']);
  });

  test('expressions, rounding and generated columns are read back', async () => {
    const lines = table('lines', {
      id: t.id(),
      n: t.integer(),
      price: t.decimal({ precision: 5, scale: 2 }),
      twice: t.integer().generated(col('n').times(2)),
    });
    const line = await model(await open(target, [lines]), lines).create({ n: 1, price: '1' });
    expect(await sent(target, () => line.update({ n: lines.n.plus(4), price: '2.5' }))).toEqual(['update']);
    expect([line.n, line.twice, line.price, line.isChanged()]).toEqual([5, 10, '2.50', false]);
  });

  test('a change that is made while a save is under way is not lost', async () => {
    const hooks: (() => void)[] = [];
    const db = await open(target, [albums], { log: () => hooks.pop()?.() });
    const album = await model(db, albums).create({ title: 'A', tags: [] });
    hooks.push(() => album.assign({ title: 'C' }).tags!.push('late'));
    await album.update({ title: 'B', tags: ['early'] });
    expect(album.pendingChanges()).toEqual({
      title: { from: 'B', to: 'C' },
      tags: { from: ['early'], to: ['early', 'late'] },
    });
  });

  test('two saves at once never insert twice', async () => {
    const { db, Album } = await setup();
    const album = new Album({ title: 'A' });
    await Promise.all([album.save(), album.save()]);
    expect(await db.from(albums).count()).toBe(1);
  });

  test('a failed insert leaves the instance new, and it can be saved again', async () => {
    const { Album } = await setup();
    await Album.create({ id: 7, title: 'A' });
    const album = new Album({ id: 7, title: 'B' });
    await expect(album.save()).rejects.toThrow(UniqueViolation);
    expect(album.isNew).toBe(true);
    expect((await album.update({ id: 8 })).isNew).toBe(false);
  });

  test('an unknown key throws and sets nothing', async () => {
    const { Album } = await setup();
    await expect(Album.create({ titel: 'A' } as never)).rejects.toThrow(
      'no column "titel". Did you mean "title"?',
    );
    const album = await Album.create({ title: 'A' });
    for (const body of ['{"sold":1,"save":2}', '{"sold":1,"__proto__":{}}', '[]', 'null']) {
      await expect(album.update(JSON.parse(body))).rejects.toThrow(/no column|object of values/);
    }
    expect(album.isChanged()).toBe(false);
  });

  test('an allow-list takes its keys and no others', async () => {
    const { db, Album } = await setup();
    const album = await Album.create({ id: 50, title: 'A', admin: true }, { only: ['title', 'sold'] });
    await album.update({ title: 'B', sold: 2 }, { only: ['sold'] });
    expect(await db.from(albums).pluck('id', 'title', 'sold')).toEqual([[1, 'A', 2]]);
    await expect(album.update({}, { only: ['sale' as never] })).rejects.toThrow(/no column "sale"/);
    await expect(album.update({ title: 'C' }, { only: undefined as never })).rejects.toThrow(
      /list of columns/,
    );
  });

  test('undefined in update leaves a column alone, and on the instance is an error', async () => {
    const { Album } = await setup();
    const album = await Album.create({ title: 'A' });
    expect((await album.update({ title: undefined })).title).toBe('A');
    album.title = undefined as never;
    await expect(album.save()).rejects.toThrow(/"title" of this Album was set to undefined/);
  });

  test('a write that matches no row throws', async () => {
    const { db, Album } = await setup();
    const album = await Album.create({ title: 'A' });
    await db.from(albums).everyRow().delete();
    await expect(album.update({ title: 'B' })).rejects.toThrow(NotFound);
    await expect(album.destroy()).rejects.toThrow(NotFound);
    await expect(album.delete()).rejects.toThrow(NotFound);
    expect([album.isChanged(), album.isDestroyed]).toEqual([true, false]);
  });

  test('an unsaved instance cannot be destroyed, nor a destroyed one saved', async () => {
    const { Album } = await setup();
    const album = new Album({ title: 'A' });
    await expect(album.destroy()).rejects.toThrow(/not saved yet/);
    await album.save();
    expect(await sent(target, () => album.destroy())).toEqual(['delete']);
    await expect(album.save()).rejects.toThrow(/has been destroyed/);
  });

  test('a table without a key takes new rows and refuses the rest', async () => {
    const events = table('events', { name: t.text() });
    const Event = model(await open(target, [events]), events);
    const event = await Event.create({ name: 'a' });
    await expect(event.update({ name: 'b' })).rejects.toThrow(/needs a primary key/);
    expect(await Event.query().pluck('name')).toEqual(['a']);
  });
});
