import type { Context } from '../../compile/renderer.js';
import type { Comparison } from '../../nodes/expression-nodes.js';
import { type DriverValue, isTemporal, type ValueType, valueTypes } from '../../values/value-type.js';
import type { Dialect, Form, Piece, Term } from '../dialect.js';
import { conversion, describe } from './conversions.js';
import { type Range, type Spellings, spellingsOf, stem } from './spellings.js';

const MIRROR: Partial<Record<Comparison, Comparison>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

export function isColumn({ node }: Term): boolean {
  return node?.kind === 'column' || node?.kind === 'name';
}

function isStructured(type: ValueType | undefined): boolean {
  return type?.family === 'json' || type?.family === 'array';
}

function isIso(type: ValueType | undefined): boolean {
  return type?.storedAs === 'iso' || type?.storedAs === 'iso-offset';
}

/** Whether a view must compare timestamps with SQLite's own functions, which other programs have too. */
function isPortable(context: Context, type: ValueType | undefined): boolean {
  return context.inline && isTemporal(type) && !isIso(type);
}

/** A form in which `=` compares the meaning of JSON or of an array. */
export function comparable(text: string, type: ValueType | undefined): string {
  return type?.family === 'json' ? `relset_json(${text})` : text;
}

export function normalForm(context: Context, type: ValueType | undefined): Form | undefined {
  if (context.inline) return undefined;
  const spellings = spellingsOf(type);
  if (!spellings) return type?.family === 'array' ? (text) => `json(${text})` : undefined;
  const back =
    type!.storedAs && conversion(context, valueTypes[type!.family as 'time' | 'timestamp'], type!, 'mix');
  return back ? (text) => back(spellings.key(text)) : spellings.key;
}

export function sortForm(context: Context, type: ValueType | undefined, ties: boolean): Form | undefined {
  if (isStructured(type)) return (text) => `relset_order(${text}, ${describe(type)})`;
  // With a Z or an offset at its end, text does not sort as time does.
  return (ties && !context.inline) || isIso(type) ? spellingsOf(type)?.key : undefined;
}

export function comparison(context: Context, left: Term, right: Term): ReturnType<Dialect['comparison']> {
  const type = left.type ?? right.type;
  if (isStructured(type)) return structured(context, left, right, type!);
  if (context.inDefinition && !isIso(type)) return undefined;
  if (right.constant === undefined && left.constant !== undefined) {
    const mirrored = comparison(context, right, left);
    return mirrored && ((operator) => mirrored(MIRROR[operator] ?? operator));
  }
  const { constant } = right;
  if (constant === null) return undefined;
  // The position of a page is a stored value, which is compared as the rows were sorted.
  if (right.type?.family === 'stored' && !isIso(type)) return undefined;
  if (type?.family === 'uuid' && !type.storedAs && isColumn(left) && !context.inline) {
    const either = eitherCase(context, left, right);
    if (either) return either;
  }
  const flag = right.node?.kind === 'value' && typeof right.node.value === 'boolean';
  if (flag && (!type || (type.family === 'boolean' && !type.storedAs)) && isColumn(left) && !context.inline)
    return (operator) => truthTest(left.sql(), ` ${operator} ${right.sql()}`);
  const spellings = spellingsOf(type, constant === undefined ? undefined : [constant]);
  if (!spellings) return undefined;
  if (isPortable(context, type)) {
    const key = ({ sql }: Term): string => `rtrim(${sql()}, '0:. ')`;
    return (operator) =>
      `${key(left)} ${operator} ${constant === undefined ? key(right) : context.bind(stem(constant as string))}`;
  }
  if (constant !== undefined) return (operator) => withValue(context, spellings, operator, left, constant);
  // An expression of unknown type may be a timestamp, which is no date or time.
  return type!.family === 'timestamp' || left.type?.family === right.type?.family
    ? (operator) => withOther(context, spellings, operator, left, right)
    : undefined;
}

function structured(
  context: Context,
  left: Term,
  right: Term,
  type: ValueType,
): (operator: Comparison) => string {
  return (operator) => {
    const orders = operator in MIRROR;
    if (type.family === 'array' && context.inDefinition) return `${left.sql()} ${operator} ${right.sql()}`;
    const form: Form =
      type.family === 'json' && (!orders || context.inDefinition)
        ? (text) => (orders ? context.dialect.sortable : comparable)(text, type)
        : sortForm(context, type, true)!;
    return `${form(left.sql())} ${operator} ${form(right.sql())}`;
  };
}

/** Reading a uuid in upper case throws, which is better than not finding its row. */
function eitherCase(
  context: Context,
  column: Term,
  { constant, node, sql }: Term,
): ReturnType<Dialect['comparison']> {
  if (constant === undefined && !(node?.kind === 'column' && node.type?.bound)) return undefined;
  const [lower, upper] =
    constant === undefined
      ? [sql, () => `upper(${sql()})`]
      : [() => context.bind(constant), () => context.bind((constant as string).toUpperCase())];
  return (operator) => {
    if (operator !== '=' && operator !== '<>') return `${column.sql()} ${operator} ${lower()}`;
    return `${column.sql()} ${operator === '=' ? 'in' : 'not in'} (${lower()}, ${upper()})`;
  };
}

/** The condition under which an index finds all rows that may meet the comparison, if there is one. */
function bounds(column: string, operator: Comparison, ranges: readonly Range<Piece>[]): string | undefined {
  if (operator === '=') return within(column, ranges);
  if (operator[0] === '>') return `${column} >= ${ranges[0]![0]()}`;
  return operator === '<' || operator === '<=' ? `${column} <= ${ranges.at(-1)![1]()}` : undefined;
}

export function within(column: string, ranges: readonly Range<Piece>[]): string {
  const tests = ranges.map(([from, to]) => `${column} between ${from()} and ${to()}`);
  return tests.length === 1 ? tests[0]! : `(${tests.join(' or ')})`;
}

export function bound(context: Context, [from, to]: Range): Range<Piece> {
  return [() => context.bind(from), () => context.bind(to)];
}

function withValue(
  context: Context,
  spellings: Spellings,
  operator: Comparison,
  left: Term,
  value: DriverValue,
): string {
  const ranges = spellings.ranges(value, operator !== '=').map((range) => bound(context, range));
  const key = (): string => context.bind(spellings.keyOf(value));
  if (spellings.exact && !operator.startsWith('is')) {
    const [from, to] = ranges[0]!;
    if (operator === '=' || operator === '<>')
      return `${left.sql()} ${operator === '=' ? '' : 'not '}between ${from()} and ${to()}`;
    return `${left.sql()} ${operator} ${operator === '<' || operator === '>=' ? from() : to()}`;
  }
  if (!isColumn(left)) return `${spellings.key(left.sql())} ${operator} ${key()}`;
  const column = left.sql();
  const near = bounds(column, operator, ranges);
  const own = (operator !== '=' && spellings.keyNear?.(column, key)) || spellings.key(column);
  return near ? `(${near} and ${own} ${operator} ${key()})` : `${own} ${operator} ${key()}`;
}

function withOther(
  context: Context,
  spellings: Spellings,
  operator: Comparison,
  left: Term,
  right: Term,
): string {
  // SQLite builds an index for the query only on a bare column, which one in normal form can be.
  const isKey = ({ node, type }: Term): boolean =>
    !!node && !!type && !type.storedAs && context.isNormal(node);
  const keyOf = (term: Term): string => (isKey(term) ? term.sql() : spellings.key(term.sql()));
  const tableOf = ({ node }: Term): string | undefined =>
    node?.kind === 'column' || node?.kind === 'name' ? (node.table ?? '') : undefined;
  const tests: (string | undefined)[] = [];
  // Either column may be the one that the planner looks up. No index helps to compare two of one row.
  for (const [column, other, seen] of [
    [left, right, operator],
    [right, left, MIRROR[operator] ?? operator],
  ] as const) {
    if (!isColumn(column) || isKey(column) || tableOf(column) === tableOf(other)) continue;
    const ranges = spellings.rangesOf!(other.sql);
    // Two columns may share a spelling that lies outside of the ranges, as one with an offset does.
    tests.push(
      bounds(
        column.sql(),
        seen,
        seen === '=' && isColumn(other) && ranges.length > 1 ? [...ranges, [other.sql, other.sql]] : ranges,
      ),
    );
  }
  const exact = `${keyOf(left)} ${operator} ${keyOf(right)}`;
  return tests.some(Boolean) ? `(${[...tests.filter(Boolean), exact].join(' and ')})` : exact;
}

/** SQLite takes any word for false, also 't'. The test stays a term of its own, which an index can serve. */
export function truthTest(column: string, test: string): string {
  if (test === ' is not false') return `not ${truthTest(column, ' is false')}`;
  const word = `relset_flag(${column})${test === ' is false' ? '' : ' is not null'}`;
  return `((typeof(${column}) <> 'text' or ${word}) and ${column}${test})`;
}
