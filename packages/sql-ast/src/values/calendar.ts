import { expected, Misfit } from './misfit.js';
import { precisionOf } from './precise-date.js';
import { isDate } from './realms.js';

const DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const TIME = /^([01]\d|2[0-3]|24(?=[0:.]+$)):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?$/;
const TIMESTAMP =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.(\d{1,9}))? ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** What PostgreSQL alone holds, as it is read from there. */
const FAR_DATE = /^(-?infinity|\d{5,7}-\d\d-\d\d|\d{4}-\d\d-\d\d BC)$/;
const BEYOND_DATES = /^(-?infinity|\d{6}-\d\d-\d\d [\d:.]+(\+00)?)$/;

/** Checks a calendar date such as `2031-03-09`. */
export function dateText(value: unknown): string {
  if (typeof value !== 'string') throw expected("a date as text, such as '2031-03-09'", value);
  if (FAR_DATE.test(value)) return value;
  const date = DATE.test(value) ? new Date(`${value}T00:00:00Z`) : undefined;
  if (date?.getUTCDate() !== Number(value.slice(8))) throw new Misfit('expected a real date, as YYYY-MM-DD');
  return value;
}

/** A time of day as `HH:MM:SS`, with a fraction only where it is not zero. */
export function timeText(value: unknown): string {
  if (typeof value !== 'string') throw expected("a time as text, such as '14:30:00'", value);
  const parts = TIME.exec(value);
  if (!parts) throw new Misfit('expected a real time of day, as HH:MM or HH:MM:SS');
  const fraction = (parts[4] ?? '').replace(/0+$/, '');
  return `${parts[1]}:${parts[2]}:${parts[3] ?? '00'}${fraction && `.${fraction}`}`;
}

/** A Date or its text in ISO 8601 at UTC, with three decimals, or with six or nine where it has them. */
export function instantText(value: unknown): string {
  if (isDate(value) && !Number.isNaN(value.getTime())) {
    const nanoseconds = precisionOf(value)?.nanoseconds;
    return nanoseconds ? withDigits(value, String(nanoseconds).padStart(6, '0')) : value.toISOString();
  }
  if (typeof value !== 'string') throw expected('a Date', value);
  if (BEYOND_DATES.test(value)) return value;
  const parts = TIMESTAMP.exec(value);
  if (!parts) throw new Misfit("expected a Date, or ISO 8601 text such as '2031-03-09T14:30:00Z'");
  const [, day, time = '00:00', fraction = '', zone = 'Z'] = parts;
  const offset = /z/i.test(zone) ? 'Z' : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  const digits = fraction.padEnd(9, '0');
  const date = new Date(
    `${day!.length > 10 ? day : dateText(day)}T${timeText(time)}.${digits.slice(0, 3)}${offset}`,
  );
  if (Number.isNaN(date.getTime())) throw new Misfit('the year or the time zone offset is out of range');
  return withDigits(date, digits.slice(3));
}

function withDigits(date: Date, sixDigits: string): string {
  return `${date.toISOString().slice(0, -1)}${sixDigits.replace(/(000)+$/, '')}Z`;
}
