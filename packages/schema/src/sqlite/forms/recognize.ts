import type { Adapter } from '@relset/dataset';
import { type StoredForm, ValueError } from '@relset/sql-ast';
import type { Family, ValueType } from '@relset/sql-ast/plugin';

/** The forms of each family besides the usual one. Where several read the same values, the first is meant. */
const FORMS: Partial<Record<Family, readonly StoredForm[]>> = {
  timestamp: ['iso', 'iso-offset', 'epoch-seconds', 'epoch-milliseconds'],
  date: ['epoch-seconds', 'epoch-milliseconds'],
  time: ['dummy-date'],
  boolean: ['t/f'],
  uuid: ['uppercase', 'hex'],
};

export type Epoch = Extract<StoredForm, `epoch-${string}`>;

export function hasForms(type: ValueType | undefined): boolean {
  return type !== undefined && type.family in FORMS;
}

export function epochOf(type: ValueType | undefined): Epoch | undefined {
  const form = type?.storedAs;
  return form === 'epoch-seconds' || form === 'epoch-milliseconds' ? form : undefined;
}

/**
 * What a number counts, by its size: seconds or milliseconds if that puts it between 3 and 316 years from 1970.
 * Undefined for one that could be either, such as 0 or the end of the year 9999, which stands for "never".
 */
export function unitOf(value: number): Epoch | 'other' | undefined {
  const size = Math.abs(value);
  const isJulianDay = value > 2.3e6 && value < 2.6e6 && value % 86_400 !== 0;
  const isDigitsOfDate = /^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d((\d\d){2,3})?$/.test(String(value));
  if (isJulianDay || size >= 253_402_300_800_000) return 'other';
  // Twelve such digits are also the milliseconds of some moments in 1976.
  if (isDigitsOfDate) return size < 1e8 ? 'other' : undefined;
  // In milliseconds, a birthday within four months of 1970 has the size of seconds.
  if (size >= 1e8 && size < 1e10) return value % 86_400_000 === 0 ? undefined : 'epoch-seconds';
  const isNever = value >= 253_402_214_400 && value <= 253_402_300_800;
  return size >= 1e11 && size < 1e13 && !isNever ? 'epoch-milliseconds' : undefined;
}

/** The type that reads and finds all of these stored values, or undefined if no one form does for certain. */
export function recognize(
  adapter: Adapter,
  family: Family,
  values: readonly unknown[],
): ValueType | undefined {
  return [undefined, ...FORMS[family]!]
    .map((storedAs): ValueType => ({ family, storedAs }))
    .find((type) => reads(adapter, type, values) && finds(type, values));
}

/** Whether a definition's form is that of these values. It is believed where they could be in several. */
export function isStoredAs(adapter: Adapter, type: ValueType, values: readonly unknown[]): boolean {
  const { family, storedAs } = type;
  if (!reads(adapter, { family, storedAs }, values)) return false;
  const epoch = epochOf(type);
  if (epoch) {
    const units = values.map((value) => unitOf(Number(value))).filter(Boolean);
    return units.length === 0 || units.includes(epoch);
  }
  // The decoders of these forms also read the usual one.
  const isUsual =
    (family === 'timestamp' || family === 'time') &&
    recognize(adapter, family, values)?.storedAs === undefined;
  return finds(type, values) && !(storedAs && isUsual);
}

function reads(adapter: Adapter, type: ValueType, values: readonly unknown[]): boolean {
  const decode = adapter.decoder(type, 'sample')!;
  try {
    for (const value of values) decode(value as never);
    return true;
  } catch (error) {
    if (error instanceof ValueError) return false;
    throw error;
  }
}

const OFFSET = /:\d\d(\.\d+)? ?[+-](?!00:?(00)?$)[\d:]+$/;

/** A decoder reads more than filters and orders get right: any text of a timestamp, and an epoch in the wrong unit. */
function finds(type: ValueType, values: readonly unknown[]): boolean {
  const epoch = epochOf(type);
  if (epoch) {
    const units = new Set(values.map((value) => unitOf(value as number)).filter(Boolean));
    return units.size === 1 && units.has(epoch);
  }
  if (type.family !== 'timestamp' || type.storedAs === 'iso-offset') return true;
  const foreign = type.storedAs ? /t/ : /[TZ]/i;
  return !values.some((value) => foreign.test(value as string) || OFFSET.test(value as string));
}
