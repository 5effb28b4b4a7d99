import { ValueError } from '@relset/dataset';
import { combine, many, one } from '@relset/plugin-combine';
import { sql, t, table, value } from '@relset/sql-ast';
import { eachDatabase, inOneGo, postgresTarget, sqliteTarget, takesName } from '@relset/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fill } from './music.js';

const BIG = 2n ** 53n + 1n;
const TRICKY = ['', ' ', 'NULL', '007', '[1]', '(a,"b")[', '\\"\\\\""', `,${BIG},`, '日本 😀\n'];
const point = t.custom<number[]>('text', {
  encode: (xy) => xy.join(),
  decode: (s) => `${s}`.split(',').map(Number),
});

const SAMPLES: [any, unknown[]][] = [
  [t.bigint(), [BIG, 7n, -(2n ** 63n), 2n ** 53n - 1n]],
  [t.integer(), [0, -1]],
  [t.decimal({ precision: 15, scale: 2 }), ['7.50', '9999999999999.99']],
  [t.decimal(), ['0.0000001', '9007199254740993']],
  [t.real(), [0.1 + 0.2, 5e-324, 2 ** 60, 1e15, -Infinity]],
  [t.text(), TRICKY],
  [t.uuid(), ['0198c1a2-7b3e-7c11-8d4f-5a6b7c8d9e0f']],
  [t.enum(['1', 'live']), ['1']],
  [t.boolean(), [true, false]],
  [t.date(), ['2031-03-09']],
  [t.time(), ['14:30:05.25']],
  [t.timestamp(), [new Date('2031-03-09T02:30:00.120Z')]],
  [t.timestamp({ zone: false }), [new Date('0044-03-15T12:00:00Z')]],
  [t.timestamp({ as: 'string' }), ['2031-03-09T02:30:00.123456Z']],
  [t.json(), [[], '42', 42, false, { hex: '00', snake_key: [null, '"'] }]],
  [t.bytes(), [Buffer.from([0, 255]), Buffer.alloc(0), Buffer.from([0])]],
  [t.array(t.text().nullable()), [TRICKY, [null], []]],
  [t.array(t.bigint()), [[BIG]]],
  [t.array(t.bytes()), [[Buffer.from([92])]]],
  [point, [[1, -2.5]]],
];

/** The rows of a dataset, read two levels deep. */
async function nested(db: any, dataset: any, key = 'k') {
  const level = () => db.select({ k: value(1) });
  const middle = level().combine({ rows: many(dataset, { k: key }) });
  return (
    await level()
      .combine({ middle: one(middle, { k: 'k' }) })
      .first()
  ).middle.rows;
}

async function expectSame(db: any, dataset: any) {
  const direct = await dataset.all();
  expect(direct).not.toHaveLength(0);
  expect(await nested(db, dataset)).toStrictEqual(direct);
}

eachDatabase('nested values', (target) => {
  // MySQL holds no infinity, and at most 1,017 columns.
  const finite = target.kind === 'mysql';
  const held = (value: unknown) => (finite && value === -Infinity ? -Number.MAX_VALUE : value);

  test.each([20, 120, finite ? 600 : 1100])(
    '%i columns of every type equal a direct read, with and without a definition',
    async (width) => {
      const db = target.connect().use(combine());
      // PostgreSQL cannot store a thousand values of every type in one row.
      const samples = Array.from({ length: width }, (_, i) => SAMPLES[i < 120 ? i % SAMPLES.length : 1]!);
      const columns = Object.fromEntries(samples.map(([type], i) => [`c${i}`, type.nullable()]));
      const wide = table('wide', { ...columns, n: t.integer(), k: t.integer() });
      const rows = Array.from({ length: 10 }, (_, n) => ({
        ...Object.fromEntries(samples.map(([, values], i) => [`c${i}`, held(values[n] ?? null)])),
        n,
        k: 1,
      }));
      await fill(db, wide, rows);
      expect(await nested(db, db.from(wide).order('n'))).toStrictEqual(rows);
      await expectSame(db, db.from('wide').order('n'));
    },
  );

  test('expressions without a declared type equal a direct read', async () => {
    const db = target.connect().use(combine());
    const items = {
      k: value(1),
      a: sql`9007199254740993`,
      b: sql`1.0 / 3`,
      c: sql`null`,
      d: sql`1 < 2`,
      e: sql`'x'`,
    };
    await expectSame(db, db.select(items).fromSelf());
  });

  test('an integer past 2^53 is an error, never rounded', async () => {
    const db = target.connect().use(combine());
    await db.run(`create table n (k integer, v bigint); insert into n values (1, ${BIG})`);
    await expect(nested(db, db.from(table('n', { k: t.integer(), v: t.integer() })))).rejects.toThrow(
      ValueError,
    );
  });

  test('any text, bytes, real and 64-bit integer stays as it is', async () => {
    const db = target.connect().use(combine());
    const things = table('things', {
      n: t.integer(),
      k: t.integer(),
      s: t.text(),
      b: t.bytes(),
      r: t.real(),
      i: t.bigint(),
    });
    const unit = fc.oneof(
      fc.constantFrom(...'"\\(),[]{} ', `${BIG}`),
      fc.string({ unit: 'grapheme', maxLength: 1 }),
    );
    const row = fc.record({
      s: fc.string({ unit }),
      b: fc.uint8Array().map((bytes) => Buffer.from(bytes)),
      r: fc.double({ noNaN: true, noDefaultInfinity: finite }),
      i: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    });
    const rows = fc.sample(row, { seed: 7, numRuns: 2000 }).map((values, n) => ({ ...values, n, k: 1 }));
    await fill(db, things, rows);
    await expectSame(db, db.from(things).order(things.n.desc()));
  });

  test('any name of a table, a column, a property or a combination stays data', async () => {
    const db = target.connect().use(combine());
    const known = fc.constantFrom(
      '__proto__',
      'constructor',
      '$1',
      '?',
      'a.b',
      '"',
      "'",
      'true',
      'key0',
      'rows',
    );
    const name = fc.oneof(known, fc.string({ unit: 'grapheme', minLength: 1, maxLength: 3 }));
    const property = fc.oneof(name, fc.constantFrom('é'.repeat(40), 'V', 'relset_column0'));
    let made = 0;
    const check = fc.asyncProperty(
      name,
      name,
      property,
      fc.boolean(),
      async (tableName, column, key, distinct) => {
        fc.pre(key !== 'v' && Buffer.byteLength(tableName + column) < 50);
        fc.pre(takesName(target, tableName) && takesName(target, column));
        const source = table(`${tableName}${made++}`, {
          v: t.integer().named('v v'),
          [key]: t.text().named(column),
        });
        await fill(db, source, [{ v: 1, [key]: 'x' }]);
        const plain: any = db.from(source);
        const outer = distinct ? plain.distinct() : plain;
        const inner = outer.combine({ [`${key}!`]: one(plain, { [key]: key }) });
        const [row] = await outer
          .select('v')
          .combine({ [key]: many(inner, { v: 'v' }) })
          .all();
        const entries = Object.entries({ v: 1, [key]: 'x' });
        const [child] = Object.getOwnPropertyDescriptor(row, key)!.value;
        expect(Object.entries(child).slice(0, 2)).toEqual(entries);
        expect(Object.entries(child[`${key}!`])).toEqual(entries);
      },
    );
    await inOneGo(db, () => fc.assert(check, { seed: 11, numRuns: 60 }));
  });
});

describe('nested values of PostgreSQL', () => {
  const target = postgresTarget();

  test('types whose cast to text differs from their output equal a direct read', async () => {
    const db = target.connect().use(combine());
    await db.run(`create type pair as (a text, b int); create table odd (k int, c char(5), i inet, p pair, r int4range,
      f real, n numeric, j json, d interval, t timestamptz, b bool);
      insert into odd values (1, 'ab', '10.0.0.1', (null, null), '[1,5)', 'NaN', 'NaN', '{"a":  1}', '1 day', 'infinity', true)`);
    await expectSame(db, db.from('odd'));
    const declared = table('odd', { k: t.integer(), c: t.text(), i: t.text(), b: t.custom('bool') });
    expect(await nested(db, db.from(declared))).toEqual([{ k: 1, c: 'ab   ', i: '10.0.0.1', b: 't' }]);
  });
});

describe('nested values of SQLite', () => {
  const target = sqliteTarget();

  test('values of another kind than their column, and results of JSON functions, equal a direct read', async () => {
    const db = target.connect().use(combine());
    await db.run(`create table odd (k integer, i integer, s text, x, g text as (json_array(k)));
      insert into odd values (1, 'one', x'00', -0.0), (1, 0.1 + 0.2, 'a' || char(0) || 'b', x'1331'), (1, x'', 5, ${BIG})`);
    await expectSame(db, db.from('odd').selectAppend({ j: sql`json('[1]')` }));
    await expectSame(db, db.from(table('odd', { k: t.integer(), g: t.text() })));
    await expect(nested(db, db.from(table('odd', { k: t.integer(), s: t.text() })))).rejects.toThrow(
      ValueError,
    );
  });
});
