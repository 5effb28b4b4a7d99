import { text } from 'node:stream/consumers';
import { NotNullViolation } from '@relset/dataset';
import { model } from '@relset/model';
import { pgExtensions } from '@relset/pg-extensions';
import { schema } from '@relset/schema';
import { col, sql, t, table } from '@relset/sql-ast';
import { postgresTarget } from '@relset/testing';
import { expect, test } from 'vitest';

const target = postgresTarget();
const boxes = table('boxes', {
  id: t.id(),
  twice: t.integer().generated(col('n').times(2), { stored: false }),
  n: t.integer().nullable(),
});

async function open() {
  const db = target.connect().use(schema()).use(pgExtensions());
  await db.createTable(boxes);
  return db;
}

test('are created as virtual, computed and described', async () => {
  const db = await open();
  expect(await db.from(boxes).insert({ n: 2 })).toEqual({ id: 1, twice: 4, n: 2 });
  await expect(db.from(boxes).insert({ n: null })).rejects.toThrow(NotNullViolation);
  const kind = sql`select attgenerated::text from pg_attribute where attrelid = 'boxes'::regclass and attnum = 2`;
  expect(await db.query(kind).all()).toEqual([{ attgenerated: 'v' }]);
  expect((await db.columns(boxes))[1]).toMatchObject({
    default: null,
    nullable: false,
    generated: { expression: 'n * 2', stored: false },
  });
});

test('are added, changed, renamed and dropped', async () => {
  const db = await open();
  await db.from(boxes).insert({ n: 2 });
  await db.alterTable(boxes, (a) =>
    a
      .addColumn('next', t.integer().generated(sql`n + 1`, { stored: false }))
      .setType('next', t.text())
      .setNullable('next')
      .setNotNull('next')
      .renameColumn('next', 'label')
      .dropColumn('twice'),
  );
  expect(await db.from('boxes').all()).toEqual([{ id: 1, n: 2, label: '3' }]);
});

test('keep their type if a value does not fit the new one', async () => {
  const db = await open();
  await db.from(boxes).insert({ n: 100_000 });
  await db.alterTable(boxes, (a) => a.setNullable('twice'));
  const narrowed = db.alterTable(boxes, (a) => a.setType('twice', t.integer().sqlType('smallint')));
  await expect(narrowed).rejects.toMatchObject({ code: '22003' });
  expect(await db.from(boxes).pluck('twice')).toEqual([200_000]);
});

test('are read back by a model', async () => {
  class Box extends model(await open(), boxes) {}
  const box = await Box.create({ n: 2 });
  expect(box.twice).toBe(4);
  await box.update({ n: 5 });
  expect(box.twice).toBe(10);
});

test('are computed after COPY, and copied out only when selected', async () => {
  const db = await open();
  await db.copyRows(boxes, [{ n: 1 }]);
  await db.copyRows('boxes', [{ n: 2 }]);
  const data = await text(db.copyTo(boxes));
  expect(data).toBe('1\t1\n2\t2\n');
  await db.from(boxes).everyRow().delete();
  await db.copyFrom(boxes, data);
  await db.copyFrom('boxes', '3\t3\n');
  expect(await text(db.copyTo(db.from(boxes).order('id').select('twice')))).toBe('2\n4\n6\n');
});
