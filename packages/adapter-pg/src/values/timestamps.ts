import { preciseDate } from '@relset/sql-ast/plugin';

const TIMESTAMP =
  /^(\d{4,})-(\d\d)-(\d\d)(?:[ T](\d\d):(\d\d):(\d\d)(?:\.(\d{1,6}))?(?:Z|([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?)?)?( BC)?$/;

/** The calendar repeats after 400 years. */
const CYCLE = 146_097 * 86_400_000;

function instantOf(parts: RegExpExecArray): Date | undefined {
  const part = (index: number): number => Number(parts[index] ?? 0);
  const year = parts[12] ? 1 - part(1) : part(1);
  const offset = (part(9) * 3600 + part(10) * 60 + part(11)) * (parts[8] === '-' ? -1 : 1);
  const microseconds = Number((parts[7] ?? '').padEnd(6, '0'));
  // Date.UTC takes the years 0 to 99 for 1900 to 1999.
  const cycles = year < 100 ? 1 : 0;
  const time = Date.UTC(
    year + cycles * 400,
    part(2) - 1,
    part(3),
    part(4),
    part(5),
    part(6) - offset,
    Math.floor(microseconds / 1000),
  );
  return Number.isNaN(time) ? undefined : preciseDate(time - cycles * CYCLE, (microseconds % 1000) * 1000);
}

/** Reads a timestamp in any zone, and one without a zone as UTC. Gives undefined if no Date can hold it. */
export function parseInstant(text: string): Date | undefined {
  const parts = TIMESTAMP.exec(text);
  return parts ? instantOf(parts) : undefined;
}

/** The same instant in ISO 8601, with six decimals and Z. */
export function preciseInstant(text: string): string | undefined {
  const parts = TIMESTAMP.exec(text);
  const date = parts && instantOf(parts);
  return date ? `${date.toISOString().slice(0, -4)}${(parts[7] ?? '').padEnd(6, '0')}Z` : undefined;
}
