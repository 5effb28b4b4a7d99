import type { DriverValue } from '@relset/sql-ast';
import { type Context, type Form, type Piece, type Term } from '@relset/sql-ast/dialect';
import type { Comparison, Renderer, ValueType } from '@relset/sql-ast/plugin';
import { nativeComparison, nativeList } from './native-types.js';
import { isDocument } from './types.js';
import { typedParameter } from './values.js';

/** These give text, or one of their arguments. */
const MAY_GIVE_TEXT =
  /^(coalesce|ifnull|nullif|min|max|lower|upper|[lr]?trim|substr(ing)?|left|right|replace|concat)$/i;

const MIRRORED: Partial<Record<Comparison, Comparison>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** Whether a term is a column of which nothing is known, so that it may hold text. */
function isUntyped({ node, type }: Term): boolean {
  return !type && (node?.kind === 'column' || node?.kind === 'name' || node?.kind === 'identifier');
}

/** Whether a number goes as a string. Beside a computed number a string is a double, which a bigint may not fit. */
function goesAsText(value: unknown, other: Term): value is number | bigint {
  if (isUntyped(other)) return isNumber(value);
  const { node, type } = other;
  return (
    !type &&
    node?.kind === 'call' &&
    isNumber(value) &&
    Math.abs(Number(value)) < 2 ** 53 &&
    MAY_GIVE_TEXT.test(node.name)
  );
}

function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function comparison(context: Context, left: Term, right: Term): (operator: Comparison) => string {
  const native = nativeComparison(context, left, right);
  if (native) return native;
  const mirrored = nativeComparison(context, right, left);
  if (mirrored) return (operator) => mirrored(MIRRORED[operator] ?? operator);
  const [a, b] = [side(context, left, right), side(context, right, left)];
  const value = isUntyped(left) && right.node?.kind === 'value' ? right.node.value : undefined;
  const equals = (sign: string): string => {
    // Empty text is the one text that the server takes for 0 without a warning.
    if (value === '') return `(${a()} ${sign} ${b()} and concat(${a()}) ${sign} ${b()})`;
    if (typeof value === 'boolean') return isFlag(a, sign, value);
    return `${a()} ${sign} ${b()}`;
  };
  return (operator) => {
    if (operator === '=') return equals('=');
    if (operator === 'is not distinct from') return equals('<=>');
    if (operator === 'is distinct from') return `not (${equals('<=>')})`;
    if (operator === '<>')
      return value === '' || typeof value === 'boolean' ? `not ${equals('=')}` : `${a()} <> ${b()}`;
    if (left.type?.family !== 'json' || (right.type?.family !== 'json' && right.type?.family !== 'stored'))
      return `${a()} ${operator} ${b()}`;
    return `if(${jsonRank(a())} = ${jsonRank(b())}, ${a()} ${operator} ${b()}, ${jsonRank(a())} ${operator} ${jsonRank(b())})`;
  };
}

/** Strings, since any text is false as a number. The index of a BIT column takes a string for its bytes, which a collation may take for empty text. */
function isFlag(column: Piece, sign: string, value: boolean): string {
  return `(${column()} ${sign} '${Number(value)}' or (${column()} ${sign} x'0${Number(value)}' and length(${column()}) = 1))`;
}

/** No index serves IS TRUE. */
export function truthTest(
  column: string,
  test: string,
  type?: ValueType,
  nativeType?: () => string | undefined,
): string {
  if (test === '') return column;
  const value = test.endsWith('true');
  const not = test.includes('not') ? 'not ' : '';
  if (type) return `${not}(${column} <=> ${value})`;
  if (nativeType?.() === 'json') return `${not}(${column} <=> cast('${value}' as json))`;
  return not + isFlag(() => column, '<=>', value);
}

/** The place of a JSON value's kind in the order of the other databases. MySQL's own puts strings above numbers. */
export function jsonRank(text: string): string {
  return `elt(1 + find_in_set(cast(json_type(${text}) as char), 'NULL,STRING,BOOLEAN,ARRAY,OBJECT'), 2, 0, 1, 3, 4, 5)`;
}

function side(context: Context, { sql, node, type: own, constant }: Term, other: Term): Piece {
  if (node?.kind !== 'value')
    return isDocument(own) && isDocument(other.type) ? () => `cast(${sql()} as json)` : sql;
  // Text that meets a number is read as one, so that 'abc' equals 0. Digits in a string suit a column of either kind.
  if (goesAsText(node.value, other)) return () => context.bind(String(node.value));
  // A value as it was stored, such as one of a page's cursor, is of the type that it was read from.
  const type = own?.family === 'stored' ? other.type : own;
  return type && needsType(type, other) ? () => typedParameter(sql(), type, constant ?? null) : sql;
}

const AFTER_COLUMN =
  /(?:(?:`([^`]+)`\.|(\w+)\.)?(?:`([^`]+)`|(?<![\w@'])([a-z_]\w*))|`)\s*(?:(?:=|<>|!=|<=>)|\sin\s*\()\s*$/i;
const IN_ASSIGNMENTS = /\b(?:set|update)\b(?![^]*\b(?:where|having)\b)|^\s*(?:create|alter)\b/i;

/** A number that is compared with a column goes as a string, for the reason that it does beside an untyped one. */
export function numberInTemplate(value: number | bigint, before: string, context: Context): DriverValue {
  const found = AFTER_COLUMN.exec(before.slice(-200));
  if (!found || IN_ASSIGNMENTS.test(before)) return value;
  const [table, property] = [found[1] ?? found[2], found[3] ?? found[4]];
  const native = property && context.nativeTypeOf({ kind: 'name', table, property });
  return native === 'bit' || native === 'json' || native === 'decimal' ? value : String(value);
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
  const listed = (term: Term, value: DriverValue): DriverValue =>
    goesAsText(value, term) || (typeof value === 'boolean' && isUntyped(term))
      ? String(typeof value === 'boolean' ? Number(value) : value)
      : value;
  const native = nativeList(context, left, columns, (term, value) => [
    () => comparable(term.sql(), term.type),
    () => listItem(context, term.type, listed(term, value)),
  ]);
  if (native) return negated ? `not ${native}` : native;
  const values = columns.map((column, index) =>
    left[index]!.type ? column : column.map((value) => listed(left[index]!, value)),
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
  const cell = (row: number, index: number): string =>
    listItem(renderer, types[index], columns[index]![row]!);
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

function listItem(renderer: Renderer, type: ValueType | undefined, value: DriverValue): string {
  const text = renderer.bind(value);
  return type && needsType(type, COLUMN) ? typedParameter(text, type, value) : text;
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
