import { UsageError } from '../errors.js';
import { markOf, MATCHER } from '../marks.js';
import { checkOptions } from '../messages.js';
import { DROPPED, logicNode, node } from '../nodes/build.js';
import { isDeferred } from '../nodes/deferred.js';
import type { Comparison, ExpressionNode } from '../nodes/expression-nodes.js';
import { compareNode, type MatchFunction, matchNode, nodeOf, toNode } from '../nodes/from-value.js';
import { snapshot } from '../nodes/snapshot.js';
import type { ExpressionOf, Matcher, Operand, OptionalValue, Subquery } from './types.js';

/** The type of column that an operand can be compared with. */
export type Matched<O> = O extends ExpressionOf<infer V> ? V : O extends Subquery | undefined ? never : O;

function matcher<V>(match: MatchFunction): Matcher<V> {
  return Object.freeze({ [MATCHER]: match }) as Matcher<V>;
}

function comparison<V>(operator: Comparison, value: unknown): Matcher<V> {
  // Made now, so that the value is copied now. An undefined one waits for the column's name.
  const right = value === undefined ? undefined : toNode(value);
  return matcher((left, optional) => {
    if (right) return node({ kind: 'compare', operator, left, right });
    return optional ? DROPPED : compareNode(operator, left, value);
  });
}

/** `=` as a value in a filter. An array is one value here, so a request cannot turn it into a list. */
export function eq<const O>(value: O): Matcher<Matched<O>> {
  return comparison('=', value);
}

/** `<>` as a value in a filter. */
export function ne<const O>(value: O): Matcher<Matched<O>> {
  return comparison('<>', value);
}

/**
 * `>` as a value in a filter.
 *
 * @example dataset.where({ sold: gt(1000) }) // "sold" > $1
 */
export function gt<const O>(value: O): Matcher<Matched<O>> {
  return comparison('>', value);
}

/** `>=` as a value in a filter. */
export function gte<const O>(value: O): Matcher<Matched<O>> {
  return comparison('>=', value);
}

/** `<` as a value in a filter. */
export function lt<const O>(value: O): Matcher<Matched<O>> {
  return comparison('<', value);
}

/** `<=` as a value in a filter. */
export function lte<const O>(value: O): Matcher<Matched<O>> {
  return comparison('<=', value);
}

function pattern(operator: 'like' | 'ilike', value: unknown): Matcher<never> {
  return matcher((left, optional) =>
    optional && value === undefined
      ? DROPPED
      : node({ kind: 'pattern', operator, left, right: toNode(value, left), negated: false }),
  );
}

/** Case-sensitive `LIKE` as a value in a filter. */
export function like(text: Operand<string>): Matcher<never> {
  return pattern('like', text);
}

/** `LIKE` that ignores case, as a value in a filter. */
export function ilike(text: Operand<string>): Matcher<never> {
  return pattern('ilike', text);
}

/**
 * The values from `start` to `end`, as a value in a filter. An end that is null or left out is open.
 *
 * @example dataset.where({ sold: range(10, 20, { exclusiveEnd: true }) }) // "sold" >= $1 and "sold" < $2
 */
export function range<const A, const B = null>(
  start: A,
  end?: B,
  options?: { readonly exclusiveEnd?: boolean | undefined },
): Matcher<Matched<A | B>> {
  checkOptions('range()', options, ['exclusiveEnd']);
  if (start === undefined && end === undefined) {
    throw new UsageError('Both ends of range() are undefined. Give an end, or null for each open one.');
  }
  const ends: [Comparison, unknown][] = [
    ['>=', start],
    [options?.exclusiveEnd ? '<' : '<=', end],
  ];
  const bounds = ends.flatMap(([operator, value]) =>
    value === null || value === undefined ? [] : [{ operator, right: toNode(value) }],
  );
  return matcher((left) => {
    const items = bounds.map((bound): ExpressionNode =>
      node({ kind: 'compare', left, ...bound, ...(isDeferred(bound.right) && { ifOpen: true }) }),
    );
    return logicNode('and', items);
  });
}

/**
 * A value in a filter whose condition is dropped if the value is undefined, as if the pair had not been written. So
 * is that of a comparison with undefined, as in `optional(gt(least))`. A dropped condition does not count as a filter
 * for a write.
 *
 * @example dataset.where({ artistId: optional(query.artist), sold: gt(0) }) // without an artist: "sold" > $1
 */
export function optional<const V>(value: V): OptionalValue<Exclude<V, undefined>> {
  const marked = nodeOf(value) ?? null;
  const held = marked ? value : snapshot(value);
  const match: MatchFunction = (left) => {
    if (isDeferred(marked))
      return node({ kind: 'match', left, right: marked, negated: false, optional: true });
    if (held === undefined) return DROPPED;
    return markOf<MatchFunction>(held, MATCHER)?.(left, true) ?? matchNode(left, held);
  };
  return Object.freeze({ [MATCHER]: match }) as OptionalValue<Exclude<V, undefined>>;
}
