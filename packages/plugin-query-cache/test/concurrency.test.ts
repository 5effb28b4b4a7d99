import { AfterCommitError, type DatabasePlugin, Rollback } from '@relset/dataset';
import { memoryStore } from '@relset/plugin-query-cache';
import { eachDatabase } from '@relset/testing';
import { expect, it, vi } from 'vitest';
import { cachedDb, type Db, gate, items, priceOf, sent, setPrice, shop, SHOP, visits } from './setup.js';

eachDatabase('transactions', (target) => {
  it('bypasses the cache inside, and keeps the entry after a rollback', async () => {
    const db = await shop(target);
    await priceOf(db);
    let inside;
    await db.transaction(async () => {
      await setPrice(db, 0);
      inside = await priceOf(db);
      expect(await db.outsideTransaction(() => priceOf(db))).toBe(5);
      throw new Rollback();
    });
    expect([inside, await priceOf(db)]).toEqual([0, 5]);
    expect(db.cacheStats()).toMatchObject({ hits: 2, misses: 1 });
  });

  it('invalidates once for a commit, whatever its savepoints did', async () => {
    const store = memoryStore();
    const db = await shop(target, { store });
    const read = () => Promise.all([priceOf(db), db.from(visits).cached().count()]);
    await read();
    const increment = vi.spyOn(store, 'increment');
    await db.transaction(async () => {
      await db.transaction(() => setPrice(db, 9).then(() => Promise.reject(new Rollback())));
      await db.transaction(() => db.transaction(() => setPrice(db, 6)));
      for (const id of [1, 2, 3]) await db.transaction(() => db.from(visits).insert({ id, item: 1 }));
      expect(increment).not.toHaveBeenCalled();
    });
    expect(increment).toHaveBeenCalledOnce();
    expect(await read()).toEqual([6, 3]);
  });

  it('invalidates before afterCommit callbacks, even if one throws', async () => {
    const db = await shop(target);
    await priceOf(db);
    let seen;
    const commit = db.transaction(async () => {
      db.afterCommit(async () => {
        seen = await priceOf(db);
        throw new Error('late');
      });
      await setPrice(db, 6);
    });
    await expect(commit).rejects.toThrow(AfterCommitError);
    expect(seen).toBe(6);
  });

  it('bypasses the cache on a held connection, and keeps nothing of a refused COMMIT', async () => {
    const db = await shop(target);
    await priceOf(db);
    await db.withConnection(async () => {
      expect(await sent(target, () => priceOf(db))).toBe(1);
      await setPrice(db, 6);
    });
    expect(await priceOf(db)).toBe(6);
    await expect(db.transaction(() => setPrice(db, 7).then(() => db.run('commit')))).rejects.toThrow(
      'refused',
    );
    expect(await priceOf(db)).toBe(6);
  });
});

eachDatabase('concurrent misses', (target) => {
  /** A database whose first miss waits at a gate, with its rows already read. */
  async function slowShop() {
    const held = gate();
    const signals: (AbortSignal | undefined)[] = [];
    const slow: DatabasePlugin = {
      name: 'slow',
      setup: () => ({
        async execute(request, next) {
          const first = request.stored && signals.push(request.signal) === 1;
          const result = await next(request);
          if (first) await held.pass();
          return result;
        },
      }),
    };
    const db = (await shop(target)).use(slow);
    const misses = (n: number) => expect.poll(() => db.cacheStats().misses, { timeout: 10_000 }).toBe(n);
    return { db, held, signals, misses };
  }
  const read = (db: Db, signal?: AbortSignal) =>
    db.from(items).where({ id: 1 }).signal(signal).cached().first();

  it('share one query, and no row objects', async () => {
    const db = await shop(target);
    const rows = await Promise.all(Array.from({ length: 20 }, () => read(db)));
    expect(target.log).toHaveLength(1);
    expect(new Set(rows).size).toBe(20);
    expect(rows).toEqual(Array(20).fill({ id: 1, price: 5 }));
  });

  it('do not join a query from before a write that has resolved', async () => {
    const { db, held } = await slowShop();
    const early = priceOf(db);
    await held.reached;
    await setPrice(db, 6);
    expect(await priceOf(db)).toBe(6);
    held.open();
    expect([await early, await priceOf(db)]).toEqual([5, 6]);
  });

  it("survive the first caller's abort", async () => {
    const { db, held, signals, misses } = await slowShop();
    const controller = new AbortController();
    const first = read(db, controller.signal);
    await held.reached;
    const second = read(db);
    await misses(2);
    controller.abort(new Error('gone'));
    await expect(first).rejects.toThrow('gone');
    held.open();
    expect(await second).toEqual({ id: 1, price: 5 });
    expect(signals.map((signal) => signal?.aborted)).toEqual([false]);
  });

  it('cancel the query when every caller has aborted', async () => {
    const { db, held, signals, misses } = await slowShop();
    const controllers = [new AbortController(), new AbortController()];
    const reads = Promise.allSettled(controllers.map(({ signal }) => read(db, signal)));
    await held.reached;
    await misses(2);
    for (const controller of controllers) controller.abort();
    expect((await reads).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
    expect(signals[0]!.aborted).toBe(true);
    expect(await read(db)).toEqual({ id: 1, price: 5 });
    held.open();
  });

  it('share an error, and do not keep it', async () => {
    const db = cachedDb(target);
    const results = await Promise.allSettled([read(db), read(db)]);
    expect(results.map(({ status }) => status)).toEqual(['rejected', 'rejected']);
    await target.connect().run(SHOP);
    expect(await read(db)).toEqual({ id: 1, price: 5 });
  });
});
