import {
  alias,
  avg,
  caseWhen,
  coalesce,
  col,
  count,
  denseRank,
  exists,
  fn,
  jsonNull,
  lag,
  lead,
  max,
  min,
  now,
  rank,
  row,
  rowNumber,
  scalar,
  sql,
  sum,
  t,
  value,
} from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { BIG, filled, items, NOON, outcomes, withItems } from './items.js';

const { id, n, big, ratio, unitPrice, name, done, at, doc, tags, bytes } = items;

eachDatabase('expressions', (target) => {
  /** Each case is an expression and its value for the three rows. */
  const gives = (title, cases) =>
    test(title, async () => {
      const [actual, expected] = await outcomes(cases, (await withItems(target)).values);
      expect(actual).toStrictEqual(expected);
    });

  gives('comparisons are NULL for NULL, and the tests of NULL never are', [
    [() => n.eq(7), [true, false, null]],
    [() => n.ne(7), [false, true, null]],
    [() => n.gt(-3), [true, false, null]],
    [() => n.gte(-3), [true, true, null]],
    [() => n.lt(id), [false, true, null]],
    [() => n.lte(6.5), [false, true, null]],
    [() => n.lt(2 ** 40), [true, true, null]],
    [() => big.gt(BIG - 1n), [true, false, null]],
    [() => big.lt(2.5), [false, true, null]],
    [() => unitPrice.gt('0.099'), [true, true, null]],
    [() => at.gt(NOON), [false, true, null]],
    [() => at.lt(now()).eq(at.lt(new Date())), [true, true, null]],
    [() => bytes.eq(Buffer.from([1])), [true, false, null]],
    [() => n.eq(null), [false, false, true]],
    [() => done.is(false), [false, true, false]],
    [() => done.isNot(true), [false, true, true]],
    [() => n.isDistinctFrom(7), [false, true, true]],
    [() => n.isNotDistinctFrom(null), [false, false, true]],
    [() => n.between(-3, id), [false, true, null]],
    [() => value(5).between(n, 9), [false, true, null]],
    [() => value(10).gt(9), [true, true, true]],
    [() => n.gt(0).eq(done), [true, true, null]],
  ]);

  gives('arithmetic keeps its type and its grouping', [
    [() => n.plus(1).times(2), [16, -4, null]],
    [() => n.minus(id.minus(1)), [7, -4, null]],
    [() => n.negate().negate().minus(-1), [8, -2, null]],
    [() => n.div(2), [3, -1, null]],
    [() => n.mod(2), [1, -1, null]],
    [() => n.times(1.5), [10.5, -4.5, null]],
    [() => n.plus(2 ** 40), [2 ** 40 + 7, 2 ** 40 - 3, null]],
    [() => n.plus(BIG), [BIG + 7n, BIG - 3n, null]],
    [() => n.times('1.50'), ['10.50', '-4.50', null]],
    [() => big.plus(1), [BIG + 1n, 3n, null]],
    [() => ratio.div(8), [0.3125, 0.5, null]],
    [() => ratio.mod(2), [0.5, 0, null]],
    [() => value(1).div(ratio), [0.4, 0.25, null]],
    [() => value(7).div(2), [3, 3, 3]],
    [() => unitPrice.times(3), ['0.30', '21.00', null]],
    [() => unitPrice.times(unitPrice), ['0.0100', '49.0000', null]],
    [() => unitPrice.plus('0.005'), ['0.105', '7.005', null]],
    [() => unitPrice.div(2).cast(t.decimal({ scale: 2 })), ['0.05', '3.50', null]],
    [() => unitPrice.mod('0.04'), ['0.02', '0.00', null]],
  ]);

  gives('computed decimals compare by their exact value', [
    [() => unitPrice.times(3).eq('0.30'), [true, false, null]],
    [() => unitPrice.plus('0.20').gt('0.30'), [false, true, null]],
    [() => unitPrice.times(3).in(['0.3']), [true, false, null]],
    [
      () =>
        sum(coalesce(unitPrice.mod(1), '0.20'))
          .over()
          .eq('0.30'),
      [true, true, true],
    ],
  ]);

  test('a computed decimal is stored at the scale of its column', async () => {
    const { db, ids } = await withItems(target);
    await db
      .from(items)
      .where({ id: 1 })
      .update({ unitPrice: unitPrice.times('1.077') });
    await db
      .from(items)
      .where({ id: 2 })
      .update({ unitPrice: unitPrice.div(3) });
    expect(await ids({ unitPrice: ['0.11', '2.33'] })).toEqual([1, 2]);
  });

  gives('bitwise operators', [
    [() => n.bitAnd(5), [5, 5, null]],
    [() => n.bitOr(8), [15, -3, null]],
    [() => n.bitXor(5).bitXor(id), [3, -6, null]],
    [() => n.bitNot(), [-8, 2, null]],
    [() => n.shiftLeft(2).plus(1), [29, -11, null]],
    [() => big.shiftRight(1), [2n ** 52n, 1n, null]],
  ]);

  gives('concatenation', [
    [() => name.concat(' & ', name), ['Ann & Ann', 'bob & bob', null]],
    [() => value('#').concat(id.plus(1)), ['#2', '#3', '#4']],
    [() => id.concat('.'), ['1.', '2.', '3.']],
    [() => unitPrice.concat(' ', done), ['0.10 true', '7.00 false', null]],
    [() => id.concat(id), ['11', '22', '33']],
    [() => bytes.concat(bytes), [Buffer.from([1, 1]), Buffer.from([0, 255, 0, 255]), null]],
  ]);

  gives('CASE and coalesce give their results one type', [
    [
      () =>
        caseWhen(
          [
            [n.gt(0), 'plus'],
            [{ n: null }, 'none'],
          ],
          'minus',
        ),
      ['plus', 'minus', 'none'],
    ],
    [() => caseWhen([[done, 1]]), [1, null, null]],
    [() => caseWhen([[done, 1]], 2.5), [1, 2.5, 2.5]],
    [() => caseWhen([[done, n]], 0.5), [7, 0.5, 0.5]],
    [() => caseWhen([[done, false]], true), [false, true, true]],
    [() => caseWhen([[done, NOON]]), [NOON, null, null]],
    [() => coalesce(unitPrice, '1'), ['0.10', '7.00', '1.00']],
    [() => coalesce(done, true), [true, false, true]],
    [() => coalesce(big, 0), [BIG, 2n, 0n]],
    [() => coalesce(tags, ['z']), [['a', 'b'], [], ['z']]],
    [() => coalesce(at, NOON).eq(NOON), [true, false, true]],
  ]);

  gives('casts', [
    [() => n.cast(t.text()), ['7', '-3', null]],
    [() => ratio.plus(0.25).cast(t.integer()), [3, 4, null]],
    [() => n.cast(t.real()).div(2), [3.5, -1.5, null]],
    [() => n.cast(t.bigint()), [7n, -3n, null]],
    [() => n.cast(t.decimal({ scale: 1 })), ['7.0', '-3.0', null]],
    [() => big.cast(t.decimal({ precision: 20 })), [String(BIG), '2', null]],
    [() => n.minus(7).cast(t.boolean()), [false, true, null]],
    [() => done.cast(t.text()), ['true', 'false', null]],
    [() => done.cast(t.integer()), [1, 0, null]],
    [() => unitPrice.cast(t.text()), ['0.10', '7.00', null]],
    [() => name.cast(t.text({ size: 2 })), ['An', 'bo', null]],
    [() => value('12').cast(t.integer()), [12, 12, 12]],
    [() => value('2031-03-09T14:00:00+02:00').cast(t.timestamp()).eq(at), [true, false, null]],
    [() => value('2031-03-09').cast(t.date()), Array(3).fill('2031-03-09')],
    [() => value('[1]').cast(t.json()), [[1], [1], [1]]],
  ]);

  gives('subscripts of arrays count from 1, and those of JSON from 0', [
    [() => tags.at(1), ['a', null, null]],
    [() => tags.at(0), [null, null, null]],
    [() => doc.at('list').at(0), ['x', null, null]],
    [() => doc.at('list').at(-1).at('deep'), [true, null, null]],
    [() => doc.at('a."b\\\''), [1, null, null]],
    [() => doc.at('0'), ['zero', null, null]],
    [() => doc.at('list').at(0).eq('x'), [true, null, null]],
    [() => doc.at('size').cast(t.integer()).plus(1), [11, 10, null]],
  ]);

  test('a key reads JSON also without a definition', async () => {
    const { db } = await withItems(target);
    const first = col('doc').at('list').at(0);
    expect(await db.from('items').where(first.eq('x')).select('id', { first }).all()).toEqual([
      { id: 1, first: 'x' },
    ]);
  });

  gives('numbers in JSON compare as numbers', [
    [() => doc.at('size').gt(9), [true, false, null]],
    [() => doc.at('size').between(2, 9), [false, true, null]],
    [() => doc.at('size').in([10, 11]), [true, false, null]],
    [() => rowNumber().over({ order: [doc.at('size').asc({ nulls: 'last' })] }), [2, 1, 3]],
  ]);

  test('JSON values of different kinds sort alike, and pages follow that order', async () => {
    const sorted = [jsonNull, 'a', 'b', -10, -9.5, 0, 9, 10, false, true];
    // MySQL refuses to sort these.
    if (target.kind !== 'mysql') sorted.push([1], { a: 1 });
    const db = await filled(target, items, sorted.map((doc, id) => ({ id, doc })).reverse());
    const ordered = db.from(items).order('doc');
    const first = await ordered.page({ size: 7 });
    const { rows } = await ordered.page({ size: 7, after: first.next });
    expect([...first.rows, ...rows].map((row) => row.id)).toEqual([...sorted.keys()]);
  });

  gives('row values', [
    [() => row(id, name).eq(row(1, 'Ann')), [true, false, false]],
    [() => row(at, id).gt([NOON, 1]), [false, true, null]],
    [
      () =>
        row(id, n).in([
          [1, 7],
          [3, 0],
        ]),
      [true, false, null],
    ],
    [
      () =>
        row(id, n).notIn([
          [2, -3],
          [3, null],
        ]),
      [true, false, false],
    ],
  ]);

  gives('functions and templates', [
    [() => fn('substr', name, 2, 1), ['n', 'o', null]],
    [() => fn('upper', "it's"), Array(3).fill("IT'S")],
    [() => fn('abs', n).plus(1), [8, 4, null]],
    [() => sql`${n} + ${1}`.times(2), [16, -4, null]],
    [() => sql`${n.plus(1)} * 2 -- twice`, [16, -4, null]],
    [() => sql`${sql.id('items', 'unit_price')}`.typed(t.decimal({ scale: 3 })), ['0.100', '7.000', null]],
    [() => sql`${id} in (${sql.join([1, 3])})`.typed(t.boolean()), [true, false, true]],
    [() => sql`concat('?', ${value('$1', t.text())}, ${sql.raw("'$2'")})`, Array(3).fill('?$1$2')],
    [() => sql`(select max(id) from ${items})`, [3, 3, 3]],
    [() => col('items', 'unitPrice'), ['0.10', '7.00', null]],
  ]);

  gives('windows', [
    [() => rowNumber().over({ order: [id.desc()] }), [3, 2, 1]],
    [() => rank().over({ order: [id.gt(2)] }), [1, 1, 3]],
    [() => denseRank().over({ order: [id.gt(2)] }), [1, 1, 2]],
    [() => lag(at).over({ order: ['id'] }), [null, NOON, new Date(NOON.getTime() + 1)]],
    [() => lead(id, 2).over({ order: ['id'] }), [3, null, null]],
    [() => count().over({ partition: [n.is(null)] }), [2, 2, 1]],
    [() => sum(id).over({ order: ['id'], rows: [-1, 0] }), [1, 3, 5]],
    [() => sum(id).over({ order: ['id'], range: [1, 'unbounded'] }), [5, 3, null]],
    [
      () =>
        sum(id)
          .filter(id.ne(2))
          .over({ order: ['id'] }),
      [1, 1, 4],
    ],
  ]);

  gives('a window frame of groups', [
    [
      () =>
        sum(id)
          .filter(id.ne(2))
          .over({ order: ['id'], groups: ['unbounded', 0] }),
      [1, 1, 4],
    ],
  ]);

  test('aggregates have the type of their column', async () => {
    const { db } = await withItems(target);
    const [actual, expected] = await outcomes(
      [
        [() => count(), 3],
        [() => count('n'), 2],
        [() => count(id.mod(2)).distinct(), 2],
        [
          () =>
            count()
              .filter({ n: [7, null] })
              .filter(id.gt(1)),
          1,
        ],
        [() => sum(big), BIG + 2n],
        [() => sum(unitPrice), '7.10'],
        [() => sum(n).filter(false), null],
        [() => avg(id), 2],
        [() => avg(unitPrice).cast(t.decimal({ scale: 2 })), '3.55'],
        [() => min(at), NOON],
        [() => min(done), false],
        [() => max(done), true],
        [() => fn('string_agg', name, '+').order(id.desc()), 'bob+Ann'],
      ],
      async (v) => (await db.from(items).select({ v }).all())[0].v,
    );
    expect(actual).toStrictEqual(expected);
  });

  test('subqueries may refer to the outer row', async () => {
    const { db, ids, values } = await withItems(target);
    const other = alias(items, 'other');
    const later = db.from(other).where(other.id.gt(id));
    expect(await ids(exists(later))).toEqual([1, 2]);
    expect(await values(scalar(later.select({ at: min(other.big) })))).toEqual([2n, null, null]);
    expect(await ids(id.in(db.from(other).select({ next: other.id.plus(1) })))).toEqual([2, 3]);
    expect(await ids(row(id, n).in(db.from(other).select('id', 'n')))).toEqual([1, 2]);
    expect(await ids(value('b').in(tags))).toEqual([1]);
  });

  test('an alias names a result, and an order places NULLs', async () => {
    const { db, all } = await withItems(target);
    expect(await all.select(n.plus(1).as('next'), unitPrice).first()).toEqual({ next: 8, unitPrice: '0.10' });
    const order = (term) => db.from(items).order(term).pluck('id');
    expect(await order(n.asc({ nulls: 'first' }))).toEqual([3, 2, 1]);
    expect(await order(n.asc({ nulls: 'last' }))).toEqual([2, 1, 3]);
    expect(await order(n.desc({ nulls: 'first' }))).toEqual([3, 1, 2]);
    expect(await order(n.desc({ nulls: 'last' }))).toEqual([1, 2, 3]);
    expect(await order(doc.at('size').desc({ nulls: 'last' }))).toEqual([1, 2, 3]);
    expect(
      await order(
        name
          .collate({ postgres: 'C', sqlite: 'binary', mysql: 'utf8mb4_bin' }[target.kind])
          .desc({ nulls: 'last' }),
      ),
    ).toEqual([2, 1, 3]);
  });
});
