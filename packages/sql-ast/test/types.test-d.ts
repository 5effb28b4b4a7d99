import {
  alias,
  type AnyExpression,
  avg,
  caseWhen,
  coalesce,
  col,
  count,
  eq,
  type Filter,
  gt,
  jsonNull,
  like,
  max,
  placeholder,
  range,
  type RowOf,
  sql,
  sum,
  t,
  table,
} from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

const things = table('things', {
  id: t.id(),
  n: t.integer(),
  maybe: t.integer().nullable(),
  big: t.bigint(),
  price: t.decimal({ scale: 2 }).default('0'),
  name: t.text(),
  state: t.enum(['draft', 'live']),
  done: t.boolean(),
  day: t.date(),
  at: t.timestamp(),
  exact: t.timestamp({ as: 'string' }),
  doc: t.json<{ size: number; tags?: string[] }>(),
  bytes: t.bytes(),
  list: t.array(t.integer().nullable()),
  url: t.custom('text', { encode: (url: URL) => url.href, decode: (stored) => new URL(String(stored)) }),
  parentId: t.integer().references(() => things.id),
});
type Thing = RowOf<typeof things>;

expectTypeOf<Thing>().toEqualTypeOf<{
  id: number;
  n: number;
  maybe: number | null;
  big: bigint;
  price: string;
  name: string;
  state: 'draft' | 'live';
  done: boolean;
  day: string;
  at: Date;
  exact: string;
  doc: { size: number; tags?: string[] };
  bytes: Buffer;
  list: (number | null)[];
  url: URL;
  parentId: number;
}>();
expectTypeOf<(typeof things)['~optional']>().toEqualTypeOf<'id' | 'maybe' | 'price'>();

declare function valueOf<E extends AnyExpression>(expression: E): E['~value'];
declare function where(filter: Filter<Thing>): void;

// An expression has the type of its value, and is nullable when an operand is.
expectTypeOf(valueOf(things.n.plus(1))).toEqualTypeOf<number>();
expectTypeOf(valueOf(things.n.plus(things.maybe))).toEqualTypeOf<number | null>();
expectTypeOf(valueOf(things.n.times(things.price))).toEqualTypeOf<string>();
expectTypeOf(valueOf(things.n.plus(things.big))).toEqualTypeOf<bigint>();
expectTypeOf(valueOf(things.n.gt(1))).toEqualTypeOf<boolean>();
expectTypeOf(valueOf(things.maybe.gt(1))).toEqualTypeOf<boolean | null>();
expectTypeOf(valueOf(things.maybe.is(null))).toEqualTypeOf<boolean>();
expectTypeOf(valueOf(things.maybe.cast(t.text()))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(things.doc.at('size'))).toEqualTypeOf<number | null>();
expectTypeOf(valueOf(things.doc.at('tags').at(0))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(coalesce(things.maybe, 0))).toEqualTypeOf<number>();
expectTypeOf(valueOf(caseWhen([[things.done, 'yes']], 'no'))).toEqualTypeOf<'yes' | 'no'>();
expectTypeOf(valueOf(caseWhen([[things.done, things.at]]))).toEqualTypeOf<Date | null>();
expectTypeOf(valueOf(count())).toEqualTypeOf<number>();
expectTypeOf(valueOf(sum(things.big))).toEqualTypeOf<bigint | null>();
expectTypeOf(valueOf(avg(things.price))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(max(things.at).over())).toEqualTypeOf<Date | null>();
expectTypeOf(valueOf(sql`1`)).toBeUnknown();
expectTypeOf(valueOf(sql`1`.typed(t.boolean()))).toEqualTypeOf<boolean>();
expectTypeOf(alias(things, 'other').n['~from']).toEqualTypeOf<'other'>();

things.n.gt(things.big);
things.n.eq(col('anything'));
things.bytes.eq(new Uint8Array(1));
things.doc.eq(jsonNull);
where({ n: gt(1), maybe: [1, null], name: /x/, state: 'live', at: range(new Date()), list: [1], done: true });
where({ n: things.maybe, name: like('a%'), big: placeholder('big'), state: eq('draft'), price: gt('1.5') });

// @ts-expect-error text is no number
things.n.gt('x');
// @ts-expect-error text is no number
where({ n: gt('x') });
// @ts-expect-error text is no number
where({ n: range('a', 'b') });
// @ts-expect-error text is no number
where({ n: ['x'] });
// @ts-expect-error a text column is no number
things.n.eq(things.name);
// @ts-expect-error a RegExp matches only text
where({ n: /1/ });
// @ts-expect-error not a value of the enum
where({ state: 'gone' });
// @ts-expect-error no such column
where({ nmae: 'x' });
// @ts-expect-error a number is no condition
where(things.n.plus(1));
// @ts-expect-error eq takes one value
things.name.eq(['a', 'b']);
// @ts-expect-error undefined is no value
things.maybe.eq(undefined);
// @ts-expect-error a default has the type of its column
t.integer().default('0');
// @ts-expect-error no such column
table('a', { n: t.integer() }, { constraints: (c) => (c.m, []) });
