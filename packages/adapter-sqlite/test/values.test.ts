import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import { t, table, ValueError } from '@relset/sql-ast';
import { expect, onTestFinished, test } from 'vitest';

/** A table of one value, written as another program would. */
async function holding(declared, literal) {
  const db = connect(sqlite());
  onTestFinished(() => db.close());
  await db.run(`create table things (v ${declared}); insert into things values (${literal})`);
  return db;
}

const at = (text) => new Date(text);

test.each([
  ['DATETIME', "'2009-01-01 00:00:00'", at('2009-01-01T00:00:00Z')],
  ['datetime(6)', "'2031-03-09T14:30:00.123456Z'", at('2031-03-09T14:30:00.123Z')],
  ['timestamp', "'2031-03-09 14:30+05:30'", at('2031-03-09T09:00:00Z')],
  ['timestamp with time zone', "'2031-03-09 14:30:00.5 -0700'", at('2031-03-09T21:30:00.500Z')],
  ['timestamp', "'2031-03-09'", at('2031-03-09T00:00:00Z')],
  ['DATE', "'2031-03-09 00:00:00'", '2031-03-09'],
  ['time', "'14:30'", '14:30:00'],
  ['time', "'14:30:00.500'", '14:30:00.5'],
  ['NUMERIC(10,2)', '7.5', '7.50'],
  ['DECIMAL( 10, 2 )', '100.1 - 100', '0.10'],
  ['numeric(10,2)', '-0.001', '0.00'],
  ['numeric', '0.1 + 0.2', '0.3'],
  ['numeric', '1e21', '1000000000000000000000'],
  ['BOOL', '1', true],
  ['NVARCHAR(40)', '58', '58'],
  ['UNSIGNED BIG INT', '9007199254740993', 9007199254740993n],
  ['json', "'42'", 42],
  ['integer[]', "'[1,2]'", [1, 2]],
  ['', '1.5', 1.5],
])('without a definition, %s holding %s is read by its declared type', async (declared, literal, v) => {
  expect(await (await holding(declared, literal)).from('things').all()).toStrictEqual([{ v }]);
});

test.each([
  ['integer', t.integer(), "'many'", 'many'],
  ['integer', t.integer(), '1.5', 1.5],
  ['bigint', t.bigint(), '1e30', 1e30],
  ['real', t.real(), "'many'", 'many'],
  ['numeric(10,2)', t.decimal({ scale: 2 }), "'n/a'", 'n/a'],
  ['text', t.text(), "x'00'", Buffer.from([0])],
  ['boolean', t.boolean(), '2', 2],
  ['date', t.date(), "'2031-03-09 14:30:00'", '2031-03-09 14:30:00'],
  ['date', t.date(), "'2031-02-30'", '2031-02-30'],
  ['time', t.time(), "'noon'", 'noon'],
  ['datetime', t.timestamp(), '1930000000', 1930000000],
  ['datetime', t.timestamp(), "'0000-00-00 00:00:00'", '0000-00-00 00:00:00'],
  ['json_text', t.json(), "'{oops'", '{oops'],
  ['blob', t.bytes(), "'text'", 'text'],
  ['integer_array', t.array(t.integer()), "'[9007199254740993]'", '[9007199254740993]'],
  ['blob_array', t.array(t.bytes()), `'["0g"]'`, '["0g"]'],
])(
  'a misfit in %s is an error with a definition, and comes as stored without (%#)',
  async (declared, type, literal, v) => {
    const db = await holding(declared, literal);
    const error = await db
      .from(table('things', { v: type }))
      .all()
      .catch((error) => error);
    expect(error).toBeInstanceOf(ValueError);
    expect(error.message).toMatch(/^"v" holds/);
    expect(await db.from('things').all()).toStrictEqual([{ v }]);
  },
);

test('a custom type decodes the stored value, and is told the database', async () => {
  const db = await holding('', '1), (9007199254740993), (1.5');
  const v = t.custom('any', { encode: String, decode: (stored, database) => [stored, database] });
  expect(await db.from(table('things', { v })).pluck('v')).toEqual([
    [1, 'sqlite'],
    [9007199254740993n, 'sqlite'],
    [1.5, 'sqlite'],
  ]);
});

test.each([
  [t.real(), NaN, 'NaN'],
  [t.decimal(), '0.1234567890123456', '15 significant digits'],
  [t.decimal(), 'Infinity', 'finite'],
  [t.timestamp(), new Date('+010000-01-01'), '0000 to 9999'],
])('what SQLite cannot keep is refused (%#)', async (v, value, message) => {
  const things = (await holding('', 'null')).from(table('things', { v }));
  await expect(things.insert({ v: value })).rejects.toThrow(message);
  expect(await things.count()).toBe(1);
});
