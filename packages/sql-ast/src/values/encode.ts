import type { Dialect } from '../dialects/dialect.js';
import { ValueError } from '../errors.js';
import { dateText, instantText, timeText } from './calendar.js';
import { jsonNull, jsonText } from './json.js';
import { expected, Misfit } from './misfit.js';
import { decimalText, wholeNumber } from './numbers.js';
import { isBytes, isDate } from './realms.js';
import { type DriverValue, typeOfValue, type ValueType, valueTypes } from './value-type.js';

/**
 * Why a value is encoded. To `store` it, it must fit the column's limits and is rounded to its scale. To
 * `compare` it, it stays as it is. In a `template` nothing is known of its place, so it may be a list or JSON.
 */
export type Purpose = 'store' | 'compare' | 'template';

/** A checked value on its way to a dialect: a driver value, or an array of them. */
export type Checked = DriverValue | readonly Checked[];

const UUID = /^([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})$/;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** Checks a value against its type and turns it into what the driver binds. `label` names the column. */
export function encode(
  dialect: Dialect,
  value: unknown,
  type: ValueType | undefined,
  purpose: Purpose,
  label?: string,
): DriverValue {
  try {
    return encodeValue(dialect, value, type, purpose);
  } catch (error) {
    throw labelled(error, label);
  }
}

/** As `encode`, for many values of one type. */
export function encodeEach(
  dialect: Dialect,
  values: readonly unknown[],
  type: ValueType | undefined,
  purpose: Purpose,
  label?: string,
): DriverValue[] {
  const encoded = new Array<DriverValue>(values.length);
  try {
    for (let i = 0; i < values.length; i++) encoded[i] = encodeValue(dialect, values[i], type, purpose);
  } catch (error) {
    throw labelled(error, label);
  }
  return encoded;
}

/** A value in its normal form and as the driver binds it, or the reason why it does not fit, which never holds it. */
export type Storable =
  { readonly value: DriverValue; readonly bound: DriverValue } | { readonly reason: string };

/** Checks one value, other than NULL or an array, as a write does. A custom type's codec may throw. */
export function storable(dialect: Dialect, given: unknown, type: ValueType): Storable {
  try {
    const value = check(dialect, given, type, 'store');
    return { value, bound: dialect.store(value, type, 'store', given) };
  } catch (error) {
    if (error instanceof Misfit) return { reason: error.message };
    throw error;
  }
}

function labelled(error: unknown, label: string | undefined): unknown {
  if (!(error instanceof Misfit)) return error;
  return new ValueError(`Bad value${label === undefined ? '' : ` for "${label}"`}: ${error.message}.`);
}

function encodeValue(
  dialect: Dialect,
  value: unknown,
  type: ValueType | undefined,
  purpose: Purpose,
): DriverValue {
  if (value === null) {
    // A JSON column that cannot hold SQL NULL leaves one meaning for null.
    return purpose === 'store' && type?.family === 'json' && type.nullable === false ? 'null' : null;
  }
  // Of a type that the database reports and Relset does not know, only the name is of use.
  if (!type || (type.family === 'stored' && type.reported)) type = guessType(value, purpose);
  // An array that was read as text, since nothing is known of its items, goes back as that text.
  if (type.family === 'array' && !(type.reported && type.decode && typeof value === 'string'))
    return dialect.storeArray(checkArray(dialect, value, type, purpose), type);
  return dialect.store(check(dialect, value, type, purpose), type, purpose, value);
}

function guessType(value: unknown, purpose: Purpose): ValueType {
  const type = typeOfValue(value);
  if (type) return type;
  if (value === jsonNull) return valueTypes.json;
  if (purpose !== 'compare' && typeof value === 'object') {
    if (!Array.isArray(value) || purpose === 'store') return valueTypes.json;
    const sample: unknown = value.find((item) => item !== null) ?? '';
    const element = guessType(sample, purpose);
    if (element.family === 'json') return element;
    return { family: 'array', element: typeof sample === 'number' ? valueTypes.real : element };
  }
  throw expected('text, a number, a boolean, a Date or bytes', value);
}

function checkArray(dialect: Dialect, value: unknown, type: ValueType, purpose: Purpose): Checked[] {
  if (!Array.isArray(value)) throw expected('an array', value);
  const element = type.element!;
  return Array.from(value, (item: unknown) => {
    if (item === null) return null;
    if (element.family === 'array') return checkArray(dialect, item, element, purpose);
    return check(dialect, item, element, purpose);
  });
}

function check(dialect: Dialect, value: unknown, type: ValueType, purpose: Purpose): DriverValue {
  if (value === undefined) throw expected('a value or null', value);
  switch (type.family) {
    case 'integer': {
      const whole = wholeIn(dialect, value);
      if (purpose === 'store' && typeof whole === 'bigint' && !type.reported) {
        throw new Misfit('an integer past 2^53 needs a t.bigint() column');
      }
      return whole;
    }
    case 'bigint':
      return BigInt(wholeIn(dialect, value));
    case 'real':
      if (typeof value === 'number') return value;
      throw expected('a number', value);
    case 'decimal':
      return decimalText(value);
    case 'text':
      return text(value, purpose === 'store' ? type.size : undefined);
    case 'uuid':
      return uuid(value);
    case 'enum':
      if (type.values!.includes(value as string)) return value as string;
      throw new Misfit(`expected one of ${type.values!.map((choice) => `'${choice}'`).join(', ')}`);
    case 'boolean':
      if (typeof value === 'boolean') return value;
      throw expected('a boolean', value);
    case 'date':
      return dateText(value);
    case 'time':
      return timeText(value);
    case 'timestamp':
      return instantText(value);
    case 'json':
      return jsonText(value);
    case 'bytes':
      if (isBytes(value)) return value;
      throw expected('a Buffer or Uint8Array', value);
    case 'custom':
      return driverValue(type.encode ? type.encode(value as never, dialect.name) : value);
    case 'array':
    case 'stored':
      return driverValue(value);
  }
}

function wholeIn({ extras }: Dialect, value: unknown): number | bigint {
  return wholeNumber(value, typeof value !== 'number' && extras?.includes('unsigned integers'));
}

function text(value: unknown, size: number | undefined): string {
  const string = typeof value === 'bigint' || Number.isFinite(value) ? String(value) : value;
  if (typeof string !== 'string') throw expected('text', value);
  if (LONE_SURROGATE.test(string))
    throw new Misfit('the text has half of a surrogate pair, which UTF-8 cannot hold');
  if (size !== undefined && string.length > size && [...string].length > size) {
    throw new Misfit(`the text is longer than ${size} characters`);
  }
  return string;
}

function uuid(value: unknown): string {
  if (typeof value !== 'string') throw expected('a UUID as text', value);
  const parts = UUID.exec(value.toLowerCase());
  if (!parts) throw new Misfit('the text is not a UUID');
  return parts.slice(1).join('-');
}

function driverValue(value: unknown): DriverValue {
  if (value === null || (typeOfValue(value) && !isDate(value))) return value as DriverValue;
  throw expected('text, a number, a boolean or bytes (a custom type makes one with encode)', value);
}
