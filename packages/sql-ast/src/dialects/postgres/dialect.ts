import type { Renderer } from '../../compile/renderer.js';
import type { PatternNode } from '../../nodes/expression-nodes.js';
import { type DriverValue, valueTypes } from '../../values/value-type.js';
import { type BulkRows, type Dialect, parameterRows, type Piece } from '../dialect.js';
import { translateRegExp } from './regexp.js';
import { arrayText, fitsInteger, literal, store, storeArray, typedParameter, typeName } from './values.js';

const ANY_TYPE =
  /^(concat(_ws)?|format|count|to_jsonb?|jsonb?_build_(object|array)|(array|jsonb?(_object)?)_agg)$/i;

/** Below this many rows, plain VALUES is as quick as arrays and easier to read in a log. */
const FEW_ROWS = 10;

function pattern(renderer: Renderer, { operator, left, right, negated }: PatternNode): string {
  const subject = renderer.operand(left);
  if (operator !== 'regexp') {
    return `${subject} ${negated ? 'not ' : ''}${operator} ${renderer.operand(right, valueTypes.text)}`;
  }
  const not = negated ? '!' : '';
  if (right.kind !== 'value' || !(right.value instanceof RegExp)) {
    return `${subject} ${not}~ ${renderer.operand(right, valueTypes.text)}`;
  }
  return `${subject} ${not}~${right.value.ignoreCase ? '*' : ''} ${renderer.bind(translateRegExp(right.value))}`;
}

function arrayParameter(renderer: Renderer, values: readonly DriverValue[]): string {
  let cast = '';
  for (const value of values) {
    if (typeof value === 'number' && !Number.isInteger(value)) return renderer.bind(arrayText(values));
    if ((typeof value === 'number' || typeof value === 'bigint') && !fitsInteger(value)) cast = '::bigint[]';
  }
  return renderer.bind(arrayText(values)) + cast;
}

function inList(
  renderer: Renderer,
  left: readonly Piece[],
  columns: readonly DriverValue[][],
  negated: boolean,
): string {
  const arrays = columns.map((values) => arrayParameter(renderer, values));
  if (left.length === 1) return `${left[0]!()} ${negated ? '<> all' : '= any'}(${arrays[0]})`;
  // The tests of single columns give each array its type, and let an index serve.
  const each = left.map((side, index) => `${side()} = any(${arrays[index]})`).join(' and ');
  const row = left.map((side) => side()).join(', ');
  return `${negated ? 'not ' : ''}(${each} and (${row}) in (select * from unnest(${arrays.join(', ')})))`;
}

function bulkRows(renderer: Renderer, { table, names, columns }: BulkRows): string {
  if (columns[0]!.length < FEW_ROWS) return parameterRows(renderer, columns);
  // The branch that is never taken gives each array the type that its column really has.
  const arrays = columns.map(
    (values, index) =>
      `unnest(case when true then ${renderer.bind(arrayText(values))} else array(select ${names[index]} from ${table}) end)`,
  );
  return `select ${arrays.join(', ')}`;
}

/** The SQL of PostgreSQL. */
export const postgresDialect: Dialect = Object.freeze({
  name: 'postgres',
  title: 'PostgreSQL',
  lacks: {},
  maxParameters: 65535,
  maxNameBytes: 63,
  foldsNames: false,
  bulkValues: 60000,
  nullsFirst: false,
  numberedParameters: true,
  nestedCompounds: true,
  aliasInReturning: true,
  rowIdentity: ['tableoid', 'ctid'],
  now: 'now()',
  noLimit: '',
  explain: (analyze) => (analyze ? 'explain analyze' : 'explain'),
  typeName,
  store,
  storeArray,
  literal,
  typedParameter,
  comparable: (text) => text,
  sortable: (text) => text,
  scaled: (text) => text,
  cast: (operand, _from, to) => `cast(${operand()} as ${typeName(to)})`,
  binary(operator, left, right, type) {
    // A sum of bigints is a numeric, whose quotient would keep its fraction.
    if (operator === '/' && type?.family === 'bigint') return `${left()}::bigint / ${right()}::bigint`;
    if (operator === '%' && type?.family === 'real') return `${left()}::numeric % ${right()}::numeric`;
    return `${left()} ${operator === 'xor' ? '#' : operator} ${right()}`;
  },
  subscript: (text, type, key) =>
    type?.family === 'json' || typeof key === 'string' ? `(${text} -> ${literal(key)})` : `(${text})[${key}]`,
  pattern,
  functionName(name, argument) {
    if (argument?.family !== 'boolean') return name;
    return name === 'min' ? 'bool_and' : name === 'max' ? 'bool_or' : name;
  },
  takesAnyType: (name) => ANY_TYPE.test(name),
  inList,
  inArray: (left, array, negated) => `${left} ${negated ? '<> all' : '= any'}(${array})`,
  bulkRows,
} satisfies Dialect);
