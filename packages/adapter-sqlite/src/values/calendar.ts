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

/** Reads SQLite's own form of a timestamp and those of ISO 8601. Without a zone it is in UTC. */
export function readInstant(stored: unknown): Date | undefined {
  const parts = typeof stored === 'string' ? INSTANT.exec(stored) : null;
  const time = parts ? timeOf(parts) : undefined;
  return time === undefined ? undefined : new Date(time);
}

/** As `readInstant`, giving ISO 8601 text with microseconds. */
export function readInstantText(stored: unknown): string | undefined {
  const date = readInstant(stored);
  if (!date) return undefined;
  const microseconds = /\.\d{3}(\d{1,3})/.exec(stored as string)?.[1] ?? '';
  return `${date.toISOString().slice(0, -1)}${microseconds.padEnd(3, '0')}Z`;
}

/** Other programs write a date with a time of midnight. Any other time would be lost, so it does not fit. */
export function readDate(stored: unknown): string | undefined {
  if (stored === 'infinity' || stored === '-infinity') return stored;
  if (typeof stored !== 'string' || !DATE.test(stored)) return undefined;
  return timeOf(INSTANT.exec(stored)!) === undefined ? undefined : stored.slice(0, 10);
}

export function readTime(stored: unknown): string | undefined {
  const parts = typeof stored === 'string' ? TIME.exec(stored) : null;
  return parts ? `${parts[1]}${parts[2] ?? ':00'}${parts[3] ?? ''}` : undefined;
}
