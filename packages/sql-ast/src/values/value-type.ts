import { shared } from '../copies.js';
import type { DialectName } from '../dialects/databases.js';
import { isBytes, isDate } from './realms.js';
import type { StoredForm } from './stored-forms.js';

/**
 * The families of value types. `stored` is whatever the driver gives, untouched in both directions: a value
 * read that way and sent back is exactly the stored one.
 */
export type Family =
  | 'integer'
  | 'bigint'
  | 'real'
  | 'decimal'
  | 'text'
  | 'uuid'
  | 'enum'
  | 'boolean'
  | 'date'
  | 'time'
  | 'timestamp'
  | 'json'
  | 'bytes'
  | 'array'
  | 'custom'
  | 'stored';

/** A value as a driver takes or gives it. PostgreSQL gives only text; SQLite gives no booleans. */
export type DriverValue = string | number | bigint | boolean | Uint8Array | null;

/** The name of a database type, for all databases or for some. */
export type SqlType = string | Readonly<Partial<Record<DialectName, string>>>;

/** All that encoding and decoding need to know about a column or an expression. */
export interface ValueType {
  readonly family: Family;
  /** Replaces the database type that the family would have. */
  readonly sqlType?: SqlType | undefined;
  readonly nullable?: boolean | undefined;
  /** text: the greatest length. */
  readonly size?: number | undefined;
  readonly precision?: number | undefined;
  readonly scale?: number | undefined;
  /** enum: its values. */
  readonly values?: readonly string[] | undefined;
  /** timestamp: read as text with microseconds. */
  readonly asString?: boolean | undefined;
  /** timestamp: false for a column without a time zone. */
  readonly zone?: boolean | undefined;
  readonly element?: ValueType | undefined;
  /** How SQLite holds the value, where not in the usual form. The SQL of a node gives the form of its type. */
  readonly storedAs?: StoredForm | undefined;
  /** json: a member of a document, which converts as the text, number or boolean that it holds. */
  readonly member?: boolean | undefined;
  /** integer: computed with 64 bits from operands that have 32 on PostgreSQL. */
  readonly widened?: boolean | undefined;
  /** A column of values that the caller gave, which are compared as a single given value is. */
  readonly bound?: boolean | undefined;
  /** Only a guess, from plain text, from NULLs alone or for an array of unknown items. Another type overrules it. */
  readonly guessedFrom?: 'text' | 'nulls' | 'array' | undefined;
  /**
   * Reported by the database rather than declared. An integer past 2^53 then becomes a bigint, and a SQLite
   * value that does not fit the type comes back as it is stored.
   */
  readonly reported?: boolean | undefined;
  /** From `Adapter.columnTypes`: the name of a type for which the dialect writes other SQL than for its family. */
  readonly nativeType?: string | undefined;
  readonly encode?: ((value: never, dialect: DialectName) => DriverValue) | undefined;
  readonly decode?: ((stored: never, dialect: DialectName) => unknown) | undefined;
}

const plain = (family: Family): ValueType =>
  shared(`relset.valueType.${family}`, () => Object.freeze({ family }));

/** The types of expressions. They are shared, so that equal result shapes compare equal by identity. */
export const valueTypes = Object.freeze({
  integer: plain('integer'),
  bigint: plain('bigint'),
  real: plain('real'),
  decimal: plain('decimal'),
  text: plain('text'),
  boolean: plain('boolean'),
  date: plain('date'),
  time: plain('time'),
  timestamp: plain('timestamp'),
  json: plain('json'),
  bytes: plain('bytes'),
  stored: plain('stored'),
});

export function isNumeric(type: ValueType | undefined): boolean {
  return isWhole(type) || type?.family === 'real' || type?.family === 'decimal';
}

export function isWhole(type: ValueType | undefined): boolean {
  return type?.family === 'integer' || type?.family === 'bigint';
}

export function isTemporal(type: ValueType | undefined): boolean {
  return type?.family === 'timestamp' || type?.family === 'date' || type?.family === 'time';
}

/** Whether a timestamp is declared with more than the milliseconds of a Date, or is computed from one that is. */
export function hasMicroseconds(type: ValueType | undefined): boolean {
  return type?.family === 'timestamp' && (type.asString === true || type.precision === 6);
}

export function isText(type: ValueType | undefined): boolean {
  return type?.family === 'text' || type?.family === 'enum';
}

/** Whether only the database knows what a type can do: it is custom, or text that stands for one such as `interval`. */
export function isOpaque(type: ValueType | undefined): boolean {
  if (!type || type.family === 'custom' || type.family === 'stored') return true;
  if (type.family !== 'text' || type.sqlType === undefined) return false;
  const names = typeof type.sqlType === 'string' ? [type.sqlType] : Object.values(type.sqlType);
  return !names.every((name) => /char|text|clob/i.test(name));
}

/** A type in the usual form, as a computed value has it. */
export function inUsualForm(type: ValueType): ValueType {
  return type.storedAs ? { ...type, storedAs: undefined } : type;
}

/** Whether an array is one value of this type, rather than a list of values. */
export function holdsArrays(type: ValueType | undefined): boolean {
  return type?.family === 'json' || type?.family === 'array';
}

/** The type that a JavaScript value has when no column gives it one. */
export function typeOfValue(value: unknown): ValueType | undefined {
  switch (typeof value) {
    case 'string':
      return valueTypes.text;
    case 'number':
      return Number.isSafeInteger(value) ? valueTypes.integer : valueTypes.real;
    case 'bigint':
      return valueTypes.bigint;
    case 'boolean':
      return valueTypes.boolean;
    default:
      if (isDate(value)) return valueTypes.timestamp;
      return isBytes(value) ? valueTypes.bytes : undefined;
  }
}
