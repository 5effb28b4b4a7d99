import { memoryStore } from '@relset/plugin-query-cache';
import { fn, sql } from '@relset/sql-ast';
import { eachDatabase, postgresTarget, sqliteTarget } from '@relset/testing';
import { describe, expect, it } from 'vitest';
import { cachedDb, items, priceOf, sent, setPrice, SHOP, shop } from './setup.js';

const always = { cacheByDefault: { always: true } };

eachDatabase('hand-written SQL', (target) => {
  it('runs an UPDATE after a CTE each time, and invalidates', async () => {
    const db = await shop(target, always);
    const raise = db.query(
      sql`with hit as (select id from (select id, id as key from items) as keyed where key = ${1})
        update items set price = price + 1 where id in (select id from hit) returning id`,
      { tables: [items] },
    );
    await priceOf(db);
    for (const query of [raise, raise, raise.cached(), raise.cached()]) await query.all();
    expect(await priceOf(db)).toBe(9);
  });

  it('keeps entries through savepoints in a transaction', async () => {
    const db = await shop(target);
    await priceOf(db);
    await db.transaction(() => db.run('savepoint s; release savepoint s'));
    expect(await sent(target, () => priceOf(db))).toBe(0);
  });
});

describe('on SQLite', () => {
  const target = sqliteTarget();

  it('passes over the clock by default, and caches a given date', async () => {
    const db = await shop(target, always);
    for (const at of [fn('datetime', 'now'), sql`datetime()`, sql`time()`, sql`strftime('%s')`])
      await db.from(items).select({ at }).all();
    expect(db.cacheStats().sets).toBe(0);
    await db
      .from(items)
      .select({ at: fn('datetime', '2020-01-01') })
      .all();
    expect(db.cacheStats().sets).toBe(1);
  });

  it('sees a RELEASE that commits', async () => {
    const store = memoryStore();
    const [writer, reader] = [await shop(target, { store }), cachedDb(target, { store })];
    await writer.withConnection(async () => {
      await writer.run('savepoint s');
      await setPrice(writer, 6);
      expect(await priceOf(reader)).toBe(5);
      await writer.run('release s');
    });
    expect(await priceOf(reader)).toBe(6);
  });
});

describe('on PostgreSQL', () => {
  const target = postgresTarget();
  const BUMP = `create or replace function bump() returns integer language sql
    as 'update items set price = price + 1 where id = 1 returning price'`;

  it('sees a write that explain ran, and no other', async () => {
    const db = await shop(target, always);
    const write = db.query(sql`update items set price = 6 returning id`);
    await priceOf(db);
    await write.explain();
    await db.from(items).explain({ analyze: true });
    expect(await sent(target, () => priceOf(db))).toBe(0);
    expect(await write.explain({ analyze: true })).toContain('Update on items');
    expect(await priceOf(db)).toBe(6);
  });

  it('takes a call of a VOLATILE function for a write, also on the only connection', async () => {
    const db = cachedDb(target, always, { max: 1 });
    await db.run(`${SHOP}; ${BUMP}`);
    const raw = () => db.query(sql`select bump()`, { tables: [items] }).get();
    const built = () =>
      db
        .from(items)
        .where({ id: 2 })
        .select({ n: fn('bump') })
        .all();
    let price = await priceOf(db);
    for (const call of [() => db.transaction(raw), raw, raw, built, built]) {
      await call();
      expect(await priceOf(db)).toBe(++price);
    }
  });

  it('takes a call of another function for a read, until it is redefined', async () => {
    const db = await shop(target);
    await db.run('create function bump() returns integer stable return 1');
    await priceOf(db);
    await db.query(sql`select bump() from (values (1)) v (n)`).all();
    expect(await sent(target, () => priceOf(db))).toBe(0);
    await db.run(BUMP);
    await priceOf(db);
    await db.query(sql`select bump()`).all();
    expect(await priceOf(db)).toBe(6);
  });

  it('never answers nextval from the cache', async () => {
    const db = await shop(target);
    await db.run('create sequence s');
    const next = db.query(sql`select nextval('s')::integer`).cached({ tables: [items] });
    expect([await next.get(), await next.get()]).toEqual([1, 2]);
  });
});
