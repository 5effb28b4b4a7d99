import {
  alias,
  and,
  col,
  invert,
  not,
  or,
  row,
  sql,
  t,
  table,
  UsageError,
  ValueError,
} from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BIG, filled, items, NOON, withItems } from './items.js';

const many = (length, make) => Array.from({ length }, (_, index) => make(index));
const repeat = (times, start, step) => many(times, (index) => index).reduce(step, start);

eachDatabase('sizes', (target) => {
  test('a list may have 100,000 keys of any type', async () => {
    const { ids } = await withItems(target);
    expect(await ids({ id: many(100_000, (i) => i + 2) })).toEqual([2, 3]);
    expect(await ids(items.n.notIn(many(100_000, (i) => i)))).toEqual([2]);
    expect(await ids({ name: [...many(100_000, (i) => `"${i}\\`), 'bob', null] })).toEqual([2, 3]);
    expect(await ids({ big: many(100_000, (i) => BIG + BigInt(i * 2 - 1)) })).toEqual([]);
    expect(await ids({ id: new Set([1, 2 ** 40]) })).toEqual([1]);
  });

  test('a list may have 100,000 keys of several columns', async () => {
    const { ids } = await withItems(target);
    const keys = many(100_000, (i) => [i, i === 2 ? 'bob' : 'Anne']);
    expect(await ids(row(items.id, items.name).in(keys))).toEqual([2]);
    expect(await ids(row(items.id, items.name).notIn(keys))).toEqual([1]);
    const typed = row(items.big, items.at, items.done, items.bytes, items.unitPrice, items.ratio);
    const key = [BIG, NOON, true, Buffer.from([1]), '0.1', 2.5];
    expect(await ids(typed.in([key]))).toEqual([1]);
    expect(await ids(typed.in([key.with(0, BIG - 1n)]))).toEqual([]);
  });

  test('a long list may have a NULL in every key, or be of arrays or JSON', async () => {
    const { ids } = await withItems(target);
    expect(await ids(row(items.id, items.n).in(many(70_000, (i) => [i, null])))).toEqual([3]);
    expect(await ids(items.doc.in(many(70_000, (size) => ({ size }))))).toEqual([2]);
  });

  test('10,000 chained calls of where or or stay flat', async () => {
    const { all } = await withItems(target);
    expect(await repeat(10_000, all, (ds, i) => ds.where(items.id.ne(i + 3))).pluck('id')).toEqual([1, 2]);
    const either = repeat(10_000, all.where(false), (ds, i) => ds.or({ id: i + 3 }));
    expect(await either.pluck('id')).toEqual([3]);
    expect(await either.invert().pluck('id')).toEqual([1, 2]);
  });

  test('deep nesting works up to a limit, and past it is a clear error', async () => {
    const { db, ids, values } = await withItems(target);
    const sum = (depth) => repeat(depth, items.id, (x) => x.plus(1));
    const mixed = (depth) =>
      repeat(depth, items.id.eq(1), (x, i) => (i % 2 ? and(x, items.id.gt(0)) : or(x, items.id.lt(0))));
    expect(await values(sum(350))).toEqual([351, 352, 353]);
    expect(await ids(mixed(350))).toEqual([1]);
    for (const tooDeep of [
      () => values(sum(20_000)),
      () => ids(mixed(20_000)),
      () => ids(invert(mixed(20_000))),
      () => ids(repeat(20_000, items.done, (x) => not(x))),
      () => values(repeat(20_000, sql`1`, (x) => sql`(${x})`)),
      () =>
        repeat(20_000, db.from(items).select('id'), (ds) =>
          db.from(items).select('id').where({ id: ds }),
        ).all(),
    ]) {
      await expect(async () => tooDeep(), String(tooDeep)).rejects.toThrow('more than 400 levels');
    }
  });

  test('a chain of XORs does not grow with every link', async () => {
    const { values } = await withItems(target);
    expect(await values(repeat(41, items.id, (x) => x.bitXor(4)))).toEqual([5, 6, 7]);
  });

  test('too many single values are refused with advice', async () => {
    const { ids } = await withItems(target);
    await expect(ids(sql`id in (${sql.join(many(70_000, (i) => i))})`)).rejects.toThrow('as one array');
  });
});

eachDatabase('names and values', (target) => {
  test('any name stays a name, and any text stays text', async () => {
    const pieces = [
      '"',
      "'",
      '`',
      '.',
      '?',
      '$1',
      ':a',
      '--',
      '/*',
      ';',
      ' ',
      '\\',
      '\n',
      '*',
      '${x}',
      'é',
      '名',
      '😀',
      'select',
    ];
    const text = fc.oneof(
      fc.constantFrom('__proto__', 'constructor', 'then', 'true', '0'),
      fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 }).map((list) => list.join('')),
    );
    // MySQL has no name that ends in a blank, or has a character beyond U+FFFF.
    const name = target.kind === 'mysql' ? text.filter((each) => !/^\s|\s$|😀/u.test(each)) : text;
    const property = fc.asyncProperty(name, name, name, text, async (tableName, column, other, content) => {
      const source = table(tableName, { [column]: t.text() });
      const db = await filled(target, source, [{ [column]: content }]);
      const renamed = alias(source, other);
      const picked = db
        .from(renamed)
        .where({ [column]: [content] })
        .select({ [other]: renamed[column] });
      expect((await picked.fromSelf().all()).map(Object.entries)).toEqual([[[other, content]]]);
      expect((await db.from(tableName).where(col(column).eq(content)).all()).map(Object.entries)).toEqual([
        [[column, content]],
      ]);
      await db.run(sql`drop table ${sql.id(tableName)}`);
      await db.close();
    });
    await fc.assert(property, { seed: 20310309, numRuns: 40 });
  });

  test('a name that a database would refuse or cut short is an error', async () => {
    const db = target.connect();
    for (const name of ['', 'a\0b', '\ud800'])
      await expect(async () => db.from(name).all()).rejects.toThrow(UsageError);
    const create = (name) => db.run(sql`create table ${sql.id(name)} (n integer)`);
    await create('é'.repeat(31) + 'x');
    if (target.kind === 'postgres') await expect(create('é'.repeat(32))).rejects.toThrow('63 bytes');
    else await create('é'.repeat(32));
  });

  test.each([
    ['n', 1.5],
    ['n', 2 ** 53],
    ['n', 'seven'],
    ['big', target.kind === 'mysql' ? 2n ** 64n : 2n ** 63n],
    ['ratio', '1'],
    ['unitPrice', '1,5'],
    ['name', {}],
    ['name', 'a\ud800'],
    ['done', 1],
    ['at', new Date(NaN)],
    ['at', '2031-02-30'],
    ['doc', { n: 1n }],
    ['doc', [NaN]],
    ['doc', new Map()],
    ['tags', 'a'],
    ['tags', [undefined]],
    ['bytes', 'ff'],
  ])('a bad value for %s is refused before anything is sent (%#)', async (column, value) => {
    const error = await (async () =>
      target
        .connect()
        .from(items)
        .insert({ id: 1, [column]: value }))().catch((error) => error);
    expect(error).toBeInstanceOf(ValueError);
    expect(error.message).toContain(`"${column}"`);
    expect(target.log).toEqual([]);
  });
});
