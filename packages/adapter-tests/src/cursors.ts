import { DatabaseError } from '@relset/dataset';
import type { Cursor } from '@relset/dataset/adapter';
import { valueTypes } from '@relset/sql-ast/plugin';
import { expect } from 'vitest';
import type { Declare } from './harness.js';
import { ALL_NUMBERS, NUMBERS, SIZE } from './tables.js';

const IN_ORDER = 'select n from numbers order by n';

/** Reads to the end, and calls `between` after every batch. */
async function drain(cursor: Cursor, between?: (batch: number) => Promise<unknown>): Promise<unknown[]> {
  const values: unknown[] = [];
  try {
    for (let batch = 0; ; batch++) {
      const rows = await cursor.read(700);
      values.push(...rows.map((row) => row.n));
      if (rows.length < 700) return values;
      await between?.(batch);
    }
  } finally {
    await cursor.close();
  }
}

export function cursorTests(test: Declare): void {
  test('a cursor gives full batches until the end, and can be closed twice', async (h) => {
    const adapter = await h.adapter(NUMBERS);
    const cursor = await adapter.openCursor(h.query('select n from numbers where n <= ? order by n', [3]));
    expect(await cursor.read(2)).toEqual([{ n: 1 }, { n: 2 }]);
    expect(await cursor.read(2)).toEqual([{ n: 3 }]);
    await cursor.close();
    await cursor.close();
    expect(await drain(await adapter.openCursor(h.query('select n from numbers where n < 0')))).toEqual([]);
  });

  test('writes and transactions work between reads, and the cursor does not see them', async (h) => {
    const adapter = await h.adapter(NUMBERS);
    const seen = await drain(await adapter.openCursor(h.query(IN_ORDER)), async (batch) => {
      const script = `${adapter.begin({})}; insert into numbers values (${10_000 + batch}); commit`;
      await h.holding(adapter, (connection) => h.script(connection, script));
      await h.rows(adapter, 'delete from numbers where n = ?', [SIZE - batch]);
    });
    expect(seen).toEqual(ALL_NUMBERS);
    expect(await h.column(adapter, 'select count(*) from numbers where n >= 10000')).toEqual([5]);
  });

  test('in a transaction, a cursor sees earlier writes and not later ones', async (h) => {
    const adapter = await h.adapter(NUMBERS);
    const seen = await h.holding(adapter, async (connection) => {
      await h.script(connection, `${adapter.begin({})}; insert into numbers values (0)`);
      return drain(await connection.openCursor(h.query(IN_ORDER)), (batch) =>
        h.rows(connection, 'insert into numbers values (?)', [10_000 + batch]),
      );
    });
    expect(seen).toEqual([0, ...ALL_NUMBERS]);
  });

  test('two cursors and a query of one text do not disturb each other', async (h) => {
    const adapter = await h.adapter(NUMBERS);
    const [outer, inner] = [
      await adapter.openCursor(h.query(IN_ORDER)),
      await adapter.openCursor(h.query(IN_ORDER)),
    ];
    const others: unknown[] = [];
    const seen = await drain(outer, async () => {
      others.push((await inner.read(1))[0]!.n, (await adapter.query(h.query(IN_ORDER))).count);
    });
    await inner.close();
    expect(seen).toEqual(ALL_NUMBERS);
    expect(others).toEqual([1, SIZE, 2, SIZE, 3, SIZE, 4, SIZE, 5, SIZE]);
  });

  test(
    'an endless query can be left early, and its table dropped',
    async (h) => {
      const adapter = await h.adapter(NUMBERS);
      const cursor = await adapter.openCursor(h.query('select 1 as n from numbers a, numbers b, numbers c'));
      expect(await cursor.read(2)).toEqual([{ n: 1 }, { n: 1 }]);
      await cursor.close();
      await h.script(adapter, 'drop table numbers');
      await expect(adapter.query(h.query(IN_ORDER))).rejects.toThrow(DatabaseError);
    },
    ['lazy cursors'],
  );

  test('a cursor decodes by the shape of its query', async (h) => {
    const adapter = await h.adapter(NUMBERS);
    const shape = { open: false, columns: [{ name: 'n', type: valueTypes.bigint }] };
    const cursor = await adapter.openCursor(
      h.query('select n as other from numbers where n = 2', [], { shape }),
    );
    expect(await drain(cursor)).toEqual([2n]);
  });

  test('a cursor on a bad query fails with a DatabaseError, and holds nothing', async (h) => {
    const adapter = await h.adapter();
    await expect(adapter.openCursor(h.query(IN_ORDER)).then(drain)).rejects.toThrow(DatabaseError);
    expect(await h.holding(adapter, async (connection) => connection.inTransaction)).toBe(false);
  });

  test(
    'a failure in a late row reaches the reader, and not a statement between reads',
    async (h) => {
      const adapter = await h.adapter(`${NUMBERS}; create table other (n integer)`);
      const text =
        'select abs(-9223372036854775807 - case when n < 3000 then 0 else 1 end) as n from numbers';
      const reading = drain(await adapter.openCursor(h.query(text)), () =>
        h.rows(adapter, 'insert into other values (1)').catch(() => expect.unreachable()),
      );
      await expect(reading).rejects.toThrow(DatabaseError);
      expect(await h.column(adapter, 'select max(n) from other')).toEqual([1]);
    },
    ['lazy cursors'],
  );

  test('an abort ends a cursor with the reason', async (h) => {
    const adapter = await h.adapter(NUMBERS);
    const controller = new AbortController();
    const cursor = await adapter.openCursor(h.query(IN_ORDER, [], { signal: controller.signal }));
    const reason = new Error('enough');
    await expect(drain(cursor, async () => controller.abort(reason))).rejects.toBe(reason);
  });
}
