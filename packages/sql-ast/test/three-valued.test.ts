import { and, fromPairs, invert, not, or, range, row, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filled } from './items.js';

const grid = table('grid', {
  id: t.integer(),
  a: t.integer().nullable(),
  b: t.integer().nullable(),
  word: t.text().nullable(),
  flag: t.boolean().nullable(),
});

const NUMBERS = [null, 0, 1, 2];
const ROWS = NUMBERS.flatMap((a) =>
  NUMBERS.flatMap((b) =>
    [null, 'ab', 'Ba'].flatMap((word) => [null, true, false].map((flag) => ({ a, b, word, flag }))),
  ),
).map((values, id) => ({ id, ...values }));

// The evaluator: null is SQL's unknown.
const negation = (x) => (x === null ? null : !x);
const every = (xs) => (xs.includes(false) ? false : xs.includes(null) ? null : true);
const some = (xs) => negation(every(xs.map(negation)));
const known = (x, y, compare) => (x === null || y === null ? null : compare(x, y));
const equals = (x, y) => (y === null ? x === null : known(x, y, Object.is));
const COMPARE = {
  eq: (x, y) => x === y,
  ne: (x, y) => x !== y,
  lt: (x, y) => x < y,
  lte: (x, y) => x <= y,
  gt: (x, y) => x > y,
  gte: (x, y) => x >= y,
};

/** Random cases, each a condition, its evaluator and its description. */
function conditions(emptyListNulls) {
  const [column, number, nullable] = [
    fc.constantFrom('a', 'b'),
    fc.integer({ min: -1, max: 3 }),
    fc.constantFrom(...NUMBERS),
  ];
  const operator = fc.constantFrom(...Object.keys(COMPARE));
  const kind = (name, parts, make) =>
    fc.tuple(...parts).map((args) => {
      const [condition, holds] = make(...args);
      return { condition, holds, [fc.toStringMethod]: () => `${name}${fc.stringify(args)}` };
    });
  const leaf = fc.oneof(
    kind('compare', [column, operator, number], (c, op, n) => [
      grid[c][op](n),
      (r) => known(r[c], n, COMPARE[op]),
    ]),
    kind('columns', [operator], (op) => [grid.a[op](grid.b), (r) => known(r.a, r.b, COMPARE[op])]),
    kind('distinct', [], () => [grid.a.isDistinctFrom(grid.b), (r) => r.a !== r.b]),
    kind('pair', [column, nullable], (c, n) => [fromPairs({ [c]: n }), (r) => equals(r[c], n)]),
    kind('is', [fc.constantFrom(null, true, false)], (flag) => [fromPairs({ flag }), (r) => r.flag === flag]),
    kind('flag', [], () => [grid.flag, (r) => r.flag]),
    kind('list', [column, fc.array(nullable, { maxLength: 3 })], (c, list) => [
      fromPairs({ [c]: list }),
      (r) =>
        emptyListNulls && list.length === 0 && r[c] === null ? null : some(list.map((n) => equals(r[c], n))),
    ]),
    kind('rows', [fc.array(fc.tuple(nullable, nullable), { minLength: 1, maxLength: 3 })], (list) => [
      row(grid.a, grid.b).in(list),
      (r) => some(list.map(([a, b]) => every([equals(r.a, a), equals(r.b, b)]))),
    ]),
    kind('row order', [number, number], (a, b) => [
      row(grid.a, grid.b).lt([a, b]),
      (r) => some([known(r.a, a, COMPARE.lt), every([equals(r.a, a), known(r.b, b, COMPARE.lt)])]),
    ]),
    kind('range', [column, number, number, fc.boolean()], (c, low, high, exclusiveEnd) => [
      fromPairs({ [c]: range(low, high, { exclusiveEnd }) }),
      (r) => known(r[c], low, (x) => x >= low && (exclusiveEnd ? x < high : x <= high)),
    ]),
    kind('between', [number], (low) => [
      grid.a.between(low, grid.b),
      (r) => every([known(r.a, low, COMPARE.gte), known(r.a, r.b, COMPARE.lte)]),
    ]),
    kind('like', [fc.constantFrom('like', 'ilike'), fc.constantFrom('a', 'b')], (op, first) => [
      grid.word[op](`${first}%`),
      (r) => known(r.word, first, (word) => (op === 'like' ? word : word.toLowerCase()).startsWith(first)),
    ]),
    kind('regexp', [fc.constantFrom(/^b/, /^b/i)], (word) => [
      fromPairs({ word }),
      (r) => known(r.word, word, (x) => word.test(x)),
    ]),
  );
  return fc.letrec((tie) => {
    const list = fc.array(tie('any'), { maxLength: 3 });
    const group = (join, truth) => (items) => [
      join(...items.map((x) => x.condition)),
      (r) => truth(items.map((x) => x.holds(r))),
    ];
    return {
      any: fc.oneof(
        { maxDepth: 4 },
        leaf,
        kind('and', [list], group(and, every)),
        kind('or', [list], group(or, some)),
        kind('not', [tie('any'), fc.boolean()], (x, pushed) => [
          (pushed ? invert : not)(x.condition),
          (r) => negation(x.holds(r)),
        ]),
      ),
    };
  }).any;
}

eachDatabase('three-valued logic', (target) => {
  test.each([false, true])(
    'random conditions and their inverses agree with an evaluator (emptyListNulls: %s)',
    async (emptyListNulls) => {
      const all = (await filled(target, grid, ROWS, { emptyListNulls })).from(grid).order('id');
      const property = fc.asyncProperty(conditions(emptyListNulls), async ({ condition, holds }) => {
        const truths = ROWS.map(holds);
        const rows = await all.select({ is: condition, inverse: invert(condition) }).all();
        expect(rows.map(({ is, inverse }) => `${is} ${inverse}`).join()).toBe(
          truths.map((is) => `${is} ${negation(is)}`).join(),
        );
        expect(await all.where(condition).pluck('id')).toEqual(
          ROWS.filter(({ id }) => truths[id]).map(({ id }) => id),
        );
      });
      await fc.assert(property, { seed: 20310309 + Number(emptyListNulls), numRuns: 300 });
    },
  );
});
