import { ForeignKeyViolation, UniqueViolation, ValueError } from '@relset/dataset';
import { alias, col, delay, excluded, gt, sql, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { beforeEach, expect, test } from 'vitest';
import { albums, artists, key, music } from './music.js';

eachDatabase('writes', (target) => {
  let db, ds;
  const on = artists.id.eq(albums.artistId);
  const sold = () => ds.order('id').pluck('sold');
  beforeEach(async () => {
    db = await music(target);
    ds = db.from(albums);
  });

  test('insert gives the stored row, with its defaults', async () => {
    expect(await ds.insert({ title: 'Hum', price: '1.5', sold: undefined })).toEqual({
      id: 6,
      artistId: null,
      title: 'Hum',
      sold: 0,
      price: '1.50',
    });
    expect(await ds.returning('id').insert({ title: sql`upper(${'ivy'})` })).toEqual({ id: 7 });
    expect(await db.from('albums').insert({ title: 'Jet', artist_id: 1 })).toMatchObject({
      id: 8,
      artist_id: 1,
    });
    await db.run(`create table counters (id ${key(target)})`);
    expect(await db.from('counters').insert({})).toEqual({ id: 1 });
    expect(await db.from('counters').insertMany([{}, {}])).toBe(2);
  });

  test('a write refuses what it cannot honour, and sends nothing', async () => {
    await expect(ds.insert({ titel: 'x' })).rejects.toThrow(/Did you mean "title"/);
    await expect(ds.insert([{ title: 'x' }])).rejects.toThrow(/insertMany/);
    await expect(ds.where({ id: 1 }).insert({ title: 'x' })).rejects.toThrow(/cannot honour where/);
    await expect(ds.where({ id: 1 }).update({ title: undefined })).rejects.toThrow(/nothing to set/);
    await expect(ds.where({ id: 1 }).group('sold').delete()).rejects.toThrow(/cannot honour group/);
    await expect(ds.fromSelf().everyRow().delete()).rejects.toThrow(/dataset of a table/);
    await expect(ds.where({ id: 1 }).truncate()).rejects.toThrow(/cannot honour where/);
    await expect(ds.returning().all()).rejects.toThrow(/belong to a write/);
    expect(target.log).toEqual([]);
  });

  test('update and delete need a filter, or everyRow', async () => {
    for (const open of [
      ds,
      ds.where({}),
      ds.exclude({}),
      ds.where(delay(() => ({}))),
      ds.where({ id: 1 }).unfiltered(),
      ds.join(artists, on),
      ds.order('id'),
    ]) {
      await expect(open.delete()).rejects.toThrow(/everyRow/);
      await expect(open.update({ sold: 1 })).rejects.toThrow(/everyRow/);
    }
    expect(await ds.everyRow().update({ sold: albums.sold.plus(1) })).toBe(5);
    expect(await sold()).toEqual([11, 31, 31, 6, 1]);
    expect(await ds.everyRow().delete()).toBe(5);
  });

  test('order, limit and offset decide which rows change', async () => {
    expect(
      await db
        .from('albums')
        .order(col('id').desc())
        .limit(2)
        .offset(1)
        .update({ sold: col('sold').plus(100) }),
    ).toBe(2);
    expect(await sold()).toEqual([10, 30, 130, 105, 0]);
    expect(await ds.order('id').limit(2).delete()).toBe(2);
    expect(await ds.order('id').pluck('id')).toEqual([3, 4, 5]);
  });

  test('a join decides which rows change, and can give their values', async () => {
    const byBo = ds.join(artists, on).where({ name: 'Bo' });
    const rows = await byBo
      .returning('id', 'title')
      .update({ title: artists.name.concat(': ', albums.title), sold: 1 });
    expect(rows.toSorted((a, b) => a.id - b.id)).toEqual([
      { id: 3, title: 'Bo: Echo' },
      { id: 4, title: 'Bo: Fern' },
    ]);
    expect(await ds.leftJoin(artists, on).where(artists.id.is(null)).returning().delete()).toMatchObject([
      { title: 'Gale' },
    ]);
    expect(
      await db
        .from(artists)
        .join(albums, on)
        .where({ sold: gt(0) })
        .update({ mentorId: 9 }),
    ).toBe(2);
    const a = alias(albums, 'a');
    expect(
      await db
        .from(a)
        .where(a.id.eq(1))
        .returning(a.sold)
        .update({ sold: a.sold.times(2) }),
    ).toEqual([{ sold: 20 }]);
  });

  test('rows of one insertMany may leave out different columns', async () => {
    const rows = await ds
      .returning('title', 'sold', 'price')
      .insertMany([
        { title: 'a' },
        { sold: 3, title: 'b' },
        { title: 'c', price: '2', sold: undefined },
        { title: 'd', sold: sql`2 + 2` },
      ]);
    expect(rows).toEqual([
      { title: 'a', sold: 0, price: null },
      { title: 'b', sold: 3, price: null },
      { title: 'c', sold: 0, price: '2.00' },
      { title: 'd', sold: 4, price: null },
    ]);
    expect(await ds.insertMany([])).toBe(0);
  });

  test('insertMany of 100,000 rows is all or nothing', async () => {
    const rows = Array.from({ length: 100_000 }, (_, i) => ({
      name: `artist "${i}\\`,
      mentorId: i % 7 ? i : null,
    }));
    target.log.length = 0;
    await expect(db.from(artists).insertMany([...rows, { name: 'x', mentorId: 'y' }])).rejects.toThrow(
      ValueError,
    );
    expect(target.log).toEqual([]);
    await expect(
      db.from(artists).insertMany([...rows.slice(0, 35_000), { name: 'Ada', mentorId: 1 }]),
    ).rejects.toThrow(UniqueViolation);
    expect(await db.from(artists).count()).toBe(3);
    expect(await db.from(artists).insertMany(rows)).toBe(100_000);
    expect(await db.from(artists).order('id').offset(100_001).select('name', 'mentorId').all()).toEqual(
      rows.slice(-2),
    );
  });

  test('a large insertMany of uneven rows has no limit either', async () => {
    const rows = Array.from({ length: 40_000 }, (_, i) =>
      i % 1000 ? { title: 't', sold: 1 } : { title: 'u' },
    );
    expect(await ds.insertMany(rows)).toBe(40_000);
    expect(await ds.sum('sold')).toBe(75 + 39_960);
  });

  test('insertFrom copies the rows of a dataset', async () => {
    expect(await ds.insertFrom(db.from(artists).select({ title: 'name', artistId: 'id' }))).toBe(3);
    expect(await ds.where({ artistId: 3 }).pluck('title')).toEqual(['Cy']);
    expect(
      await db
        .from(artists)
        .onConflict()
        .insertFrom(db.query(sql`select title from albums`), ['name']),
    ).toBe(5);
  });

  test('onConflict skips or updates, in bulk too', async () => {
    const people = db.from(artists);
    expect(await people.onConflict().insert({ name: 'Ada' })).toBeNull();
    expect(await people.onConflict({ update: ['name'] }).insert({ id: 1, name: 'Al' })).toEqual({
      id: 1,
      name: 'Al',
      mentorId: null,
    });
    const upsert = people.onConflict({
      target: ['name'],
      update: { mentorId: artists.mentorId.plus(excluded('mentorId')) },
      updateWhere: { mentorId: gt(1) },
    });
    expect(
      await upsert.insertMany(['Bo', 'Cy', ...'defghijklmno'].map((name) => ({ name, mentorId: 10 }))),
    ).toBe(13);
    expect(await people.order('id').limit(4).pluck('mentorId')).toEqual([null, 1, 12, 10]);
  });

  test('onConflict can target a partial index', async () => {
    const accounts = table('accounts', { handle: t.text(), state: t.text(), visits: t.integer() });
    await db.run(`create table accounts (handle text, state text, visits integer);
      create unique index live on accounts (handle) where state = 'live';
      insert into accounts values ('kit', 'gone', 1), ('kit', 'live', 2)`);
    await db
      .from(accounts)
      .onConflict({ target: ['handle'], where: { state: 'live' }, update: ['visits'] })
      .insert({ handle: 'kit', state: 'live', visits: 9 });
    expect(await db.from(accounts).order('state').pluck('visits')).toEqual([1, 9]);
  });

  test('without a definition, the type that the database reports picks the codec', async () => {
    const types = {
      postgres: 'doc jsonb, list integer[]',
      sqlite: 'doc json_text, list integer_array',
      mysql: 'doc json, list json',
    }[target.kind];
    await db.run(`create table loose (${types}, plain text)`);
    for (const doc of [[], [4, 5], '42', 'true', 42, false, { a: 1 }]) {
      const row = { doc, list: [4, 5], plain: '[9]' };
      expect(await db.from('loose').insert(row)).toEqual(row);
    }
  });

  test('truncate empties referring tables only with cascade', async () => {
    await expect(db.from(artists).truncate()).rejects.toThrow(
      target.kind === 'sqlite' ? ForeignKeyViolation : /foreign key/,
    );
    expect(await ds.count()).toBe(5);
    await db.from(artists).truncate({ cascade: true, restartIdentity: true });
    expect(await ds.count()).toBe(0);
    expect((await db.from(artists).insert({ name: 'New' })).id).toBe(1);
  });
});
