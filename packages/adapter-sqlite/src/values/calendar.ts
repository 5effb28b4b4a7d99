import type { StoredForm } from '@relset/sql-ast';
import { formatDecimal, instantText, preciseDate } from '@relset/sql-ast/plugin';

const INSTANT =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)? ?(?:Z|([+-])(\d\d)(?::?([0-5]\d))?)?)?$/i;
const DATE = /^\d{4}-\d\d-\d\d(?:[T ]00:00(?::00(?:\.0+)?)?Z?)?$/;
const TIME = /^((?:[01]\d|2[0-4]):[0-5]\d)(:[0-5]\d)?(?:(\.\d*[1-9])0*|\.0+)?$/;

/** The Gregorian calendar repeats after 400 years. Date.UTC would read the years 0 to 99 as 1900 to 1999. */
const FOUR_CENTURIES = 146_097 * 86_400_000;

function timeOf(parts: RegExpExecArray): number | undefined {
  const [year, month, day] = [Number(parts[1]) + 400, Number(parts[2]), Number(parts[3])];
  const hour = Number(parts[4] ?? 0);
  if (month < 1 || month > 12 || day < 1 || hour > 24) return undefined;
  if (day > 28 && Date.UTC(year, month - 1, day) >= Date.UTC(year, month, 1)) return undefined;
  const milliseconds = parts[7] ? Number(parts[7].slice(0, 3).padEnd(3, '0')) : 0;
  const offset = parts[8]
    ? (Number(parts[9]) * 60 + Number(parts[10] ?? 0)) * (parts[8] === '-' ? -1 : 1)
    : 0;
  const minute = Number(parts[5] ?? 0) - offset;
  return Date.UTC(year, month - 1, day, hour, minute, Number(parts[6] ?? 0), milliseconds) - FOUR_CENTURIES;
}

/** The first and the last millisecond of the years that SQLite holds. */
const [FIRST, LAST] = [-62_167_219_200_000, 253_402_300_799_999];

function readEpoch(stored: unknown, form: StoredForm): Date | undefined {
  if (typeof stored !== 'number') return undefined;
  const inSeconds = form === 'epoch-seconds';
  const rough = inSeconds ? stored * 1000 : stored;
  if (!(rough >= FIRST && rough < LAST + 1)) return undefined;
  if (Number.isInteger(stored)) return new Date(rough);
  // By its digits, since the binary value is a little off. A double of this size has none past the microsecond.
  const microseconds = BigInt(formatDecimal(String(stored), inSeconds ? 6 : 3)!.replace('.', ''));
  const rest = ((microseconds % 1000n) + 1000n) % 1000n;
  return preciseDate(Number((microseconds - rest) / 1000n), Number(rest) * 1000, { stored, form });
}

/** What most programs write. Days past the 28th are left to `timeOf`, which knows the length of each month. */
const USUAL =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8]) (?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3}(?:\d{3})?)?$/;

function digits(text: string, start: number, count: number): number {
  let value = 0;
  for (let i = start; i < start + count; i++) value = value * 10 + text.charCodeAt(i) - 48;
  return value;
}

/** Reads text that matches USUAL without cutting it into strings, which takes most of the time of the general way. */
function readUsual(text: string): Date {
  const milliseconds = text.length > 19 ? digits(text, 20, 3) : 0;
  const day = Date.UTC(digits(text, 0, 4) + 400, digits(text, 5, 2) - 1, digits(text, 8, 2)) - FOUR_CENTURIES;
  const seconds = (digits(text, 11, 2) * 60 + digits(text, 14, 2)) * 60 + digits(text, 17, 2);
  const time = day + seconds * 1000 + milliseconds;
  if (text.length === (milliseconds === 0 ? 19 : 23)) return new Date(time);
  const nanoseconds = text.length > 23 ? digits(text, 23, 3) * 1000 : 0;
  return preciseDate(time, nanoseconds, { stored: text, form: undefined });
}

/** Reads an epoch, or else SQLite's own form of a timestamp and those of ISO 8601. Without a zone it is in UTC. */
export function readInstant(stored: unknown, form?: StoredForm): Date | undefined {
  if (form === 'epoch-seconds' || form === 'epoch-milliseconds') return readEpoch(stored, form);
  if (!form && typeof stored === 'string' && USUAL.test(stored)) return readUsual(stored);
  const parts = typeof stored === 'string' ? INSTANT.exec(stored) : null;
  const time = parts ? timeOf(parts) : undefined;
  if (time === undefined) return undefined;
  const [text, fraction = ''] = [stored as string, parts![7]];
  const asWritten =
    !form &&
    text[10] === ' ' &&
    (fraction
      ? fraction.length === 3 && fraction !== '000' && text.length === 23
      : text.length === 19 && parts![6]);
  if (asWritten) return new Date(time);
  return preciseDate(time, Number(fraction.slice(3, 9).padEnd(6, '0')), { stored: text, form });
}

/** As `readInstant`, giving ISO 8601 text with microseconds, or with nanoseconds where it has them. */
export function readInstantText(stored: unknown, form?: StoredForm): string | undefined {
  const date = readInstant(stored, form);
  return date && instantText(date).replace(/(?<ms>\.\d{3})Z$/, '$<ms>000Z');
}

/** Whether text has an offset from UTC, which decides where an index has it. */
export function hasOffset(stored: unknown): boolean {
  const parts = typeof stored === 'string' && stored.length > 16 ? INSTANT.exec(stored) : null;
  return Number(parts?.[9] ?? 0) + Number(parts?.[10] ?? 0) > 0;
}

/** Other programs write a date with a time of midnight. Any other time would be lost, so it does not fit. */
export function readDate(stored: unknown, form?: StoredForm): string | undefined {
  if (form) {
    const date = readEpoch(stored, form);
    return date && readDate(instantText(date));
  }
  if (stored === 'infinity' || stored === '-infinity') return stored;
  if (typeof stored !== 'string' || !DATE.test(stored)) return undefined;
  return timeOf(INSTANT.exec(stored)!) === undefined ? undefined : stored.slice(0, 10);
}

export function readTime(stored: unknown, form?: StoredForm): string | undefined {
  if (form)
    return typeof stored === 'string' && stored.startsWith('2000-01-01 ')
      ? readTime(stored.slice(11))
      : undefined;
  const parts = typeof stored === 'string' ? TIME.exec(stored) : null;
  return parts ? `${parts[1]}${parts[2] ?? ':00'}${parts[3] ?? ''}` : undefined;
}
