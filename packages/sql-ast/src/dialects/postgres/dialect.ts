import type { Context, Renderer } from '../../compile/renderer.js';
import type { PatternNode } from '../../nodes/expression-nodes.js';
import { isRegExp } from '../../values/realms.js';
import { type ValueType, valueTypes } from '../../values/value-type.js';
import type { Dialect, Form, Term } from '../dialect.js';
import { aggregate } from './aggregates.js';
import { arithmetic } from './arithmetic.js';
import { calendar } from './calendar.js';
import { conversion } from './conversions.js';
import { among, bulkRows, inList, typedRows } from './lists.js';
import { translateRegExp } from './regexp.js';
import { syntax } from './syntax.js';
import { isPlainJson, limitsOf, literal, store, storeArray, typedParameter, typeName } from './values.js';

const ANY_TYPE =
  /^(concat(_ws)?|format|count|to_jsonb?|jsonb?_build_(object|array)|(array|jsonb?(_object)?)_agg)$/i;

function pattern(renderer: Renderer, { operator, left, right, negated }: PatternNode): string {
  const subject = renderer.operand(left);
  if (operator !== 'regexp') {
    return `${subject} ${negated ? 'not ' : ''}${operator} ${renderer.operand(right, valueTypes.text)}`;
  }
  const not = negated ? '!' : '';
  if (right.kind !== 'value' || !isRegExp(right.value)) {
    return `${subject} ${not}~ ${renderer.operand(right, valueTypes.text)}`;
  }
  return `${subject} ${not}~${right.value.ignoreCase ? '*' : ''} ${renderer.bind(translateRegExp(right.value))}`;
}

/** `json` has no operators to compare with, and `jsonb` has. */
function asJsonb(type: ValueType | undefined): Form | undefined {
  return isPlainJson(type) ? (text) => `${text}::jsonb${type!.family === 'array' ? '[]' : ''}` : undefined;
}

function comparison(_context: Context, left: Term, right: Term): ReturnType<Dialect['comparison']> {
  if (!isPlainJson(left.type) && !isPlainJson(right.type)) return undefined;
  const side = ({ sql, type, node }: Term): string =>
    node?.kind === 'value' ? sql() : (asJsonb(type)?.(sql()) ?? sql());
  return (operator) => `${side(left)} ${operator} ${side(right)}`;
}

/** The SQL of PostgreSQL. */
export const postgresDialect: Dialect = Object.freeze({
  name: 'postgres',
  title: 'PostgreSQL',
  lacks: {},
  extras: ['intervals', 'JSON operators', 'array concatenation', 'LIKE on bytes', 'OVERRIDING SYSTEM VALUE'],
  maxParameters: 65535,
  maxNameBytes: 63,
  foldsNames: false,
  binaryCollation: 'C',
  bulkValues: 60000,
  nullsFirst: false,
  numberedParameters: true,
  nestedCompounds: true,
  aliasInReturning: true,
  rowIdentity: ['tableoid', 'ctid'],
  now: 'now()',
  noLimit: '',
  explain: (analyze) => (analyze ? 'explain analyze' : 'explain'),
  syntax,
  transactionLock: (id) =>
    `select pg_advisory_xact_lock(${id})::text, current_setting('transaction_isolation') as isolation`,
  typeName,
  limitsOf,
  store,
  storeArray,
  literal,
  typedParameter,
  comparable: (text, type) => asJsonb(type)?.(text) ?? text,
  sortable: (text, type) => asJsonb(type)?.(text) ?? text,
  comparison,
  truthTest: undefined,
  normalForm: (_context, type) => asJsonb(type),
  sortForm: (_context, type) => asJsonb(type),
  conversion,
  narrowed: (text) => `${text}::integer`,
  arithmetic,
  calendar,
  aggregate,
  among,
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
  typedRows,
} satisfies Dialect);
