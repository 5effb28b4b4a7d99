import { type AnyExpression, jsonNull, UsageError } from '@relset/sql-ast';
import { kindOf, toColumn, valueNode, type ValueType, valueTypes } from '@relset/sql-ast/plugin';
import { checkList } from '../arguments.js';
import { textLiteral, valueSql } from '../sql-text.js';
import type { JsonOperators } from './json-types.js';
import { encodedAs, maker, type RenderOperand } from './nodes.js';

const { boolean, integer, json, text } = valueTypes;
const TEXTS: ValueType = { family: 'array', element: text };

const document: RenderOperand = (renderer, operand) =>
  renderer.operand(operand.kind === 'value' && operand.value === null ? valueNode(jsonNull) : operand, json);

/** `jsonb_set` with SQL's NULL would give NULL, and so wipe the whole value. */
const member: RenderOperand = (renderer, operand, subject) =>
  operand.kind === 'value'
    ? document(renderer, operand, subject)
    : `coalesce(to_jsonb(${renderer.render(operand)}), 'null')`;

/**
 * The operators of a `jsonb` column or expression.
 *
 * @example jsonb(items.data).contains({ tags: ['new'] }) // "data" @> $1
 */
export function jsonb<E extends AnyExpression>(subject: E): JsonOperators<E['~value'], E['~from']> {
  const { unary, binary, infix } = maker('jsonb operators', toColumn(subject));
  const operators: JsonOperators<unknown, never> = {
    get(...path) {
      const steps = stepsOf(path).map((step) => ` -> ${step}`);
      return unary(json, (self) => self + steps.join(''));
    },
    text(...path) {
      const steps = stepsOf(path).map((step, i) => ` ${i === path.length - 1 ? '->>' : '->'} ${step}`);
      return unary(text, (self) => self + (steps.join('') || " #>> '{}'"));
    },
    contains: (part) => infix(boolean, '@>', part, document),
    containedBy: (whole) => infix(boolean, '<@', whole, document),
    hasKey: (key) => infix(boolean, '?', key, encodedAs(text)),
    hasAnyKey: (keys) => infix(boolean, '?|', keys, encodedAs(TEXTS)),
    hasAllKeys: (keys) => infix(boolean, '?&', keys, encodedAs(TEXTS)),
    pathExists: (path) => infix(boolean, '@?', path, encodedAs(text)),
    pathMatches: (predicate) =>
      binary(boolean, predicate, encodedAs(text), (self, path) => `${self} @@ ${path}::jsonpath`),
    merge: (other) => infix(json, '||', other, document),
    set(path, value) {
      const place = pathSql(path);
      return binary(json, value, member, (self, item) => `jsonb_set(${self}, ${place}, ${item})`);
    },
    remove(...path) {
      const place = pathSql(path);
      return unary(json, (self) => `${self} #- ${place}`);
    },
    length: () => unary(integer, (self) => `jsonb_array_length(${self})`),
    typeOf: () => unary(text, (self) => `jsonb_typeof(${self})`),
  };
  return operators as never;
}

/** Keys are literals, so that an index on the same expression matches. */
function stepsOf(path: readonly (string | number)[]): string[] {
  return path.map((step) => {
    if (typeof step === 'string') return textLiteral('A key', step);
    if (Number.isSafeInteger(step)) return valueSql(step);
    throw new UsageError(`A JSON path is made of keys and whole numbers, but got ${kindOf(step)}.`);
  });
}

function pathSql(path: readonly (string | number)[]): string {
  const steps = stepsOf(checkList('A JSON path', path, 1));
  return `array[${steps.map((step) => `${step}::text`).join(', ')}]`;
}
