import { expected, Misfit } from './misfit.js';

const DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const TIME = /^([01]\d|2[0-3]|24(?=[0:.]+$)):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,6}))?)?$/;
const TIMESTAMP = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.(\d{1,6}))?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

/** Checks a calendar date such as `2031-03-09`. */
export function dateText(value: unknown): string {
  if (typeof value !== 'string') throw expected("a date as text, such as '2031-03-09'", value);
  if (value === 'infinity' || value === '-infinity') return value;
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

/** An instant in ISO 8601 at UTC, with three decimals, or six where it has microseconds. */
export function instantText(value: unknown): string {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  if (typeof value !== 'string') throw expected('a Date', value);
  const parts = TIMESTAMP.exec(value);
  if (!parts) throw new Misfit("expected a Date, or ISO 8601 text such as '2031-03-09T14:30:00Z'");
  const [, day, time = '00:00', fraction = '', zone = 'Z'] = parts;
  const offset = zone === 'Z' ? zone : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  const digits = fraction.padEnd(6, '0');
  const date = new Date(`${dateText(day)}T${timeText(time)}.${digits.slice(0, 3)}${offset}`);
  if (Number.isNaN(date.getTime())) throw new Misfit('the time zone offset is out of range');
  return digits.endsWith('000')
    ? date.toISOString()
    : `${date.toISOString().slice(0, -1)}${digits.slice(3)}Z`;
}
