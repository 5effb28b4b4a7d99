import { postgres } from '@relset/adapter-pg';
import { connect } from '@relset/dataset';
import {
  fullText,
  jsonb,
  pgArray,
  pgExtensions,
  pgRange,
  type Range,
  rangeType,
} from '@relset/pg-extensions';
import { schema } from '@relset/schema';
import { col, now, t, table } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

interface Data {
  tags: string[];
  size: { width: number; unit?: 'cm' };
}
const items = table('items', {
  id: t.id(),
  name: t.text(),
  data: t.json<Data>(),
  ids: t.array(t.bigint()).nullable(),
  during: rangeType('tstzrange').nullable(),
});
const db = connect(postgres('')).use(pgExtensions()).use(schema());
const [data, ids, during] = [jsonb(items.data), pgArray(items.ids), pgRange(items.during)];

const selected = db.from(items).select({
  width: data.get('size', 'width'),
  tag: data.get('tags', 0),
  has: data.contains({ size: { unit: 'cm' } }),
  changed: data.set(['size', 'width'], 3),
  any: ids.overlaps([1n]),
  item: ids.unnest(),
  start: during.lower(),
  common: during.intersection({ lower: new Date(), upper: null }),
  rank: fullText(items.name).rank('a'),
});
expectTypeOf(await selected.firstOrThrow()).toEqualTypeOf<{
  width: number | null;
  tag: string | null;
  has: boolean;
  changed: Data;
  any: boolean | null;
  item: bigint;
  start: Date | null;
  common: Range<Date> | null;
  rank: number;
}>();

db.from(items)
  .where(data.hasKey('a'))
  .where(during.contains(new Date()))
  .update({ ids: ids.append(1n) });
db.from('items')
  .where(jsonb(col('data')).contains({ any: 1 }))
  .where(pgArray(col('ids')).has(1));
db.from('items').where(pgRange(col('during')).contains(1));

// @ts-expect-error There is no such key.
data.get('size', 'height');
// @ts-expect-error The width is a number.
data.set(['size', 'width'], 'wide');
// @ts-expect-error The tags are text.
data.contains({ tags: [1] });
// @ts-expect-error The items are bigints.
ids.contains(['1']);
// @ts-expect-error Text is no array.
pgArray(items.name);
// @ts-expect-error The ends are Dates.
during.contains(1);

const row = { name: 'a', data: { tags: [], size: { width: 1 } } };
expectTypeOf(db.copyRows(items, [row], { columns: ['name', 'data'] })).toEqualTypeOf<Promise<number>>();
db.copyRows(items, db.from(items).stream());
db.copyRows('items', [{ anything: 1 }]);
// @ts-expect-error The name is needed.
db.copyRows(items, [{ data: row.data }]);
// @ts-expect-error The name is text.
db.copyRows(items, [{ ...row, name: 1 }]);
// @ts-expect-error COPY takes no expression.
db.copyRows(items, [{ ...row, name: now() }]);

const trigger = { function: 'f', timing: 'after', events: ['update'] } as const;
db.createTrigger(items, 't', {
  ...trigger,
  columns: ['name'],
  when: (rows) => rows.old.name.ne(rows.new.name),
});
// @ts-expect-error There is no such column.
db.createTrigger(items, 't', { ...trigger, columns: ['title'] });

expectTypeOf(await db.locks().where({ granted: false }).pluck('blockedBy')).toEqualTypeOf<number[][]>();
expectTypeOf(db.withSettings({ role: 'a' }, async () => 1)).toEqualTypeOf<Promise<number>>();
expectTypeOf(db.withAdvisoryLock('a', () => 'b')).toEqualTypeOf<Promise<string>>();
expectTypeOf(db.prepareTransaction('a', async () => 1)).toEqualTypeOf<Promise<number>>();
