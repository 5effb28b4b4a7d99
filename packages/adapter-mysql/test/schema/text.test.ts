import { DatabaseError, UniqueViolation } from '@relset/dataset';
import { checkSchema } from '@relset/schema';
import { fn, index, now, primaryKey, sql, t, table } from '@relset/sql-ast';
import { targetOf } from '@relset/testing';
import { expect, test } from 'vitest';
import { open } from './support.js';

const target = targetOf('mysql');

test('text tells case, accents and trailing spaces apart, whatever the defaults are', async () => {
  const { db, plain } = open(target);
  await plain('alter database character set latin1; create table theirs (n int) charset latin1');
  await db.createTable(table('ours', { word: t.text().unique() }));
  await db.alterTable('theirs', (a) => a.addColumn('word', t.text().unique()));
  for (const name of ['ours', 'theirs']) {
    await plain(`insert into ${name} (word) values ('a'), ('A'), ('á'), ('a '), ('😀'), ('😁')`);
    expect(await plain(`select word from ${name} where word = 'a'`)).toEqual([{ word: 'a' }]);
    expect(await db.from(name).order('word').pluck('word')).toEqual(['A', 'a', 'a ', 'á', '😀', '😁']);
  }
});

test('text without a size has any length with a default, and 255 characters with a key or an index', async () => {
  const { db, plain } = open(target);
  const notes = table(
    'notes',
    {
      code: t.text().primaryKey(),
      body: t.text().default("it's 😀"),
      mail: t.text().nullable().unique(),
      tag: t.text().default('none').index(),
      parent: t.text().nullable().references('notes'),
      folded: t.text().nullable(),
      hash: t.bytes().nullable().unique(),
    },
    {
      constraints: (c) => [
        index([fn('lower', c.folded)]),
        index([sql`body(20)`]),
        index([c.body], { fullText: true, name: 'words' }),
      ],
    },
  );
  await db.createTable(notes);
  const [most, long] = ['😀'.repeat(255), 'x'.repeat(100_000)];
  await db.from(notes).insertMany([{ code: most }, { code: 'b', body: long, parent: most }]);
  expect(await plain('select body, tag from notes order by code')).toEqual([
    { body: long, tag: 'none' },
    { body: "it's 😀", tag: 'none' },
  ]);
  for (const column of ['code', 'mail', 'tag', 'parent', 'folded'])
    await expect(db.from(notes).insertMany([{ code: 'c', [column]: 'x'.repeat(256) }])).rejects.toThrow(
      /too long/,
    );
  await expect(db.from(notes).insertMany([{ code: 'c', hash: Buffer.alloc(256) }])).rejects.toThrow(
    /too long/,
  );
  await expect(db.from(notes).insertMany([{ code: 'c'.padEnd(256) }])).rejects.toThrow('at most 255');
  expect(await checkSchema(db, [notes])).toEqual([]);
});

test('four such columns share the length of one key', async () => {
  const { db, line } = open(target);
  const columns = { a: t.text(), b: t.text(), c: t.text(), d: t.text() };
  const wide = table('wide', columns, { constraints: () => [primaryKey(['a', 'b', 'c', 'd'])] });
  await db.createTable(wide);
  expect(await line('wide', 'd')).toMatch(/^varchar\(192\)/);
  expect(await checkSchema(db, [wide])).toEqual([]);
});

test('a later key shortens the column, unless a row is too long', async () => {
  const { db, plain, line } = open(target);
  await plain(
    `create table x (v text collate utf8mb4_general_ci default ('none') comment 'kept'); insert into x values (repeat('a', 256))`,
  );
  const add = () => db.alterTable('x', (a) => a.addIndex(['v'], { unique: true }));
  await expect(add()).rejects.toThrow(DatabaseError);
  expect(await plain('select char_length(v) as n from x')).toEqual([{ n: 256 }]);
  await plain("update x set v = 'a'");
  await add();
  expect(await line('x', 'v')).toMatch(/^varchar\(255\) .*utf8mb4_general_ci DEFAULT 'none' COMMENT 'kept'$/);
  await expect(db.from('x').insertMany([{ v: 'A' }])).rejects.toThrow(UniqueViolation);
});

test('a foreign key takes the collation and the sign of its key', async () => {
  const { db, plain } = open(target);
  await plain(
    'create table shops (id int unsigned primary key, code varchar(9) collate latin1_swedish_ci not null unique)',
  );
  const shops = table('shops', {
    id: t.integer().sqlType('int unsigned').primaryKey(),
    code: t.text({ size: 9 }).collate('latin1_swedish_ci').unique(),
  });
  const sales = table('sales', {
    shop: t.integer().references(() => shops.id),
    code: t.text().references(() => shops.code),
  });
  await db.createTable(sales);
  await plain("insert into shops values (4000000000, 'ab'); insert into sales values (4000000000, 'AB')");
  expect(await checkSchema(db, [shops, sales])).toEqual([]);
});

test('the default now() is in UTC for a program in another time zone', async () => {
  const { db, plain } = open(target);
  const visits = table('visits', { at: t.timestamp().default(now()) });
  await db.createTable(visits);
  await plain("set time_zone = '+09:00'; insert into visits values ()");
  expect(Math.abs(+(await db.from(visits).get('at'))! - Date.now())).toBeLessThan(3_600_000);
});
