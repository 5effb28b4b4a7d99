import { UsageError } from '../errors.js';
import { checkCount, kindOf } from '../messages.js';
import { list, NONE, valueNode } from '../nodes/build.js';
import type { CallNode, ExpressionNode } from '../nodes/expression-nodes.js';
import { toColumn, toNode } from '../nodes/from-value.js';
import { valueTypes } from '../values/value-type.js';
import { callExpression } from './expression.js';
import type { TakenBy } from './operands.js';
import type { AnyExpression, Call, FromOf, ValueOf } from './types.js';

const FUNCTION_NAME = /^[A-Za-z_]\w*(\.[A-Za-z_]\w*)?$/;

/** The value of an aggregate's argument: an expression, or a column's name. */
export type ArgumentValue<A> = A extends AnyExpression ? A['~value'] : unknown;

/** The last of a list of types. */
export type Last<A extends readonly unknown[]> = A extends readonly [...unknown[], infer L] ? L : A[number];

function call<V, From extends string = never>(
  name: string,
  args: readonly ExpressionNode[] | null,
  returns?: CallNode['returns'],
): Call<V, From> {
  return callExpression({ kind: 'call', name, args: args && list(args), returns });
}

/**
 * Calls an SQL function. Text among the arguments is a value; name a column with `col`.
 *
 * @example fn<string>('substr', albums.title, 1, 3) // substr("albums"."title", $1, $2)
 */
export function fn<V = unknown>(name: string, ...args: unknown[]): Call<V> {
  if (typeof name !== 'string' || !FUNCTION_NAME.test(name)) {
    throw new UsageError(
      "A function's name has letters, digits and underscores only. For others, use sql``.",
    );
  }
  const nodes = args.map((arg) => toNode(arg));
  return call(name, nodes);
}

/** `count(*)`, or the count of a column's values that are not NULL. */
export function count(column?: string | AnyExpression): Call<number> {
  return call('count', column === undefined ? null : [toColumn(column)], valueTypes.integer);
}

/** The sum, in the column's own type. It is NULL for no rows. */
export function sum<A extends string | (AnyExpression & TakenBy<'sum'>)>(
  column: A,
): Call<ArgumentValue<A> | null> {
  return call('sum', [toColumn(column)], 'first');
}

/** The least value. It is NULL for no rows. */
export function min<A extends string | AnyExpression>(column: A): Call<ArgumentValue<A> | null> {
  return call('min', [toColumn(column)], 'first');
}

/** The greatest value. It is NULL for no rows. */
export function max<A extends string | AnyExpression>(column: A): Call<ArgumentValue<A> | null> {
  return call('max', [toColumn(column)], 'first');
}

/** The type of a mean: text for decimals, and otherwise a number. */
export type Average<V> = unknown extends V ? unknown : V extends string ? string : number;

/** The mean: a decimal for decimals, and otherwise a number. It is NULL for no rows. */
export function avg<A extends string | (AnyExpression & TakenBy<'avg'>)>(
  column: A,
): Call<Average<NonNullable<ArgumentValue<A>>> | null> {
  return call('avg', [toColumn(column)], 'average');
}

/**
 * The values as text, with a separator between them. NULLs are left out, and it is NULL for no values.
 *
 * @example stringAgg(albums.title, ', ').order(albums.title) // string_agg("title", $1 order by "title")
 */
export function stringAgg(
  column: string | (AnyExpression & TakenBy<'stringAgg'>),
  separator = ',',
): Call<string | null> {
  if (typeof separator !== 'string')
    throw new UsageError(`The separator of stringAgg() is text, but got ${kindOf(separator)}.`);
  return call('string_agg', [toColumn(column), valueNode(separator)], 'first');
}

/**
 * The values as an array, NULLs included. It is NULL for no rows.
 *
 * @example arrayAgg(albums.id).order(albums.title) // array_agg("id" order by "title")
 */
export function arrayAgg<A extends string | (AnyExpression & TakenBy<'arrayAgg'>)>(
  column: A,
): Call<ArgumentValue<A>[] | null> {
  return call('array_agg', [toColumn(column)], 'first');
}

/** The first argument that is not NULL. */
export function coalesce<A extends readonly [unknown, unknown, ...unknown[]]>(
  ...args: A
): Call<NonNullable<ValueOf<A[number]>> | ValueOf<Last<A>>, FromOf<Last<A>>> {
  const nodes = args.map((arg) => toNode(arg));
  return call('coalesce', nodes, 'common');
}

/** The number of a row in its window, from 1. Follow it with `over`. */
export function rowNumber(): Call<number> {
  return call('row_number', NONE, valueTypes.integer);
}

/** The rank of a row in its window, with gaps after ties. Follow it with `over`. */
export function rank(): Call<number> {
  return call('rank', NONE, valueTypes.integer);
}

/** The rank of a row in its window, without gaps. Follow it with `over`. */
export function denseRank(): Call<number> {
  return call('dense_rank', NONE, valueTypes.integer);
}

/** A value from an earlier row of the window. Follow it with `over`. */
export function lag<A extends string | AnyExpression>(column: A, offset = 1): Call<ArgumentValue<A> | null> {
  return call('lag', [toColumn(column), valueNode(checkCount('The offset of lag()', offset))], 'first');
}

/** A value from a later row of the window. Follow it with `over`. */
export function lead<A extends string | AnyExpression>(column: A, offset = 1): Call<ArgumentValue<A> | null> {
  return call('lead', [toColumn(column), valueNode(checkCount('The offset of lead()', offset))], 'first');
}
