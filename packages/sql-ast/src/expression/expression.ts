import { UsageError } from '../errors.js';
import { NODE } from '../marks.js';
import { checkChoice, checkOptions, kindOf } from '../messages.js';
import type { MethodTable } from '../method-table.js';
import { list, nameNode, node, orderNode, selectionNode } from '../nodes/build.js';
import { calendarNode, checkUnit, DURATION_KEYS, FIELDS } from '../nodes/durations.js';
import type { BinaryOperator, CallNode, Comparison, ExpressionNode } from '../nodes/expression-nodes.js';
import {
  compareNode,
  inNode,
  isPlainObject,
  nodeOf,
  type MarkedNode,
  toCondition,
  toNode,
  toOrder,
} from '../nodes/from-value.js';
import { specOf } from '../table/column-type.js';
import type { Call, Expression, OrderOptions, WindowOptions } from './types.js';
import { windowNode } from './window.js';

/** Carries a node, and the mark that tells it from a plain value. */
class Marked<N extends MarkedNode> {
  declare readonly [NODE]: N;

  constructor(content: N) {
    this[NODE] = content;
    Object.freeze(this);
  }
}

// The exact types of these methods are in `Expression`. Here every operand is checked at run time.
class Operators<N extends ExpressionNode = ExpressionNode>
  extends Marked<N>
  implements MethodTable<Expression>
{
  eq(other: unknown): Operators {
    return compare('=', this, other);
  }
  ne(other: unknown): Operators {
    return compare('<>', this, other);
  }
  gt(other: unknown): Operators {
    return compare('>', this, other);
  }
  gte(other: unknown): Operators {
    return compare('>=', this, other);
  }
  lt(other: unknown): Operators {
    return compare('<', this, other);
  }
  lte(other: unknown): Operators {
    return compare('<=', this, other);
  }
  is(value: unknown): Operators {
    return is(this, value, false);
  }
  isNot(value: unknown): Operators {
    return is(this, value, true);
  }
  isDistinctFrom(other: unknown): Operators {
    return compare('is distinct from', this, other);
  }
  isNotDistinctFrom(other: unknown): Operators {
    return compare('is not distinct from', this, other);
  }
  in(values: unknown): Operators {
    return new Operators(inNode(this[NODE], values, false));
  }
  notIn(values: unknown): Operators {
    return new Operators(inNode(this[NODE], values, true));
  }
  between(low: unknown, high: unknown): Operators {
    const left = this[NODE];
    return make({ kind: 'between', left, low: toNode(low, left), high: toNode(high, left), negated: false });
  }
  like(other: unknown): Operators {
    return pattern('like', this, other);
  }
  ilike(other: unknown): Operators {
    return pattern('ilike', this, other);
  }
  matches(other: unknown): Operators {
    return pattern('regexp', this, other);
  }
  plus(other: unknown): Operators {
    return isDuration(other) ? move('plus', this, other) : binary('+', this, other);
  }
  minus(other: unknown): Operators {
    return isDuration(other) ? move('minus', this, other) : binary('-', this, other);
  }
  times(other: unknown): Operators {
    return binary('*', this, other);
  }
  div(other: unknown): Operators {
    return binary('/', this, other);
  }
  mod(other: unknown): Operators {
    return binary('%', this, other);
  }
  negate(): Operators {
    return make({ kind: 'unary', operator: '-', operand: this[NODE] });
  }
  diff(earlier: unknown, unit: unknown): Operators {
    return new Operators(
      calendarNode('diff', this[NODE], [checkUnit('diff', unit)], [toNode(earlier, this[NODE])]),
    );
  }
  startOf(unit: unknown): Operators {
    return new Operators(calendarNode('startOf', this[NODE], [checkUnit('startOf', unit)]));
  }
  extract(field: unknown): Operators {
    return new Operators(
      calendarNode('extract', this[NODE], [checkChoice('The field of extract()', field, FIELDS)]),
    );
  }
  bitAnd(other: unknown): Operators {
    return binary('&', this, other);
  }
  bitOr(other: unknown): Operators {
    return binary('|', this, other);
  }
  bitXor(other: unknown): Operators {
    return binary('xor', this, other);
  }
  bitNot(): Operators {
    return make({ kind: 'unary', operator: '~', operand: this[NODE] });
  }
  shiftLeft(bits: unknown): Operators {
    return binary('<<', this, bits);
  }
  shiftRight(bits: unknown): Operators {
    return binary('>>', this, bits);
  }
  concat(...others: unknown[]): Operators {
    return others.reduce<Operators>((left, other) => binary('||', left, other), this);
  }
  at(key: unknown): Operators {
    if (typeof key !== 'string' && !Number.isSafeInteger(key)) {
      throw new UsageError(`at() takes a key or a whole number, but got ${kindOf(key)}.`);
    }
    return make({ kind: 'subscript', operand: this[NODE], key: key as string | number });
  }
  cast(type: unknown): Operators {
    return make({ kind: 'cast', operand: this[NODE], type: specOf(type) });
  }
  typed(type: unknown): Operators {
    return make({ kind: 'typed', operand: this[NODE], type: specOf(type) });
  }
  collate(collation: string): Operators {
    return make({ kind: 'collate', operand: this[NODE], collation });
  }
  as(name: string): object {
    return new Marked(selectionNode(name, this[NODE]));
  }
  asc(options?: OrderOptions): object {
    return ordering(this, false, options);
  }
  desc(options?: OrderOptions): object {
    return ordering(this, true, options);
  }
}

class CallOperators extends Operators<CallNode> implements MethodTable<Call> {
  distinct(): CallOperators {
    return new CallOperators(node({ ...this[NODE], distinct: true }));
  }
  filter(condition: unknown): CallOperators {
    const earlier = this[NODE].filter;
    const added = toCondition(condition);
    const filter = earlier ? node({ kind: 'logic', operator: 'and', items: list([earlier, added]) }) : added;
    return new CallOperators(node({ ...this[NODE], filter }));
  }
  order(...terms: unknown[]): CallOperators {
    return new CallOperators(node({ ...this[NODE], order: list(terms.map((term) => toOrder(term))) }));
  }
  over(window?: WindowOptions): Operators {
    return make({ ...this[NODE], over: windowNode(window) });
  }
}

function make(fields: ExpressionNode): Operators {
  return new Operators(node(fields));
}

function compare(operator: Comparison, left: Operators, other: unknown): Operators {
  return new Operators(compareNode(operator, left[NODE], other));
}

function is(left: Operators, value: unknown, negated: boolean): Operators {
  if (value !== null && typeof value !== 'boolean') {
    throw new UsageError(
      `is() takes null, true or false, but got ${kindOf(value)}. Use eq() for other values.`,
    );
  }
  return make({ kind: 'is', left: left[NODE], value, negated });
}

function pattern(operator: 'like' | 'ilike' | 'regexp', left: Operators, other: unknown): Operators {
  return make({
    kind: 'pattern',
    operator,
    left: left[NODE],
    right: toNode(other, left[NODE]),
    negated: false,
  });
}

function binary(operator: BinaryOperator, left: Operators, other: unknown): Operators {
  return make({ kind: 'binary', operator, left: left[NODE], right: toNode(other, left[NODE]) });
}

function isDuration(value: unknown): value is Record<string, unknown> {
  return isPlainObject(value) && !nodeOf(value);
}

function move(operation: 'plus' | 'minus', moment: Operators, duration: Record<string, unknown>): Operators {
  checkOptions(`The duration of ${operation}()`, duration, DURATION_KEYS);
  const keys = DURATION_KEYS.filter((key) => key in duration);
  const amounts = keys.map((key) => toNode(duration[key], nameNode(key)));
  return new Operators(
    calendarNode(
      operation,
      moment[NODE],
      keys.map((key) => key.slice(0, -1)),
      amounts,
    ),
  );
}

function ordering(value: Operators, descending: boolean, options: OrderOptions | undefined): object {
  checkOptions(descending ? 'desc()' : 'asc()', options, ['nulls']);
  const nulls =
    options?.nulls === undefined ? undefined : checkChoice('nulls', options.nulls, ['first', 'last']);
  return new Marked(orderNode(value[NODE], descending, nulls));
}

/** The expression for a node. The caller vouches for its type. */
export function expression<V = unknown, From extends string = never>(
  content: ExpressionNode,
): Expression<V, From> {
  return new Operators(content) as unknown as Expression<V, From>;
}

export function callExpression<V, From extends string = never>(content: CallNode): Call<V, From> {
  return new CallOperators(node(content)) as unknown as Call<V, From>;
}
