import type { Row } from '@relset/dataset';
import { type Dialect, encode, formatDecimal, type ValueType, valueTypes } from '@relset/sql-ast/plugin';
import { definitionsOf, type Pairing } from './pairing.js';

/** Gives the equal value of another numeric type, or null if that type has none. */
export type Conversion = (value: unknown) => unknown;

/** One spelling for all equal numbers, such as '1.0', '1.00', 1 and 1n. */
export function numberText(value: unknown): string {
  const text = formatDecimal(String(value)) ?? String(value);
  return text.includes('.') ? text.replace(/\.?0*$/, '') : text;
}

function toWhole(dialect: Dialect, value: unknown): number | bigint | null {
  const text = numberText(value);
  if (!/^-?\d+$/.test(text)) return null;
  if (Number.isSafeInteger(Number(text))) return Number(text);
  // Only the codec knows the range, which is wider where integers can be unsigned.
  try {
    encode(dialect, BigInt(text), valueTypes.bigint, 'compare');
    return BigInt(text);
  } catch {
    return null;
  }
}

/** Missing where the codec of `to` takes the values of `from` as they are. */
export function conversion(
  dialect: Dialect,
  { family: from }: ValueType,
  { family: to }: ValueType,
): Conversion | undefined {
  if (to === 'real') return from === 'decimal' || from === 'bigint' ? Number : undefined;
  const whole = to === 'integer' || to === 'bigint';
  return whole && (from === 'decimal' || from === 'real') ? (value) => toWhole(dialect, value) : undefined;
}

/** Shows a row's given key in the numeric types of the sought one. A part that can equal nothing there is null. */
export function converter({ dialect, given, sought }: Pairing): (row: Row) => Row {
  const types = definitionsOf(sought);
  const conversions = definitionsOf(given).map((type, i) => conversion(dialect, type, types[i]!));
  if (!conversions.some(Boolean)) return (row) => row;
  return (row) =>
    Object.fromEntries(
      given.key.map((name, i) => {
        const [value, convert] = [row[name], conversions[i]];
        return [name, convert && value !== null && value !== undefined ? convert(value) : value];
      }),
    );
}
