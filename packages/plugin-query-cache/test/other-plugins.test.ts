import { combine, many } from '@relset/plugin-combine';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { schema } from '@relset/schema';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, it } from 'vitest';
import { items, priceOf, sent, setPrice, shop, visits } from './setup.js';

eachDatabase('with other plugins', (target) => {
  const tags = table('tags', { id: t.id(), name: t.text() });
  const links = table('links', {
    item: t.integer().references(() => items.id, { onDelete: 'cascade' }),
    tag: t.integer(),
  });

  it('depends on the tables inside a combine, and on a link table', async () => {
    const db = (await shop(target)).use(schema()).use(combine());
    await db.createTable(tags);
    await db.createTable(links);
    const tag = await db.from(tags).insert({ name: 'new' });
    const linked = db.from(links).join(tags, tags.id.eq(links.tag)).select('item', { name: tags.name });
    const read = () =>
      db
        .from(items)
        .where({ id: 1 })
        .combine({ visits: many(db.from(visits), { id: 'item' }), tags: many(linked, { id: 'item' }) })
        .cached()
        .first();
    expect(await read()).toEqual({ id: 1, price: 5, visits: [], tags: [] });
    await db.from(visits).insert({ id: 4, item: 1 });
    expect((await read())!.visits).toEqual([{ id: 4, item: 1 }]);
    await db.from(links).insert({ item: 1, tag: tag.id });
    const miss = await read();
    expect(miss!.tags).toEqual([{ item: 1, name: 'new' }]);
    expect(await sent(target, async () => expect(await read()).toStrictEqual(miss))).toBe(0);
  });

  it('learns of a cascade that schema() creates, and of a table that it drops', async () => {
    const db = (await shop(target)).use(schema());
    await priceOf(db);
    await db.createTable(links);
    await db.from(links).insert({ item: 1, tag: 1 });
    const count = () => db.from(links).cached().count();
    expect(await count()).toBe(1);
    await db.from(items).where({ id: 1 }).delete();
    expect(await count()).toBe(0);
    await db.dropTable(links);
    await expect(count()).rejects.toThrow('links');
  });

  if (target.kind === 'postgres') {
    it('fills the cache from prepared statements', async () => {
      const db = (await shop(target)).use(statementCache());
      for (let price = 10; price < 20; price++) {
        await setPrice(db, price);
        expect([await priceOf(db), await priceOf(db)]).toEqual([price, price]);
      }
      expect(db.cacheStats()).toMatchObject({ hits: 10, misses: 10 });
    });
  }
});
