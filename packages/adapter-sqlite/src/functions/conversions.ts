import { type DriverValue, ValueError } from '@relset/sql-ast';
import {
  encode,
  formatDecimal,
  instantText,
  isBytes,
  isDate,
  sqliteDialect,
  type ValueType,
} from '@relset/sql-ast/plugin';
import { readTime } from '../values/calendar.js';
import { momentOf, storedOf, toMillisecond } from './calendar.js';
import type { SqlFunctions } from '../driver.js';
import { jsonbText, parseExactly } from './json.js';
import { described, read, storedType } from './operands.js';

// A value converts as it does on PostgreSQL: it is written as PostgreSQL would write it, and read as the other type.

const NUMBERS = ['integer', 'bigint', 'decimal', 'real'];
const LEADING_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?/i;
const TRUE = /^(t(r(ue?)?)?|y(es?)?|on|1)$/i;
const FALSE = /^(f(a(l(se?)?)?)?|no?|off?|0)$/i;

function refuse(to: ValueType): never {
  throw new ValueError(
    `A value cannot be converted to ${to.family}. Filter out the rows that hold such values.`,
  );
}

function realText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const [digits, exponent] = value.toExponential().split('e') as [string, string];
  if (Number(exponent) >= -4 && Number(exponent) < 15) return String(value);
  return `${digits}e${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
}

function valueText(value: unknown, type: ValueType): string {
  if (isBytes(value)) return `\\x${Buffer.from(value).toString('hex')}`;
  if (isDate(value)) {
    const iso = instantText(value);
    return `${iso.slice(0, 10)} ${readTime(iso.slice(11, -1))}${type.zone === false ? '' : '+00'}`;
  }
  if (type.family === 'json') return jsonbText(parseExactly(encode(sqliteDialect, value, type, 'store')));
  if (type.family === 'array')
    return `{${(value as unknown[]).map((item) => itemText(item, type.element!)).join(',')}}`;
  return typeof value === 'number' && type.family === 'real' ? realText(value) : String(value);
}

function itemText(item: unknown, type: ValueType): string {
  if (item === null || typeof item === 'boolean') return item === null ? 'NULL' : item ? 't' : 'f';
  const text = valueText(item, type);
  return type.family !== 'array' && /^(null)?$|[{},"\\ \t-\r]/i.test(text)
    ? `"${text.replace(/["\\]/g, '\\$&')}"`
    : text;
}

/** The text to convert, or null for JSON's own null. */
function textOf(stored: unknown, from: ValueType, to: ValueType): string | null {
  if (from.family === 'json') {
    const value = parseExactly(stored);
    if (!from.member && (to.family === 'text' || to.family === 'enum')) return jsonbText(value);
    return value === null || typeof value === 'string' ? value : jsonbText(value);
  }
  const value = read(stored, from);
  if (typeof value === 'boolean' && NUMBERS.includes(to.family)) return String(Number(value));
  if (NUMBERS.includes(from.family) && to.family === 'boolean') return String(Number(value) !== 0);
  if (from.family !== 'real' || !Number.isFinite(value)) return valueText(value, from);
  if (to.family === 'decimal') return String(Number((value as number).toPrecision(15)));
  const isJulianDay = to.family === 'timestamp' || to.family === 'date' || to.family === 'time';
  return valueText(
    isJulianDay ? new Date(Math.round(((value as number) - 2440587.5) * 86_400_000)) : value,
    from,
  );
}

function jsonOf(value: unknown, from: ValueType): string {
  if (value === null || typeof value === 'boolean') return String(value);
  if (from.family === 'array')
    return `[${(value as unknown[]).map((item) => jsonOf(item, from.element!)).join(',')}]`;
  const text = valueText(value, from);
  if (from.family === 'json') return text;
  return (NUMBERS.includes(from.family) && formatDecimal(text)) || JSON.stringify(text);
}

/** The JavaScript value that text stands for. Only a cast `cuts` text that is too long. */
function valueOf(given: string, to: ValueType, cuts: boolean, strict: boolean): unknown {
  const text = given.trim();
  switch (to.family) {
    case 'integer':
    case 'bigint':
    case 'decimal':
    case 'real': {
      if (/^[+-]?inf(inity)?$/i.test(text))
        return to.family === 'real' ? Number(`${text[0] === '-' ? '-' : ''}Infinity`) : refuse(to);
      // As in SQLite's own cast, text that starts with no number is 0.
      const digits = LEADING_NUMBER.exec(text)?.[0] ?? '0';
      if (strict && digits !== text) return refuse(to);
      if (to.family === 'decimal') return digits;
      return to.family === 'real' ? Number(digits) : BigInt(formatDecimal(digits, 0)!);
    }
    case 'boolean':
      return TRUE.test(text) || (FALSE.test(text) ? false : refuse(to));
    case 'timestamp': {
      const moment = momentOf(text, 'timestamp');
      return storedOf(to.scale === 3 ? toMillisecond(moment) : moment, 'timestamp');
    }
    case 'date':
      return text.replace(/(?<=^\d{4}-\d\d-\d\d)[T ]\d\d:.*/, '');
    case 'time':
      return text.replace(/^\d{4}-\d\d-\d\d[T ]|(?<=:\d\d(\.\d+)?) ?(Z|[+-][\d:]+)$/g, '');
    case 'uuid':
      return text.replace(/^\{(.*)\}$/, '$1');
    case 'bytes':
      return /^\\x([\da-f]{2})*$/i.test(given)
        ? Buffer.from(given.slice(2), 'hex')
        : given.includes('\\')
          ? refuse(to)
          : Buffer.from(given);
    default:
      return to.size !== undefined && cuts ? [...given].slice(0, to.size).join('') : given;
  }
}

/** A function's number is a double to SQLite, and would be written as 2.0. */
function returned(stored: DriverValue, to: ValueType): DriverValue {
  return to.family !== 'real' && Number.isSafeInteger(stored) ? BigInt(stored as number) : stored;
}

function convert(reason: 'cast' | 'store' | 'mix') {
  return (stored: unknown, source: string, target: string): DriverValue => {
    if (stored === null) return null;
    const [from, to] = [source === 'stored' ? storedType(stored) : described(source), described(target)];
    if (from.element && to.element)
      return convertItems(read(stored, from) as unknown[], from.element, to.element);
    if (to.family === 'json') {
      if ((from.family !== 'text' && from.family !== 'enum') || to.member)
        return jsonOf(read(stored, from), from);
      parseExactly(stored);
      return String(stored);
    }
    const text = textOf(stored, from, to);
    if (text === null) return null;
    const type =
      to.family === 'integer'
        ? described('bigint')
        : to.family === 'enum'
          ? { ...to, family: 'text' as const }
          : to;
    const limited = to.family !== 'decimal' || to.scale !== undefined;
    const value = valueOf(text, to, reason === 'cast', reason === 'store' || from.family === 'json');
    return returned(encode(sqliteDialect, value, type, limited ? 'store' : 'compare'), to);
  };
}

/** The stored form of an array whose items have another type. One that does not fit is an error, and is never cut. */
function convertItems(items: readonly unknown[], from: ValueType, to: ValueType): string {
  const [source, target] = [JSON.stringify(from), JSON.stringify(to)];
  const plain = from.family === 'enum' ? described('text') : from;
  const converted = items.map((value) =>
    value === null
      ? 'null'
      : item(convert('store')(encode(sqliteDialect, value, plain, 'compare'), source, target), target),
  );
  return `[${converted.join(',')}]`;
}

/** A value of unknown type in the form of a column. It may come in the usual form, or in that one. */
function inStoredForm(stored: unknown, target: string): unknown {
  if (stored === null) return null;
  const to = described(target);
  let value: unknown;
  try {
    value = read(stored, { family: to.family, asString: true });
  } catch {
    read(stored, to);
    return stored;
  }
  return returned(encode(sqliteDialect, value, to, 'compare'), to);
}

/** A value as an item of a stored array. */
function item(stored: unknown, description: string): string {
  if (stored === null) return 'null';
  const element = description === 'stored' ? storedType(stored) : described(description);
  // The space keeps JSON's null distinct from SQL's.
  if (element.family === 'json') return ` ${jsonbText(parseExactly(stored))}`;
  if (description === 'stored' && typeof stored === 'bigint') return String(stored);
  const type = {
    family: 'array',
    element: element.family === 'enum' ? described('text') : { ...element, size: undefined },
  } as const;
  return (encode(sqliteDialect, [read(stored, element)], type, 'compare') as string).slice(1, -1);
}

export const conversionFunctions: SqlFunctions = {
  relset_cast: convert('cast'),
  relset_store: convert('store'),
  relset_convert: convert('mix'),
  relset_form: inStoredForm,
  /** Whether text is a number. A word for true or false is an error. */
  relset_flag(text: string) {
    if (!Number.isNaN(parseFloat(text))) return 1n;
    if (!TRUE.test(text) && !FALSE.test(text)) return 0n;
    throw new ValueError(
      "A column that is tested as a boolean holds words, which SQLite takes for false. Define it as t.boolean().storedAs('t/f').",
    );
  },
  relset_item: item,
  relset_join(array: string | null, description: string, separator: string) {
    if (array === null) return null;
    const element = described(description);
    const items = (read(array, { family: 'array', element }) as unknown[]).filter((value) => value !== null);
    return items.length === 0 ? null : items.map((value) => valueText(value, element)).join(separator);
  },
};
