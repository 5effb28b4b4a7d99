import { UsageError } from '../errors.js';
import { checkChoice, kindOf } from '../messages.js';
import { logicNode, nameNode, node, notNode } from '../nodes/build.js';
import { nodeOf, pairsNode, toCondition, toNode } from '../nodes/from-value.js';
import { invertNode } from '../nodes/invert.js';
import { expression } from './expression.js';
import type {
  AnyExpression,
  CheckedFilter,
  ComputedFilters,
  Condition,
  Expression,
  Filter,
  Filtering,
  Pairs,
  Subquery,
} from './types.js';

/**
 * Turns column/value pairs into a condition. Each value decides its test: a list or dataset is IN; null, true
 * and false are IS; a RegExp is a match; `range` and `gt` are themselves; anything else is `=`.
 *
 * @example fromPairs({ a: 1, b: null }, 'or') // "a" = $1 or "b" is null
 */
export function fromPairs(pairs: Pairs, op: 'and' | 'or' = 'and', negate = false): Condition {
  return expression(
    pairsNode(pairs, checkChoice('The operator of fromPairs', op, ['and', 'or']), negate, nameNode),
  );
}

/** True where every condition is. Of none, it is true. */
export function and<Row = Record<string, unknown>>(
  ...conditions: CheckedFilter<Row>[]
): Condition & Filtering<Row>;
export function and<Filters extends readonly Filter[]>(...conditions: ComputedFilters<Filters>): Condition;
export function and(...conditions: Filter[]): Condition {
  return junction('and', conditions);
}

/** True where any condition is. Of none, it is false. */
export function or<Row = Record<string, unknown>>(
  ...conditions: CheckedFilter<Row>[]
): Condition & Filtering<Row>;
export function or<Filters extends readonly Filter[]>(...conditions: ComputedFilters<Filters>): Condition;
export function or(...conditions: Filter[]): Condition {
  return junction('or', conditions);
}

function junction(operator: 'and' | 'or', conditions: readonly Filter[]): Condition {
  const items = conditions.map((condition) => toCondition(condition));
  return expression(logicNode(operator, items));
}

/**
 * The opposite of a condition, with the negation pushed down to the comparisons.
 *
 * @example invert(and(col('a').gt(1), { b: null })) // "a" <= $1 or "b" is not null
 */
export function invert<Row = Record<string, unknown>>(
  condition: CheckedFilter<Row>,
): Condition & Filtering<Row>;
export function invert<Filters extends readonly [Filter]>(...condition: ComputedFilters<Filters>): Condition;
export function invert(condition: Filter): Condition {
  const kind = nodeOf(condition)?.kind;
  return expression(invertNode(kind && kind !== 'delay' ? toNode(condition) : toCondition(condition)));
}

/** SQL's own `NOT` around a condition. It finds the same rows as `invert`. */
export function not<Row = Record<string, unknown>>(condition: CheckedFilter<Row>): Condition & Filtering<Row>;
export function not<Filters extends readonly [Filter]>(...condition: ComputedFilters<Filters>): Condition;
export function not(condition: Filter): Condition {
  return expression(notNode(toCondition(condition)));
}

/** `EXISTS`: whether a dataset has a row. */
export function exists(dataset: Subquery | AnyExpression): Expression<boolean, never> {
  const query = nodeOf(dataset);
  if (query?.kind !== 'select' && query?.kind !== 'raw') {
    throw new UsageError(`exists() takes a dataset or a sql\`\` query, but got ${kindOf(dataset)}.`);
  }
  return expression(node({ kind: 'exists', query }));
}

/**
 * Escapes `%`, `_` and the backslash, so that text matches only itself in a LIKE pattern.
 *
 * @example albums.title.like(`${escapeLike(prefix)}%`)
 */
export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}
