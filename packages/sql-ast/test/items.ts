import { dialectOf } from '@relset/dataset/plugin';
import { t, table } from '@relset/sql-ast';
import { definitionOf, quoteName } from '@relset/sql-ast/plugin';

export const items = table(
  'items',
  {
    id: t.integer(),
    n: t.integer().nullable(),
    big: t.bigint().nullable(),
    ratio: t.real().nullable(),
    unitPrice: t.decimal({ precision: 8, scale: 2 }).nullable(),
    name: t.text().nullable(),
    done: t.boolean().nullable(),
    at: t.timestamp().nullable(),
    doc: t.json().nullable(),
    tags: t.array(t.text()).nullable(),
    bytes: t.bytes().nullable(),
  },
  { naming: 'snake_case' },
);

export const BIG = 2n ** 53n + 1n;
export const NOON = new Date('2031-03-09T12:00:00Z');

const ROWS = [
  {
    id: 1,
    n: 7,
    big: BIG,
    ratio: 2.5,
    unitPrice: '0.10',
    name: 'Ann',
    done: true,
    at: NOON,
    doc: { size: 10, list: ['x', { deep: true }], 'a."b\\\'': 1, 0: 'zero' },
    tags: ['a', 'b'],
    bytes: Buffer.from([1]),
  },
  {
    id: 2,
    n: -3,
    big: 2n,
    ratio: 4,
    unitPrice: '7.00',
    name: 'bob',
    done: false,
    at: new Date(NOON.getTime() + 1),
    doc: { size: 9 },
    tags: [],
    bytes: Buffer.from([0, 255]),
  },
  { id: 3 },
];

/** A database with the table of a definition, and these rows in it. */
export async function filled(target, source, rows, options) {
  const db = target.connect(options);
  const dialect = dialectOf(db);
  const { name, columns } = definitionOf(source);
  const list = [...columns.values()].map(
    (column) => `${quoteName(dialect, column.name)} ${dialect.typeName(column)}`,
  );
  await db.run(
    `create table ${quoteName(dialect, name)} (${list.join(', ')})${target.kind === 'mysql' ? ' collate utf8mb4_0900_bin' : ''}`,
  );
  await db.from(source).insertMany(rows);
  return db;
}

/** Two full rows and one of NULLs, with the two questions that most tests ask of them. */
export async function withItems(target, options) {
  const db = await filled(target, items, ROWS, options);
  const all = db.from(items).order('id');
  return {
    db,
    all,
    ids: (condition) => all.where(condition).pluck('id'),
    values: async (v) => (await all.select({ v }).all()).map((row) => row.v),
  };
}

/** Checks many `[input, expected]` cases in one database, and names each that fails by its source. */
export async function outcomes(cases, run) {
  const [actual, expected] = [{}, {}];
  for (const [make, result] of cases) {
    const name = String(make).replace(/\(0, ?__vi\w+\.(\w+)\)|__vi\w+\./g, '$1');
    actual[name] = await (async () => run(make()))().catch((error) => `${error.name}: ${error.message}`);
    expected[name] = result;
  }
  return [actual, expected];
}
