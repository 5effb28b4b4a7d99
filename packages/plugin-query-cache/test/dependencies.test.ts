import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { exists, scalar, sql, count } from '@relset/sql-ast';
import { eachDatabase, homeSchema, portableSql, sqliteTarget } from '@relset/testing';
import { describe, expect, it } from 'vitest';
import { cachedDb, type Db, items, priceOf, sent, setPrice, shop, visits } from './setup.js';

eachDatabase('what a result depends on', (target) => {
  const ofItem = (db: Db) => db.from(visits).where(visits.item.eq(items.id));
  const READS: Record<string, (db: Db) => any> = {
    'a CTE': (db) => db.with('seen', db.from(visits)),
    EXISTS: (db) => db.from(items).where(exists(ofItem(db))),
    IN: (db) => db.from(items).where({ id: db.from(visits).select('item') }),
    'ORDER BY': (db) => db.from(items).order(scalar(ofItem(db).select({ n: count() })).desc(), 'id'),
    'a UNION': (db) => db.from(items).select('id').union(db.from(visits).select('id')),
    'a join': (db) => db.from(items).join(visits, visits.item.eq(items.id)),
    'a table in a template': (db) => db.from(items).where(sql`id in (select item from ${visits})`),
    'the text of a template': (db) =>
      db
        .from(items)
        .where(
          sql`id in (select item /* ' */ from ${sql.raw(target.kind === 'mysql' ? 'visits' : 'VISITS')})`,
        ),
    'a quoted name in a template': (db) =>
      db.from(items).where(sql`id in (select item from ${sql.id('visits')})`),
    'a declared raw query': (db) => db.query(sql`select * from visits`, { tables: ['visits'] }),
  };

  it('sees a write to a table, wherever the query reads it', async () => {
    const db = await shop(target);
    const read = (how: string) =>
      Promise.all(Object.entries(READS).map(async ([name, make]) => [name, await make(db)[how]().all()]));
    const before = await read('cached');
    expect(await sent(target, () => read('cached'))).toBe(0);
    await db.from(visits).insert({ id: 9, item: 2 });
    const after = await read('cached');
    expect(after).toEqual(await read('uncached'));
    after.forEach((result, i) => expect(result).not.toEqual(before[i]));
  });

  it('sees every kind of write', async () => {
    const db = await shop(target);
    const ds = db.from(items);
    const total = () => ds.cached().sum('price');
    const drain = async (rows: AsyncIterable<unknown>) => {
      for await (const _ of rows) await total();
    };
    const returning: typeof steps = [
      [() => db.query(sql`insert into items values (6, 1) returning id`).first(), 6],
      [
        () =>
          db.query(sql`with x as (select 7 as n) insert into items select n, 1 from x returning id`).all(),
        7,
      ],
      [
        () =>
          drain(db.query(sql`insert into items values (8, 1), (9, 1) returning id`).stream({ batchSize: 1 })),
        9,
      ],
    ];
    const steps: [() => Promise<unknown>, number | null][] = [
      [() => ds.insert({ id: 3, price: 1 }), 13],
      [
        () =>
          ds.insertMany([
            { id: 4, price: 1 },
            { id: 5, price: 1 },
          ]),
        15,
      ],
      [() => ds.onConflict({ update: ['price'] }).insert({ id: 5, price: 2 }), 16],
      [() => ds.order('id').limit(1).update({ price: 6 }), 17],
      [() => ds.where({ id: 2 }).delete(), 10],
      [() => db.run('update items set price = 0 where id = 1'), 4],
      [() => db.run(sql`update items set price = ${1} where id = 1`, { tables: [items] }), 5],
      ...(target.kind === 'mysql' ? [] : returning),
      [() => ds.truncate(), null],
    ];
    expect(await total()).toBe(12);
    for (const [write, expected] of steps) {
      await write();
      expect(await total(), String(write)).toBe(expected);
    }
  });

  it('keeps entries through statements that cannot change them', async () => {
    const db = await shop(target);
    await priceOf(db);
    await db.from(visits).insert({ id: 1, item: 1 });
    await db.run('delete from visits', { tables: [visits] });
    await db.query(sql`select 'delete' as ${sql.id('update')} -- insert`).all();
    await db.run(
      { postgres: "set application_name = 'x'; notify news", sqlite: 'pragma optimize', mysql: 'set @x = 1' }[
        target.kind
      ],
    );
    expect(await sent(target, () => priceOf(db))).toBe(0);
  });

  it('drops everything on an undeclared raw write, and on DDL even if it declares tables', async () => {
    const db = await shop(target);
    await priceOf(db);
    await db.run('delete from visits');
    expect(await sent(target, () => priceOf(db))).toBe(1);
    await db.run('alter table visits add column note text', { tables: [visits] });
    expect(await sent(target, () => priceOf(db))).toBe(1);
  });

  it('refuses a cached raw query that declares no tables', async () => {
    const db = await shop(target);
    const raw = db.query(sql`select price from items where id = 1`);
    await expect(raw.cached().all()).rejects.toThrow('must declare the tables');
    await expect(db.with('x', raw).cached().all()).rejects.toThrow('must declare the tables');
    expect(await raw.cached({ tables: ['items'] }).get()).toBe(5);
    await setPrice(db, 6);
    expect(await raw.cached({ tables: ['items'] }).get()).toBe(6);
  });

  const ORDERS = `
    create table customers (id integer primary key);
    create table orders (id integer primary key, customer integer references customers on delete cascade);
    create table "lines" (id integer primary key, parent integer references orders on delete cascade on update cascade);
    create table notes (id integer primary key, line integer references "lines" on delete set null);
    insert into customers values (1); insert into orders values (1, 1), (2, 1);
    insert into "lines" values (1, 1), (2, 1), (3, 2); insert into notes values (1, 3)`;

  it('follows foreign-key actions through several tables, and only for the writes that set them off', async () => {
    const db = cachedDb(target);
    await db.run(portableSql(target, ORDERS));
    const read = () =>
      Promise.all([
        db.from('lines').order('id').cached().pluck('parent'),
        db.from('notes').cached().get('line'),
      ]);
    expect(await read()).toEqual([[1, 1, 2], 3]);
    await db.from('orders').insert({ id: 7, customer: 1 });
    expect(await sent(target, read)).toBe(0);
    await db.from('orders').where({ id: 2 }).update({ id: 3 });
    expect(await read()).toEqual([[1, 1, 3], 3]);
    await db.from('orders').where({ id: 1 }).delete();
    expect(await read()).toEqual([[3], 3]);
    await db.from('customers').everyRow().delete();
    expect(await read()).toEqual([[], null]);
  });

  it('follows TRUNCATE CASCADE to tables whose keys have no action', async () => {
    const db = await shop(target);
    await db.run(
      portableSql(target, 'create table tags (item integer references items); insert into tags values (1)'),
    );
    expect(await db.from('tags').cached().count()).toBe(1);
    await db.from(items).truncate({ cascade: true });
    expect(await db.from('tags').cached().count()).toBe(0);
  });

  it('follows views to their tables, also after another process redefines one', async () => {
    const store = memoryStore();
    const [db, other] = [await shop(target, { store }), cachedDb(target, { store })];
    await other.run('create view base as select id from items; create view top as select * from base');
    const read = () => db.from('top').cached().count();
    expect(await read()).toBe(2);
    await other.from(items).insert({ id: 3, price: 1 });
    expect(await read()).toBe(3);
    await other.run('drop view top; create view top as select id from visits');
    expect(await read()).toBe(0);
    await other.from(visits).insert({ id: 1, item: 1 });
    expect(await read()).toBe(1);
    expect(await sent(target, () => other.from('top').cached().count())).toBe(0);
  });

  it('takes a table with and without its schema for the same', async () => {
    const db = await shop(target);
    const qualified = db.from({ schema: homeSchema(target), name: 'items' }).where({ id: 1 });
    await priceOf(db);
    await qualified.update({ price: 6 });
    expect([await priceOf(db), await qualified.cached().get('price')]).toEqual([6, 6]);
    await setPrice(db, 7);
    expect(await qualified.cached().get('price')).toBe(7);
  });

  it('hears of writes through the database from before use()', async () => {
    await shop(target);
    const plain = target.connect();
    const db = plain.use(queryCache({ store: memoryStore() }));
    await priceOf(db);
    await plain.from(items).where({ id: 1 }).update({ price: 6 });
    expect(await priceOf(db)).toBe(6);
  });

  it("misses another program's write until it is told", async () => {
    const db = await shop(target);
    for (const [price, tables] of [
      [6, [items]],
      [7, undefined],
    ] as const) {
      await priceOf(db);
      await target.connect().from(items).where({ id: 1 }).update({ price });
      expect(await priceOf(db)).toBe(price - 1);
      await db.invalidateCache(tables);
      expect(await priceOf(db)).toBe(price);
    }
  });
});

describe('what a result depends on, on SQLite', () => {
  const target = sqliteTarget();

  it('ignores the case of names, and reads every kind of quote in a view', async () => {
    const db = await shop(target);
    await db.run(
      "create view a as select * from [Items]; create view b as select * from `A`; create view c as select * from 'b'",
    );
    expect(await db.from('C').cached().count()).toBe(2);
    await db.from('ITEMS').insert({ id: 3, price: 1 });
    expect(await db.from('C').cached().count()).toBe(3);
  });

  it('follows the cascade of a row that ON CONFLICT REPLACE removes', async () => {
    const db = cachedDb(target);
    await db.run(`create table a (id integer primary key, name text unique on conflict replace);
      create table b (a integer references a on delete cascade); insert into a values (1, 'x'); insert into b values (1)`);
    expect(await db.from('b').cached().count()).toBe(1);
    await db.from('a').insert({ id: 2, name: 'x' });
    expect(await db.from('b').cached().count()).toBe(0);
  });

  it('follows a trigger once its table is declared', async () => {
    const db = await shop(target);
    await db.run(
      'create trigger seen after update on items begin insert into visits (item) values (new.id); end',
    );
    const read = () =>
      db
        .from(visits)
        .cached({ tables: [items] })
        .count();
    expect(await read()).toBe(0);
    await setPrice(db, 6);
    expect(await read()).toBe(1);
  });

  it("never shares one connection's temporary table with another", async () => {
    const store = memoryStore();
    const [one, two] = [cachedDb(target, { store }), cachedDb(target, { store })];
    await one.run('create temp table mine as select 1 as n');
    await two.run('create temp table mine as select 2 as n');
    expect([await one.from('mine').cached().get(), await two.from('mine').cached().get()]).toEqual([1, 2]);
  });

  it('invalidates after a script that fails half-way', async () => {
    const db = await shop(target);
    await priceOf(db);
    await expect(db.run('update items set price = 6; select * from nowhere')).rejects.toThrow('nowhere');
    expect(await priceOf(db)).toBe(6);
  });
});
