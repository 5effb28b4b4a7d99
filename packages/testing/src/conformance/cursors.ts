import { DatabaseError } from '@relset/dataset';
import type { Cursor } from '@relset/dataset/adapter';
import { expect, test } from 'vitest';
import type { Target } from '../targets/target.js';
import { Harness, series } from './harness.js';

const SIZE = 3500;
const NUMBERS = `create table numbers (n integer primary key); insert into numbers ${series(SIZE)}`;
const ALL = Array.from({ length: SIZE }, (_, index) => index + 1);

/** Reads to the end, and calls `between` after every batch. */
async function drain(cursor: Cursor, between?: (batch: number) => Promise<unknown>): Promise<unknown[]> {
  const values: unknown[] = [];
  for (let batch = 0; ; batch++) {
    const rows = await cursor.read(700);
    values.push(...rows.map((row) => row.n));
    if (rows.length < 700) return cursor.close().then(() => values);
    await between?.(batch);
  }
}

export function cursorTests(target: Target): void {
  const h = new Harness(target);
  const numbers = h.query('select n from numbers order by n');

  test('a cursor gives full batches until the end, and can be closed twice', async () => {
    const adapter = await h.adapter(NUMBERS);
    const cursor = await adapter.openCursor(h.query('select n from numbers where n <= ? order by n', [3]));
    expect(await cursor.read(2)).toEqual([{ n: 1 }, { n: 2 }]);
    expect(await cursor.read(2)).toEqual([{ n: 3 }]);
    await cursor.close();
    await cursor.close();
    expect(await drain(await adapter.openCursor(h.query('select n from numbers where n < 0')))).toEqual([]);
  });

  test('writes and transactions work between reads, and the cursor does not see them', async () => {
    const adapter = await h.adapter(NUMBERS);
    const seen = await drain(await adapter.openCursor(numbers), async (batch) => {
      const connection = await adapter.acquire();
      await h.script(
        connection,
        `${adapter.begin({})}; insert into numbers values (${10_000 + batch}); commit`,
      );
      connection.release();
      await h.rows(adapter, 'delete from numbers where n = ?', [SIZE - batch]);
    });
    expect(seen).toEqual(ALL);
    expect(await h.column(adapter, 'select count(*) from numbers where n >= 10000')).toEqual([5]);
  });

  test('in a transaction, a cursor sees earlier writes and not later ones', async () => {
    const adapter = await h.adapter(NUMBERS);
    const connection = await adapter.acquire();
    await h.script(connection, `${adapter.begin({})}; insert into numbers values (0)`);
    const seen = await drain(await connection.openCursor(numbers), (batch) =>
      h.rows(connection, 'insert into numbers values (?)', [10_000 + batch]),
    );
    await h.script(connection, 'rollback');
    connection.release();
    expect(seen).toEqual([0, ...ALL]);
  });

  test('two cursors and a query of one text do not disturb each other', async () => {
    const adapter = await h.adapter(NUMBERS);
    const [outer, inner] = [await adapter.openCursor(numbers), await adapter.openCursor(numbers)];
    const others: unknown[] = [];
    const seen = await drain(outer, async () => {
      others.push((await inner.read(1))[0]!.n, (await adapter.query(numbers)).count);
    });
    await inner.close();
    expect(seen).toEqual(ALL);
    expect(others).toEqual([1, SIZE, 2, SIZE, 3, SIZE, 4, SIZE, 5, SIZE]);
  });

  test('an endless query can be left early, and its table dropped', async () => {
    const adapter = await h.adapter(NUMBERS);
    const cursor = await adapter.openCursor(h.query('select 1 as n from numbers a, numbers b, numbers c'));
    expect(await cursor.read(2)).toEqual([{ n: 1 }, { n: 1 }]);
    await cursor.close();
    await h.script(adapter, 'drop table numbers');
    await expect(adapter.query(numbers)).rejects.toThrow(DatabaseError);
  });

  test('a failure in a late row reaches the reader, and not a statement between reads', async () => {
    const adapter = await h.adapter(`${NUMBERS}; create table other (n integer)`);
    const text = 'select abs(-9223372036854775807 - n / 3000) as n from numbers';
    const reading = drain(await adapter.openCursor(h.query(text)), () =>
      h.rows(adapter, 'insert into other values (1)').catch(() => expect.unreachable()),
    );
    await expect(reading).rejects.toThrow(DatabaseError);
    expect(await h.column(adapter, 'select max(n) from other')).toEqual([1]);
  });

  test('an abort ends a cursor with the reason', async () => {
    const adapter = await h.adapter(NUMBERS);
    const controller = new AbortController();
    const cursor = await adapter.openCursor({ ...numbers, signal: controller.signal });
    const reason = new Error('enough');
    await expect(drain(cursor, async () => controller.abort(reason))).rejects.toBe(reason);
    await cursor.close();
  });
}
