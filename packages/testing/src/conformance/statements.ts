import { ConnectionError, StatementTimeout } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { type RowShape, valueTypes } from '@relset/sql-ast/plugin';
import { expect, test } from 'vitest';
import type { Target } from '../targets/target.js';
import { Harness, OPEN, series } from './harness.js';

const ITEMS =
  "create table items (id integer primary key, name text); insert into items values (1, 'a'), (2, 'b')";

export function statementTests(target: Target): void {
  const h = new Harness(target);

  test('a result counts the rows that were read, or else those that were changed', async () => {
    const adapter = await h.adapter(ITEMS);
    expect(await adapter.query(h.query('select * from items where id > ? order by id', [0]))).toMatchObject({
      rows: [
        { id: 1, name: 'a' },
        { id: 2, name: 'b' },
      ],
      count: 2,
    });
    const write = (text: string): Promise<unknown> => adapter.query(h.query(text, [], { shape: null }));
    expect(await write("update items set name = 'c'")).toMatchObject({ rows: [], count: 2 });
    expect(await write('delete from items where id = 9')).toMatchObject({ rows: [], count: 0 });
    expect(await write('select * from items')).toMatchObject({ rows: [], count: 2 });
    expect(await adapter.query(h.query('delete from items where id = 1 returning name'))).toMatchObject({
      rows: [{ name: 'c' }],
      count: 1,
    });
  });

  test('a script runs every statement and counts the changed rows', async () => {
    const adapter = await h.adapter(ITEMS);
    const script =
      "insert into items values (3, ';'); -- it's; a comment\n/* ; */ update items set id = id + 10;";
    expect(await h.script(adapter, script)).toBe(4);
    expect(await h.column(adapter, 'select name from items order by id')).toEqual(['a', 'b', ';']);
  });

  test('a closed shape names and decodes columns by position', async () => {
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

  test('one text is decoded by the shape of each call', async () => {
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

  test('two columns of one name are refused', async () => {
    const adapter = await h.adapter();
    await expect(h.rows(adapter, 'select 1 as a, 2 as a')).rejects.toThrow(UsageError);
  });

  test('a repeated query sees a schema that another connection has changed', async () => {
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

  test('stored rows decode again and again, to results that share nothing', async () => {
    const adapter = await h.adapter(`create table kept (bytes bytea, doc jsonb, big bigint, at timestamp)`);
    const values = [Buffer.from([0, 255]), '{"a":[1]}', 2n ** 53n + 1n, '2031-03-09 10:00:00'];
    await h.rows(adapter, 'insert into kept values (?, ?, ?, ?)', values);
    const direct = await h.rows(adapter, 'select * from kept');
    const result = await adapter.query(h.query('select * from kept', [], { stored: true }));
    const stored = structuredClone(result.stored!);

    const [first] = adapter.decode(stored, OPEN);
    expect([first]).toStrictEqual(direct);
    (first!.bytes as Buffer).fill(7);
    (first!.doc as { a: number[] }).a.push(2);
    expect(adapter.decode(stored, OPEN)).toStrictEqual(direct);
    expect(stored.fields.map((field) => adapter.typeOf(field)?.family).slice(1, 2)).toEqual(['json']);
  });

  test('the catalogue gives the types of columns, and none for a missing table', async () => {
    const adapter = await h.adapter(
      'create table "Odd ""one" (a boolean, "B b" numeric(6,2), c timestamp, d date)',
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

  test('the identity is the same for one database and differs for another', async () => {
    const [one, same, other] = [await h.adapter(), await h.adapter(), (await target.another()).adapter()];
    expect(one.identity).toBe(same.identity);
    expect(one.identity).not.toBe(other.identity);
    await other.close();
  });

  test('an aborted signal stops a statement before it runs', async () => {
    const adapter = await h.adapter(ITEMS);
    const reason = new Error('no longer wanted');
    const query = h.query('delete from items', [], { signal: AbortSignal.abort(reason) });
    await expect(adapter.query(query)).rejects.toBe(reason);
    expect(await h.column(adapter, 'select count(*) from items')).toEqual([2]);
  });

  test('a read or a write that outlasts its timeout fails and changes nothing', async () => {
    const adapter = await h.adapter('create table many (n integer)');
    const read = h.query(series(2e9), [], { timeout: 20 });
    await expect(adapter.query(read)).rejects.toThrow(StatementTimeout);
    const write = h.query(`insert into many ${series(500_000)}`, [], { timeout: 5, shape: null });
    await expect(adapter.query(write)).rejects.toThrow(StatementTimeout);
    await adapter.query(h.query('insert into many values (7)', [], { timeout: 20_000, shape: null }));
    expect(await h.column(adapter, 'select n from many')).toEqual([7]);
  });

  test('closing lets running work finish, can be repeated, and refuses later work', async () => {
    const adapter = await h.adapter(ITEMS);
    const connection = await adapter.acquire();
    await h.script(connection, adapter.begin({}));
    const closing = adapter.close();
    await h.script(connection, 'delete from items where id = 1; commit');
    connection.release();
    await Promise.all([closing, adapter.close()]);
    await expect(h.rows(adapter, 'select 1')).rejects.toThrow(ConnectionError);
    await expect(adapter.acquire()).rejects.toThrow(ConnectionError);
    expect(await h.column(await h.adapter(), 'select id from items')).toEqual([2]);
  });
}
