import { UsageError } from '../../errors.js';
import type { Checked } from '../../values/encode.js';
import { Misfit } from '../../values/misfit.js';
import type { DriverValue, ValueType } from '../../values/value-type.js';
import { declaredType, hex, type TypeLimits } from '../dialect.js';

const JSON_NUL = /(?<!\\)(?:\\\\)*\\u0000/;
const SIZED_NAME = /^([\w ]*\w) *(?:\( *(\d+) *(?:, *(\d+) *)?\))?(?:\[\d*\])*$/;
const ARRAY_SPECIAL = /["\\]/;

export function typeName(type: ValueType): string {
  const declared = declaredType(type, 'postgres');
  if (declared !== undefined) return declared;
  switch (type.family) {
    case 'integer':
    case 'bigint':
    case 'uuid':
    case 'boolean':
    case 'date':
    case 'time':
      return type.family;
    case 'real':
      return 'double precision';
    case 'decimal':
      return type.scale === undefined ? 'numeric' : `numeric(${type.precision ?? 1000},${type.scale})`;
    case 'text':
    case 'enum':
      return type.size === undefined ? 'text' : `varchar(${type.size})`;
    case 'timestamp':
      return `${type.zone === false ? 'timestamp' : 'timestamptz'}(${type.asString ? 6 : 3})`;
    case 'json':
      return 'jsonb';
    case 'bytes':
      return 'bytea';
    case 'array':
      return `${typeName(type.element!)}[]`;
    case 'custom':
    case 'stored':
      throw new UsageError('This custom type names no type for PostgreSQL. Add `postgres` to its SQL types.');
  }
}

export function limitsOf(type: ValueType): TypeLimits {
  const [, name = '', first, second] = SIZED_NAME.exec(typeName(type).toLowerCase()) ?? [];
  if (/^(smallint|int2|smallserial|serial2)$/.test(name)) return { bits: 16 };
  if (/^(integer|int4?|serial4?|real|float4)$/.test(name)) return { bits: 32 };
  if (first === undefined) return {};
  if (/^(numeric|decimal)$/.test(name)) return { precision: Number(first), scale: Number(second ?? 0) };
  return name.includes('char') ? { size: Number(first) } : {};
}

export function store(value: DriverValue, type: ValueType): DriverValue {
  if (typeof value !== 'string') return Object.is(value, -0) && type.family === 'real' ? '-0' : value;
  if (type.family === 'timestamp') return instant(value);
  if (type.family === 'json' ? value.includes('\\u0000') && JSON_NUL.test(value) : value.includes('\0')) {
    throw new Misfit('PostgreSQL cannot hold the character NUL in text or JSON');
  }
  return value;
}

/** ISO 8601 counts a year 0 and signs long years; PostgreSQL does neither. */
function instant(iso: string): string {
  const end = iso.indexOf('-', 1);
  if (end < 0) return iso;
  const year = Number(iso.slice(0, end));
  if (end === 4 && year > 0) return iso;
  return `${String(year > 0 ? year : 1 - year).padStart(4, '0')}${iso.slice(end)}${year > 0 ? '' : ' BC'}`;
}

export function storeArray(values: readonly Checked[], { element }: ValueType): string {
  const items = values.map((item) =>
    Array.isArray(item) ? storeArray(item, element!) : arrayItem(store(item as DriverValue, element!)),
  );
  return `{${items.join(',')}}`;
}

/** The text of an array of stored values. */
export function arrayText(values: readonly DriverValue[]): string {
  return `{${values.map(arrayItem).join(',')}}`;
}

function arrayItem(value: DriverValue): string {
  if (value === null) return 'NULL';
  if (typeof value === 'object') return `"\\\\x${hex(value)}"`;
  if (typeof value !== 'string') return String(value);
  return `"${ARRAY_SPECIAL.test(value) ? value.replace(/["\\]/g, '\\$&') : value}"`;
}

export function literal(value: DriverValue): string {
  if (value === null || typeof value === 'boolean') return String(value);
  if (typeof value === 'object') return literal(`\\x${hex(value)}`);
  if (typeof value === 'bigint' || Number.isFinite(value))
    return (value as number) < 0 ? `(${value})` : String(value);
  const quoted = String(value).replaceAll("'", "''");
  // An E string means the same whatever standard_conforming_strings says.
  return quoted.includes('\\') ? `E'${quoted.replaceAll('\\', '\\\\')}'` : `'${quoted}'`;
}

export function fitsInteger(value: DriverValue): boolean {
  return (value as number) >= -2147483648 && (value as number) <= 2147483647;
}

export function typedParameter(text: string, type: ValueType, value: DriverValue): string {
  if (type.family === 'stored') return text;
  if (type.family === 'integer' && !type.sqlType && !fitsInteger(value)) return `${text}::bigint`;
  // A cast to a type with a size would cut or round the value.
  return `${text}::${type.family === 'custom' ? typeName(type) : typeName(type).replace(/\([\d, ]+\)/, '')}`;
}

/** Whether a type is, or may be, `json` rather than `jsonb`. */
export function isPlainJson(type: ValueType | undefined): boolean {
  if (type?.family === 'array') return isPlainJson(type.element);
  return type?.family === 'json' && !/^jsonb$/i.test(declaredType(type, 'postgres') ?? 'jsonb');
}
