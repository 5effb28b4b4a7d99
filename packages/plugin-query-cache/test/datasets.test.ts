import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { UsageError } from '@relset/dataset';
import { cachedModel, type CacheEvent, memoryStore, queryCache } from '@relset/plugin-query-cache';
import { fn, now, placeholder, sql } from '@relset/sql-ast';
import { eachDatabase, randomFunction } from '@relset/testing';
import { describe, expect, it, vi } from 'vitest';
import { cachedDb, items, SYSTEM_TABLES, priceOf, sent, setPrice, shop, SHOP, visits } from './setup.js';

eachDatabase('choosing what is cached', (target) => {
  const twice = (read: () => Promise<unknown>) => sent(target, () => read().then(read));

  it('caches only what asks for it, and carries the choice along a chain', async () => {
    const db = await shop(target);
    const cached = db.from(items).cached();
    expect(await twice(() => db.from(items).all())).toBe(2);
    expect(await twice(() => cached.where({ id: 1 }).order('id').all())).toBe(1);
    expect(await twice(() => cached.uncached().where({ id: 2 }).all())).toBe(2);
    expect(await twice(() => cached.defaultCached().all())).toBe(2);
  });

  it('serves every action that reads, and an empty result', async () => {
    const db = await shop(target);
    const ds = db.from(items).order('id').cached();
    const byId = ds.where({ id: placeholder('id') }).prepare();
    const read = () =>
      Promise.all([
        ds.first(),
        ds.count(),
        ds.sum('price'),
        ds.pluck('price'),
        ds.isEmpty(),
        byId({ id: 2 }),
        byId({ id: 9 }),
      ]);
    const expected = [{ id: 1, price: 5 }, 2, 12, [5, 7], false, [{ id: 2, price: 7 }], []];
    expect(await read()).toEqual(expected);
    expect(await sent(target, async () => expect(await read()).toEqual(expected))).toBe(0);
  });

  it('never caches a stream', async () => {
    const db = await shop(target, { cacheByDefault: { always: true } });
    const stream = async () => {
      for await (const row of db.from(items).cached().stream()) expect(row.id).toBeLessThan(3);
    };
    expect(await twice(stream)).toBe(2);
    expect(db.cacheStats().sets).toBe(0);
  });

  it('never caches a write with RETURNING', async () => {
    const db = await shop(target, { cacheByDefault: { always: true } });
    const raise = db.query(sql`update items set price = price + 1 where id = 1 returning price`);
    expect(await raise.cached({ tables: [items] }).all()).toEqual([{ price: 6 }]);
    expect(await raise.cached({ tables: [items] }).all()).toEqual([{ price: 7 }]);
    expect(db.cacheStats().sets).toBe(0);
  });

  it.each([
    [{ always: true }, [1, 1, 1]],
    [{ always: false }, [2, 2, 2]],
    [{ ifLimit: true }, [2, 1, 1]],
    [{ ifLimit: 5 }, [2, 1, 2]],
    [({ tables, limit }) => tables.includes('items') && limit === 6, [2, 2, 1]],
  ])('follows cacheByDefault %o', async (cacheByDefault, expected) => {
    const ds = (await shop(target, { cacheByDefault })).from(items);
    const counts = [];
    for (const each of [ds, ds.limit(5), ds.limit(6)]) counts.push(await twice(() => each.all()));
    expect(counts).toEqual(expected);
    expect(await twice(() => ds.limit(5).uncached().all())).toBe(2);
  });

  it('does not cache by default what changes without a write, or has unknown tables', async () => {
    const db = await shop(target, { cacheByDefault: { always: true } });
    const system = SYSTEM_TABLES[target.kind];
    expect(
      await twice(() =>
        db
          .from(items)
          .order(fn(randomFunction(target)))
          .all(),
      ),
    ).toBe(2);
    expect(await twice(() => db.from(items).select({ at: now() }).all())).toBe(2);
    expect(
      await twice(() =>
        db
          .from(items)
          .select({ at: sql`current_timestamp` })
          .all(),
      ),
    ).toBe(2);
    expect(await twice(() => db.from(system).count())).toBe(2);
    expect(await twice(() => db.query(sql`select id from items`).all())).toBe(2);
    expect(await twice(() => db.query(sql`select price from items`, { tables: [items] }).all())).toBe(1);
  });

  it('stores at cacheKey(), and uncache() removes the entries of that dataset alone', async () => {
    const store = memoryStore();
    const db = await shop(target, { store });
    const [one, two] = [1, 2].map((id) => db.from(items).where({ id }).cached());
    const read = () => Promise.all([one.all(), one.first(), two.all()]);
    await read();
    expect(await store.get([one.cacheKey()])).toEqual([expect.any(Uint8Array)]);
    await one.uncache();
    expect(await store.get([one.cacheKey()])).toEqual([null]);
    expect(await sent(target, read)).toBe(2);
  });

  it('keeps a manual key to its own dataset, and never answers another query from it', async () => {
    const store = memoryStore();
    const db = await shop(target, { store });
    const named = db.from(items).order('id').cached({ key: 'stock' });
    expect(named.cacheKey()).toBe('stock');
    expect(named.where({ id: 2 }).cacheKey()).toBe(db.from(items).order('id').where({ id: 2 }).cacheKey());
    expect(await twice(() => named.where({ id: 2 }).all())).toBe(1);
    expect(await store.get(['stock'])).toEqual([null]);
    expect(await twice(() => named.first())).toBe(1);
    expect(await store.get(['stock'])).toEqual([expect.any(Uint8Array)]);
    expect(await named.all()).toHaveLength(2);
    expect(await named.count()).toBe(2);
    expect(await db.from(visits).cached({ key: 'stock' }).all()).toEqual([]);
    await db.from(items).where({ id: 1 }).delete();
    expect(await named.all()).toHaveLength(1);
    expect(db.from(items).cached({ key: '#all' }).cacheKey()).not.toBe('#all');
  });

  it('caches each call of a prepared dataset apart, despite a manual key', async () => {
    const db = await shop(target);
    const find = db
      .from(items)
      .where({ id: placeholder('id') })
      .cached({ key: 'item' })
      .prepare((ds) => ds.get('price'));
    const read = async () => expect([await find({ id: 1 }), await find({ id: 2 })]).toEqual([5, 7]);
    expect(await twice(read)).toBe(2);
  });

  it("gives the store the dataset's ttl, or else the database's", async () => {
    const store = memoryStore();
    const set = vi.spyOn(store, 'set');
    const db = await shop(target, { store, ttl: 60 });
    await db.from(items).cached().all();
    await db.from(items).cached({ ttl: 5 }).where({ id: 1 }).cached().all();
    await cachedDb(target, { store }).from(visits).cached().all();
    expect(set.mock.calls.map((call) => call[2])).toEqual([60, 5, 3600]);
  });

  it('asks the store once for a hit, and the database not at all', async () => {
    const store = memoryStore();
    const adapter = target.adapter();
    const db = target.connect({ shards: { spied: adapter } }).use(queryCache({ store }));
    await db.run(SHOP);
    const read = () => db.from(items).join(visits, visits.item.eq(items.id)).server('spied').cached().all();
    await read();
    const spies = [
      ...(['get', 'set', 'add'] as const).map((name) => vi.spyOn(store, name)),
      vi.spyOn(adapter, 'query'),
    ];
    await read();
    expect(spies.map((spy) => spy.mock.calls.length)).toEqual([1, 0, 0, 0]);
  });

  it('logs, publishes and counts what it does', async () => {
    const logged: CacheEvent[] = [];
    const published: unknown[] = [];
    const listen = (event: unknown) => void published.push(event);
    subscribe('relset:cache', listen);
    const db = await shop(target, { log: (event) => logged.push(event) });
    const ds = db.from(items).cached();
    await ds.all();
    await ds.all();
    await setPrice(db, 6);
    unsubscribe('relset:cache', listen);
    const key = ds.cacheKey();
    expect(logged).toEqual([
      { type: 'invalidate', tables: null },
      { type: 'miss', key },
      { type: 'set', key },
      { type: 'hit', key },
      { type: 'invalidate', tables: ['items'] },
    ]);
    expect(published).toEqual(logged);
    expect(db.cacheStats()).toEqual({ hits: 1, misses: 1, sets: 1, invalidations: 2, errors: 0 });
  });

  it('gives no hit to an aborted read or a closed database', async () => {
    const db = await shop(target);
    await db.from(items).cached().all();
    const signal = AbortSignal.abort(new Error('too late'));
    await expect(db.from(items).cached().signal(signal).all()).rejects.toThrow('too late');
    await db.close();
    await expect(db.from(items).cached().all()).rejects.toThrow('closed');
  });

  it('never shares an entry between databases or shards', async () => {
    const store = memoryStore();
    const other = await target.another();
    const [here, there] = [await shop(target, { store }), await shop(other, { store })];
    await setPrice(there, 50);
    const sharded = target.connect({ shards: { eu: other.adapter() } }).use(queryCache({ store }));
    expect([await priceOf(here), await priceOf(there), await priceOf(sharded)]).toEqual([5, 50, 5]);
    expect(await sharded.withServer('eu', () => priceOf(sharded))).toBe(50);
    await sharded.withServer('eu', () => sharded.transaction(() => setPrice(sharded, 51)));
    expect(await priceOf(there)).toBe(51);
  });

  it('explains bad options of cached()', () => {
    const ds = cachedDb(target).from(items);
    expect(() => ds.cached({ tll: 1 } as never)).toThrow('Did you mean "ttl"');
    expect(() => ds.cached({ ttl: 0 })).toThrow('ttl, in seconds');
    expect(() => ds.cached({ key: '' })).toThrow('not empty');
    expect(() => ds.cached({ tables: 'items' as never })).toThrow('a list of tables');
    expect(() => ds.cached({ tables: [ds.limit(1) as never] })).toThrow('not datasets');
  });
});

describe('options', () => {
  const store = memoryStore();
  it.each([
    [undefined, 'needs a store'],
    [{ store: new Map() }, 'needs a store'],
    [{ store, ttl: 1.5 }, 'ttl, in seconds'],
    [{ store, serializer: 'yaml' }, "'msgpack', 'json'"],
    [{ store, serializer: {} }, 'serialize and deserialize'],
    [{ store, cacheByDefault: true }, 'cacheByDefault takes an object'],
    [{ store, cacheByDefault: { ifLimit: '5' } }, 'ifLimit must be'],
    [{ store, cacheByDefault: { allways: true } }, 'Did you mean "always"'],
    [{ store, log: console }, 'log is a function'],
  ])('explains bad option %#', (options, message) => {
    expect(() => queryCache(options as never)).toThrow(UsageError);
    expect(() => queryCache(options as never)).toThrow(message);
  });

  it('explains bad options of memoryStore() and cachedModel()', () => {
    expect(() => memoryStore({ maxBytes: 0 })).toThrow('maxBytes');
    expect(() => cachedModel({ cacheOnSave: 1 as never })).toThrow('true or false');
  });
});
