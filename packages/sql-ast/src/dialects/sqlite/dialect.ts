import type { Renderer } from '../../compile/renderer.js';
import { UnsupportedError } from '../../errors.js';
import type { PatternNode } from '../../nodes/expression-nodes.js';
import { isRegExp } from '../../values/realms.js';
import { type ValueType, valueTypes } from '../../values/value-type.js';
import { type Dialect, parameterRows } from '../dialect.js';
import { aggregate } from './aggregates.js';
import { arithmetic, builtInArithmetic } from './arithmetic.js';
import { calendar } from './calendar.js';
import { comparable, comparison, normalForm, sortForm, truthTest } from './comparisons.js';
import { cast, conversion, instantOf, NOW, scaled } from './conversions.js';
import { readDefault } from './defaults.js';
import { among, inArray, inList } from './lists.js';
import { syntax } from './syntax.js';
import { literal, store, storeArray, typeName } from './values.js';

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
  if (isRegExp(value)) {
    const flags = literal(value.flags.replace(/[gd]/g, ''));
    return `${not}relset_regexp(${subject}, ${renderer.bind(value.source)}, ${flags})`;
  }
  const text = renderer.render(right, valueTypes.text);
  if (operator === 'regexp') return `${not}relset_regexp(${subject}, ${text}, 's')`;
  return `${not}relset_like(${subject}, ${text}, ${operator === 'ilike' ? 1 : 0})`;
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
  extras: ['LIKE on documents', 'Julian days', 'JSON to array'],
  maxParameters: 32766,
  maxNameBytes: Infinity,
  foldsNames: true,
  binaryCollation: 'binary',
  bulkValues: 2000,
  nullsFirst: true,
  numberedParameters: false,
  nestedCompounds: false,
  aliasInReturning: false,
  rowIdentity: ['_rowid_'],
  lastInsertId: 'last_insert_rowid()',
  now: instantOf(NOW),
  noLimit: ' limit -1',
  explain(analyze) {
    if (analyze) throw new UnsupportedError('EXPLAIN ANALYZE', 'SQLite');
    return 'explain query plan';
  },
  syntax,
  typeName,
  store,
  storeArray,
  literal,
  typedParameter: (text) => text,
  comparable,
  sortable: (text, type) => (type?.family === 'json' ? `relset_json_order(${text})` : text),
  comparison,
  truthTest,
  normalForm,
  sortForm,
  conversion,
  narrowed: undefined,
  arithmetic,
  calendar,
  aggregate,
  among,
  scaled,
  cast,
  binary(operator, left, right, type) {
    if (operator === 'xor') return `relset_xor(${left()}, ${right()})`;
    if (operator === '||' && type?.family === 'array') throw new UnsupportedError('joining arrays', 'SQLite');
    if (operator === '||' && type?.family === 'bytes') return `cast(${left()} || ${right()} as blob)`;
    return builtInArithmetic(operator, left, right, type);
  },
  subscript,
  pattern,
  functionName: (name) => name,
  takesAnyType: () => false,
  inList,
  inArray,
  bulkRows: (renderer, { columns }) => parameterRows(renderer, columns),
  readDefault,
} satisfies Dialect);
