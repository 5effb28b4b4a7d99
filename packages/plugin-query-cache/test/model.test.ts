import { Rollback } from '@relset/dataset';
import { model } from '@relset/model';
import { cachedModel, type CachedModelOptions, memoryStore } from '@relset/plugin-query-cache';
import { eachDatabase, runScript } from '@relset/testing';
import { expect, it, vi } from 'vitest';
import { items, sent, shop } from './setup.js';

eachDatabase('cachedModel', (target) => {
  async function setup(options?: CachedModelOptions) {
    const store = memoryStore();
    const db = await shop(target, { store });
    class Item extends model(db, items).use(cachedModel(options)) {}
    /** The price that `find` gives, and how many queries that took. */
    const find = async (id: number) => {
      const before = target.log.length;
      return [(await Item.find(id))?.price, target.log.length - before];
    };
    return { db, store, Item, find };
  }
  const twice = (read: () => Promise<unknown>) => sent(target, () => read().then(read));

  it('caches find and first, as instances of their own, and no longer lists', async () => {
    const { Item } = await setup();
    expect(await twice(() => Item.find(1))).toBe(1);
    expect(await twice(() => Item.query().where({ price: 7 }).first())).toBe(1);
    expect(await twice(() => Item.query().limit(2).all())).toBe(2);
    expect(await twice(() => Item.query().cached().all())).toBe(1);
    expect(await twice(() => Item.query().uncached().first())).toBe(2);
    const item = await Item.findOrThrow(1);
    item.price = 99;
    expect(item).toBeInstanceOf(Item);
    expect((await Item.findOrThrow(1)).price).toBe(5);
  });

  it('has a current entry after a create or a save, and none after a destroy', async () => {
    const { Item, find } = await setup();
    expect(await find(3)).toEqual([undefined, 1]);
    const item = await Item.create({ id: 3, price: 1 });
    expect(await find(3)).toEqual([1, 0]);
    await item.update({ price: 2 });
    expect(await find(3)).toEqual([2, 0]);
    await item.destroy();
    expect(await find(3)).toEqual([undefined, 1]);
  });

  it('caches saves only once their transaction commits', async () => {
    const { db, Item, find } = await setup();
    const [one, two] = [await Item.findOrThrow(1), await Item.findOrThrow(2)];
    await db.transaction(() => one.update({ price: 0 }).then(() => Promise.reject(new Rollback())));
    expect(await find(1)).toEqual([5, 0]);
    await db.transaction(async () => {
      await db.transaction(() => one.update({ price: 6 }));
      await db.transaction(() => two.update({ price: 8 }));
    });
    expect([await find(1), await find(2)]).toEqual([
      [6, 0],
      [8, 0],
    ]);
  });

  it('lets an instance remove its entry, and cache its stored row rather than its unsaved changes', async () => {
    const { Item, find } = await setup();
    const item = await Item.findOrThrow(1);
    await item.uncache();
    expect(await find(1)).toEqual([5, 1]);
    await item.uncache();
    item.price = 99;
    expect(await item.cache()).toBe(item);
    expect(await find(1)).toEqual([5, 0]);
    await expect(new Item({ price: 1 }).cache()).rejects.toThrow('saved');
  });

  it('takes its own ttl and default, and can save without a read', async () => {
    const { store, Item, find } = await setup({
      ttl: 9,
      cacheByDefault: { always: true },
      cacheOnSave: false,
    });
    const set = vi.spyOn(store, 'set');
    expect(await twice(() => Item.query().all())).toBe(1);
    expect(set.mock.calls.map((call) => call[2])).toEqual([9]);
    const item = await Item.findOrThrow(1);
    await item.update({ price: 6 });
    expect(set).toHaveBeenCalledTimes(2);
    expect(await find(1)).toEqual([6, 1]);
  });

  it('fails at use() on a database without the cache', () => {
    expect(() => model(target.connect(), items).use(cachedModel())).toThrow('db.use(queryCache');
  });
});

it('runs without models, ioredis or memjs, and lets the process end', async () => {
  const refuse = `export function resolve(name, context, next) {
    if (/^(@relset.model|ioredis|memjs)/.test(name)) throw new Error('loaded ' + name);
    return next(name, context);
  }`;
  const { stdout, stderr } = await runScript(`
    import { register } from 'node:module';
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(refuse)}`)});
    const { memoryStore, queryCache } = await import('@relset/plugin-query-cache');
    const { connect } = await import('@relset/dataset');
    const { sqlite } = await import('@relset/adapter-sqlite');
    const db = connect(sqlite()).use(queryCache({ store: memoryStore() }));
    await db.run('create table a (n int)');
    console.log(await db.from('a').cached().count(), await import('@relset/model').catch((error) => error.message));
  `);
  expect(stdout, stderr).toBe('0 loaded @relset/model\n');
});
