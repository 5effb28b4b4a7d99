import { UsageError } from '@relset/sql-ast';
import { checkOptions, type ColumnDefinition, isDate } from '@relset/sql-ast/plugin';
import type { Bounds } from './types.js';

export function checkBounds(call: string, bounds: Bounds<unknown>): void {
  checkOptions(call, bounds, ['min', 'max', 'message']);
  if (bounds?.min === undefined && bounds?.max === undefined)
    throw new UsageError(`${call} needs min or max.`);
}

/** How a value breaks its bounds, as in `at least 3`; or undefined. An order of NaN breaks both. */
export function brokenBound<V>({ min, max }: Bounds<V>, order: (bound: V) => number): string | undefined {
  const show = (bound: V): string => (isDate(bound) ? bound.toISOString() : String(bound));
  if (min !== undefined && !(order(min) >= 0)) return `at least ${show(min)}`;
  return max !== undefined && !(order(max) <= 0) ? `at most ${show(max)}` : undefined;
}

/** Below, at or above zero as a value is below, at or above a bound; NaN if they cannot be compared. */
export function compareTo(column: ColumnDefinition, value: unknown, bound: unknown): number {
  if (column.family === 'decimal' || column.family === 'bigint') return compareDecimals(value, bound);
  if (isDate(value) || isDate(bound)) return instant(value) - instant(bound);
  const [a, b] = [value as number, bound as number];
  return a < b ? -1 : a > b ? 1 : a >= b ? 0 : NaN;
}

function instant(value: unknown): number {
  return new Date(value as Date).getTime();
}

/** Compares digits, since a decimal may have more of them than a number can hold. */
function compareDecimals(value: unknown, bound: unknown): number {
  const [a, b] = [value, bound].map((each) => /^([-+]?\d+)(?:\.(\d*))?$/.exec(String(each)));
  if (!a || !b) return Number(value) - Number(bound);
  const scale = Math.max(a[2]?.length ?? 0, b[2]?.length ?? 0);
  const scaled = ([, whole, fraction = '']: RegExpExecArray): bigint =>
    BigInt(whole + fraction.padEnd(scale, '0'));
  return Number(scaled(a) - scaled(b));
}
