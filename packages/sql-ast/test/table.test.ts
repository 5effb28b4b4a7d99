import {
  alias,
  check,
  col,
  fn,
  foreignKey,
  index,
  primaryKey,
  sql,
  t,
  table,
  unique,
  UsageError,
} from '@relset/sql-ast';
import { columnName, definitionOf, nodeOf, referenceTarget } from '@relset/sql-ast/plugin';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { filled } from './items.js';

const orders = table('orders', { id: t.id(), parentId: t.integer().references(() => orders.id) });
const keyOf = (source) => definitionOf(source).constraints.find(({ type }) => type === 'foreignKey');

test('a definition gathers the keys of its columns and of its options', () => {
  const lines = table(
    'lines',
    {
      orderId: t.integer().references(() => orders.id, { onDelete: 'cascade' }),
      n: t.integer(),
      code: t.text().unique(),
    },
    { constraints: (c) => [primaryKey([c.orderId, 'n']), check(c.n.gt(0)), index([c.code.desc()])] },
  );
  const { primaryKey: key, constraints } = definitionOf(lines);
  expect(key).toEqual(['orderId', 'n']);
  expect(constraints.map(({ type }) => type)).toEqual([
    'foreignKey',
    'unique',
    'primaryKey',
    'check',
    'index',
  ]);
  expect(referenceTarget(keyOf(lines))).toMatchObject({
    table: { name: 'orders' },
    columns: [{ name: 'id' }],
  });
  expect(referenceTarget(keyOf(orders)).table).toBe(definitionOf(orders));
});

test.each([
  ['artistId', 'snake_case', 'artist_id'],
  ['parseHTMLText', 'snake_case', 'parse_html_text'],
  ['line2Total', 'snake_case', 'line2_total'],
  ['größeÄnderung', 'snake_case', 'größe_änderung'],
  ['artistId', 'PascalCase', 'ArtistId'],
  ['artistId', undefined, 'artistId'],
])('%s under the naming %s is %s', (property, naming, name) => {
  expect(columnName(property, naming)).toBe(name);
});

test('tables, types and expressions never change, and none is thenable', () => {
  const text = t.text();
  text.nullable();
  expect(definitionOf(table('a', { text })).columns.get('text').nullable).toBe(false);
  const sum = orders.id.plus(1);
  for (const part of [orders, text, sum, nodeOf(sum), definitionOf(orders), alias(orders, 'o')]) {
    expect([Object.isFrozen(part), part.then]).toEqual([true, undefined]);
  }
});

test.each([
  [() => table('', {}), 'needs a name'],
  [() => table('a', { n: 'integer' }), 'The column "n" of "a" must be made with t'],
  [() => table('a', { n: t.integer }), 'but got a function'],
  [() => table('a', { aB: t.text(), a_b: t.text() }, { naming: 'snake_case' }), 'are both the column "a_b"'],
  [() => table('a', {}, { naming: 'kebab' }), "'snake_case', 'PascalCase'"],
  [() => table('a', {}, { constraint: () => [] }), 'Did you mean "constraints"?'],
  [() => table('a', { a: t.id(), b: t.id() }), 'two primary keys'],
  [
    () => table('a', { title: t.text() }, { constraints: () => [unique(['titel'])] }),
    'Did you mean "title"?',
  ],
  [() => table('a', { n: t.integer() }, { constraints: (c) => [c.n.gt(0)] }), 'Expected a constraint'],
  [() => primaryKey([]), 'at least one column'],
  [() => unique([fn('lower', col('a'))]), 'Use index()'],
  [() => foreignKey(['a'], orders.id), 'takes a function'],
  [() => referenceTarget(keyOf(table('a', { n: t.integer().references(() => 7) }))), 'must refer to columns'],
  [() => t.integer().references(() => orders.id, { onDelete: 'drop' }), 'onDelete must be one of'],
  [() => t.timestamp().default(() => new Date()), 'such as now()'],
  [() => t.decimal({ precision: 2, scale: 3 }), 'precision'],
  [() => t.text({ length: 3 }), 'no option "length"'],
  [() => t.enum([]), 'a list of its values'],
  [() => t.array('text'), 'The element of t.array()'],
  [() => t.custom('text); drop table a; --'), 'not the name of a database type'],
  [() => t.custom('text', { encode: String }), 'encode and decode'],
  [() => fn('now(); --'), "A function's name"],
  [() => sql('select 1'), 'template tag'],
  [() => sql`${1} ${undefined}`, 'Value 2'],
])('a bad definition says what is wrong (%#: %s)', (define, message) => {
  expect(define).toThrow(UsageError);
  expect(define).toThrow(message);
});

eachDatabase('column names', (target) => {
  test('properties are used in code and names in the database, and keys inside JSON stay', async () => {
    const notes = table(
      'notes',
      { authorId: t.integer(), body: t.json().named('Content') },
      { naming: 'snake_case' },
    );
    const body = { innerKey: { other_key: 1 } };
    const db = await filled(target, notes, [{ authorId: 1, body }]);
    expect(await db.from(notes).where(col('authorId').eq(1)).all()).toEqual([{ authorId: 1, body }]);
    expect(await db.from('notes').all()).toEqual([{ author_id: 1, Content: body }]);
    await expect(async () => db.from(notes).where({ author_id: 1 }).all()).rejects.toThrow(
      'Did you mean "authorId"?',
    );
    await expect(async () => db.from(notes).where(orders.id.eq(1)).all()).rejects.toThrow('Join it first');
  });
});
