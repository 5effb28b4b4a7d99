import { t, UsageError } from '@relset/sql-ast';
import { encode, type RowShape, specOf, valueTypes } from '@relset/sql-ast/plugin';
import { expect } from 'vitest';
import { type Declare, OPEN } from './harness.js';
import { ITEMS } from './tables.js';

export function shapeTests(test: Declare): void {
  test('a closed shape names and decodes columns by position', async (h) => {
    const adapter = await h.adapter(ITEMS);
    const shape: RowShape = {
      open: false,
      columns: [
        { name: '__proto__', type: valueTypes.bigint },
        { name: '"\'`${x}\n\\', type: undefined },
      ],
    };
    const { rows } = await adapter.query(h.query('select id, name from items where id = 1', [], { shape }));
    expect(Object.entries(rows[0]!)).toEqual([
      ['__proto__', 1n],
      ['"\'`${x}\n\\', 'a'],
    ]);
    expect(Object.getPrototypeOf(rows[0])).toBe(Object.prototype);
  });

  test('an open shape gives plain objects, whatever the names of the columns', async (h) => {
    const names = ['__proto__', 'constructor', 'Two Words'];
    const list = names.map((name, n) => `${n} as ${h.quote(name)}`);
    const [row] = await h.rows(await h.adapter(), `select ${list.join(', ')}`);
    expect(Object.entries(row!)).toEqual(names.map((name, n) => [name, n]));
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
  });

  test('one text is decoded by the shape of each call', async (h) => {
    const adapter = await h.adapter(ITEMS);
    for (const [type, id] of [
      [valueTypes.bigint, 1n],
      [valueTypes.decimal, '1'],
      [undefined, 1],
    ] as const) {
      const shape = { open: false, columns: [{ name: 'id', type }] };
      const { rows } = await adapter.query(h.query('select id from items where id = 1', [], { shape }));
      expect(rows).toEqual([{ id }]);
    }
  });

  test('two columns of one name are refused, unless the shape names them', async (h) => {
    const adapter = await h.adapter();
    await expect(h.rows(adapter, 'select 1 as a, 2 as a')).rejects.toThrow(UsageError);
    const shape = { open: false, columns: ['x', 'y'].map((name) => ({ name, type: undefined })) };
    const { rows } = await adapter.query(h.query('select 1 as a, 2 as a', [], { shape }));
    expect(rows).toEqual([{ x: 1, y: 2 }]);
  });

  test('a repeated query sees a schema that another connection has changed', async (h) => {
    const [adapter, other] = [await h.adapter(ITEMS), await h.adapter()];
    const read = (): Promise<unknown> => h.rows(adapter, 'select * from items where id = 1');
    expect(await read()).toEqual([{ id: 1, name: 'a' }]);
    await h.script(other, 'alter table items add column done boolean default true');
    expect(await read()).toEqual([{ id: 1, name: 'a', done: true }]);
    await h.script(other, 'alter table items rename column name to title');
    expect(await read()).toEqual([{ id: 1, title: 'a', done: true }]);
    await h.script(
      other,
      'alter table items drop column done; alter table items add column done integer default 1',
    );
    expect(await read()).toEqual([{ id: 1, title: 'a', done: 1 }]);
  });

  test('stored rows decode again and again, to results that share nothing', async (h) => {
    const columns = [
      ['bytes', t.bytes(), Buffer.from([0, 255])],
      ['doc', t.json(), { a: [1] }],
      ['big', t.bigint(), 2n ** 53n + 1n],
      ['at', t.timestamp(), new Date('2031-03-09T10:00:00Z')],
    ] as const;
    const list = columns.map(([name, type]) => `${name} ${h.typeName(type)}`);
    const adapter = await h.adapter(`create table kept (${list.join(', ')})`);
    const values = columns.map(([, type, value]) => encode(h.dialect, value, specOf(type), 'store'));
    await h.rows(adapter, 'insert into kept values (?, ?, ?, ?)', values);
    const direct = await h.rows(adapter, 'select * from kept');
    expect(direct).toStrictEqual([Object.fromEntries(columns.map(([name, , value]) => [name, value]))]);
    const result = await adapter.query(h.query('select * from kept', [], { stored: true }));
    const stored = structuredClone(result.stored!);

    const [first] = adapter.decode(stored, OPEN);
    expect([first]).toStrictEqual(direct);
    (first!.bytes as Buffer).fill(7);
    (first!.doc as { a: number[] }).a.push(2);
    expect(adapter.decode(stored, OPEN)).toStrictEqual(direct);
    expect(stored.fields.map((field) => adapter.typeOf(field)?.family).slice(1, 2)).toEqual(['json']);
    const decodeDoc = adapter.decoder(valueTypes.json, 'doc') ?? ((value) => value);
    expect(decodeDoc(stored.rows[0]![1] as never)).toEqual({ a: [1] });
  });

  test('the catalogue gives the types of columns, and none for a missing table', async (h) => {
    const adapter = await h.adapter(
      `create table ${h.quote('Odd "one')} (a boolean, ${h.quote('B b')} numeric(6,2), c timestamp, d date)`,
    );
    const typesOf = async (name: string): Promise<unknown> =>
      Object.fromEntries(
        await adapter.columnTypes({ name }, (text, values = []) =>
          adapter.query({ text, values, shape: OPEN }).then(({ rows }) => rows),
        ),
      );
    expect(await typesOf('Odd "one')).toMatchObject({
      a: { family: 'boolean' },
      'B b': { family: 'decimal' },
      c: { family: 'timestamp' },
      d: { family: 'date' },
    });
    expect(await typesOf('missing')).toEqual({});
  });
}
