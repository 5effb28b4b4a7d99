import { coalesce, col, gt, gte, min, row, sql, t, table, UnsupportedError } from '@relset/sql-ast';
import { mysqlTarget, plainMysql } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { failureOf, plainRows } from './support.js';

const target = mysqlTarget();
const run = (text: string) => plainMysql(target.url, text);

async function pagedIds(rows): Promise<number[]> {
  const seen = [];
  for (let page = { next: undefined }; page.next !== null && seen.length < 9; seen.push(...page.rows))
    page = await rows.page({ size: 1, after: page.next });
  return seen.map(({ id }) => id);
}

describe('an ENUM or a SET', () => {
  const create = () =>
    run(`create table sizes (id int primary key, e enum('s', 'm', 'l'), s set('z', 'a'), key (e));
      insert into sizes values (1, 'l', 'a'), (2, 's', 'z,a'), (3, 'm', 'z'), (4, 'm', ''), (5, null, null)`);

  test('gives pages in the order of all(), however it is declared', async () => {
    await create();
    const db = target.connect();
    const id = t.integer().primaryKey();
    const asText = table('sizes', { id, e: t.text().nullable(), s: t.text().nullable() });
    for (const rows of [db.from('sizes'), db.from(asText), db.from(asText).limit(9).fromSelf()]) {
      expect(await pagedIds(rows.order('e', 'id'))).toEqual([5, 2, 3, 4, 1]);
      expect(await pagedIds(rows.order(col('e').desc(), 'id'))).toEqual([1, 3, 4, 2, 5]);
      expect(await pagedIds(rows.order('s', 'id'))).toEqual([5, 4, 3, 1, 2]);
    }
    const asEnum = table('sizes', { id, e: t.enum(['s', 'm', 'l']).nullable() });
    expect(await pagedIds(db.from(asEnum).order('e'))).toEqual([5, 1, 3, 4, 2]);
    for (const [source, ids] of [
      [asText, [5, 2, 3, 1]],
      [asEnum, [5, 1, 3, 2]],
    ])
      expect(
        await pagedIds(
          db
            .from(source)
            .group('e')
            .select({ id: min(col('id')) })
            .order('e'),
        ),
      ).toEqual(ids);
  });

  test('refuses pages where hand-written SQL hides the column', async () => {
    await create();
    const rows = target
      .connect()
      .from('sizes')
      .order(sql`e`, 'id');
    expect(await failureOf(rows.page({ size: 1 }))).toBeInstanceOf(UnsupportedError);
  });
});

test('a FLOAT is found by what was read and by what was written', async () => {
  await run(`create table f (id int primary key, v float, d double, key (v));
    insert into f values (1, 0.1, 0.1), (2, 1.2345678, 0.10000000149011612), (3, 16777216, 0), (4, -2.7, 0), (5, null, 0)`);
  const db = target.connect();
  const defined = (v) => table('f', { id: t.integer().primaryKey(), v: v.nullable(), d: t.real() });
  for (const source of ['f', defined(t.real()), defined(t.real().sqlType('float'))]) {
    const rows = db.from(source).order('id');
    const ids = (filter) => rows.where(filter).pluck('id');
    const read = await rows.pluck('v');
    for (const [index, v] of read.entries()) expect(await ids({ v })).toEqual([index + 1]);
    expect(await ids({ v: 1.2345678 })).toEqual([2]);
    expect(await ids({ v: read.slice(0, 2) })).toEqual([1, 2]);
    expect(await ids({ v: gt(0.1) })).toEqual([2, 3]);
    expect(await ids({ v: gte(read[1]) })).toEqual([2, 3]);
    expect(await ids(col('v').ne(0.1))).toEqual([2, 3, 4]);
    expect(await ids(col('v').isDistinctFrom(0.1))).toEqual([2, 3, 4, 5]);
    expect(await ids({ d: 0.1 })).toEqual([1]);
    expect(await pagedIds(rows.order('v', 'id'))).toEqual([5, 4, 1, 2, 3]);
  }
});

test('a row whose key is a FLOAT is read back', async () => {
  await run('create table k (id float primary key, n int)');
  const rows = target.connect().from('k');
  expect(await rows.insert({ id: 0.1, n: 1 })).toEqual({ id: 0.1, n: 1 });
  expect(await rows.where({ n: 1 }).returning().update({ n: 2 })).toEqual([{ id: 0.1, n: 2 }]);
});

describe('without a definition', () => {
  const create = () =>
    run(`create table odd (id int primary key, b bit(8), flag bit(1), y year, j json, d decimal(30, 10),
        s varchar(9) collate utf8mb4_0900_ai_ci, key (b), key (flag));
      insert into odd values (1, 5, 1, 2001, '1', 12345678901234567890.0000000001, ''),
        (2, 53, 0, 0, '"1"', 12345678901234567890.0000000002, '01'), (3, 0, 1, 1999, 'true', 7, '1')`);

  test.each([
    ['a number and a BIT', { b: 5 }, [1]],
    ['a template and a BIT', sql`odd.b = ${5} or ${col('b')} in (${0})`, [1, 3]],
    ['true and JSON', { j: true }, [3]],
    ['a list and a BIT', { b: [5, 0] }, [1, 3]],
    ['a bound and a BIT', { b: gt(6) }, [2]],
    ['a list and a flag', { flag: [false] }, [2]],
    [
      'rows with a BIT',
      row(col('b'), col('s')).in([
        [0, 1],
        [53, 1],
      ]),
      [3],
    ],
    ['the year 0', { y: 0 }, [2]],
    ['the year 1', { y: 1 }, []],
    ['a number and JSON', { j: 1 }, [1]],
    ['a list and a decimal', { d: ['12345678901234567890.0000000001', 7] }, [1, 3]],
    ['false and empty text', { s: false }, []],
    ['a number and computed text', coalesce(col('s'), 'x').eq(1), [3]],
  ])('%s', async (_, filter, ids) => {
    await create();
    const rows = target.connect().from('odd').order('id');
    // The later reads use the plan of the earlier ones.
    for (let i = 0; i < 4; i++) expect(await rows.where(filter).pluck('id')).toEqual(ids);
    expect(await rows.limit(9).fromSelf().where(filter).order('id').pluck('id')).toEqual(ids);
  });

  test('a delete by a BIT takes the right row', async () => {
    await create();
    await target.connect().from('odd').where({ b: 5 }).delete();
    expect(await plainRows(target, 'select id from odd order by id')).toEqual([[2], [3]]);
  });
});
