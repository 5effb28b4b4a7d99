import type { Context } from '../../compile/renderer.js';
import type { BinaryOperator } from '../../nodes/expression-nodes.js';
import { isWhole, type ValueType, valueTypes } from '../../values/value-type.js';
import { isDecimalFraction, type Term } from '../dialect.js';
import { typedParameter } from './values.js';

const DOUBLE = 'double precision';

export function arithmetic(
  context: Context,
  operator: BinaryOperator | '~',
  left: Term | undefined,
  right: Term,
  type: ValueType | undefined,
): string {
  const sign = operator === 'xor' ? '#' : operator;
  const write = (side: (term: Term) => string): string =>
    `${left ? `${side(left)} ` : ''}${sign} ${side(right)}`;
  if (!type) return write(({ sql }) => sql());
  if (context.keepsTypes) {
    const side = (term: Term) => () => asItIs(context, term, type);
    return left
      ? context.dialect.binary(operator as BinaryOperator, side(left), side(right), type)
      : write((term) => side(term)());
  }
  if (isWhole(type)) {
    if (operator === '<<' || operator === '>>') {
      const bits =
        right.node?.kind === 'value' ? `${right.sql()}::integer` : `(${right.sql()}::bigint & 63)::integer`;
      return `${left!.sql()}::bigint ${sign} ${bits}`;
    }
    // A remainder cannot overflow, and without a cast an index on it serves.
    if (operator === '%' && type.widened)
      return write(({ sql, node }) => (node?.kind === 'value' ? `${sql()}::integer` : sql()));
    const besideValue = left?.node?.kind === 'value' || right.node?.kind === 'value';
    return write((term) =>
      needsWidening(operator, term, besideValue) ? `${term.sql()}::bigint` : term.sql(),
    );
  }
  if (type.family === 'decimal') {
    return write(({ sql, node }) => (node?.kind === 'value' ? `${sql()}::numeric` : sql()));
  }
  if (operator === '%')
    return `(${write(({ sql, type: own }) => `${sql()}${isWhole(own) ? '' : `::${DOUBLE}`}::numeric`)})::${DOUBLE}`;
  if (left && isDecimalFraction(left, right))
    return `(${write(({ sql }) => `${sql()}::numeric${operator === '/' ? '(80, 50)' : ''}`)})::${DOUBLE}`;
  return write(({ sql, node }) => (node?.kind === 'value' ? `${sql()}::${DOUBLE}` : sql()));
}

/** SQLite computes every integer with 64 bits. A sum of bigints is a numeric here, which has no bits and keeps a fraction. */
function needsWidening(operator: string, { node, type }: Term, besideValue: boolean): boolean {
  if (node?.kind === 'value') return true;
  if (node?.kind === 'unary') return false;
  if (node?.kind === 'binary') return node.operator === '%' && !besideValue;
  const exact = '+-*'.includes(operator) || (node?.kind === 'column' && node.owner !== undefined);
  return !exact || (type!.family !== 'bigint' && !besideValue);
}

/** An operand where the result must have the type that PostgreSQL gives it unasked. */
function asItIs(context: Context, { sql, type, node }: Term, result: ValueType): string {
  if (node?.kind !== 'value' || node.type) return sql();
  if (context.inline)
    return typeof node.value === 'string' && result.family === 'decimal' ? `${sql()}::numeric` : sql();
  const stated =
    type!.family === 'real'
      ? valueTypes.decimal
      : valueTypes[type!.family as 'integer' | 'bigint' | 'decimal'];
  return typedParameter(sql(), stated, node.value as number);
}
