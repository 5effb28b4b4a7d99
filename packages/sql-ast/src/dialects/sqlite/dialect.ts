import type { Renderer } from '../../compile/renderer.js';
import { UnsupportedError } from '../../errors.js';
import type { PatternNode } from '../../nodes/expression-nodes.js';
import { type DriverValue, isNumeric, isWhole, type ValueType, valueTypes } from '../../values/value-type.js';
import { type Dialect, parameterRows, type Piece } from '../dialect.js';
import { jsonItem, literal, store, storeArray, typeName } from './values.js';

/** A longer list travels as one JSON parameter. */
const SHORT_LIST = 16;

function instantOf(text: string): string {
  return `replace(strftime('%Y-%m-%d %H:%M:%f', ${text}), '.000', '')`;
}

/** SQLite's own LIKE ignores the case of ASCII letters. GLOB does not, and an index can serve it. */
function globOf(like: string): string {
  return like.replace(/\\[^]|[%_*?[]/g, (token) => {
    if (token === '%' || token === '_') return token === '%' ? '*' : '?';
    const character = token.at(-1)!;
    return '*?['.includes(character) ? `[${character}]` : character;
  });
}

// The adapter defines the relset_ functions.
function pattern(renderer: Renderer, { operator, left, right, negated }: PatternNode): string {
  const not = negated ? 'not ' : '';
  const subject = renderer.operand(left);
  const value = right.kind === 'value' ? right.value : undefined;
  if (operator === 'like' && typeof value === 'string')
    return `${subject} ${not}glob ${renderer.bind(globOf(value))}`;
  if (value instanceof RegExp) {
    const flags = literal(value.flags.replace(/[gd]/g, ''));
    return `${not}relset_regexp(${subject}, ${renderer.bind(value.source)}, ${flags})`;
  }
  const text = renderer.render(right, valueTypes.text);
  if (operator === 'regexp') return `${not}relset_regexp(${subject}, ${text}, 's')`;
  return `${not}relset_like(${subject}, ${text}, ${operator === 'ilike' ? 1 : 0})`;
}

function comparable(text: string, type: ValueType | undefined): string {
  return type?.family === 'json' ? `relset_json(${text})` : text;
}

function inList(
  renderer: Renderer,
  left: readonly Piece[],
  columns: readonly DriverValue[][],
  negated: boolean,
  types: readonly (ValueType | undefined)[],
): string {
  const first = columns[0]!;
  const single = left.length === 1;
  const sides = left.map((side, index) => comparable(side(), types[index])).join(', ');
  const subject = `${single ? sides : `(${sides})`} ${negated ? 'not in' : 'in'}`;
  if (single && first.length <= SHORT_LIST)
    return `${subject} (${first.map((item) => comparable(renderer.bind(item), types[0])).join(', ')})`;
  // The plus takes away the affinity of "value", so that the column's own applies, as it does to a parameter.
  const items = columns.map((values, index) => {
    const item = single ? '+value' : `value ->> ${index}`;
    return values[0] instanceof Uint8Array ? `unhex(${item})` : comparable(item, types[index]);
  });
  const rows = single
    ? first.map(jsonItem)
    : first.map((_, row) => `[${columns.map((values) => jsonItem(values[row]!)).join(',')}]`);
  return `${subject} (select ${items.join(', ')} from json_each(${renderer.bind(`[${rows.join(',')}]`)}))`;
}

/** A decimal is a double here, so 0.1 * 3 equals 0.3 only once it is rounded. */
function scaled(text: string, from: ValueType | undefined, to: ValueType | undefined): string {
  if (isWhole(to) && isNumeric(from) && !isWhole(from)) return `round(${text})`;
  if (to?.family !== 'decimal' || to.scale === undefined || isWhole(from)) return text;
  const fits = from?.family === 'decimal' && from.scale !== undefined && from.scale <= to.scale;
  return fits ? text : `round(${text}, ${to.scale})`;
}

function arithmetic(operator: string, left: Piece, right: Piece, type: ValueType | undefined): string {
  // A whole decimal is stored as an integer, and % works on integers alone.
  const fractional = isNumeric(type) && !isWhole(type);
  if (operator === '/' && fractional) return `cast(${left()} as real) / ${right()}`;
  const scale = type?.scale;
  if (operator === '%' && scale)
    return `round(${left()} * 1e${scale}) % round(${right()} * 1e${scale}) / 1e${scale}`;
  if (operator === '%' && fractional && scale === undefined) return `mod(${left()}, ${right()})`;
  const text = `${left()} ${operator} ${right()}`;
  return scale ? scaled(text, undefined, type) : text;
}

function cast(operand: Piece, from: ValueType | undefined, to: ValueType): string {
  if (to.family === 'text' && from?.family === 'decimal' && from.scale) {
    // printf would write NULL as zero.
    const digits = `case when (${operand()}) is not null then printf('%.${from.scale}f', ${operand()}) end`;
    return to.size === undefined ? digits : `substr(${digits}, 1, ${to.size})`;
  }
  const text = operand();
  switch (to.family) {
    case 'integer':
    case 'bigint':
      return `cast(${isNumeric(from) && !isWhole(from) ? `round(${text})` : text} as integer)`;
    case 'decimal':
      return scaled(`cast(${text} as numeric)`, from, to);
    case 'boolean':
      if (from?.family !== 'text') return `((${text}) <> 0)`;
      return `(lower(${text}) in ('t', 'true', 'y', 'yes', 'on', '1'))`;
    case 'text':
    case 'enum':
    case 'uuid':
      if (from?.family === 'boolean') return `case ${text} when 1 then 'true' when 0 then 'false' end`;
      return to.size === undefined ? `cast(${text} as text)` : `substr(${text}, 1, ${to.size})`;
    case 'date':
    case 'time':
    case 'json':
      return `${to.family}(${text})`;
    case 'timestamp':
      return instantOf(text);
    case 'array':
      throw new UnsupportedError('a cast to an array', 'SQLite');
    default:
      return `cast(${text} as ${typeName(to)})`;
  }
}

function subscript(text: string, type: ValueType | undefined, key: string | number): string {
  if (typeof key === 'string') return `(${text} -> ${literal(`$.${JSON.stringify(key)}`)})`;
  if (type?.family === 'json') return `(${text} -> '$[${key < 0 ? '#' : ''}${key}]')`;
  const family = type?.element?.family;
  const item = `(${text} ${family === 'json' ? '->' : '->>'} ${key < 1 ? 'null' : `'$[${key - 1}]'`})`;
  if (family === 'bigint' || family === 'decimal') return `cast(${item} as numeric)`;
  return family === 'bytes' ? `unhex${item}` : item;
}

/** The SQL of SQLite. */
export const sqliteDialect: Dialect = Object.freeze({
  name: 'sqlite',
  title: 'SQLite',
  lacks: {
    'row locks': 'A transaction locks the whole database, so read inside one instead.',
    'DISTINCT ON': 'Number the rows with rowNumber().over(...), and keep the first.',
    LATERAL: 'Use a correlated subquery or a window function.',
    ROLLUP: 'Join one query for each level with union().',
    CUBE: 'Join one query for each grouping with union().',
    'INTERSECT ALL': '',
    'EXCEPT ALL': '',
    'DEFAULT in VALUES': '',
    'ON CONFLICT ON CONSTRAINT': 'Name its columns in `target`.',
    TRUNCATE: '',
  },
  maxParameters: 32766,
  maxNameBytes: Infinity,
  foldsNames: true,
  bulkValues: 2000,
  nullsFirst: true,
  numberedParameters: false,
  nestedCompounds: false,
  aliasInReturning: false,
  rowIdentity: ['_rowid_'],
  now: instantOf("'now'"),
  noLimit: ' limit -1',
  explain(analyze) {
    if (analyze) throw new UnsupportedError('EXPLAIN ANALYZE', 'SQLite');
    return 'explain query plan';
  },
  typeName,
  store,
  storeArray,
  literal,
  typedParameter: (text) => text,
  comparable,
  sortable: (text, type) => (type?.family === 'json' ? `relset_json_order(${text})` : text),
  scaled,
  cast,
  binary(operator, left, right, type) {
    if (operator === 'xor') return `relset_xor(${left()}, ${right()})`;
    if (operator === '||' && type?.family === 'array') throw new UnsupportedError('joining arrays', 'SQLite');
    if (operator === '||' && type?.family === 'bytes') return `cast(${left()} || ${right()} as blob)`;
    return arithmetic(operator, left, right, type);
  },
  subscript,
  pattern,
  functionName: (name) => name,
  takesAnyType: () => false,
  inList,
  inArray: (left, array, negated) =>
    `${left} ${negated ? 'not in' : 'in'} (select +value from json_each(${array}))`,
  bulkRows: (renderer, { columns }) => parameterRows(renderer, columns),
} satisfies Dialect);
