import { UnsupportedError } from '@relset/sql-ast';
import { type Context, isDecimalFraction, isWhole, type Piece, type Term } from '@relset/sql-ast/dialect';
import type { BinaryOperator, ValueType } from '@relset/sql-ast/plugin';
import { WIDEST_DECIMAL } from './types.js';
import { typedParameter } from './values.js';

const BITWISE = ['&', '|', 'xor', '~'];

export function arithmetic(
  _context: Context,
  operator: BinaryOperator | '~',
  left: Term | undefined,
  right: Term,
  type: ValueType | undefined,
): string {
  const sign = operator === 'xor' ? '^' : operator === '/' && isWhole(type) ? 'div' : operator;
  const write = (side: (term: Term) => string): string =>
    `${left ? `${side(left)} ` : ''}${sign} ${side(right)}`;
  const plain = ({ sql }: Term): string => sql();
  // Bits are computed without a sign.
  if (operator === '<<' || operator === '>>') return `cast(${shift(operator, left!, right)} as signed)`;
  if (BITWISE.includes(operator)) return `cast(${write(plain)} as signed)`;
  if (!type || isWhole(type)) return write(plain);
  // A quotient has only four decimals more than its dividend.
  const exact = (term: Term): string => (operator === '/' && term === left ? widest(term) : asDecimal(term));
  if (type.family === 'decimal') return write(exact);
  if (operator === '%') return `cast(${write(significant)} as double)`;
  if (left && isDecimalFraction(left, right)) return `cast(${write(exact)} as double)`;
  return write(({ sql, node }) => (node?.kind === 'value' ? `cast(${sql()} as double)` : sql()));
}

function widest({ sql }: Term): string {
  return `cast(${sql()} as ${WIDEST_DECIMAL})`;
}

/** The remainder of doubles is that of their first 15 digits, as on the other databases. */
function significant(term: Term): string {
  if (isWhole(term.type)) return term.sql();
  return `round(${widest(term)}, 14 - floor(log10(greatest(abs(${term.sql()}), 1e-30))))`;
}

function asDecimal({ sql, node }: Term): string {
  if (node?.kind !== 'value' || node.type) return sql();
  return typedParameter(sql(), { family: 'decimal' }, node.value as string | null);
}

function shift(operator: '<<' | '>>', { sql: value }: Term, { sql, node }: Term): string {
  const bits = (): string => (node?.kind === 'value' ? sql() : `(${sql()} & 63)`);
  if (operator === '<<') return `${value()} << ${bits()}`;
  // Zeros come in from the left, and a negative number needs ones.
  return `if(${value()} < 0, ~(~${value()} >> ${bits()}), ${value()} >> ${bits()})`;
}

export function binary(
  operator: BinaryOperator,
  left: Piece,
  right: Piece,
  type: ValueType | undefined,
): string {
  if (operator !== '||') return `${left()} ${operator === 'xor' ? '^' : operator} ${right()}`;
  if (type?.family === 'array') throw new UnsupportedError('joining arrays', 'MySQL');
  return `concat(${left()}, ${right()})`;
}
