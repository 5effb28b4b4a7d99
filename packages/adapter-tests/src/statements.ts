import { ConnectionError, DatabaseError, StatementTimeout } from '@relset/dataset';
import type { Result } from '@relset/dataset/adapter';
import { supports } from '@relset/sql-ast/plugin';
import { expect } from 'vitest';
import type { Declare } from './harness.js';
import { ITEMS, NUMBERS } from './tables.js';

export function statementTests(test: Declare): void {
  test('a result counts the rows that were read, or else those that were changed', async (h) => {
    const adapter = await h.adapter(ITEMS);
    expect(await adapter.query(h.query('select * from items where id > ? order by id', [0]))).toMatchObject({
      rows: [
        { id: 1, name: 'a' },
        { id: 2, name: 'b' },
      ],
      count: 2,
    });
    const write = (text: string): Promise<Result> => adapter.query(h.query(text, [], { shape: null }));
    expect(await write("update items set name = 'c'")).toMatchObject({ rows: [], count: 2 });
    expect(await write('delete from items where id = 9')).toMatchObject({ rows: [], count: 0 });
    expect(await write('select * from items')).toMatchObject({ rows: [], count: 2 });
    if (!supports(h.dialect, 'RETURNING')) return;
    expect(await adapter.query(h.query('delete from items where id = 1 returning name'))).toMatchObject({
      rows: [{ name: 'c' }],
      count: 1,
    });
  });

  test('an update counts the rows that it matched, and a later statement does not repeat that count', async (h) => {
    const adapter = await h.adapter(ITEMS);
    const count = async (text: string): Promise<number> =>
      (await adapter.query(h.query(text, [], { shape: null }))).count;
    expect(await count("update items set name = 'a'")).toBe(2);
    expect(await count('create table more_items (id integer)')).toBe(0);
  });

  test('a script runs every statement and counts the changed rows', async (h) => {
    const adapter = await h.adapter(ITEMS);
    const script =
      "insert into items values (3, ';'); -- it's; a comment\n/* ; */ update items set id = id + 10;";
    expect(await h.script(adapter, script)).toBe(4);
    expect(await h.column(adapter, 'select name from items order by id')).toEqual(['a', 'b', ';']);
  });

  test('a query of two statements runs both or neither', async (h) => {
    const adapter = await h.adapter(ITEMS);
    const both = h.query('delete from items where id = 1; delete from items where id = 2', [], {
      shape: null,
    });
    const left = await adapter.query(both).then(
      () => [],
      () => [1, 2],
    );
    expect(await h.column(adapter, 'select id from items order by id')).toEqual(left);
  });

  test('a parameter without a value is an error, and not NULL', async (h) => {
    const adapter = await h.adapter(ITEMS);
    await expect(h.rows(adapter, 'update items set name = ?')).rejects.toThrow();
    await expect(h.rows(adapter, 'insert into items values (?, ?)', [3])).rejects.toThrow();
    expect(await h.column(adapter, 'select name from items order by id')).toEqual(['a', 'b']);
  });

  test('a quoted name that is no column is an error, and not text', async (h) => {
    const adapter = await h.adapter(ITEMS);
    await expect(h.rows(adapter, `select ${h.quote('nome')} from items`)).rejects.toThrow(DatabaseError);
  });

  test('queries that are sent together each get their own answer', async (h) => {
    const adapter = await h.adapter(NUMBERS);
    const wanted = Array.from({ length: 30 }, (_, index) => index + 1);
    const answers = wanted.map((n) =>
      h
        .rows(adapter, `select n from ${n % 5 ? 'numbers' : 'missing'} where n = ?`, [n])
        .catch(() => 'failed'),
    );
    expect(await Promise.all(answers)).toEqual(wanted.map((n) => (n % 5 ? [{ n }] : 'failed')));
  });

  test('the identity is the same for one database and differs for another', async (h) => {
    const [one, same, other] = [await h.adapter(), await h.adapter(), await (await h.another()).adapter()];
    expect(one.identity).toBe(same.identity);
    expect(one.identity).not.toBe(other.identity);
  });

  test('an aborted signal stops a statement before it runs', async (h) => {
    const adapter = await h.adapter(ITEMS);
    const reason = new Error('no longer wanted');
    const query = h.query('delete from items', [], { signal: AbortSignal.abort(reason) });
    await expect(adapter.query(query)).rejects.toBe(reason);
    expect(await h.column(adapter, 'select count(*) from items')).toEqual([2]);
  });

  test(
    'an abort stops a statement that is running',
    async (h) => {
      const adapter = await h.adapter(NUMBERS);
      const controller = new AbortController();
      const reason = new Error('no longer wanted');
      // It ends by itself, so that an adapter that ignores the signal fails the test and does not hang it.
      const slow = 'select count(*) from numbers a, numbers b, numbers c where c.n <= 30 and a.n + b.n > c.n';
      const running = adapter.query(h.query(slow, [], { signal: controller.signal }));
      setTimeout(() => controller.abort(reason), 20);
      await expect(running).rejects.toBe(reason);
      expect(await h.column(adapter, 'select 1')).toEqual([1]);
    },
    ['cancelling'],
  );

  test(
    'a read or a write that outlasts its timeout fails and changes nothing',
    async (h) => {
      const adapter = await h.adapter(`${NUMBERS}; create table many (n integer)`);
      // A cancel can arrive after a short statement has ended. One that cannot be cancelled has to run to its end.
      const read = `select a.n from numbers a, numbers b where b.n <= ${h.optsOut('cancelling') ? 100 : 1000}`;
      // Only the count, or a failure would print millions of rows.
      const counted = adapter.query(h.query(read, [], { timeout: 5 })).then(({ count }) => count);
      await expect(counted).rejects.toThrow(StatementTimeout);
      const write = `insert into many ${read}`;
      await expect(adapter.query(h.query(write, [], { timeout: 5, shape: null }))).rejects.toThrow(
        StatementTimeout,
      );
      await adapter.query(h.query('insert into many values (7)', [], { timeout: 20_000, shape: null }));
      expect(await h.column(adapter, 'select n from many')).toEqual([7]);
    },
    ['timeouts'],
  );

  test('closing lets running work finish, can be repeated, and refuses later work', async (h) => {
    const adapter = await h.adapter(ITEMS);
    let closing: Promise<void> | undefined;
    await h.holding(adapter, async (connection) => {
      await h.script(connection, adapter.begin({}));
      closing = adapter.close();
      await h.script(connection, 'delete from items where id = 1; commit');
    });
    await Promise.all([closing, adapter.close()]);
    await expect(h.rows(adapter, 'select 1')).rejects.toThrow(ConnectionError);
    await expect(adapter.acquire()).rejects.toThrow(ConnectionError);
    expect(await h.column(await h.adapter(), 'select id from items')).toEqual([2]);
  });
}
