import { t, table } from '@relset/sql-ast';
import { expect, test } from 'vitest';
import type { Target } from '../targets/target.js';
import { SAMPLES } from './samples.js';
import { tableSql } from './table-sql.js';

export function valueTests(target: Target): void {
  test.each(SAMPLES)('$name is the same on every path', async ({ type, values, reported = values }) => {
    const db = target.connect();
    const things = table('things', { id: t.integer(), v: type.nullable() });
    await db.run(tableSql(target.kind, things));
    const rowsOf = (list: readonly unknown[]): { id: number; v: unknown }[] =>
      [...list, null].map((v, id) => ({ id, v }));
    const [rows, plainRows] = [rowsOf(values), rowsOf(reported)];
    const [defined, plain] = [db.from(things), db.from('things')];

    for (const row of rows) expect(await defined.insert(row)).toStrictEqual(row);
    expect(await defined.order('id').all()).toStrictEqual(rows);
    expect(await plain.order('id').all()).toStrictEqual(plainRows);
    for (const { id, v } of rows) {
      expect(await defined.where(things.v.eq(v as never)).pluck('id')).toEqual([id]);
      expect(await plain.where({ id }).returning().update({ id })).toStrictEqual([plainRows[id]]);
    }

    // Many rows at once travel in another form, and so does a long list.
    await defined.everyRow().delete();
    const many = Array.from({ length: 12 }, () => rows).flat();
    await defined.insertMany(many.map(({ v }, id) => ({ id, v })));
    const streamed = [];
    for await (const { v } of defined.order('id').stream()) streamed.push(v);
    expect(streamed).toStrictEqual(many.map(({ v }) => v));
    const list = Array.from({ length: 20 }, () => values).flat();
    expect(await defined.where(things.v.in(list as never)).count()).toBe(12 * values.length);
  });
}
