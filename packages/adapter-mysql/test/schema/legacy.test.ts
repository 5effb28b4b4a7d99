import { checkSchema, diffSchema } from '@relset/schema';
import { sql, t, table } from '@relset/sql-ast';
import { targetOf } from '@relset/testing';
import { expect, test } from 'vitest';
import { open } from './support.js';

const target = targetOf('mysql');

test('a new type takes the values of an ENUM or a SET, and not their places in the list', async () => {
  const { db, plain } = open(target);
  await plain(`create table x (e enum('0', '1') default '1', s set('5', '7'), n int, w varchar(5), b bit(1) default b'1');
    insert into x values ('0', '7', 1, '2', 0)`);
  await db.alterTable('x', (a) =>
    a
      .setType('e', t.integer())
      .setType('s', t.real())
      .setType('n', t.custom("enum('0','1')"))
      .setType('b', t.boolean()),
  );
  await expect(db.alterTable('x', (a) => a.setType('w', t.custom("enum('a','b')")))).rejects.toThrow(
    '1 value(s) of "w"',
  );
  await plain('insert into x values ()');
  expect(await plain('select * from x')).toEqual([
    { e: 0, s: 7, n: '1', w: '2', b: 0 },
    { e: 1, s: null, n: null, w: null, b: 1 },
  ]);
});

test('a rename keeps the latin1 strings of the expressions that it states again', async () => {
  const { db, plain } = open(target);
  await plain(`create table x (a varchar(9), g varchar(20) as (concat(a, 'é€?Ã©')) stored, check (a <> 'ü')) charset latin1;
    alter table x add column n int; insert into x (a) values ('a')`);
  await db.alterTable('x', (a) => a.renameColumn('a', 'b'));
  await plain("insert into x (b) values ('?')");
  expect(await plain('select g from x')).toEqual([{ g: 'aé€?Ã©' }, { g: '?é€?Ã©' }]);
  await expect(plain("insert into x (b) values ('ü')")).rejects.toThrow('Check constraint');
});

test('white space is not cut to fit a key or a size', async () => {
  const { db, plain } = open(target);
  await plain("create table x (s text); insert into x values (concat('a', repeat(' ', 300)))");
  await expect(db.alterTable('x', (a) => a.addIndex(['s']))).rejects.toThrow('1 value(s) of "s"');
  await expect(db.alterTable('x', (a) => a.setType('s', t.text({ size: 9 })))).rejects.toThrow('do not fit');
  expect(await plain('select s from x')).toEqual([{ s: 'a'.padEnd(301) }]);

  const tags = table('tags', { name: t.text().unique() });
  await db.createTable(tags);
  await expect(db.from(tags).insert({ name: `${'a'.repeat(255)}\n` })).rejects.toThrow('at most 255');
});

test('zero dates do not stop a definition that has one, or a change of a table that holds one', async () => {
  const { db, plain } = open(target);
  const at = t.date().default(sql`'0000-00-00'`);
  await db.createTable(table('x', { at, n: t.integer() }));
  await plain(`set sql_mode = ''; insert into x (n) values (1); create table y as select at, n from x;
    alter table y alter at drop default`);
  await db.alterTable('x', (a) => a.setType('n', t.bigint(), { using: sql`n + 1` }));
  await db.alterTable('y', (a) => a.setType('n', t.text()).addColumn('since', at));
  expect(await plain('select concat(at, n) as x, (select concat(at, n, since) from y) as y from x')).toEqual([
    { x: '0000-00-002', y: '0000-00-0010000-00-00' },
  ]);
  await expect(db.run('insert into x values (0, 1)')).rejects.toThrow('Incorrect date');
});

test('an ENUM follows the values of its definition, which may have backslashes', async () => {
  const { db, plain } = open(target);
  const type = String.raw`enum('App\\User','b')`;
  await plain(`create table x (e ${type} collate utf8mb4_0900_bin not null)`);
  const defined = (...values: [string, ...string[]]) => [table('x', { e: t.enum(values).sqlType(type) })];
  expect(await checkSchema(db, defined('App\\User', 'b'))).toEqual([]);
  expect(await checkSchema(db, defined('App\\User', 'b', 'c'))).toMatchObject([{ name: 'e' }]);
});

test('diff says what down does not bring back to a column', async () => {
  const { db, plain } = open(target);
  await plain('create table x (n int not null, seen timestamp on update current_timestamp)');
  const options = { migrations: {}, allowDestructive: true };
  const { warnings } = await diffSchema(db, [table('x', { n: t.integer() })], options);
  expect(warnings).toEqual(['down does not bring this back to x (ON UPDATE): seen.']);
});
