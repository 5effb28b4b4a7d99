import { ValueError } from '@relset/sql-ast';
import { formatDecimal } from '@relset/sql-ast/plugin';
import type { SqlFunctions } from '../driver.js';

/** As many decimals as PostgreSQL is asked for in a quotient. */
const QUOTIENT = 50;

function whole(value: unknown): bigint {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BigInt(value as bigint);
  throw new ValueError('bitXor() works on integers, and met another value.');
}

/** An operator on the decimal digits of two numbers, giving the nearest double. */
function decimal(left: unknown, operator: string, right: unknown): number | null {
  if (left === null || right === null) return null;
  const texts = [left, right].map((side) =>
    // As in PostgreSQL, which has % only for decimals, and takes 15 digits of a double.
    formatDecimal(typeof side === 'number' && operator === '%' ? side.toPrecision(15) : String(side)),
  );
  if (texts.includes(undefined)) return Number(left) % Number(right);
  const scale = Math.max(...texts.map((text) => text!.split('.')[1]?.length ?? 0));
  const [a, b] = texts.map((text) => BigInt(formatDecimal(text!, scale)!.replace('.', ''))) as [
    bigint,
    bigint,
  ];
  if (operator === '*') return Number(`${a * b}e-${2 * scale}`);
  if (operator === '+' || operator === '-') return Number(`${operator === '+' ? a + b : a - b}e-${scale}`);
  if (b === 0n) return null;
  return Number(
    operator === '%' ? `${a % b}e-${scale}` : `${(a * 10n ** BigInt(QUOTIENT)) / b}e-${QUOTIENT}`,
  );
}

export const arithmeticFunctions: SqlFunctions = {
  relset_xor: (a: unknown, b: unknown) => (a === null || b === null ? null : whole(a) ^ whole(b)),
  relset_decimal: decimal,
  relset_whole(value: unknown) {
    if (typeof value !== 'number' || Math.abs(value) < 2 ** 63) return value;
    throw new ValueError(
      'The result of integer arithmetic does not fit in 64 bits. Cast an operand to t.real().',
    );
  },
  relset_number(value: unknown) {
    if (typeof value !== 'string' || !Number.isNaN(Number(value))) return value;
    throw new ValueError(
      'plus() or minus() met text that is no number. For a date, use typed(t.date()) and plus({ days: 1 }).',
    );
  },
};
