import { mysql } from '@relset/adapter-mysql';
import { connect } from '@relset/dataset';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { fn, sql } from '@relset/sql-ast';
import { homeSchema, mysqlTarget, plainMysql } from '@relset/testing';
import { expect, onTestFinished, test } from 'vitest';

const target = mysqlTarget();
const plain = (text: string) => plainMysql(target.url, text);
const cache = (options = {}) => queryCache({ store: memoryStore(), timeout: 10_000, ...options });
const ITEMS = 'create table items (id int primary key, price int); insert into items values (1, 5);';

test('a write to MyISAM that a rollback keeps is seen', async () => {
  await plain('create table hits (n int) engine = MyISAM');
  const db = target.connect().use(cache());
  const count = () => db.from('hits').cached().count();
  expect(await count()).toBe(0);
  await db.withRollback(() => db.from('hits').insertMany([{ n: 1 }]));
  expect(await count()).toBe(1);
  await db.transaction(() => db.withRollback(() => db.from('hits').insertMany([{ n: 2 }])));
  expect(await count()).toBe(2);
});

test('a write through a view, and a trigger whose table is declared, are seen', async () => {
  await plain(`${ITEMS} create view shown as select * from items; create table changes (id int);
    create trigger noted after update on items for each row insert into changes values (new.id)`);
  const db = target.connect().use(cache());
  const read = async () => [
    await db.from('items').cached().get('price'),
    await db
      .from('changes')
      .cached({ tables: ['items'] })
      .count(),
  ];
  expect(await read()).toEqual([5, 0]);
  await db.from('shown').where({ id: 1 }).update({ price: 6 });
  expect(await read()).toEqual([6, 1]);
});

test('REPLACE sets off the cascade of the row that it removes', async () => {
  await plain(`${ITEMS} create table tags (item int, foreign key (item) references items (id) on delete cascade);
    insert into tags values (1); create unique index prices on items (price)`);
  const db = target.connect().use(cache());
  expect(await db.from('tags').cached().count()).toBe(1);
  await db.run('replace into items values (2, 5)', { tables: ['items'] });
  expect(await db.from('tags').cached().count()).toBe(0);
});

test('a stored function must have its tables declared, and writes unless it says otherwise', async () => {
  await plain(`${ITEMS} create function Total() returns int reads sql data return (select sum(price) from items);
    create function Raise() returns int begin update items set price = price + 1; return 1; end;
    create procedure lower_all() update items set price = 0;
    create view totals as select Total() as total`);
  const db = target.connect().use(cache());
  await expect(db.from('totals').cached().get()).rejects.toThrow(/calls the function total/);
  await expect(
    db
      .select({ n: fn('total') })
      .cached()
      .get(),
  ).rejects.toThrow(/calls the function total/);
  const total = () =>
    db
      .from('totals')
      .cached({ tables: ['items'] })
      .get();
  expect(await total()).toBe(5);
  await db.select({ n: fn('total') }).get();
  await total();
  expect(db.cacheStats().hits).toBe(1);
  await db.query(sql`select raise()`).get();
  expect(await total()).toBe(6);
  await db.run('call lower_all()');
  expect(await total()).toBe(0);
});

test('a view whose tables the user may not see is not cached on a guess', async () => {
  const name = homeSchema(target);
  await plain(`${ITEMS} create view shown as select * from items;
    create user ${name}; grant select, update on ${name}.* to ${name}`);
  onTestFinished(async () => void (await plain(`drop user ${name}`)));
  const db = connect(mysql(target.url.replace('root', name))).use(
    cache({ cacheByDefault: { always: true } }),
  );
  onTestFinished(() => db.close());
  expect(await db.from('shown').get('price')).toBe(5);
  await db.from('items').where({ id: 1 }).update({ price: 6 });
  expect(await db.from('shown').get('price')).toBe(6);
});

test('the clock, random numbers and variables are not cached by default', async () => {
  await plain(ITEMS);
  const db = target.connect().use(cache({ cacheByDefault: { always: true } }));
  for (const text of [
    'now()',
    'sysdate()',
    'utc_timestamp',
    'unix_timestamp()',
    'rand()',
    'uuid()',
    '@mine',
    'last_insert_id()',
  ])
    await db
      .from('items')
      .select({ value: sql.raw(text) })
      .all();
  expect(db.cacheStats().sets).toBe(0);
});
