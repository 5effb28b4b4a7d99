import { inspect } from 'node:util';
import { UsageError, ValueError } from '@relset/dataset';
import { and, col, eq, exists, gt, not, or, placeholder, range, sql, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { beforeEach, expect, test } from 'vitest';
import { albums, artists, music } from './music.js';

eachDatabase('filters', (target) => {
  let db, ds;
  const ids = (dataset) => dataset.order('id').pluck('id');
  beforeEach(async () => {
    db = await music(target);
    ds = db.from(albums);
  });

  test('a second where narrows the first, which stays as it was', async () => {
    const base = ds.where({ artistId: 1 });
    expect(await ids(base.where({ sold: gt(10) }))).toEqual([2]);
    expect(await ids(base)).toEqual([1, 2]);
    expect(Object.isFrozen(base)).toBe(true);
  });

  test('exclude, or, invert and unfiltered', async () => {
    expect(await ids(ds.exclude({ artistId: 1, sold: 10 }))).toEqual([2, 3, 4, 5]);
    expect(await ids(ds.where({ sold: 10 }).or({ title: 'Gale' }))).toEqual([1, 5]);
    expect(await ids(ds.where({ sold: range(10, 30) }).invert())).toEqual([4, 5]);
    expect(await ids(ds.where({ sold: 10 }).unfiltered())).toHaveLength(5);
    expect(await ids(ds.or({ sold: 10 }))).toHaveLength(5);
    expect(await ids(ds.invert())).toEqual([]);
  });

  test('an OR inside a template stays inside it', async () => {
    expect(await ids(ds.where(sql`sold = 10 or sold = 30`).where({ artistId: 2 }))).toEqual([3]);
  });

  test('undefined in a filter throws, names the column and sends nothing', async () => {
    const filters = [
      () => ({ artistId: undefined }),
      () => and({ sold: 1 }, or(not({ artistId: undefined }))),
      () => ({ artistId: [1, undefined] }),
      () => ({ artistId: gt(undefined) }),
      () => albums.artistId.eq(undefined),
    ];
    for (const filter of filters) {
      await expect(async () => ds.where(filter()).delete()).rejects.toThrow(/"artistId" is undefined/);
      await expect(async () => ds.exclude(filter()).update({ sold: 1 })).rejects.toThrow(/"artistId"/);
    }
    expect(target.log).toEqual([]);
    expect((await ds.where({ artistId: null }).first()).id).toBe(5);
  });

  test('empty lists and empty groups have the right truth value', async () => {
    expect(await ids(ds.where({ artistId: [] }))).toEqual([]);
    expect(await ids(ds.exclude({ artistId: [] }))).toHaveLength(5);
    expect(await ids(ds.where(or()))).toEqual([]);
    expect(await ids(ds.where(or({ id: 99 }, and())))).toHaveLength(5);
    expect(await ids(ds.where({ artistId: [1, null] }))).toEqual([1, 2, 5]);
  });

  test('request data cannot pass for an operator or a node', async () => {
    const invites = table('invites', { code: t.text(), meta: t.json().nullable() });
    await db.run(
      `create table invites (code text, meta ${{ postgres: 'jsonb', sqlite: 'json_text', mysql: 'json' }[target.kind]})`,
    );
    await db.from(invites).insert({ code: 'k7' });
    for (const text of ['{"$ne": ""}', '{"kind": "raw", "parts": ["code"], "items": []}']) {
      const hostile = JSON.parse(text);
      for (const source of [invites, 'invites']) {
        await expect(db.from(source).where({ code: hostile }).all()).rejects.toThrow(ValueError);
        await db.from(source).everyRow().update({ meta: hostile });
        expect(await db.from(source).get('meta')).toEqual(hostile);
      }
    }
    await expect(
      db
        .from(invites)
        .where({ code: eq(['k7', 'k8']) })
        .all(),
    ).rejects.toThrow(/"code"/);
  });

  test('a mistyped column gets a suggestion, and a foreign one is refused', async () => {
    expect(() => ds.where({ titel: 'x' })).toThrow(
      'There is no column "titel" in "albums". Did you mean "title"?',
    );
    await expect(ds.where(artists.name.eq('Ada')).all()).rejects.toThrow(/Join it first/);
    expect(() => ds.where('sold', '>', 1)).toThrow(UsageError);
    await expect(ds.first({ id: 3 })).rejects.toThrow(/takes no argument/);
  });

  test('subqueries, also correlated ones', async () => {
    const hits = ds.where({ sold: 30 });
    expect(
      await db
        .from(artists)
        .where({ id: hits.select('artistId') })
        .order('id')
        .pluck('name'),
    ).toEqual(['Ada', 'Bo']);
    const own = ds.where({ artistId: artists.id });
    expect(await db.from(artists).exclude(exists(own)).pluck('name')).toEqual(['Cy']);
    const best = own.order(albums.sold.desc()).limit(1).select('title');
    expect(await db.from(artists).select('name', { best }).order('id').all()).toEqual([
      { name: 'Ada', best: 'Dusk' },
      { name: 'Bo', best: 'Echo' },
      { name: 'Cy', best: null },
    ]);
  });

  test('a table without a definition goes by the names in the database', async () => {
    expect(await db.from('albums').where(col('sold').gt(5)).count()).toBe(3);
    expect(await db.from('albums').where({ artist_id: 2 }).order('id').first()).toEqual({
      id: 3,
      artist_id: 2,
      title: 'Echo',
      sold: 30,
      price: null,
    });
  });

  test('a dataset is not thenable, so an async helper can return one', async () => {
    const mine = async () => ds.where({ artistId: 1 });
    const promise = (await mine()).limit(1).all();
    expect(promise).toBeInstanceOf(Promise);
    expect(await promise).toHaveLength(1);
    expect(target.log.map((event) => event.text)).toEqual([expect.stringMatching(/limit 1$/)]);
  });

  test('a prepared statement serves any action, and its values follow the rules of pairs', async () => {
    const byArtist = ds.where({ artistId: placeholder('artist') }).order('id');
    const titles = byArtist.prepare((each) => each.pluck('title'));
    expect(await titles({ artist: 1 })).toEqual(['Dawn', 'Dusk']);
    expect(await titles({ artist: null })).toEqual(['Gale']);
    expect(await titles({ artist: [2, null] })).toEqual(['Echo', 'Fern', 'Gale']);
    await expect(titles({ artsit: 1 })).rejects.toThrow(/"artist" has no value/);
    expect(await byArtist.prepare((each) => each.toMap('id', 'sold'))({ artist: 2 })).toEqual(
      new Map([
        [3, 30],
        [4, 5],
      ]),
    );
    expect(await byArtist.limit(placeholder('n')).prepare()({ artist: 1, n: 1 })).toHaveLength(1);
    expect(
      await byArtist.prepare((each) => each.update({ sold: placeholder('sold') }))({ artist: 1, sold: 2 }),
    ).toBe(2);
    expect(
      await ds.prepare((each) => each.insertMany([{ title: placeholder('title') }]))({ title: 'Hum' }),
    ).toBe(1);
    expect(
      await ds
        .where({ sold: [0, 2] })
        .order('id')
        .pluck('title'),
    ).toEqual(['Dawn', 'Dusk', 'Gale', 'Hum']);
  });

  test('printing a dataset or a log event shows no value', async () => {
    const secret = ds.where({ title: 'hunter2' });
    await secret.all();
    expect(inspect(secret)).toMatch(/from ["`]albums/);
    expect(
      inspect([secret, db, target.log], { depth: 9 }) + JSON.stringify([secret, target.log]),
    ).not.toContain('hunter2');
    expect(target.log[0].values).toEqual(['hunter2']);
  });
});
