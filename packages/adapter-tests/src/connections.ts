import { connect, DatabaseError, Rollback } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { expect } from 'vitest';
import type { Declare } from './harness.js';

const MARKS = 'create table marks (n integer primary key)';

export function connectionTests(test: Declare): void {
  test('a connection knows whether it is in a transaction', async (h) => {
    const adapter = await h.adapter(MARKS);
    const states = await h.holding(adapter, async (connection) => {
      const seen = [connection.inTransaction];
      for (const script of [adapter.begin({}), 'insert into marks values (1), (1)', 'rollback']) {
        await h.script(connection, script).catch(() => seen.push(connection.inTransaction));
        seen.push(connection.inTransaction);
      }
      return seen;
    });
    expect(states).toEqual([false, true, true, true, false]);
  });

  test('statements from outside neither see nor join an open transaction', async (h) => {
    const adapter = await h.adapter(MARKS);
    const outside = await h.holding(adapter, async (connection) => {
      await h.script(connection, `${adapter.begin({})}; insert into marks values (1)`);
      const write = h.rows(adapter, 'insert into marks values (2)');
      const read = h.column(adapter, 'select n from marks');
      expect(await h.column(connection, 'select n from marks where n = 1')).toEqual([1]);
      await h.script(connection, 'rollback');
      return { write, read };
    });
    await outside.write;
    expect(await outside.read).not.toContain(1);
    expect(await h.column(adapter, 'select n from marks')).toEqual([2]);
  });

  for (const doubtful of [false, true]) {
    test(`a transaction that is released open is rolled back (doubtful: ${doubtful})`, async (h) => {
      const adapter = await h.adapter(MARKS);
      const connection = await adapter.acquire();
      await h
        .script(connection, `${adapter.begin({})}; insert into marks values (1)`)
        .finally(() => connection.release(doubtful));
      await h.holding(adapter, async (next) => {
        expect(next.inTransaction).toBe(false);
        expect(await h.column(next, 'select n from marks')).toEqual([]);
      });
    });
  }

  for (const end of ['reset', 'abandoned']) {
    test(
      `a read-only transaction refuses writes until it is ${end}`,
      async (h) => {
        const adapter = await h.adapter(MARKS);
        await h.holding(adapter, async (connection) => {
          await h.script(connection, adapter.begin({ readOnly: true }));
          expect(await h.column(connection, 'select n from marks')).toEqual([]);
          await expect(h.rows(connection, 'insert into marks values (1)')).rejects.toThrow(DatabaseError);
          if (end === 'reset')
            await h.script(connection, `rollback; ${adapter.reset?.({ readOnly: true }) ?? ''}`);
        });
        await h.rows(adapter, 'insert into marks values (2)');
        expect(await h.column(adapter, 'select n from marks')).toEqual([2]);
      },
      ['read-only transactions'],
    );
  }

  test('every isolation level begins a transaction that commits', async (h) => {
    const adapter = await h.adapter(MARKS);
    const levels = ['read uncommitted', 'read committed', 'repeatable read', 'serializable'] as const;
    await h.holding(adapter, async (connection) => {
      for (const [n, isolation] of levels.entries()) {
        await h.script(connection, adapter.begin({ isolation }));
        expect(connection.inTransaction).toBe(true);
        await h.script(connection, `insert into marks values (${n}); commit`);
      }
    });
    expect(await h.column(adapter, 'select n from marks order by n')).toEqual([0, 1, 2, 3]);
  });

  test('a transaction goes on after a savepoint is rolled back, also for a failure', async (h) => {
    const db = connect(await h.adapter(MARKS));
    const mark = (n: number): Promise<unknown> => db.from('marks').insertMany([{ n }]);
    await db.transaction(async () => {
      await mark(1);
      await db.transaction(() => mark(2).then(() => Promise.reject(new Rollback())));
      await expect(db.transaction(() => mark(3).then(() => mark(1)))).rejects.toThrow(DatabaseError);
      await mark(4);
    });
    expect(await db.from('marks').order('n').pluck('n')).toEqual([1, 4]);
  });

  test('a statement that leaves a transaction open outside a connection is rolled back', async (h) => {
    const adapter = await h.adapter(MARKS);
    await expect(h.script(adapter, 'begin; insert into marks values (1)')).rejects.toThrow(UsageError);
    await expect(h.script(adapter, 'begin; insert into marks values (2), (2); commit')).rejects.toThrow(
      DatabaseError,
    );
    await h.script(adapter, 'begin; insert into marks values (3); commit');
    expect(await h.column(adapter, 'select n from marks')).toEqual([3]);
  });

  test('an aborted signal gets no connection', async (h) => {
    const adapter = await h.adapter();
    const reason = new Error('no longer wanted');
    await expect(adapter.acquire(AbortSignal.abort(reason))).rejects.toBe(reason);
    expect(await h.column(adapter, 'select 1')).toEqual([1]);
  });
}
