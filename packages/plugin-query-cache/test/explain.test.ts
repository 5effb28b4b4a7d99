import { withRequestContext } from '@relset/dataset/plugin';
import { model } from '@relset/model';
import { cachedModel, memoryStore, queryCache, type UncachedReason } from '@relset/plugin-query-cache';
import { fn, sql } from '@relset/sql-ast';
import { eachDatabase, randomFunction } from '@relset/testing';
import { expect, it, vi } from 'vitest';
import { cachedDb, items, SYSTEM_TABLES, sent, shop, SHOP, timeout, visits } from './setup.js';

const always = { cacheByDefault: { always: true } };

eachDatabase('explainCache', (target) => {
  /** The answer before and after two reads, which must be one, and must be what the reads then did. */
  async function verdict(ds): Promise<UncachedReason | true> {
    let before;
    expect(await sent(target, async () => (before = await ds.explainCache()))).toBe(0);
    await ds.all();
    expect(await sent(target, () => ds.all())).toBe(before.cacheable ? 0 : 1);
    expect(await ds.explainCache()).toEqual(before);
    return before.cacheable || before.reason;
  }

  it('gives the key and ttl that the read then stores under, and counts nothing', async () => {
    const store = memoryStore();
    const set = vi.spyOn(store, 'set');
    const db = await shop(target, { store, ttl: 60 });
    for (const ds of [db.from(items).cached(), db.from(visits).cached({ key: 'visits', ttl: 5 })]) {
      const stats = db.cacheStats();
      const answer = await ds.explainCache();
      expect(db.cacheStats()).toEqual(stats);
      expect(await verdict(ds)).toBe(true);
      const [key, , ttl] = set.mock.lastCall!;
      expect(answer).toEqual({ cacheable: true, key, ttl });
    }
    expect(db.cacheStats()).toMatchObject({ hits: 2, misses: 2 });
  });

  it('agrees with reads about what was chosen, and where they run', async () => {
    const db = await shop(target);
    const ds = db.from(items).cached();
    expect(await verdict(db.from(items))).toBe('not-requested');
    expect(await verdict(ds.uncached())).toBe('uncached');
    expect(await verdict(withRequestContext(ds, { current: true }))).toBe('current');
    expect(await withRequestContext(db, { current: true }, () => verdict(ds))).toBe('current');
    expect(await db.transaction(() => verdict(ds))).toBe('held-connection');
    expect(await db.withConnection(() => verdict(ds))).toBe('held-connection');

    class Item extends model(db, items).use(cachedModel()) {}
    expect(await verdict(Item.query())).toBe('policy');
    expect(await verdict(Item.query().limit(1))).toBe(true);
  });

  it('agrees with reads about what a default passes over', async () => {
    const db = await shop(target, always);
    const random = db.from(items).order(fn(randomFunction(target)));
    const system = db.from(SYSTEM_TABLES[target.kind]).select({ one: sql`1` });
    const raw = db.query(sql`select id from items`);
    expect(await verdict(random)).toBe('volatile');
    expect(await verdict(system)).toBe('no-tables');
    expect(await verdict(raw)).toBe('undeclared-tables');
    for (const ds of [db.from(items), random.cached(), system.cached(), raw.cached({ tables: [items] })])
      expect(await verdict(ds)).toBe(true);
  });

  it('gives the message that the read would throw', async () => {
    const raw = (await shop(target)).query(sql`select id from items`).cached();
    const answer = await raw.explainCache();
    expect(answer).toMatchObject({ cacheable: false, reason: 'undeclared-tables' });
    await expect(raw.all()).rejects.toMatchObject({ name: 'UsageError', message: answer.message });
  });

  it('gives way to a scope of the same name', async () => {
    const Item = model(await shop(target), items).scopes({ explainCache: (ds) => ds.where({ id: 1 }) });
    expect(await Item.query().explainCache().pluck('id')).toEqual([1]);
  });

  it('does not run a write', async () => {
    const db = await shop(target);
    const raise = db.query(sql`update items set price = price + 1 where id = 1 returning price`);
    expect(await verdict(raise.cached({ tables: [items] }))).toBe('not-a-read');
    expect(await db.from(items).where({ id: 1 }).get('price')).toBe(7);
  });

  it('agrees with reads when the store fails', async () => {
    const store = memoryStore();
    const db = await shop(target, { store, log() {} });
    const get = vi.spyOn(store, 'get').mockRejectedValue(new Error('down'));
    expect(await verdict(db.from(items).cached())).toBe('store-unavailable');
    get.mockRestore();
    await expect.poll(() => db.from(items).cached().explainCache(), { timeout }).toHaveProperty('key');
  });

  it("agrees with reads when the pool's connections differ, or the catalogue cannot be read", async () => {
    const adapter = target.adapter();
    const db = target
      .connect({ shards: { spied: adapter } })
      .use(queryCache({ store: memoryStore(), log() {} }));
    await db.run(SHOP);
    const ds = db.from(items).server('spied').cached();
    const query = adapter.query.bind(adapter);
    vi.spyOn(adapter, 'query').mockImplementation((request) =>
      /pg_class|sqlite_(schema|master)|pragma|information_schema/.test(request.text)
        ? Promise.reject(new Error('denied'))
        : query(request),
    );
    expect(await verdict(ds)).toBe('catalogue-unavailable');
    for (const observedIdentity of [() => undefined, async () => undefined]) {
      Object.assign(adapter, { observedIdentity });
      expect(await verdict(ds)).toBe('mixed-connections');
    }
  });

  it.runIf(target.kind === 'sqlite')('agrees with reads about a temporary table', async () => {
    const db = cachedDb(target);
    await db.run('create temporary table scratch (n integer)');
    expect(await verdict(db.from('scratch').cached())).toBe('temporary-table');
  });

  it.runIf(target.kind === 'postgres')('agrees with reads about locks and functions', async () => {
    const db = await shop(target, always);
    await db.run(`create function reads() returns int stable language sql as 'select count(*)::int from visits';
      create function writes() returns int language sql as 'select 1'`);
    const calling = (name: string) => db.from(items).select({ n: fn(name) });
    expect(await verdict(db.from(items).cached().forUpdate())).toBe('not-a-read');
    expect(await verdict(calling('writes'))).toBe('writing-function');
    expect(await verdict(calling('reads'))).toBe('undeclared-tables');
    expect(await verdict(calling('reads').cached({ tables: [visits] }))).toBe(true);
    const { message } = await calling('reads').cached().explainCache();
    expect(message).toContain('reads()');
    await expect(calling('reads').cached().all()).rejects.toThrow(message);
  });
});
