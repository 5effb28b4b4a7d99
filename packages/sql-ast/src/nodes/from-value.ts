import { UsageError } from '../errors.js';
import { markOf, MATCHER, NODE, SOURCE } from '../marks.js';
import { kindOf } from '../messages.js';
import { isRegExp, isSet } from '../values/realms.js';
import { FALSE, list, logicNode, nameNode, node, orderNode, TRUE, valueNode } from './build.js';
import type { Comparison, ExpressionNode, OrderNode } from './expression-nodes.js';
import { checkBoolean, invertNode } from './invert.js';
import { snapshot } from './snapshot.js';
import type { SelectionNode } from './statement-nodes.js';

/** What an expression, an ordering, an aliased expression or a dataset holds. */
export type MarkedNode = ExpressionNode | OrderNode | SelectionNode;

/** Finds the column that a name stands for. */
export type Resolver = (property: string) => ExpressionNode;

/** Makes an operator's condition. With `optional`, an undefined operand drops it, and is no error. */
export type MatchFunction = (left: ExpressionNode, optional?: boolean) => ExpressionNode;

/** The node of an expression, ordering or dataset. Plain values have none. */
export function nodeOf(value: unknown): MarkedNode | undefined {
  return markOf<MarkedNode>(value, NODE);
}

/** The property name of a column, for error messages. */
export function labelOf(column: ExpressionNode | undefined): string | undefined {
  return column?.kind === 'column' || column?.kind === 'name' ? column.property : undefined;
}

function forColumn(column: ExpressionNode | undefined): string {
  const label = labelOf(column);
  return label === undefined ? '' : ` for "${label}"`;
}

function undefinedValue(column: ExpressionNode | undefined): UsageError {
  return new UsageError(
    `The value${forColumn(column)} is undefined. Pass null for SQL NULL, or leave it out. In a filter, optional(value) drops the condition.`,
  );
}

/** An expression's node, or a node that binds a plain value. `peer` is the column that it meets. */
export function toNode(value: unknown, peer?: ExpressionNode): ExpressionNode {
  if (typeof value !== 'object' && typeof value !== 'function') {
    if (value === undefined) throw undefinedValue(peer);
    return valueNode(value);
  }
  const marked = nodeOf(value);
  if (marked?.kind === 'selection') return marked.value;
  if (marked?.kind === 'order') throw new UsageError('An ordering such as .desc() belongs in order().');
  if (marked) return marked;
  if (markOf(value, MATCHER)) {
    throw new UsageError(
      `An operator such as gt(), range() or optional()${forColumn(peer)} only works as a value in a filter.`,
    );
  }
  if (markOf(value, SOURCE)) {
    throw new UsageError(
      `A table is not a value${forColumn(peer)}. Name one of its columns, or pass a dataset.`,
    );
  }
  return valueNode(snapshot(value));
}

/** A column by its name, or any expression. */
export function toColumn(value: unknown, resolve: Resolver = nameNode): ExpressionNode {
  if (typeof value === 'string') return resolve(value);
  if (nodeOf(value)) return toNode(value);
  throw new UsageError(`Expected a column's name or an expression, but got ${kindOf(value)}.`);
}

/** An ordering, from a column's name, an expression or an ordering. */
export function toOrder(value: unknown, resolve?: Resolver): OrderNode {
  const marked = nodeOf(value);
  if (marked?.kind !== 'order') return orderNode(toColumn(value, resolve));
  if (!resolve || marked.value.kind !== 'name' || marked.value.table !== undefined) return marked;
  return orderNode(resolve(marked.value.property), marked.descending, marked.nulls);
}

export function compareNode(operator: Comparison, left: ExpressionNode, value: unknown): ExpressionNode {
  return node({ kind: 'compare', operator, left, right: toNode(value, left) });
}

export function inNode(left: ExpressionNode, values: unknown, negated: boolean): ExpressionNode {
  return node({ kind: 'in', left, right: listNode(values, left), negated });
}

function listNode(values: unknown, left: ExpressionNode): ExpressionNode {
  if (!Array.isArray(values)) return toNode(isSet(values) ? [...values] : values, left);
  let plain = true;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === undefined) throw undefinedValue(left);
    if (nodeOf(values[i])) plain = false;
  }
  return plain
    ? toNode(values)
    : node({ kind: 'row', items: list(values.map((value) => toNode(value, left))) });
}

/** The condition for one column/value pair. The value decides what it is. */
export function matchNode(left: ExpressionNode, value: unknown): ExpressionNode {
  if (value === null || typeof value === 'boolean') return node({ kind: 'is', left, value, negated: false });
  if (typeof value !== 'object') return compareNode('=', left, value);
  const matcher = markOf<MatchFunction>(value, MATCHER);
  if (matcher) return matcher(left);
  if (isRegExp(value)) {
    return node({ kind: 'pattern', operator: 'regexp', left, right: valueNode(value), negated: false });
  }
  const right = listNode(value, left);
  const isList = right.kind === 'value' && Array.isArray(right.value);
  if (isList || right.kind === 'delay' || right.kind === 'placeholder') {
    return node({ kind: 'match', left, right, negated: false });
  }
  if (right.kind === 'select' || Array.isArray(value))
    return node({ kind: 'in', left, right, negated: false });
  return node({ kind: 'compare', operator: '=', left, right });
}

/** Whether a value is an object literal, or one without a prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function pairsNode(
  pairs: unknown,
  operator: 'and' | 'or',
  negate: boolean,
  resolve: Resolver,
): ExpressionNode {
  const conditions: ExpressionNode[] = [];
  if (Array.isArray(pairs)) {
    for (const pair of pairs) {
      if (!Array.isArray(pair) || pair.length !== 2) {
        throw new UsageError(
          'Each pair must be an array of a column and a value. To join conditions, use and().',
        );
      }
      conditions.push(matchNode(toColumn(pair[0], resolve), pair[1]));
    }
  } else if (isPlainObject(pairs) && !markOf(pairs, MATCHER) && !markOf(pairs, SOURCE)) {
    for (const property of Object.keys(pairs)) conditions.push(matchNode(resolve(property), pairs[property]));
  } else {
    const advice = typeof pairs === 'string' ? ' SQL text goes in a sql`` template.' : '';
    throw new UsageError(
      `A filter is a condition, or column/value pairs, but got ${kindOf(pairs)}.${advice}`,
    );
  }
  return logicNode(operator, negate ? conditions.map((condition) => invertNode(condition)) : conditions);
}

/** A condition, from an expression, column/value pairs or a boolean. */
export function toCondition(filter: unknown, resolve: Resolver = nameNode): ExpressionNode {
  if (typeof filter === 'boolean') return filter ? TRUE : FALSE;
  const marked = nodeOf(filter);
  if (marked?.kind === 'delay') {
    // What it gives is a filter too, and may be pairs, which anywhere else would be a value.
    return node({
      kind: 'delay',
      evaluate: (dataset) => ({ [NODE]: toCondition(marked.evaluate(dataset), resolve) }),
    });
  }
  return marked ? checkBoolean(toNode(filter), 'filter by') : pairsNode(filter, 'and', false, resolve);
}
