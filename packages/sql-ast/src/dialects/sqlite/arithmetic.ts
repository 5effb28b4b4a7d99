import type { Context } from '../../compile/renderer.js';
import type { BinaryOperator } from '../../nodes/expression-nodes.js';
import { isNumeric, isWhole, type ValueType } from '../../values/value-type.js';
import { isDecimalFraction, type Piece, type Term } from '../dialect.js';
import { scaled } from './conversions.js';

/** An operator with SQLite's own functions alone. */
export function builtInArithmetic(
  operator: string,
  left: Piece,
  right: Piece,
  type: ValueType | undefined,
): string {
  // A whole decimal is stored as an integer, and % works on integers alone.
  const fractional = isNumeric(type) && !isWhole(type);
  if (operator === '/' && fractional) return `cast(${left()} as real) / ${right()}`;
  const scale = type?.scale;
  if (operator === '%' && scale)
    return `round(${left()} * 1e${scale}) % round(${right()} * 1e${scale}) / 1e${scale}`;
  if (operator === '%' && fractional && scale === undefined) return `mod(${left()}, ${right()})`;
  const text = `${left()} ${operator} ${right()}`;
  return scale ? scaled(text, undefined, type) : text;
}

export function arithmetic(
  context: Context,
  operator: BinaryOperator | '~',
  left: Term | undefined,
  right: Term,
  type: ValueType | undefined,
): string {
  const write = (a: Piece | undefined, b: Piece): string =>
    a ? context.dialect.binary(operator as BinaryOperator, a, b, type) : `${operator} ${b()}`;
  if (context.inline) return write(left?.sql, right.sql);
  if (!type)
    return operator === '+' || operator === '-'
      ? write(left && checked(left), checked(right))
      : write(left?.sql, right.sql);
  if (operator === '<<' || operator === '>>')
    return write(left!.sql, right.node?.kind === 'value' ? right.sql : () => `(${right.sql()} & 63)`);
  if (isWhole(type)) {
    // Past 64 bits SQLite goes on with a double. Two integers of 32 bits cannot get there.
    const product = operator === '*' && (left!.node?.kind === 'binary' || right.node?.kind === 'binary');
    const mayOverflow = product || (type.family === 'bigint' && '+-*/'.includes(operator));
    return mayOverflow ? `relset_whole(${write(left?.sql, right.sql)})` : write(left?.sql, right.sql);
  }
  if (
    left &&
    ((operator === '%' && type.scale === undefined) ||
      (type.family === 'real' && isDecimalFraction(left, right)))
  )
    return `relset_decimal(${left.sql()}, '${operator}', ${right.sql()})`;
  // A whole double may be stored or bound as an integer.
  const double = (term: Term): Piece =>
    type.family === 'real' && term.type!.family === 'bigint' ? () => `cast(${term.sql()} as real)` : term.sql;
  return write(left && double(left), double(right));
}

/** An operand of unknown type may be a date, of which SQLite would take the year. */
function checked({ sql, type, node }: Term): Piece {
  return !type && node?.kind !== 'value' && node?.kind !== 'binary' ? () => `relset_number(${sql()})` : sql;
}
