import { t, table } from '@relset/sql-ast';
import { specOf, supports } from '@relset/sql-ast/plugin';
import { expect } from 'vitest';
import type { Declare } from './harness.js';
import { type Sample, SAMPLES } from './samples.js';
import type { AdapterTestTag } from './tags.js';

function rowsOf(values: readonly unknown[]): { id: number; v: unknown }[] {
  return [...values, null].map((v, id) => ({ id, v }));
}

export function valueTests(test: Declare): void {
  for (const sample of SAMPLES) sampleTests(test, sample);
}

function sampleTests(test: Declare, { name, type, values, reported = values, tags = [] }: Sample): void {
  const things = table('things', { id: t.integer().primaryKey(), v: type.nullable() });
  const rows = rowsOf(values);
  const ifArray = (...more: AdapterTestTag[]): readonly AdapterTestTag[] =>
    specOf(type).family === 'array' ? [...tags, ...more] : tags;

  test(
    `${name} is the same on every path`,
    async (h) => {
      const defined = (await h.connect(things)).from(things);
      for (const row of rows) expect(await defined.insert(row)).toStrictEqual(row);
      expect(await defined.order('id').all()).toStrictEqual(rows);
      for (const { id, v } of rows)
        expect(await defined.where(things.v.eq(v as never)).pluck('id')).toEqual([id]);

      // Many rows at once travel in another form, and so does a long list.
      await defined.everyRow().delete();
      const many = Array.from({ length: 12 }, () => rows).flat();
      await defined.insertMany(many.map(({ v }, id) => ({ id, v })));
      const streamed = [];
      for await (const { v } of defined.order('id').stream()) streamed.push(v);
      expect(streamed).toStrictEqual(many.map(({ v }) => v));
      const list = Array.from({ length: 20 }, () => values).flat();
      expect(await defined.where(things.v.in(list as never)).count()).toBe(12 * values.length);
    },
    ifArray('arrays'),
  );

  test(
    `${name} is read without a definition`,
    async (h) => {
      const db = await h.connect(things);
      await db.from(things).insertMany(rows);
      const plain = db.from('things');
      expect(await plain.order('id').all()).toStrictEqual(rowsOf(reported));
      if (!supports(h.dialect, 'RETURNING')) return;
      for (const row of rowsOf(reported))
        expect(await plain.where({ id: row.id }).returning().update({ id: row.id })).toStrictEqual([row]);
    },
    ifArray('arrays', 'arrays without a definition'),
  );
}
