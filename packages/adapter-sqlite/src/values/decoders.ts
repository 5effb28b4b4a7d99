import type { Decoder } from '@relset/dataset/adapter';
import { ValueError } from '@relset/sql-ast';
import {
  type Family,
  formatDecimal,
  isBytes,
  kindOf,
  parseJson,
  type ValueType,
} from '@relset/sql-ast/plugin';
import { hasOffset, readDate, readInstant, readInstantText, readTime } from './calendar.js';
import { narrow } from './integers.js';

/** Gives the JavaScript value, or undefined for a stored value that does not fit. Any column can hold anything. */
type Reader = (stored: unknown) => unknown;

/** Without a definition, these families read as they are stored. */
const AS_STORED: readonly Family[] = ['integer', 'real', 'text', 'uuid', 'enum', 'bytes'];

const HAS_FORMS: readonly Family[] = ['timestamp', 'date', 'time', 'boolean', 'uuid'];

/** A uuid in any other spelling than that of its column would not find its row again. */
const UUIDS = {
  usual: /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/,
  uppercase: /^[\dA-F]{8}(-[\dA-F]{4}){3}-[\dA-F]{12}$/,
  hex: /^([\da-f]{8})([\da-f]{4})([\da-f]{4})([\da-f]{4})([\da-f]{12})$/,
};

/** The decoder of a type, or undefined where the stored value is the value. An integer past 2^53 must be a bigint, and no other. */
export function decoder(type: ValueType | undefined, label: string): Decoder | undefined {
  if (!type || type.family === 'stored' || (type.reported && AS_STORED.includes(type.family)))
    return undefined;
  if (type.family === 'custom') return type.decode && customReader(type);
  const read = reader(type);
  const misfit = (stored: unknown): unknown => {
    if (type.reported) return stored;
    throw misfitError(stored, type, label);
  };
  // The two commonest types skip the call of a reader.
  if (type.family === 'integer') return (stored) => (Number.isSafeInteger(stored) ? stored : misfit(stored));
  if (type.family === 'text')
    return (stored) => (typeof stored === 'string' ? stored : (read(stored) ?? misfit(stored)));
  return (stored) => {
    const value = read(stored);
    return value === undefined ? misfit(stored) : value;
  };
}

function misfitError(stored: unknown, { family, storedAs }: ValueType, label: string): ValueError {
  if (family === 'integer' && typeof stored === 'bigint') {
    return new ValueError(
      `"${label}" holds an integer past 2^53, which a number would round. Use t.bigint().`,
    );
  }
  const advice = HAS_FORMS.includes(family)
    ? 'say how the column is stored, with storedAs()'
    : 'read the column with another type, such as t.custom()';
  return new ValueError(
    `"${label}" holds ${kindOf(stored)} that is no ${family} value${storedAs ? ` in the form '${storedAs}'` : ''}. Correct the row, or ${advice}.`,
  );
}

function reader(type: ValueType): Reader {
  const form = type.storedAs;
  switch (type.family) {
    case 'integer':
      return (stored) =>
        Number.isSafeInteger(stored) || (type.reported && isBigint(stored)) ? stored : undefined;
    case 'bigint':
      return (stored) =>
        isBigint(stored) || Number.isSafeInteger(stored) ? BigInt(stored as number) : undefined;
    case 'real':
      return (stored) => (typeof stored === 'number' || isBigint(stored) ? Number(stored) : undefined);
    case 'decimal':
      return (stored) => readDecimal(stored, type.scale);
    case 'uuid':
      return (stored) => readUuid(stored, form as 'uppercase' | 'hex' | undefined);
    case 'text':
    case 'enum':
      return (stored) => (typeof stored === 'object' ? undefined : String(stored));
    case 'boolean':
      if (form) return (stored) => (stored === 't' ? true : stored === 'f' ? false : undefined);
      return (stored) => (stored === 1 ? true : stored === 0 ? false : undefined);
    case 'date':
      return (stored) => readDate(stored, form);
    case 'time':
      return (stored) => readTime(stored, form);
    case 'timestamp':
      if (!type.asString) return (stored) => readInstant(stored, form);
      // Unlike a Date, text cannot remember the offset under which its row is to be found.
      return (stored) =>
        form !== 'iso-offset' && hasOffset(stored) ? undefined : readInstantText(stored, form);
    case 'json':
      return readJson;
    case 'bytes':
      return (stored) => (isBytes(stored) ? stored : undefined);
    case 'array': {
      const read = itemReader(type);
      return (stored) => read(readJson(stored));
    }
    case 'custom':
    case 'stored':
      return customReader(type);
  }
}

function customReader({ decode }: ValueType): Reader {
  return decode ? (stored) => decode(stored as never, 'sqlite') : (stored) => stored;
}

function isBigint(value: unknown): value is bigint {
  return typeof value === 'bigint';
}

function readUuid(stored: unknown, form: 'uppercase' | 'hex' | undefined): string | undefined {
  const pattern = UUIDS[form ?? 'usual'];
  if (typeof stored !== 'string' || !pattern.test(stored)) return undefined;
  return form === 'hex' ? stored.replace(pattern, '$1-$2-$3-$4-$5') : form ? stored.toLowerCase() : stored;
}

function readDecimal(stored: unknown, scale: number | undefined): string | undefined {
  if (typeof stored === 'object') return undefined;
  let text = String(stored);
  if (typeof stored !== 'number') return formatDecimal(text, scale);
  // A double holds 15 decimal digits faithfully. What follows them is noise.
  if (text.length > 15 && !Number.isSafeInteger(stored)) text = String(Number(stored.toPrecision(15)));
  if (text.includes('e') || !Number.isFinite(stored)) return formatDecimal(text, scale);
  const point = text.indexOf('.');
  const decimals = point < 0 ? 0 : text.length - point - 1;
  if (scale === undefined || scale === decimals) return text;
  if (scale < decimals) return formatDecimal(text, scale);
  return `${text}${point < 0 ? '.' : ''}${'0'.repeat(scale - decimals)}`;
}

function readJson(stored: unknown): unknown {
  // A column declared as plain "json" turns the text of a number into a number.
  if (typeof stored !== 'string') return typeof stored === 'object' ? undefined : stored;
  try {
    return parseJson(stored);
  } catch {
    return undefined;
  }
}

/** Reads an item of a parsed JSON array, in which bytes are hexadecimal and a 64-bit integer is text. */
function itemReader(type: ValueType): Reader {
  if (type.family === 'json') return (item) => item;
  if (type.family === 'array') {
    const read = itemReader(type.element!);
    return (items) => {
      if (!Array.isArray(items)) return undefined;
      const values = items.map((item: unknown) => (item === null ? null : read(item)));
      return values.includes(undefined) ? undefined : values;
    };
  }
  const read = reader(type);
  const whole = type.family === 'integer' || type.family === 'bigint';
  return (item) => {
    if (isBigint(item) && type.family === 'integer') return undefined;
    if (typeof item !== 'string') return read(typeof item === 'boolean' ? Number(item) : item);
    if (whole && /^-?\d+$/.test(item)) return read(narrow(BigInt(item)));
    if (type.family !== 'bytes') return read(item);
    const bytes = Buffer.from(item, 'hex');
    return bytes.length * 2 === item.length ? bytes : undefined;
  };
}
