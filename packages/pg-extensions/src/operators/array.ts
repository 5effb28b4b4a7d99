import type { AnyExpression, Expression, Input, NullOf, Operand } from '@relset/sql-ast';
import { inferType, toColumn, valueTypes } from '@relset/sql-ast/plugin';
import { alike, encodedAs, maker, type RenderOperand } from './nodes.js';

/** The operators of an array `V` of items `E`. */
export interface ArrayOperators<V, E, From extends string> {
  /** `@>`: whether it has all of these. */
  contains(items: readonly Input<E>[] | AnyExpression): Expression<boolean | NullOf<V>, From>;
  /** `<@`: whether it has only these. */
  containedBy(items: readonly Input<E>[] | AnyExpression): Expression<boolean | NullOf<V>, From>;
  /** `&&`: whether it has any of these. */
  overlaps(items: readonly Input<E>[] | AnyExpression): Expression<boolean | NullOf<V>, From>;
  /** `= any`: whether it has this item. An index serves `contains`, and not this. */
  has(item: Operand<E>): Expression<boolean | null, From>;
  /** Where an item first stands, counting from 1, or null. */
  position(item: Operand<E>): Expression<number | null, From>;
  /** The number of items, in all dimensions. */
  length(): Expression<number | NullOf<V>, From>;
  append(item: Operand<E>): Expression<NonNullable<V>, From>;
  prepend(item: Operand<E>): Expression<NonNullable<V>, From>;
  concat(items: readonly Input<E>[] | AnyExpression): Expression<V, From>;
  /** Without every item that equals this one. */
  remove(item: Operand<E>): Expression<V, From>;
  /** The items that are not NULL, as one text. */
  join(separator: Operand<string>): Expression<string | NullOf<V>, From>;
  /** In a select list, one row for each item. */
  unnest(): Expression<E, From>;
}

const { boolean, integer, text } = valueTypes;

const item: RenderOperand = (renderer, operand, array) => renderer.operand(operand, array?.element);

/**
 * The operators of an array column or expression.
 *
 * @example pgArray(posts.tags).overlaps(['sql', 'ts']) // "tags" && $1
 */
export function pgArray<A extends AnyExpression>(
  subject: A & (unknown extends A['~value'] ? unknown : { readonly '~value': readonly unknown[] | null }),
): ArrayOperators<
  A['~value'],
  NonNullable<A['~value']> extends readonly (infer E)[] ? E : unknown,
  A['~from']
> {
  const node = toColumn(subject);
  const own = inferType(node);
  const { unary, binary, infix } = maker('array operators', node);
  const operators: ArrayOperators<unknown, unknown, never> = {
    contains: (items) => infix(boolean, '@>', items, alike),
    containedBy: (items) => infix(boolean, '<@', items, alike),
    overlaps: (items) => infix(boolean, '&&', items, alike),
    has: (value) => binary(boolean, value, item, (self, other) => `${other} = any(${self})`),
    position: (value) => binary(integer, value, item, (self, other) => `array_position(${self}, ${other})`),
    length: () => unary(integer, (self) => `cardinality(${self})`),
    append: (value) => binary(own, value, item, (self, other) => `array_append(${self}, ${other})`),
    prepend: (value) => binary(own, value, item, (self, other) => `array_prepend(${other}, ${self})`),
    concat: (items) => binary(own, items, alike, (self, other) => `array_cat(${self}, ${other})`),
    remove: (value) => binary(own, value, item, (self, other) => `array_remove(${self}, ${other})`),
    join: (separator) =>
      binary(text, separator, encodedAs(text), (self, other) => `array_to_string(${self}, ${other})`),
    unnest: () =>
      unary(own?.element?.family === 'array' ? undefined : own?.element, (self) => `unnest(${self})`),
  };
  return operators as never;
}
