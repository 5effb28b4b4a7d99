import { UsageError } from '@relset/sql-ast';
import {
  checkCount,
  type ExpressionNode,
  nodeOf,
  NONE,
  orderNode,
  toNode,
  valueNode,
} from '@relset/sql-ast/plugin';
import { orderTerm } from '../names.js';
import { change, type DatasetBase, QUERY } from '../state.js';

export function order(this: DatasetBase, ...terms: unknown[]): DatasetBase {
  return change(this, { order: terms.map((term) => orderTerm(this[QUERY], term)) });
}

export function orderAppend(this: DatasetBase, ...terms: unknown[]): DatasetBase {
  return change(this, {
    order: [...this[QUERY].order, ...terms.map((term) => orderTerm(this[QUERY], term))],
  });
}

export function reverse(this: DatasetBase): DatasetBase {
  const terms = this[QUERY].order;
  if (terms.length === 0) throw new UsageError('reverse() needs an order to reverse. Call order() first.');
  return change(this, {
    order: terms.map(({ value, descending, nulls }) =>
      orderNode(value, !descending, nulls && (nulls === 'first' ? 'last' : 'first')),
    ),
  });
}

export function unordered(this: DatasetBase): DatasetBase {
  return change(this, { order: NONE });
}

function countNode(what: string, count: unknown, extra: unknown): ExpressionNode {
  if (extra !== undefined)
    throw new UsageError(`${what} is one number. Chain limit() and offset() for both.`);
  return nodeOf(count) ? toNode(count) : valueNode(checkCount(what, count));
}

export function limit(this: DatasetBase, count: unknown, extra?: unknown): DatasetBase {
  return change(this, { limit: countNode('The limit', count, extra) });
}

export function offset(this: DatasetBase, count: unknown, extra?: unknown): DatasetBase {
  return change(this, { offset: countNode('The offset', count, extra) });
}

export function unlimited(this: DatasetBase): DatasetBase {
  return change(this, { limit: null, offset: null });
}
