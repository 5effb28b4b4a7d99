import { ValueError } from '@relset/sql-ast';
import {
  type ColumnDefinition,
  type Dialect,
  encode,
  type Family,
  formatDecimal,
} from '@relset/sql-ast/plugin';
import { wrongKind } from './kinds.js';

const EXPECTED: Partial<Record<Family, string>> = {
  integer: 'must be a whole number',
  bigint: 'must be a whole number',
  real: 'must be a number',
  uuid: 'must be a UUID',
  enum: 'is not one of the allowed values',
  boolean: 'must be true or false',
  date: 'must be a date',
  time: 'must be a time of day',
  timestamp: 'must be a date and time',
};

/** The message for a value that its column cannot store; or undefined if it can. */
export function misfit(dialect: Dialect, column: ColumnDefinition, value: unknown): string | undefined {
  const beyond = pastLimit(dialect, column, value);
  if (beyond) return beyond;
  try {
    encode(dialect, value, column, 'store');
    return undefined;
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    return wrongKind(column, value) ?? EXPECTED[column.family] ?? 'is not valid';
  }
}

function pastLimit(dialect: Dialect, column: ColumnDefinition, value: unknown): string | undefined {
  const { family, size, precision, scale = 0 } = column;
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  const text = String(value);
  if (family === 'text' && size !== undefined && text.length > size && [...text].length > size)
    return `must have a length of at most ${size}`;
  if (family === 'decimal' && precision !== undefined) {
    const whole = formatDecimal(text, scale)?.split('.')[0]!.replace(/^-?0*/, '') ?? '';
    if (whole.length > precision - scale)
      return `must have at most ${precision - scale} digits before the point`;
  }
  if ((family === 'integer' || family === 'bigint') && /^-?\d+$/.test(text)) {
    const limit = 2n ** BigInt((dialect.limitsOf?.(column).bits ?? 64) - 1);
    if (BigInt(text) >= limit) return `must be at most ${limit - 1n}`;
    if (BigInt(text) < -limit) return `must be at least ${-limit}`;
  }
  return undefined;
}
