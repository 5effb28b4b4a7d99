import type { DriverValue } from '@relset/sql-ast';
import { type Context, type Form, type Piece, type Term } from '@relset/sql-ast/dialect';
import type { Comparison, Renderer, ValueType } from '@relset/sql-ast/plugin';
import { isDocument } from './types.js';
import { typedParameter } from './values.js';

/** Whether a term is a column of which nothing is known, so that it may hold text. */
function isUntyped({ node, type }: Term): boolean {
  return !type && (node?.kind === 'column' || node?.kind === 'name' || node?.kind === 'identifier');
}

function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function comparison(context: Context, left: Term, right: Term): (operator: Comparison) => string {
  const [a, b] = [side(context, left, right), side(context, right, left)];
  return (operator) => {
    if (operator === 'is not distinct from') return `${a()} <=> ${b()}`;
    if (operator === 'is distinct from') return `not (${a()} <=> ${b()})`;
    // Empty text is the one text that the server takes for 0 without a warning.
    const blank = isUntyped(left) && right.node?.kind === 'value' && right.node.value === '';
    if (blank && operator === '=') return `(${a()} = ${b()} and concat(${a()}) = ${b()})`;
    return `${a()} ${operator} ${b()}`;
  };
}

function side(context: Context, { sql, node, type, constant }: Term, other: Term): Piece {
  if (node?.kind !== 'value')
    return isDocument(type) && isDocument(other.type) ? () => `cast(${sql()} as json)` : sql;
  // Text that meets a number is read as one, so that 'abc' equals 0. Digits in a string suit a column of either kind.
  if (isUntyped(other) && isNumber(node.value)) return () => context.bind(String(node.value));
  return type && needsType(type, other) ? () => typedParameter(sql(), type, constant ?? null) : sql;
}

/** A column gives its type to a string beside it, unless that is JSON. A float has to be met by a float. */
function needsType({ family, sqlType }: ValueType, other: Term): boolean {
  if (family === 'real') return sqlType !== undefined;
  if (family === 'json' || family === 'array' || family === 'decimal' || family === 'time') return true;
  return other.node?.kind !== 'column' && other.node?.kind !== 'name';
}

export function among(
  context: Context,
  left: readonly Term[],
  columns: readonly DriverValue[][],
  negated: boolean,
): string {
  const values = columns.map((column, index) =>
    isUntyped(left[index]!) ? column.map((value) => (isNumber(value) ? String(value) : value)) : column,
  );
  return inList(
    context,
    left.map(({ sql }) => sql),
    values,
    negated,
    left.map(({ type }) => type),
  );
}

export function inList(
  renderer: Renderer,
  left: readonly Piece[],
  columns: readonly DriverValue[][],
  negated: boolean,
  types: readonly (ValueType | undefined)[],
): string {
  const cell = (row: number, index: number): string => {
    const [type, value] = [types[index], columns[index]![row]!];
    const text = renderer.bind(value);
    return type && needsType(type, COLUMN) ? typedParameter(text, type, value) : text;
  };
  const rows = columns[0]!;
  // IN does not compare JSON by its meaning.
  if (types.some(isDocument)) {
    const each = rows.map((_, row) =>
      left.map((sql, index) => `${comparable(sql(), types[index])} = ${cell(row, index)}`).join(' and '),
    );
    return `${negated ? 'not ' : ''}(${each.join(' or ')})`;
  }
  const test = negated ? 'not in' : 'in';
  if (left.length === 1) return `${left[0]!()} ${test} (${rows.map((_, row) => cell(row, 0)).join(', ')})`;
  const subject = left.map((sql) => sql()).join(', ');
  return `(${subject}) ${test} (${rows.map((_, row) => `(${left.map((_, index) => cell(row, index)).join(', ')})`).join(', ')})`;
}

const COLUMN: Term = {
  sql: () => '',
  type: undefined,
  node: { kind: 'name', table: undefined, property: '' },
};

export function comparable(text: string, type: ValueType | undefined): string {
  return isDocument(type) ? `cast(${text} as json)` : text;
}

/** An ENUM column sorts by position but compares as text, so pages by it would skip rows. */
export function sortForm(_context: Context, type: ValueType | undefined): Form | undefined {
  return type?.family === 'enum' ? (text) => `concat(${text})` : undefined;
}
