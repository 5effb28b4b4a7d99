import type { AnyExpression, Expression, NullOf } from '@relset/sql-ast';
import { inferType, node, toColumn, valueNode, valueTypes } from '@relset/sql-ast/plugin';
import { maker, type RenderOperand } from './nodes.js';
import { elementOf, isRange, type Range, rangeText } from './range-type.js';

/** The operators of a range `V` whose ends are `E`. */
export interface RangeOperators<V, E, From extends string> {
  /** `@>`: whether it holds a value, or a whole range. */
  contains(other: E | Range<E> | AnyExpression): Expression<boolean | NullOf<V>, From>;
  /** `<@` */
  containedBy(other: Range<E> | AnyExpression): Expression<boolean | NullOf<V>, From>;
  /** `&&` */
  overlaps(other: Range<E> | AnyExpression): Expression<boolean | NullOf<V>, From>;
  /** `<<`: whether it lies wholly before the other. */
  before(other: Range<E> | AnyExpression): Expression<boolean | NullOf<V>, From>;
  /** `>>`: whether it lies wholly after the other. */
  after(other: Range<E> | AnyExpression): Expression<boolean | NullOf<V>, From>;
  /** `-|-` */
  adjacentTo(other: Range<E> | AnyExpression): Expression<boolean | NullOf<V>, From>;
  /** `+`. It fails where a gap would remain. */
  union(other: Range<E> | AnyExpression): Expression<V, From>;
  /** `*` */
  intersection(other: Range<E> | AnyExpression): Expression<V, From>;
  /** `-`. It fails where two pieces would remain. */
  difference(other: Range<E> | AnyExpression): Expression<V, From>;
  /** null for an open end, or an empty range. */
  lower(): Expression<E | null, From>;
  upper(): Expression<E | null, From>;
  isEmpty(): Expression<boolean | NullOf<V>, From>;
}

const { boolean, text } = valueTypes;

const range: RenderOperand = (renderer, operand, subject) =>
  operand.kind === 'value' && isRange(operand.value)
    ? renderer.operand(valueNode(rangeText(operand.value, elementOf(subject))), text)
    : renderer.operand(operand, text);

/** Beside a range, PostgreSQL takes a parameter without a type for another range. */
const rangeOrElement: RenderOperand = (renderer, operand, subject) => {
  if (operand.kind !== 'value' || isRange(operand.value)) return range(renderer, operand, subject);
  const type = elementOf(subject);
  return renderer.operand(type ? node({ kind: 'typed', operand, type }) : operand);
};

/**
 * The operators of a range column or expression.
 *
 * @example pgRange(bookings.during).contains(new Date()) // "during" @> $1::timestamptz
 */
export function pgRange<R extends AnyExpression>(
  subject: R,
): RangeOperators<
  R['~value'],
  Extract<R['~value'], object> extends { lower: infer E }
    ? unknown extends R['~value']
      ? unknown
      : NonNullable<E>
    : unknown,
  R['~from']
> {
  const self = toColumn(subject);
  const own = inferType(self);
  const { unary, infix } = maker('range operators', self);
  const operators: RangeOperators<unknown, unknown, never> = {
    contains: (other) => infix(boolean, '@>', other, rangeOrElement),
    containedBy: (other) => infix(boolean, '<@', other, range),
    overlaps: (other) => infix(boolean, '&&', other, range),
    before: (other) => infix(boolean, '<<', other, range),
    after: (other) => infix(boolean, '>>', other, range),
    adjacentTo: (other) => infix(boolean, '-|-', other, range),
    union: (other) => infix(own, '+', other, range),
    intersection: (other) => infix(own, '*', other, range),
    difference: (other) => infix(own, '-', other, range),
    lower: () => unary(elementOf(own), (sql) => `lower(${sql})`),
    upper: () => unary(elementOf(own), (sql) => `upper(${sql})`),
    isEmpty: () => unary(boolean, (sql) => `isempty(${sql})`),
  };
  return operators as never;
}
