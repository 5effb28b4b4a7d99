import { associations, manyToOne, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { memoryStore } from '@relset/plugin-query-cache';
import { sql } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, it } from 'vitest';
import { items, sent, setPrice, shop, visits } from './setup.js';

eachDatabase('eager loads', (target) => {
  async function models(options = {}) {
    const db = await shop(target, options);
    await db.from(visits).insert({ id: 1, item: 1 });
    class Item extends model(db, items).use(associations()) {
      get associations() {
        return { visits: oneToMany(Visit, { key: 'item', order: ['id'] }) };
      }
    }
    class Visit extends model(db, visits).use(associations()) {
      get associations() {
        return { seen: manyToOne(Item, { key: 'item' }) };
      }
    }
    return { db, first: Item.query().where({ id: 1 }) };
  }

  /** How many statements a dataset sends once it has been read before. */
  const sentAgain = (dataset) => dataset.all().then(() => sent(target, () => dataset.all()));
  const visitsOf = async (dataset) => (await dataset.first()).visits.map((visit) => visit.id);

  it('caches every level, and repeats only the one whose table was written', async () => {
    const { db, first } = await models();
    const nested = first.cached().eager({ visits: { seen: true } });
    expect(await sentAgain(nested)).toBe(0);
    expect(await sentAgain(first.eager({ visits: true }).cached())).toBe(0);
    expect(await sentAgain(nested.defaultCached())).toBe(3);

    await db.from(visits).insert({ id: 2, item: 1 });
    expect(await sent(target, () => nested.all())).toBe(1);
    expect(await visitsOf(nested)).toEqual([1, 2]);
  });

  it('reads every level from the database after uncached(), whatever the default', async () => {
    const { first } = await models({ cacheByDefault: { always: true } });
    const loaded = first.eager({ visits: true });
    expect(await visitsOf(loaded)).toEqual([1]);
    await target.connect().from(visits).insert({ id: 2, item: 1 });
    expect(await visitsOf(loaded)).toEqual([1]);
    expect(await visitsOf(loaded.uncached())).toEqual([1, 2]);
  });

  it('lets a callback choose for its level and those below', async () => {
    const { first } = await models();
    expect(
      await sentAgain(first.cached().eager({ visits: (ds) => ds.uncached().eager({ seen: true }) })),
    ).toBe(2);
    expect(
      await sentAgain(first.uncached().eager({ visits: (ds) => ds.cached().eager({ seen: true }) })),
    ).toBe(1);
  });

  it('passes on ttl and tables, and keeps a manual key for the owners', async () => {
    const store = memoryStore();
    const entries = [];
    const set = (key, bytes, ttl) => (entries.push([key.includes('mine'), ttl]), store.set(key, bytes, ttl));
    const { db, first } = await models({ store: { ...store, set } });
    const loaded = first.cached({ key: 'mine', ttl: 60, tables: [items] }).eager({ visits: true });
    await loaded.all();
    expect(entries).toEqual([
      [true, 60],
      [false, 60],
    ]);
    await setPrice(db, 6);
    expect(await sent(target, () => loaded.all())).toBe(2);
  });

  it('passes over a level that uses the clock', async () => {
    const { first } = await models();
    const loaded = first.cached().eager({ visits: (ds) => ds.where(sql`current_timestamp is not null`) });
    expect(await sentAgain(loaded)).toBe(1);
    expect(await visitsOf(loaded)).toEqual([1]);
  });
});
