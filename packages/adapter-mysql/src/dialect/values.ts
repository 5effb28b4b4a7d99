import { type Checked, declaredType, hex, Misfit, type Purpose } from '@relset/sql-ast/dialect';
import type { DriverValue } from '@relset/sql-ast';
import { type ColumnSpec, formatDecimal, type ValueType } from '@relset/sql-ast/plugin';
import { KEYED_TEXT_SIZE, MOST_DECIMALS, MOST_DIGITS, typeName, WIDEST_DECIMAL } from './types.js';
import { exactJson } from './json-numbers.js';

const FOUR_DIGIT_YEAR = /^\d{4}-\d\d-\d\d(T|$)/;
const SPECIAL = /['\\\0]/;

export function store(value: DriverValue, type: ValueType, purpose: Purpose): DriverValue {
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new Misfit('MySQL holds only finite numbers');
  if (typeof value !== 'string') return value;
  switch (type.family) {
    case 'timestamp':
      // The server would round a ninth decimal too, but with a warning.
      return inRange(value).slice(0, -1).slice(0, 26).replace('T', ' ');
    case 'date':
      return inRange(value);
    case 'decimal':
      return decimal(value, type, purpose);
    case 'json':
      return exactJson(value);
    case 'text':
      return purpose === 'store' && value.length > KEYED_TEXT_SIZE ? keyedText(value, type) : value;
    default:
      return value;
  }
}

const WHITE_SPACE = /[ \t-\r]/;

/** The server refuses text that is too long for a key, unless the excess is white space, which it cuts. */
function keyedText(text: string, type: Partial<ColumnSpec> & ValueType): string {
  const isKeyed = type.primaryKey ?? type.unique ?? type.index ?? type.references;
  if (!isKeyed || !WHITE_SPACE.test(text.at(-1)!) || typeName(type) !== 'longtext') return text;
  const excess = [...text].slice(KEYED_TEXT_SIZE);
  if (excess.length === 0 || excess.some((character) => !WHITE_SPACE.test(character))) return text;
  throw new Misfit(`text without a size has at most ${KEYED_TEXT_SIZE} characters in a key of MySQL`);
}

function inRange(text: string): string {
  if (FOUR_DIGIT_YEAR.test(text)) return text;
  throw new Misfit('MySQL holds only the years 0 to 9999');
}

function decimal(text: string, { scale, sqlType }: ValueType, purpose: Purpose): string {
  const plain = formatDecimal(text, purpose === 'store' ? scale : undefined);
  if (plain === undefined) throw new Misfit('MySQL holds only finite decimals');
  const [whole, fraction = ''] = plain.replace('-', '').split('.') as [string, string?];
  const decimals = fraction.replace(/0+$/, '').length;
  if (decimals > MOST_DECIMALS || whole.length + decimals > MOST_DIGITS)
    throw new Misfit(
      `a decimal of MySQL has at most ${MOST_DIGITS} digits, and ${MOST_DECIMALS} after its point`,
    );
  if (purpose === 'store' && scale === undefined) {
    if (sqlType !== undefined || whole.length <= MOST_DIGITS - MOST_DECIMALS) return withoutZeros(plain);
    throw new Misfit(
      `a decimal without a scale has at most ${MOST_DIGITS - MOST_DECIMALS} digits before its point on MySQL`,
    );
  }
  return fraction.length > MOST_DECIMALS ? formatDecimal(plain, decimals)! : plain;
}

/** An array is stored as JSON. Decimals and times are strings in it, and bytes are hexadecimal. */
export function storeArray(values: readonly Checked[], { element }: ValueType): string {
  return `[${values.map((item) => arrayItem(item, element!)).join(',')}]`;
}

function arrayItem(item: Checked, type: ValueType): string {
  if (Array.isArray(item)) return storeArray(item, type);
  const value = store(item as DriverValue, type, 'store');
  if (value === null) return 'null';
  if (typeof value === 'object') return `"${hex(value)}"`;
  if (typeof value === 'number') return exactJson(String(value));
  if (typeof value !== 'string' || type.family === 'json') return String(value);
  // Equal values must be equal strings, also those that the server writes for arrayAgg.
  const padded = type.family === 'timestamp' ? value.padEnd(26, '0') : value;
  return JSON.stringify(type.family === 'decimal' && type.scale === undefined ? withoutZeros(value) : padded);
}

/** A decimal or a time without the zeros that end its fraction. */
export function withoutZeros(text: string): string {
  return text.includes('.') ? text.replace(/\.?0*$/, '') : text;
}

/**
 * A value as SQL text. A quote is doubled and never escaped, so no text can end its string, whatever `backslashes`
 * says. That is false in a session whose sql_mode has NO_BACKSLASH_ESCAPES.
 */
export function literal(value: DriverValue, backslashes = true): string {
  switch (typeof value) {
    case 'string': {
      if (!SPECIAL.test(value)) return `'${value}'`;
      const quoted = value.replaceAll("'", "''");
      return `'${backslashes ? quoted.replaceAll('\\', '\\\\').replaceAll('\0', '\\0') : quoted}'`;
    }
    case 'number':
      // With many digits and no exponent it would be an integer or a decimal, of other digits than the double has.
      return Number.isInteger(value) && !Number.isSafeInteger(value) ? value.toExponential() : String(value);
    case 'object':
      return value === null ? 'null' : `x'${hex(value)}'`;
    default:
      return String(value);
  }
}

/** A value is sent as a literal, and a string has to be told that it is a date, a decimal or JSON. */
export function typedParameter(text: string, type: ValueType, value: DriverValue | undefined): string {
  const name = castName(type, value);
  return name ? `cast(${text} as ${name})` : text;
}

function castName(type: ValueType, value: DriverValue | undefined): string | undefined {
  switch (type.family) {
    case 'decimal': {
      const plain = value == null ? undefined : formatDecimal(String(value));
      if (plain === undefined) return WIDEST_DECIMAL;
      const [whole, fraction = ''] = plain.replace('-', '').split('.') as [string, string?];
      const digits = whole.length + fraction.length;
      return digits > MOST_DIGITS || fraction.length > MOST_DECIMALS
        ? 'double'
        : `decimal(${digits},${fraction.length})`;
    }
    case 'real':
      return /^float\b/i.test(declaredType(type, 'mysql') ?? '') ? 'float' : 'double';
    case 'date':
      return 'date';
    case 'time':
      return 'time(6)';
    case 'timestamp':
      return 'datetime(6)';
    case 'json':
    case 'array':
      return 'json';
    default:
      return undefined;
  }
}
