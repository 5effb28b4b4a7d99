import type { Purpose } from '../../values/encode.js';
import { Misfit } from '../../values/misfit.js';
import { precisionOf } from '../../values/precise-date.js';
import { isDate } from '../../values/realms.js';
import type { DriverValue, ValueType } from '../../values/value-type.js';

function checkYear(iso: string): string {
  if (iso[4] !== '-' || iso.endsWith(' BC')) throw new Misfit('SQLite holds the years 0000 to 9999');
  return iso;
}

/** The form that SQLite's own CURRENT_TIMESTAMP has. Its order as text is the order in time. */
export function usualInstant(iso: string): string {
  return `${checkYear(iso).slice(0, 10)} ${iso.slice(11, iso.endsWith('.000Z') ? -5 : -1)}`;
}

function epoch(iso: string, perSecond: 1 | 1000): number {
  const nanoseconds =
    BigInt(Date.parse(`${checkYear(iso).slice(0, 23)}Z`)) * 1_000_000n +
    BigInt(iso.slice(23, -1).padEnd(6, '0'));
  return Number(`${nanoseconds}e-${perSecond === 1 ? 9 : 6}`);
}

export function storeInstant(
  iso: string,
  { storedAs }: ValueType,
  purpose: Purpose,
  given: unknown,
): DriverValue {
  const original = isDate(given) && purpose !== 'template' ? precisionOf(given)?.original : undefined;
  // What was read goes back as it was, so that a key keeps matching the rows that refer to it.
  if (original && original.form === storedAs) return original.stored;
  switch (storedAs) {
    case 'epoch-milliseconds':
      return epoch(iso, 1000);
    case 'epoch-seconds':
      return epoch(iso, 1);
    case 'iso':
      return checkYear(iso);
    case 'iso-offset':
      return `${checkYear(iso).slice(0, -1)}+00:00`;
    default:
      return usualInstant(iso);
  }
}

export function storeDate(date: string, { storedAs }: ValueType): DriverValue {
  if (storedAs) return epoch(`${checkYear(date)}T00:00:00.000Z`, storedAs === 'epoch-seconds' ? 1 : 1000);
  return date.endsWith('infinity') ? date : checkYear(date);
}

/** A time or a uuid in the form of its column. */
export function storeText(text: string, { storedAs }: ValueType): string {
  if (storedAs === 'dummy-date') return `2000-01-01 ${text}`;
  return storedAs === 'hex' ? text.replaceAll('-', '') : storedAs ? text.toUpperCase() : text;
}
