import { UsageError } from '../../errors.js';
import type { Checked, Purpose } from '../../values/encode.js';
import { Misfit } from '../../values/misfit.js';
import { formatDecimal } from '../../values/numbers.js';
import { isBytes } from '../../values/realms.js';
import type { DriverValue, ValueType } from '../../values/value-type.js';
import { declaredType, hex } from '../dialect.js';
import { storeDate, storeInstant, storeText } from './stored-forms.js';

/** The name of a type gives its column an affinity, and tells a reader without a definition the codec. */
export function typeName(type: ValueType): string {
  const declared = declaredType(type, 'sqlite');
  if (declared !== undefined) return declared;
  // Under the affinity of "uuid", digits with at most an e among them would become a number.
  if (type.storedAs === 'hex') return 'char(32)';
  switch (type.family) {
    case 'integer':
    case 'bigint':
    case 'real':
    case 'boolean':
    case 'uuid':
    case 'date':
    case 'time':
    case 'timestamp':
      return type.family;
    case 'decimal':
      return type.scale === undefined ? 'numeric' : `numeric(${type.precision ?? 1000},${type.scale})`;
    case 'text':
    case 'enum':
      return type.size === undefined ? 'text' : `varchar(${type.size})`;
    case 'json':
      // A column declared as plain "json" has numeric affinity, and would turn the JSON text 1.0 into a number.
      return 'json_text';
    case 'bytes':
      return 'blob';
    case 'array':
      return typeName(type.element!).replace(/^[^(]*/, '$&_array');
    case 'custom':
    case 'stored':
      throw new UsageError('This custom type names no type for SQLite. Add `sqlite` to its SQL types.');
  }
}

export function store(value: DriverValue, type: ValueType, purpose: Purpose, given?: unknown): DriverValue {
  if (typeof value === 'boolean') return type.storedAs ? (value ? 't' : 'f') : value ? 1 : 0;
  if (Number.isNaN(value)) throw new Misfit('SQLite cannot hold NaN');
  switch (type.family) {
    case 'timestamp':
      return storeInstant(value as string, type, purpose, given);
    case 'date':
      return storeDate(value as string, type);
    case 'decimal':
      return decimal(value as string, type, purpose);
    default:
      return type.storedAs ? storeText(value as string, type) : value;
  }
}

function decimal(text: string, { precision, scale }: ValueType, purpose: Purpose): number | bigint {
  const plain = formatDecimal(text, purpose === 'store' ? scale : undefined);
  if (plain === undefined) throw new Misfit('SQLite holds only finite decimals');
  const [whole, fraction = ''] = plain.split('.') as [string, string?];
  if (
    purpose === 'store' &&
    precision !== undefined &&
    whole.replace(/^-?0*/, '').length > precision - scale!
  ) {
    throw new Misfit(`the decimal has more than ${precision - scale!} digits before its point`);
  }
  if (!/[1-9]/.test(fraction) && BigInt.asIntN(64, BigInt(whole)) === BigInt(whole)) {
    return Number.isSafeInteger(Number(whole)) ? Number(whole) : BigInt(whole);
  }
  const digits = (whole + fraction).replace(/^-?0*/, '').replace(/0*$/, '');
  if (purpose === 'store' && (digits.length > 15 || !Number.isFinite(Number(plain)))) {
    throw new Misfit('SQLite keeps 15 significant digits of a decimal, and this one has more');
  }
  return Number(plain);
}

export function storeArray(values: readonly Checked[], { element }: ValueType): string {
  return `[${values.map((item) => arrayItem(item, element!)).join(',')}]`;
}

function arrayItem(item: Checked, type: ValueType): string {
  if (Array.isArray(item)) return storeArray(item, type);
  if (item === null || typeof item === 'boolean' || type.family === 'json') return String(item);
  if (type.family === 'decimal') return JSON.stringify(formatDecimal(item as string, type.scale) ?? item);
  const value = store(item as DriverValue, type, 'store');
  // As text, since a JSON parser would round the digits.
  return typeof value === 'bigint' ? `"${value}"` : jsonItem(value);
}

/** A stored value as JSON that SQLite reads back as that value. Bytes become hexadecimal text. */
export function jsonItem(value: DriverValue): string {
  if (typeof value === 'string') return JSON.stringify(value);
  return isBytes(value) ? `"${hex(value)}"` : String(value).replace('Infinity', '9e999');
}

export function literal(value: DriverValue): string {
  if (isBytes(value)) return `x'${hex(value)}'`;
  if (typeof value !== 'string') return (value as number) < 0 ? `(${jsonItem(value)})` : jsonItem(value);
  const quoted = `'${value.replaceAll("'", "''")}'`;
  return value.includes('\0') ? `(${quoted.replaceAll('\0', "' || char(0) || '")})` : quoted;
}
