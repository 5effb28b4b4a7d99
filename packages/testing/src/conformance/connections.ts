import { DatabaseError } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { expect, test } from 'vitest';
import type { Target } from '../targets/target.js';
import { Harness } from './harness.js';

const MARKS = 'create table marks (n integer primary key)';

export function connectionTests(target: Target): void {
  const h = new Harness(target);

  test('a connection knows whether it is in a transaction', async () => {
    const adapter = await h.adapter(MARKS);
    const connection = await adapter.acquire();
    const states = [connection.inTransaction];
    for (const step of [adapter.begin({}), 'insert into marks values (1), (1)', 'rollback']) {
      await h.script(connection, step).catch(() => states.push(connection.inTransaction));
      states.push(connection.inTransaction);
    }
    connection.release();
    expect(states).toEqual([false, true, true, true, false]);
  });

  test('statements from outside neither see nor join an open transaction', async () => {
    const adapter = await h.adapter(MARKS);
    const connection = await adapter.acquire();
    await h.script(connection, `${adapter.begin({})}; insert into marks values (1)`);
    const write = h.rows(adapter, 'insert into marks values (2)');
    const read = h.column(adapter, 'select n from marks');
    expect(await h.column(connection, 'select n from marks where n = 1')).toEqual([1]);
    await h.script(connection, 'rollback');
    connection.release();
    await write;
    expect(await read).not.toContain(1);
    expect(await h.column(adapter, 'select n from marks')).toEqual([2]);
  });

  test.each([false, true])(
    'a transaction that is released open is rolled back (doubtful: %s)',
    async (doubtful) => {
      const adapter = await h.adapter(MARKS);
      const connection = await adapter.acquire();
      await h.script(connection, `${adapter.begin({})}; insert into marks values (1)`);
      connection.release(doubtful);
      const next = await adapter.acquire();
      expect(next.inTransaction).toBe(false);
      expect(await h.column(next, 'select n from marks')).toEqual([]);
      next.release();
    },
  );

  test.each(['reset', 'abandoned'])('a read-only transaction refuses writes until it is %s', async (end) => {
    const adapter = await h.adapter(MARKS);
    const connection = await adapter.acquire();
    await h.script(connection, adapter.begin({ readOnly: true }));
    expect(await h.column(connection, 'select n from marks')).toEqual([]);
    await expect(h.rows(connection, 'insert into marks values (1)')).rejects.toThrow(DatabaseError);
    if (end === 'reset') await h.script(connection, `rollback; ${adapter.reset?.({ readOnly: true }) ?? ''}`);
    connection.release();
    expect(await h.column(adapter, 'insert into marks values (2) returning n')).toEqual([2]);
  });

  test('every isolation level begins a transaction that commits', async () => {
    const adapter = await h.adapter(MARKS);
    const connection = await adapter.acquire();
    const levels = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'] as const;
    for (const [n, isolation] of levels.entries()) {
      await h.script(connection, adapter.begin({ isolation }));
      expect(connection.inTransaction).toBe(true);
      await h.script(connection, `insert into marks values (${n}); commit`);
    }
    connection.release();
    expect(await h.column(adapter, 'select n from marks order by n')).toEqual([0, 1, 2, 3]);
  });

  test('a statement that leaves a transaction open outside a connection is rolled back', async () => {
    const adapter = await h.adapter(MARKS);
    await expect(h.script(adapter, 'begin; insert into marks values (1)')).rejects.toThrow(UsageError);
    await expect(h.script(adapter, 'begin; insert into marks values (2), (2); commit')).rejects.toThrow(
      DatabaseError,
    );
    await h.script(adapter, 'begin; insert into marks values (3); commit');
    expect(await h.column(adapter, 'select n from marks')).toEqual([3]);
  });

  test('an aborted signal gets no connection', async () => {
    const adapter = await h.adapter();
    const reason = new Error('no longer wanted');
    await expect(adapter.acquire(AbortSignal.abort(reason))).rejects.toBe(reason);
    expect(await h.column(adapter, 'select 1')).toEqual([1]);
  });
}
