import { type StoredForm, ValueError } from '@relset/sql-ast';
import { encode, instantText, kindOf, preciseDate, sqliteDialect, valueTypes } from '@relset/sql-ast/plugin';
import { readDate, readInstant, readTime } from '../values/calendar.js';
import type { SqlFunctions } from '../driver.js';

type Family = 'timestamp' | 'date' | 'time';

/** Nanoseconds since 1970, or for a time since midnight. */
type Moment = bigint;

const MILLISECOND = 1_000_000n;
const SECOND = 1000n * MILLISECOND;
const DAY = 86_400n * SECOND;
const LENGTHS: Readonly<Record<string, bigint>> = {
  week: 7n * DAY,
  day: DAY,
  hour: 3600n * SECOND,
  minute: 60n * SECOND,
  second: SECOND,
  millisecond: MILLISECOND,
};
const MONTHS: Readonly<Record<string, number>> = { year: 12, quarter: 3, month: 1 };

/** A timestamp as Relset writes it, and so its own key. */
const USUAL = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.(\d{3})?(?!000)\d{3})?$/;

function misfit(stored: unknown, family: Family): never {
  throw new ValueError(
    `A ${family} that is compared or computed with is stored as ${kindOf(stored)} of another form. ` +
      'Correct the row, or say how the column is stored, with storedAs().',
  );
}

function rest(value: bigint, unit: bigint): bigint {
  return ((value % unit) + unit) % unit;
}

function dateOf(moment: Moment): Date {
  const nanoseconds = rest(moment, MILLISECOND);
  const date = preciseDate(Number((moment - nanoseconds) / MILLISECOND), Number(nanoseconds));
  if (Number.isNaN(date.getTime()))
    throw new ValueError('The date is out of range: SQLite holds the years 0000 to 9999.');
  return date;
}

export function momentOf(stored: unknown, family: Family, form?: StoredForm): Moment {
  const date =
    family === 'time' ? readInstant(`1970-01-01 ${readTime(stored, form)}`) : readInstant(stored, form);
  if (!date) return misfit(stored, family);
  return BigInt(date.getTime()) * MILLISECOND + BigInt(instantText(date).slice(23, -1).padEnd(6, '0'));
}

/** A moment in the usual form of its family. */
export function storedOf(moment: Moment, family: Family): string {
  const date = dateOf(family === 'time' ? rest(moment, DAY) : moment);
  const text = encode(sqliteDialect, date, valueTypes.timestamp, 'store') as string;
  return family === 'timestamp' ? text : family === 'date' ? text.slice(0, 10) : readTime(text.slice(11))!;
}

/** As PostgreSQL does it: a half goes away from the year 2000, from which it counts. */
export function toMillisecond(moment: Moment): Moment {
  const raised = moment + MILLISECOND / 2n - (moment < 946_684_800n * SECOND ? 1n : 0n);
  return raised - rest(raised, MILLISECOND);
}

/** The start of a day. Date.UTC would take the years 0 to 99 for 1900 to 1999. */
function dayOf(year: number, month: number, day: number): Moment {
  const time = new Date(0).setUTCFullYear(year, month, day);
  return Number.isNaN(time) ? 10n ** 30n : BigInt(time) * MILLISECOND;
}

function addMonths(moment: Moment, count: number): Moment {
  if (count === 0) return moment;
  const date = dateOf(moment);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + count];
  const [sameDay, lastDay] = [dayOf(year, month, date.getUTCDate()), dayOf(year, month + 1, 0)];
  return (sameDay < lastDay ? sameDay : lastDay) + rest(moment, DAY);
}

function move(sign: 1 | -1) {
  return (stored: unknown, family: Family, ...parts: unknown[]): unknown => {
    if (stored === null || parts.includes(null)) return null;
    if (stored === 'infinity' || stored === '-infinity') return stored;
    let [months, span] = [0, 0n];
    for (let i = 0; i < parts.length; i += 2) {
      const [amount, unit] = [sign * Number(parts[i]), parts[i + 1] as string];
      const length = LENGTHS[unit];
      if (!((length ?? DAY) < DAY ? Number.isFinite(amount) : Number.isInteger(amount)))
        throw new ValueError(
          `The ${unit}s of a duration are no number, or have a fraction that they cannot have.`,
        );
      if (length === undefined) months += amount * MONTHS[unit]!;
      else if (Number.isInteger(amount)) span += BigInt(amount) * length;
      else span += BigInt(Math.sign(amount) * Math.round(Math.abs(amount) * Number(length / 1000n))) * 1000n;
    }
    return storedOf(addMonths(momentOf(stored, family), months) + span, family);
  };
}

function startOf(moment: Moment, unit: string): Moment {
  // 1970 began on a Thursday.
  if (unit === 'week') return moment - rest(moment + 3n * DAY, LENGTHS.week!);
  if (unit in LENGTHS) return moment - rest(moment, LENGTHS[unit]!);
  const date = dateOf(moment);
  return dayOf(date.getUTCFullYear(), date.getUTCMonth() - (date.getUTCMonth() % MONTHS[unit]!), 1);
}

function microseconds(span: bigint): number {
  return Number(`${span}e-3`);
}

function diff(later: Moment, earlier: Moment, unit: string): number {
  if (unit in LENGTHS) return microseconds(later - earlier) / microseconds(LENGTHS[unit]!);
  const index = (moment: Moment): number =>
    dateOf(moment).getUTCFullYear() * 12 + dateOf(moment).getUTCMonth();
  const months = index(later) - index(earlier);
  const anchor = addMonths(earlier, months);
  const month = addMonths(earlier, months + (later < anchor ? -1 : 1)) - anchor;
  return (months + microseconds(later - anchor) / Math.abs(microseconds(month))) / MONTHS[unit]!;
}

/** PostgreSQL has no year 0, and counts 1 BC as -1. */
function yearOf(moment: Moment): number {
  const year = dateOf(moment).getUTCFullYear();
  return year > 0 ? year : year - 1;
}

const dayOfYear = (moment: Moment): number => Number((moment - startOf(moment, 'year')) / DAY) + 1;

/** A week belongs to the year that has its Thursday. */
const thursday = (moment: Moment): Moment => startOf(moment, 'week') + 3n * DAY;

const FIELDS: Readonly<Record<string, (moment: Moment) => number>> = {
  year: yearOf,
  quarter: (moment) => Math.floor(dateOf(moment).getUTCMonth() / 3) + 1,
  month: (moment) => dateOf(moment).getUTCMonth() + 1,
  week: (moment) => Math.ceil(dayOfYear(thursday(moment)) / 7),
  day: (moment) => dateOf(moment).getUTCDate(),
  hour: (moment) => dateOf(moment).getUTCHours(),
  minute: (moment) => dateOf(moment).getUTCMinutes(),
  second: (moment) => Number(`${rest(moment, LENGTHS.minute!)}e-9`),
  dow: (moment) => dateOf(moment).getUTCDay(),
  isodow: (moment) => dateOf(moment).getUTCDay() || 7,
  doy: dayOfYear,
  isoyear: (moment) => yearOf(thursday(moment)),
  epoch: (moment) => Number(`${moment}e-9`),
};

export const calendarFunctions: SqlFunctions = {
  relset_instant: (stored: unknown) =>
    stored === null || (typeof stored === 'string' && USUAL.test(stored))
      ? stored
      : storedOf(momentOf(stored, 'timestamp'), 'timestamp'),
  relset_date: (stored: unknown) => (stored === null ? null : (readDate(stored) ?? misfit(stored, 'date'))),
  relset_time: (stored: unknown, form?: StoredForm) =>
    stored === null ? null : (readTime(stored, form) ?? misfit(stored, 'time')),
  relset_plus: move(1),
  relset_minus: move(-1),
  relset_start_of(stored: unknown, family: Family, unit: string) {
    if (stored === null || stored === 'infinity' || stored === '-infinity') return stored;
    return storedOf(startOf(momentOf(stored, family), unit), family);
  },
  relset_diff: (later: unknown, earlier: unknown, family: Family, unit: string) =>
    later === null || earlier === null
      ? null
      : diff(momentOf(later, family), momentOf(earlier, family), unit),
  relset_extract(stored: unknown, family: Family, field: string) {
    if (stored === null) return null;
    const moment = momentOf(stored, family);
    // A time can be 24:00.
    const value =
      family === 'time' && field === 'hour' ? Number(moment / LENGTHS.hour!) : FIELDS[field]!(moment);
    return field === 'second' || field === 'epoch' ? value : BigInt(value);
  },
};
