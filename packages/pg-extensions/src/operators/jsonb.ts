import { type AnyExpression, type Expression, jsonNull, UsageError } from '@relset/sql-ast';
import {
  type ExpressionNode,
  kindOf,
  type Renderer,
  toColumn,
  toNode,
  valueNode,
  type ValueType,
  valueTypes,
} from '@relset/sql-ast/plugin';
import { checkList } from '../arguments.js';
import { textLiteral, valueSql } from '../sql-text.js';
import { mergeSql, pathSql, setSql, type PathSegment } from './json-changes.js';
import type { JsonOperators } from './json-types.js';
import { encodedAs, maker, postgresOnly, type RenderOperand } from './nodes.js';

const { boolean, integer, json, text } = valueTypes;
const FEATURE = 'jsonb operators';
const TEXTS: ValueType = { family: 'array', element: text };

/** A definition need not say that a column is plain `json`. On `jsonb` the cast does nothing, and indexes still match. */
function asJsonb(operand: string): string {
  return `${operand}::jsonb`;
}

function document(renderer: Renderer, operand: ExpressionNode): string {
  const isNull = operand.kind === 'value' && operand.value === null;
  return asJsonb(renderer.operand(isNull ? valueNode(jsonNull) : operand, json));
}

/** `jsonb_set` with SQL's NULL would give NULL. Unlike `to_jsonb`, this also takes a NULL that has no type. */
function member(renderer: Renderer, operand: ExpressionNode): string {
  return operand.kind === 'value'
    ? document(renderer, operand)
    : `jsonb_build_array(${renderer.render(operand)}) -> 0`;
}

/**
 * The operators of a `jsonb` or `json` column or expression.
 *
 * @example jsonb(items.data).contains({ tags: ['new'] }) // "data"::jsonb @> $1::jsonb
 */
export function jsonb<E extends AnyExpression>(subject: E): JsonOperators<E['~value'], E['~from']> {
  const column = toColumn(subject);
  const { unary, binary } = maker(FEATURE, column);
  const test = (operator: string, other: unknown, operand: RenderOperand): Expression<never, never> =>
    binary(boolean, other, operand, (self, right) => `${asJsonb(self)} ${operator} ${right}`);
  const change = (
    other: unknown,
    write: (renderer: Renderer, self: string, other: ExpressionNode) => string,
  ): Expression<never, never> =>
    postgresOnly(FEATURE, [column, toNode(other, column)], json, (renderer, [self, operand]) =>
      write(renderer, asJsonb(renderer.operand(self!)), operand!),
    );
  const operators: JsonOperators<unknown, never> = {
    get(...path) {
      const steps = stepsOf(path).map((step) => ` -> ${step}`);
      return unary(json, (self) => asJsonb(`(${self}${steps.join('')})`));
    },
    text(...path) {
      const steps = stepsOf(path).map((step, i) => ` ${i === path.length - 1 ? '->>' : '->'} ${step}`);
      return unary(text, (self) => self + (steps.join('') || " #>> '{}'"));
    },
    contains: (part) => test('@>', part, document),
    containedBy: (whole) => test('<@', whole, document),
    hasKey: (key) => test('?', key, encodedAs(text)),
    hasAnyKey: (keys) => test('?|', keys, encodedAs(TEXTS)),
    hasAllKeys: (keys) => test('?&', keys, encodedAs(TEXTS)),
    pathExists: (path) => test('@?', path, encodedAs(text)),
    pathMatches: (predicate) =>
      binary(boolean, predicate, encodedAs(text), (self, path) => `${asJsonb(self)} @@ ${path}::jsonpath`),
    merge: (other) =>
      change(other, (renderer, self, node) => mergeSql(renderer, self, document(renderer, node), node)),
    set(path, value) {
      const steps = placeOf(path);
      return change(value, (renderer, self, node) => setSql(renderer, self, steps, member(renderer, node)));
    },
    remove(...path) {
      const place = pathSql(placeOf(path));
      return unary(json, (self) => `${asJsonb(self)} #- ${place}`);
    },
    length: () => unary(integer, (self) => `jsonb_array_length(${asJsonb(self)})`),
    typeOf: () => unary(text, (self) => `jsonb_typeof(${asJsonb(self)})`),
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

function placeOf(path: readonly (string | number)[]): PathSegment[] {
  const steps = stepsOf(checkList('A JSON path', path, 1));
  return steps.map((text, i) => ({ text, isIndex: typeof path[i] === 'number' }));
}
