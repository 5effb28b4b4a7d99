import {
  alias,
  type AnyExpression,
  arrayAgg,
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
  stringAgg,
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

// Operators take the families that the table of signatures lists.
const loans = table('loans', {
  title: t.text(),
  code: t.text().sqlType('char(4)'),
  span: t.text().sqlType('interval'),
  fee: t.decimal(),
  copies: t.integer(),
  serial: t.bigint(),
  weight: t.real(),
  due: t.date(),
  lentAt: t.timestamp().storedAs('epoch-seconds'),
  returnedAt: t.timestamp().nullable(),
  cover: t.bytes(),
});

// @ts-expect-error text is no number
loans.title.plus(1);
// @ts-expect-error nor is text of another database type
loans.code.times(2);
// @ts-expect-error nor as the second operand
loans.copies.plus(loans.title);
// @ts-expect-error nor under an alias
alias(loans, 'other').title.negate();
// @ts-expect-error nor in an aggregate
sum(loans.title);
// @ts-expect-error a real has no bits
loans.weight.bitAnd(1);
// @ts-expect-error a number has no calendar
loans.copies.plus({ days: 1 });
// @ts-expect-error a duration has these parts alone
loans.due.plus({ day: 1 });
// @ts-expect-error text has no fields
loans.title.extract('year');
// @ts-expect-error a form of booleans
t.timestamp().storedAs('t/f');

expectTypeOf(valueOf(loans.fee.plus(1))).toEqualTypeOf<string>();
expectTypeOf(valueOf(loans.span.times(2))).toEqualTypeOf<string>();
expectTypeOf(valueOf(loans.serial.times(2))).toEqualTypeOf<bigint>();
expectTypeOf(valueOf(loans.serial.times(1.5))).toEqualTypeOf<number>();
expectTypeOf(valueOf(loans.weight.times(2).plus(loans.serial))).toEqualTypeOf<number>();
expectTypeOf(valueOf(loans.weight.plus(loans.fee))).toEqualTypeOf<string>();
expectTypeOf(valueOf(loans.due.plus(7))).toEqualTypeOf<string>();
expectTypeOf(valueOf(loans.due.plus({ months: 1 }).minus(loans.due))).toEqualTypeOf<number>();
expectTypeOf(valueOf(loans.due.minus('2031-03-09'))).toEqualTypeOf<number>();
expectTypeOf(valueOf(loans.lentAt.plus('1 day'))).toEqualTypeOf<Date>();
expectTypeOf(valueOf(loans.lentAt.minus({ days: loans.copies, hours: 1 }))).toEqualTypeOf<Date>();
expectTypeOf(valueOf(loans.returnedAt.startOf('week'))).toEqualTypeOf<Date | null>();
expectTypeOf(valueOf(loans.lentAt.diff(loans.returnedAt, 'days'))).toEqualTypeOf<number | null>();
expectTypeOf(valueOf(loans.lentAt.extract('year'))).toEqualTypeOf<number>();
expectTypeOf(valueOf(loans.cover.concat(loans.cover))).toEqualTypeOf<Buffer>();
expectTypeOf(valueOf(stringAgg(loans.copies))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(arrayAgg(loans.returnedAt).distinct())).toEqualTypeOf<(Date | null)[] | null>();
