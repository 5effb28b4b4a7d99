import { runInNewContext } from 'node:vm';
import { arrayAgg, col, count, fn, jsonNull, sql, stringAgg, sum, t, table, value } from '@relset/sql-ast';
import { eachDatabase, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';
import { BIG, filled, items, NOON, outcomes, withItems } from './items.js';

const { id, n, big, ratio, unitPrice, name, done, at, doc, bytes } = items;

eachDatabase('operands', (target) => {
  test('numbers have 64 bits, and a parameter keeps its type', async () => {
    const [actual, expected] = await outcomes(
      [
        [() => n.times(2147483647), [15032385529, -6442450941, null]],
        [() => n.shiftLeft(40), [7 * 2 ** 40, -3 * 2 ** 40, null]],
        [() => n.div(value(2, t.real())), [3.5, -1.5, null]],
        [() => n.times(0.1), [0.7, -0.3, null]],
        [() => ratio.cast(t.integer()), [3, 4, null]],
        [() => fn('substr', 'abcdef', id.plus(1)), ['bcdef', 'cdef', 'def']],
        [() => sql`substr('abcdef', ${id.times(2)})`, ['bcdef', 'def', 'f']],
        [() => doc.at('size').plus(1), [11, 10, null]],
        [() => doc.at('list').at(0).concat('!'), ['x!', null, null]],
        [() => n.like('-%'), [false, true, null]],
      ],
      (await withItems(target)).values,
    );
    expect(actual).toStrictEqual(expected);
  });

  test('what the signatures do not list is refused', async () => {
    const { all, values } = await withItems(target);
    await expect(values(name.plus(1))).rejects.toThrow('plus() does not take text and integer ("name").');
    await expect(values(ratio.bitAnd(1))).rejects.toThrow('bitAnd() does not take real and integer');
    await expect(values(n.shiftLeft(64))).rejects.toThrow('0 to 63 bits');
    await expect(values(at.eq(n))).rejects.toThrow('Cannot compare timestamp ("at") with integer.');
    await expect(all.sum('name')).rejects.toThrow('sum() does not take text');
    await expect(all.avg('done')).rejects.toThrow('avg() does not take boolean');
    await expect(all.where(big.times(big).gt(0)).count()).rejects.toThrow(/64 bits|out of range/);
  });

  test('stringAgg and arrayAgg take order, filter and distinct', async () => {
    const { db } = await withItems(target);
    const [actual, expected] = await outcomes(
      [
        [() => stringAgg(name, ' | ').order(id.desc()), 'bob | Ann'],
        [() => stringAgg('name').filter(done), 'Ann'],
        [() => stringAgg(id.mod(2).times(9).plus(1), '; ').distinct(), '1; 10'],
        [() => stringAgg(unitPrice).distinct().order(unitPrice.desc()), '7.00,0.10'],
        [() => stringAgg(name).filter({ id: 3 }), null],
        [() => arrayAgg(big).order(id), [BIG, 2n, null]],
        [() => arrayAgg(at).filter({ id: 1 }), [NOON]],
        [() => arrayAgg(bytes).filter({ id: 2 }), [Buffer.from([0, 255])]],
        [() => arrayAgg(id.gt(1)).distinct(), [false, true]],
        [() => arrayAgg(id).filter(false), null],
        [() => sum(doc.at('size')), 19],
      ],
      (aggregate) => db.from(items).get(aggregate),
    );
    expect(actual).toStrictEqual(expected);
    expect(await db.from('items').get(arrayAgg('n').order('id'))).toEqual([7, -3, null]);
    expect(
      await db
        .from(items)
        .order('id')
        .pluck(arrayAgg(id).over({ order: [id] })),
    ).toEqual([[1], [1, 2], [1, 2, 3]]);
    await expect(db.from(items).get(stringAgg(name).distinct().order(id))).rejects.toThrow(
      /only by the value/,
    );
  });

  test('a JSON member is assigned without quotes, and its null is NULL', async () => {
    const { all } = await withItems(target);
    await all.where({ id: 3 }).update({ doc: { list: [null] } });
    await all.everyRow().update({ name: doc.at('list').at(0), n: doc.at('size') });
    expect(await all.pluck('name', 'n')).toEqual([
      ['x', 10],
      [null, 9],
      [null, null],
    ]);
  });

  test('text and NULLs in values() take the type that they meet', async () => {
    const KEY = 'abcdef00-0000-4000-8000-000000000001';
    const tasks = table('tasks', {
      id: t.uuid(),
      rank: t.integer().nullable(),
      due: t.date().nullable(),
      fee: t.decimal({ scale: 2 }).nullable(),
    });
    const db = await filled(target, tasks, [{ id: KEY, rank: 1 }]);
    const given = db
      .values([{ id: KEY.toUpperCase(), rank: null, due: '2031-03-09', fee: '1.005' }])
      .as('given');
    await db
      .from(tasks)
      .join(given, { id: tasks.id })
      .everyRow()
      .update({ rank: given.rank.plus(1), due: given.due, fee: given.fee });
    await db.from(tasks).insertFrom(db.from(given));
    const row = { id: KEY, rank: null, due: '2031-03-09', fee: '1.01' };
    expect(await db.from(tasks).all()).toEqual([row, row]);
    expect(
      await db
        .from(tasks)
        .where({ id: db.from(given).select('id') })
        .count(),
    ).toBe(2);
    expect(
      await db
        .from(tasks)
        .union(db.from(given).select('id', 'rank', 'due', { fee: value('1.01') }))
        .all(),
    ).toHaveLength(1);
  });

  test('an array is one value of a custom type that holds arrays, and otherwise a list', async () => {
    const codec = (encode, decode) => t.custom('text', { encode, decode });
    const places = table('places', {
      id: t.integer(),
      point: codec(
        ([x, y]) => `${x} ${y}`,
        (text) => text.split(' ').map(Number),
      ),
      any: codec(
        (any) => JSON.stringify(any),
        (text) => JSON.parse(text),
      ),
    });
    const rows = [
      { id: 1, point: [1, 2], any: [1, 2] },
      { id: 2, point: [3, 4], any: { a: 1 } },
    ];
    const db = target.connect();
    await db.run(portableSql(target, 'create table places (id integer, point text, "any" text)'));
    await db.from(places).insertMany(rows);
    const ids = (filter) => db.from(places).where(filter).order('id').pluck('id');
    expect(await ids({ point: [1, 2] })).toEqual([1]);
    expect(
      await ids({
        point: [
          [1, 2],
          [3, 4],
        ],
      }),
    ).toEqual([1, 2]);
    expect(await ids({ any: [1, 2] })).toEqual([1]);
    expect(await ids({ any: [{ a: 1 }, { a: 2 }] })).toEqual([2]);
  });

  test('a Date and bytes from another realm are a Date and bytes', async () => {
    const { all } = await withItems(target);
    const foreign = runInNewContext('({ at: new Date(5000), bytes: new Uint8Array([7]) })');
    await all.unordered().insertMany(Array.from({ length: 10 }, () => ({ id: 4, ...foreign })));
    expect(await all.where({ ...foreign }).pluck('at', 'bytes')).toEqual(
      Array(10).fill([new Date(5000), Buffer.from([7])]),
    );
  });

  test("null in a NOT NULL JSON column is JSON's own, and finds its row", async () => {
    const forms = table('forms', { id: t.integer(), answer: t.json() });
    const rows = (
      await filled(target, forms, [
        { id: 1, answer: jsonNull },
        { id: 2, answer: 0 },
      ])
    ).from(forms);
    expect(await rows.where({ answer: await rows.order('id').get('answer') }).pluck('id')).toEqual([1]);
    expect(await rows.exclude({ answer: null }).pluck('id')).toEqual([2]);
  });

  test('false matches no text in a table without a definition', async () => {
    const { db } = await withItems(target);
    const found = await db
      .from('items')
      .where({ name: false })
      .get(count())
      .catch((error) => error.name);
    expect(found).toBe(target.kind === 'postgres' ? 'DatabaseError' : 0);
    expect(await db.from('items').where(col('done').is(false)).pluck('id')).toEqual([2]);
  });
});
