import {
  and,
  col,
  delay,
  eq,
  fromPairs,
  gt,
  gte,
  ilike,
  invert,
  like,
  lt,
  lte,
  ne,
  not,
  or,
  placeholder,
  range,
  sql,
  UsageError,
  value,
  ValueError,
} from '@relset/sql-ast';
import { definitionSql, nodeOf, postgresDialect } from '@relset/sql-ast/plugin';
import { eachDatabase } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { items, NOON, outcomes, withItems } from './items.js';

/** Pairs, the rows that they find, and the rows that their inverse finds. */
const PAIRS = [
  [() => ({ n: 7 }), [[1], [2]]],
  [() => ({ at: NOON }), [[1], [2]]],
  [() => ({ n: null }), [[3], [1, 2]]],
  [() => ({ done: true }), [[1], [2, 3]]],
  [() => ({ done: false }), [[2], [1, 3]]],
  [() => ({ n: [7, 8] }), [[1], [2]]],
  [() => ({ n: [] }), [[], [1, 2, 3]]],
  [() => ({ name: ['Ann', null] }), [[1, 3], [2]]],
  [() => ({ id: [items.n.plus(5), 3] }), [[2, 3], [1]]],
  [() => ({ id: range(1, 2) }), [[1, 2], [3]]],
  [() => ({ id: range(1, 2, { exclusiveEnd: true }) }), [[1], [2, 3]]],
  [() => ({ id: range(2) }), [[2, 3], [1]]],
  [() => ({ id: range(null, 2) }), [[1, 2], [3]]],
  [() => ({ name: /^a/ }), [[], [1, 2]]],
  [() => ({ name: /^a/i }), [[1], [2]]],
  [() => ({ name: like('b%') }), [[2], [1]]],
  [() => ({ name: ilike('a%') }), [[1], [2]]],
  [() => ({ id: items.n.minus(6) }), [[1], [2]]],
  [() => ({ id: gt(1), n: lt(0) }), [[2], [1]]],
  [() => ({ id: gte(2), n: lte(7) }), [[2], [1]]],
  [() => ({ id: ne(1), n: eq(null) }), [[3], [1, 2]]],
  [() => ({ tags: ['a', 'b'] }), [[1], [2]]],
  [() => ({ tags: [] }), [[2], [1]]],
  [() => ({ doc: { size: 9 } }), [[2], [1]]],
  [() => ({ doc: [9] }), [[], [1, 2]]],
];

eachDatabase('conditions', (target) => {
  test.each([
    ['written out', (value) => value],
    ['delayed', (value) => delay(() => value)],
  ])('the value of a pair decides its test (%s)', async (_, wrap) => {
    const { all, ids } = await withItems(target);
    const [actual, expected] = await outcomes(PAIRS, async (plain) => {
      const pairs = Object.entries(plain).map(([column, value]) => [column, wrap(value)]);
      const [found, others] = [await ids(fromPairs(pairs)), await ids(invert(fromPairs(pairs)))];
      expect(await ids(Object.fromEntries(pairs))).toEqual(found);
      expect(await ids(fromPairs(pairs, 'or', true))).toEqual(others);
      expect(await ids(not(fromPairs(pairs)))).toEqual(others);
      expect(await all.exclude(Object.fromEntries(pairs)).pluck('id')).toEqual(others);
      return [found, others];
    });
    expect(actual).toEqual(expected);
  });

  test('a placeholder follows the same rules once it is filled', async () => {
    const { all } = await withItems(target);
    const [actual, expected] = await outcomes(PAIRS, (values) => {
      const pairs = Object.keys(values).map((column) => [column, placeholder(column)]);
      return Promise.all(
        [all.where(pairs), all.exclude(pairs)].map((dataset) =>
          dataset.prepare((ds) => ds.pluck('id'))(values),
        ),
      );
    });
    expect(actual).toEqual(expected);
  });

  test('pairs may hold expressions, datasets, and one column twice', async () => {
    const { db, ids } = await withItems(target);
    expect(
      await ids(
        fromPairs(
          [
            ['id', 1],
            ['id', 3],
          ],
          'or',
        ),
      ),
    ).toEqual([1, 3]);
    expect(await ids(fromPairs({ id: 1, n: -3 }, 'and', true))).toEqual([]);
    expect(await ids([[items.id.times(2), [2, 6]]])).toEqual([1, 3]);
    expect(await ids({ id: db.from(items).where({ done: false }).select('id') })).toEqual([2]);
  });

  test('JSON objects are equal whatever the order of their keys', async () => {
    const { db, ids } = await withItems(target);
    await db.from(items).insert({ id: 4, doc: { b: 1, a: 2 } });
    expect(await ids({ doc: { a: 2, b: 1 } })).toEqual([4]);
  });

  test('a delayed value is computed once each time that the statement runs', async () => {
    const { all } = await withItems(target);
    let calls = 0;
    const next = delay(() => ++calls);
    const moving = all.where({ id: next }).where(items.id.lte(next));
    expect(calls).toBe(0);
    expect([await moving.pluck('id'), await moving.pluck('id'), calls]).toEqual([[1], [2], 2]);
  });

  test('a delayed filter is a filter wherever a condition may stand', async () => {
    const { ids } = await withItems(target);
    const second = delay(() => ({ id: 2 }));
    expect(await ids(second)).toEqual([2]);
    expect(await ids(or(second, { id: 3 }))).toEqual([2, 3]);
    expect(await ids(invert(second))).toEqual([1, 3]);
  });

  test('empty groups have their truth values, and a template stays one term', async () => {
    const { ids } = await withItems(target);
    expect(await ids(or())).toEqual([]);
    expect(await ids(and())).toEqual([1, 2, 3]);
    expect(await ids(invert(fromPairs({})))).toEqual([]);
    expect(await ids(or({ id: 99 }, and()))).toEqual([1, 2, 3]);
    expect(await ids(and(sql`id = 1 or id = 2`, { id: 2 }))).toEqual([2]);
    expect(await ids(invert(sql`id = 1 or id = 2`))).toEqual([3]);
  });

  test.each([
    [false, false, true],
    [true, null, null],
  ])('with emptyListNulls %s, NULL in an empty list is %s', async (emptyListNulls, isIn, isNotIn) => {
    const { values } = await withItems(target, { emptyListNulls });
    expect(await values(items.n.in([]))).toEqual([false, false, isIn]);
    expect(await values(items.n.notIn([]))).toEqual([true, true, isNotIn]);
  });

  test('undefined names its column, and nothing is sent', async () => {
    const { db } = await withItems(target);
    target.log.length = 0;
    for (const filter of [
      () => ({ n: undefined }),
      () => ({ n: [1, undefined] }),
      () => ({ n: gt(undefined) }),
      () => ({ n: delay(() => undefined) }),
      () => ({ n: placeholder('n') }),
      () => not(or({ id: 1 }, and({ n: undefined }))),
      () => items.n.between(1, undefined),
    ]) {
      await expect(async () => db.from(items).where(filter()).delete(), String(filter)).rejects.toThrow(
        /"n"/,
      );
    }
    expect(target.log).toEqual([]);
  });

  test('parsed JSON never becomes an operator or a node', async () => {
    const { db, ids } = await withItems(target);
    const imitations = [
      { gt: '' },
      { $ne: null },
      { kind: 'raw', parts: ['name'], items: [] },
      nodeOf(col('name')),
    ];
    for (const imitation of JSON.parse(JSON.stringify(imitations))) {
      await expect(ids({ name: imitation })).rejects.toThrow(ValueError);
      await expect(ids({ name: [imitation] })).rejects.toThrow(ValueError);
      await expect(db.from('items').where({ name: imitation }).all()).rejects.toThrow(ValueError);
      expect((await db.from(items).insert({ id: 9, doc: imitation })).doc).toEqual(imitation);
    }
    await expect(ids(items.name.eq(['Ann', 'bob']))).rejects.toThrow(ValueError);
  });

  test('a later change to a list or a Date does not change the condition', async () => {
    const { ids } = await withItems(target);
    const [list, date] = [[1], new Date(NOON)];
    const condition = or({ id: list }, { at: date });
    list.push(3);
    date.setMilliseconds(1);
    expect(await ids(condition)).toEqual([1]);
  });
});

describe('invert', () => {
  const text = (condition) => definitionSql(nodeOf(condition), postgresDialect);
  const [a, b] = [col('a'), col('b')];

  test.each([
    [and(a.gt(1), or(b.lte(2), b.is(null))), '"a" <= 1 or ("b" > 2 and "b" is not null)'],
    [a.in([1, 2]), '"a" not in (1, 2)'],
    [a.like('x%'), `"a" not like 'x%'`],
    [a.between(1, 2), '"a" not between 1 and 2'],
    [not(a.eq(1)), '"a" = 1'],
    [a, 'not "a"'],
  ])('pushes the negation down (%#)', (condition, expected) => {
    expect(text(invert(condition))).toBe(expected);
  });

  test('of pairs equals the negated pairs joined by OR', () => {
    const pairs = { a: range(1, 2), b: [1], c: null, d: /x/ };
    expect(nodeOf(invert(fromPairs(pairs)))).toEqual(nodeOf(fromPairs(pairs, 'or', true)));
  });

  test.each([items.n, items.name, a.plus(1), a.concat('x'), value(1)])(
    'refuses a number or text (%#)',
    (operand) => {
      expect(() => invert(operand)).toThrow(UsageError);
    },
  );
});
