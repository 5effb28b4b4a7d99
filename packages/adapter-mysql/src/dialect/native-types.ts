import type { DriverValue } from '@relset/sql-ast';
import type { Context, Form, Piece, Term } from '@relset/sql-ast/dialect';
import type { Comparison, ExpressionNode, ValueType } from '@relset/sql-ast/plugin';
import { typedParameter } from './values.js';

// Some columns do not compare with a value as others of their family do, and only the catalogue can tell which.

/** Those of the catalogue's types. */
export const NATIVE_TYPE = /^(bit|year|decimal|float|json|enum|set)\b/;

const DECIMAL = /^[+-]?\d+(\.\d+)?$/;

/** How far a FLOAT may be from the six digits that the server gives of it, as a part of them. */
const ROUNDING = 1e-5;

/** The type is asked for whatever the values are, since a plan is used again with others. */
function nativeTypeOf(context: Context, { node, type }: Term): string | undefined {
  return node && (!type || type.family === 'real') ? context.nativeTypeOf(node) : undefined;
}

/** An ENUM or a SET sorts by position but compares as text, so pages go by the position. */
function isByPosition(context: Context, node: ExpressionNode, type: ValueType | undefined): boolean {
  if (type && type.family !== 'text' && type.family !== 'custom') return false;
  const native = context.nativeTypeOf(node);
  return native === 'enum' || native === 'set';
}

export function storedForm(
  type: ValueType | undefined,
  context: Context,
  node: ExpressionNode,
): Form | undefined {
  if (type?.family === 'enum') return (text) => `concat(${text})`;
  // The text of a FLOAT has only six digits.
  if (type ? type.family === 'real' : context.nativeTypeOf(node) === 'float')
    return (text) => `(${text} + 0e0)`;
  return isByPosition(context, node, type) ? (text) => `(${text} + 0)` : undefined;
}

/** The comparison of a column with a value, if the column's native type needs one of its own. */
export function nativeComparison(
  context: Context,
  column: Term,
  { node }: Term,
): ((operator: Comparison) => string) | undefined {
  if (node?.kind !== 'value' || !column.node) return undefined;
  const value = node.value as DriverValue;
  const isCursor = node.type?.family === 'stored';
  const native = nativeTypeOf(context, column);
  if (native === 'float' && !isCursor)
    return typeof value === 'number' && Number.isFinite(value)
      ? floatComparison(context, column.sql, value)
      : undefined;
  const sides: Sides | undefined =
    isCursor && typeof value !== 'string' && isByPosition(context, column.node, column.type)
      ? [() => `(${column.sql()} + 0)`, () => context.bind(value)]
      : sidesFor(context, native, column.sql, value);
  return sides && ((operator) => written(sides, operator));
}

type Sides = readonly [column: Piece, value: Piece];

function written([column, value]: Sides, operator: Comparison): string {
  if (operator === 'is distinct from') return `not (${column()} <=> ${value()})`;
  return `${column()} ${operator === 'is not distinct from' ? '<=>' : operator} ${value()}`;
}

function sidesFor(
  context: Context,
  native: string | undefined,
  column: Piece,
  value: DriverValue,
): Sides | undefined {
  const isNumber = typeof value === 'bigint' || Number.isFinite(value);
  const bound = (): string => context.bind(value);
  switch (native) {
    // Its index takes a string of digits for their bytes.
    case 'bit':
      return isNumber || typeof value === 'boolean' ? [column, bound] : undefined;
    // Beside the column, 1 would be 2001.
    case 'year':
      return isNumber && Number(value) < 100 ? [() => `(${column()} + 0)`, bound] : undefined;
    // Beside the column, a string of digits would be a JSON string.
    case 'json':
      return isNumber || typeof value === 'boolean'
        ? [column, () => `cast(${context.bind(String(value))} as json)`]
        : undefined;
    // In a list, strings would be compared as doubles.
    case 'decimal':
      return (isNumber || typeof value === 'string') && DECIMAL.test(String(value))
        ? [column, () => typedParameter(context.bind(String(value)), { family: 'decimal' }, value)]
        : undefined;
    default:
      return undefined;
  }
}

/** A FLOAT equals the number that was written to it, and the six digits that are read from it. */
function floatComparison(context: Context, column: Piece, value: number): (operator: Comparison) => string {
  const nearest = (): string => context.bind(nearestFloat(value));
  const [low, high] = [value * (1 - ROUNDING), value * (1 + ROUNDING)]
    .map(nearestFloat)
    .sort((a, b) => a - b);
  // The range lets an index serve.
  const equals = (): string =>
    `(${column()} between ${context.bind(low!)} and ${context.bind(high!)} and ` +
    `(${column()} = ${nearest()} or ${asRead(column())} = ${context.bind(value)}))`;
  return (operator) => {
    if (operator === '=') return equals();
    if (operator === '<>') return `not ${equals()}`;
    if (operator === 'is distinct from') return `(${equals()} is not true)`;
    if (operator === 'is not distinct from') return `(${equals()} is true)`;
    return `(${column()} ${operator} ${nearest()} ${operator.endsWith('=') ? 'or' : 'and not'} ${equals()})`;
  };
}

function nearestFloat(value: number): number {
  const nearest = Math.fround(value);
  return Number.isFinite(nearest) ? nearest : Math.sign(value) * Number.MAX_VALUE;
}

function asRead(column: string): string {
  return `cast(concat(${column}) as double)`;
}

/** The test of columns against a list of rows, if the native type of one needs a test of its own. */
export function nativeList(
  context: Context,
  left: readonly Term[],
  columns: readonly DriverValue[][],
  plain: (term: Term, value: DriverValue) => Sides,
): string | undefined {
  const natives = left.map((term) => nativeTypeOf(context, term));
  if (natives.every((native) => native === undefined || native === 'enum' || native === 'set'))
    return undefined;
  const sides = (index: number, value: DriverValue): Sides =>
    sidesFor(context, natives[index], left[index]!.sql, value) ?? plain(left[index]!, value);
  const rows = columns[0]!;
  if (left.length === 1 && (natives[0] === 'bit' || natives[0] === 'decimal'))
    return `(${left[0]!.sql()} in (${rows.map((value) => sides(0, value)[1]()).join(', ')}))`;
  const equals = (index: number, value: DriverValue): string =>
    natives[index] === 'float' && typeof value === 'number'
      ? floatComparison(context, left[index]!.sql, value)('=')
      : written(sides(index, value), '=');
  return `(${rows.map((_, row) => left.map((_, index) => equals(index, columns[index]![row]!)).join(' and ')).join(' or ')})`;
}
