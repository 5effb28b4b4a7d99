import { databaseOf, withMethods } from '@relset/dataset/plugin';
import { and, delay, gt, invert, like, not, optional, or, placeholder } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { beforeEach, expect, test } from 'vitest';
import { albums, artists, music } from './music.js';

eachDatabase('optional parts of a query', (target) => {
  let db, ds;
  const ids = (dataset) => dataset.order('id').pluck('id');
  beforeEach(async () => {
    db = await music(target);
    ds = db.from(albums);
  });

  const missing = {
    now: { sold: optional(undefined) },
    'round a comparison': { sold: optional(gt(undefined)) },
    'round a pattern': { title: optional(like(undefined)) },
    'in a delayed filter': delay(() => ({ sold: optional(undefined) })),
    'as a delayed value': { sold: delay(() => optional(undefined)) },
    'round a delayed value': { sold: optional(delay(() => undefined)) },
    'round a placeholder': { sold: optional(placeholder('sold')) },
  };

  test.each(Object.entries(missing))(
    'a condition that is dropped %s is as if it were not written',
    async (_, gone) => {
      const bo = { artistId: 2 };
      const nothing = [
        ds.where(gone),
        ds.exclude(gone),
        ds.where(not(gone)),
        ds.where(invert(gone)),
        ds.where(or(gone, and(gone))),
        ds.where(gone).invert(),
      ];
      for (const dataset of nothing) {
        expect(dataset.toSql()).toEqual(ds.toSql());
        await expect(dataset.delete()).rejects.toThrow(/no filter/);
        await expect(dataset.update({ sold: 1 })).rejects.toThrow(/no filter/);
      }
      for (const dataset of [
        ds.where(or(gone, bo)),
        ds.where(and(gone, bo)),
        ds.where(bo).or(gone),
        ds.where(gone).or(bo),
        ds.where(bo).exclude(gone),
        ds.where(or(not(gone), bo)),
      ])
        expect(await ids(dataset)).toEqual([3, 4]);
      expect(await ids(ds.exclude(or(gone, bo)))).toEqual([1, 2]);
      expect(await ds.having(gone).pluck('id')).toHaveLength(5);
      expect(await ds.where(gone).where(bo).delete()).toBe(2);
    },
  );

  test('a value that is there means what it means without optional', async () => {
    expect(await ids(ds.where({ sold: optional(0) }))).toEqual([5]);
    expect(await ids(ds.where({ price: optional(null) }))).toEqual([3]);
    expect(await ids(ds.where({ id: optional([]) }))).toEqual([]);
    expect(await ids(ds.where({ sold: optional(gt(10)), artistId: optional([1]) }))).toEqual([2]);
    const find = ds.where({ sold: optional(placeholder('sold')) }).prepare(ids);
    expect([await find({ sold: 30 }), await find({})]).toEqual([
      [2, 3],
      [1, 2, 3, 4, 5],
    ]);
  });

  test('a dropped condition still has its mistakes named', async () => {
    expect(() => ds.where({ slod: optional(undefined) })).toThrow(/Did you mean "sold"/);
    expect(() => ds.join(artists, { id: optional(undefined) })).toThrow(/needs a condition/);
    await expect(ds.everyRow().update({ sold: optional(1) })).rejects.toThrow(
      /only works as a value in a filter/,
    );
  });

  test('when applies its function to a truthy value', async () => {
    const by = (name) =>
      ds.when(name, (each, given) => each.join(artists, { id: albums.artistId }).where({ name: given }));
    expect(await ids(by('Bo'))).toEqual([3, 4]);
    expect(by('')).toBe(ds);
    expect(() => ds.when(true, () => {})).toThrow(/must return a dataset/);
    expect(() => ds.when(albums.sold.gt(1), (each) => each)).toThrow(/known now/);
    expect(() => ds.when(false, 'x')).toThrow(/function/);
  });

  test('selectExcept removes columns from the select list', async () => {
    const first = ds.order('id').selectAppend({ twice: albums.sold.times(2) });
    expect(await first.selectExcept('price', 'artistId').selectExcept('id').first()).toEqual({
      title: 'Dawn',
      sold: 10,
      twice: 20,
    });
    expect(() => ds.selectExcept('titel')).toThrow(/Did you mean "title"/);
    expect(() => ds.select('id').selectExcept('id')).toThrow(/leave no column/);
    expect(() => db.from('albums').selectExcept('id')).toThrow(/Give it a definition/);
  });

  test('a delayed function that has a parameter gets the dataset', async () => {
    const seen = [];
    const two = ds.where(delay((dataset) => (seen.push(dataset), { id: 2 })));
    await two.all();
    await two.count();
    await two.update({ sold: 1 });
    two.toSql();
    expect(seen.map((dataset) => dataset === two)).toEqual([true, true, true, true]);
    expect(databaseOf(seen[0])).toBe(db);
    expect(await ids(ds.where({ id: delay((id = 3) => id) }))).toEqual([3]);
  });

  test("a plugin's method keeps a name that the core took later", () => {
    expect(withMethods(ds, { when: () => 'mine' }, 'mine').when()).toBe('mine');
    expect(() => withMethods(ds, { where() {} }, 'mine')).toThrow(/name is taken/);
  });
});
