import { associations, manyToOne, oneToMany } from '@relset/associations';
import { UniqueViolation } from '@relset/dataset';
import { defaultScope, model } from '@relset/model';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { alias, delay, exists, gt } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, notes, open } from './tables.js';

eachDatabase('defaultScope', (target) => {
  async function filled() {
    const db = await open(target);
    await db.from(albums).insertMany([
      { title: 'hit', sold: 9 },
      { title: 'flop', sold: 0 },
    ]);
    await db.from(notes).insertMany([
      { albumId: 1, body: 'shown' },
      { albumId: 1, body: 'draft' },
      { albumId: 2, body: 'shown' },
    ]);
    return db;
  }

  test('holds in reads, joins and loaders, until it is lifted', async () => {
    const db = await filled();
    class Note extends model(db, notes)
      .use(associations())
      .use(defaultScope({ body: 'shown' })) {
      get associations() {
        return { album: manyToOne(Hit, { key: 'albumId' }) };
      }
    }
    class Hit extends model(db, albums)
      .use(associations())
      .use(defaultScope(albums.sold.gt(0))) {
      get associations() {
        return { notes: oneToMany(Note, { key: 'albumId' }) };
      }
    }
    expect(await Hit.find(2)).toBeNull();
    expect(await Hit.query().where({ id: 1 }).or({ id: 2 }).unfiltered().pluck('id')).toEqual([1]);
    expect(await Hit.query().where({ id: 2 }).fromSelf().unscoped().pluck('id')).toEqual([2]);
    const other = alias(Hit, 'other');
    expect(
      await db.from(notes).leftJoin(other, other.id.eq(notes.albumId)).order(notes.id).pluck(other.title),
    ).toEqual(['hit', 'hit', null]);
    for (const loader of ['eager', 'eagerGraph'] as const) {
      const loaded = await Hit.query().unscoped().order('id')[loader]({ notes: true }).all();
      expect(loaded.map((album) => album.notes.map(({ id }) => id))).toEqual([[1], [3]]);
      expect(
        await Promise.all(loaded.map(async (album) => (await album.notes[0]!.load('album'))?.id)),
      ).toEqual([1, undefined]);
    }
  });

  test('holds in writes, and is no filter for them', async () => {
    const db = await filled();
    const Hit = model(db, albums).use(defaultScope({ sold: gt(0) }));
    await expect(Hit.query().delete()).rejects.toThrow('has no filter');
    await expect(Hit.query().truncate()).rejects.toThrow('everyRow');
    const upsert = Hit.query().onConflict({ target: ['id'], update: { title: 'upserted' } });
    await expect(upsert.insert({ id: 2, title: 'x' })).rejects.toThrow(UniqueViolation);
    await upsert.insert({ id: 1, title: 'x' });
    expect(await Hit.query().everyRow().update({ sold: 5 })).toBe(1);
    const flop = await Hit.query().unscoped().where({ id: 2 }).firstOrThrow();
    await (await flop.reload()).update({ tags: ['held'] });
    expect(await db.from(albums).order('id').pluck('title', 'sold', 'tags')).toEqual([
      ['upserted', 5, null],
      ['flop', 0, ['held']],
    ]);
  });

  test('may be delayed, repeated, or read its own table in a subquery', async () => {
    const db = await filled();
    let least = 0;
    const Selling = model(db, albums).use(defaultScope(delay(() => albums.sold.gte(least))));
    const Drafted = Selling.use(
      defaultScope(exists(db.from(notes).where({ albumId: albums.id, body: 'draft' }))),
    );
    const ids = (Class: typeof Selling) => db.from(alias(Class, 'a')).order('id').pluck('id');
    expect([await ids(Selling), await ids(Drafted)]).toEqual([[1, 2], [1]]);
    least = 10;
    expect([await ids(Selling), await ids(Drafted)]).toEqual([[], []]);
    expect(await Drafted.query().unscoped().count()).toBe(2);
  });

  test('is not passed by an identity map', async () => {
    const Note = model(await filled(), notes)
      .use(identityMap())
      .use(defaultScope({ body: 'shown' }));
    await withIdentityMap(async () => {
      const [shown] = await Note.query().unscoped().order('id').all();
      target.log.length = 0;
      expect([await Note.find(1), target.log.length]).toEqual([shown, 0]);
      expect(await Note.find(2)).toBeNull();
      await shown!.update({ body: 'draft' });
      expect(await Note.find(1)).toBeNull();
    });
  });

  test('refuses a bad filter by name', async () => {
    const Album = model(target.connect(), albums);
    expect(() => defaultScope((() => true) as never)).toThrow('takes a filter');
    expect(() => Album.use(defaultScope({ sould: 1 } as never)).query()).toThrow('sould');
    expect(() => Album.use(defaultScope({ sold: undefined } as never)).query()).toThrow('sold');
  });
});
