import type { Decoder } from '@relset/dataset/adapter';
import { ValueError } from '@relset/sql-ast';
import { formatDecimal, isBytes, parseJson, preciseDate, type ValueType } from '@relset/sql-ast/plugin';
import { MOST_DECIMALS } from '../dialect/types.js';
import { withoutZeros } from '../dialect/values.js';

/** A value as the driver gives it. An integer past 2^53 is text. */
type Stored = string | number | Uint8Array;
type Refuse = (reason: string) => never;
type Reader = (stored: Stored) => unknown;

const MOMENT = /^\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d:\d\d(?:\.\d{1,6})?)?$/;
const FOUR_CENTURIES = 146_097 * 86_400_000;
const WHOLE = /^-?\d+(?=(\.0*)?$)/;
const WIDEST_FRACTION = new RegExp(`\\.\\d{${MOST_DECIMALS},}$`);
const NO_DATE =
  'it is a zero date, or another that no calendar has. Correct the row, or read the column as t.text()';

/** The decoder of a type, or undefined where the stored value is the value. `label` names the column in errors. */
export function decoderOf(type: ValueType | undefined, label: string): Decoder | undefined {
  if (!type) return undefined;
  const { decode } = type;
  if (decode)
    return (stored: Stored) => decode((isBytes(stored) ? Buffer.from(stored) : stored) as never, 'mysql');
  return readerOf(type, label, (reason) => {
    throw new ValueError(`Cannot read "${label}": ${reason}.`);
  });
}

function readerOf(type: ValueType, label: string, refuse: Refuse): Reader | undefined {
  switch (type.family) {
    case 'integer':
      return (stored) => (Number.isSafeInteger(stored) ? stored : integer(stored, type, refuse));
    case 'bigint':
      return (stored) => whole(stored, refuse);
    case 'real':
      return (stored) => (typeof stored === 'number' ? stored : Number(decimal(stored, undefined, refuse)));
    case 'decimal': {
      const { scale } = type;
      const finished =
        scale === undefined ? undefined : new RegExp(`^-?(0|[1-9]\\d*)${scale ? `\\.\\d{${scale}}` : ''}$`);
      return (stored) =>
        typeof stored === 'string' && finished?.test(stored) ? stored : decimal(stored, scale, refuse);
    }
    case 'text':
    case 'enum':
    case 'uuid':
      return (stored) => (typeof stored === 'string' ? stored : text(stored, refuse));
    case 'boolean':
      return (stored) => (stored === 1 ? true : stored === 0 ? false : boolean(stored, type, refuse));
    case 'date':
      return (stored) => (instant(stored, refuse), String(stored).slice(0, 10));
    case 'time':
      return (stored) => withoutZeros(String(stored));
    case 'timestamp':
      if (!type.asString) return (stored) => instant(stored, refuse);
      return (stored) => {
        const text = String(stored);
        return `${instant(text, refuse).toISOString().slice(0, 20)}${text.slice(20).padEnd(6, '0')}Z`;
      };
    case 'json':
      return (stored) => json(stored, refuse);
    case 'bytes':
      // A copy, since the driver's is a view into all that came with it.
      return (stored) => (isBytes(stored) ? Buffer.from(stored) : Buffer.from(String(stored)));
    case 'array': {
      const items = itemsReader(type, label, refuse);
      return (stored) => items(json(stored, refuse));
    }
    case 'custom':
    case 'stored':
      return undefined;
  }
}

function whole(stored: Stored, refuse: Refuse): bigint {
  // A BIT column.
  if (isBytes(stored)) return BigInt(`0x0${Buffer.from(stored).toString('hex')}`);
  const digits = WHOLE.exec(String(stored)) ?? WHOLE.exec(formatDecimal(String(stored)) ?? '');
  return digits
    ? BigInt(digits[0])
    : refuse('it is not a whole number. Declare it as t.decimal() or t.real()');
}

function integer(stored: Stored, { reported }: ValueType, refuse: Refuse): number | bigint {
  const value = whole(stored, refuse);
  if (Number.isSafeInteger(Number(value))) return Number(value);
  return reported
    ? value
    : refuse('the integer is past 2^53, where a number is not exact. Declare it as t.bigint()');
}

/** A decimal without a scale is stored with all the decimals that there can be. */
function decimal(stored: Stored, scale: number | undefined, refuse: Refuse): string {
  const digits = formatDecimal(String(stored), scale) ?? refuse('it is not a number');
  return scale === undefined && WIDEST_FRACTION.test(digits) ? withoutZeros(digits) : digits;
}

function text(stored: Stored, refuse: Refuse): string {
  try {
    return isBytes(stored)
      ? new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(stored)
      : String(stored);
  } catch {
    return refuse('its bytes are not text. Declare it as t.bytes()');
  }
}

/** TINYINT(1) holds any small number, and `= true` finds only 1. */
function boolean(stored: Stored, { reported }: ValueType, refuse: Refuse): unknown {
  const number = isBytes(stored) && stored.length === 1 ? stored[0] : Number(stored === '' ? NaN : stored);
  if (number === 0 || number === 1) return number === 1;
  return reported ? stored : refuse('it is neither 0 nor 1. Declare it as t.integer()');
}

/** Timestamps are many, so their digits are read in place. */
function instant(stored: Stored, refuse: Refuse): Date {
  if (typeof stored !== 'string' || !MOMENT.test(stored)) return refuse('it is not a date or a timestamp');
  const [year, month, day] = [digitsAt(stored, 0, 4), digitsAt(stored, 5, 2), digitsAt(stored, 8, 2)];
  // Date.UTC takes the years 0 to 99 for 1900 to 1999, and February 30 for a day in March.
  const midnight = Date.UTC(year + 400, month - 1, day) - FOUR_CENTURIES;
  if (month < 1 || month > 12 || day < 1 || (day > 28 && new Date(midnight).getUTCDate() !== day))
    refuse(NO_DATE);
  const seconds = digitsAt(stored, 11, 2) * 3600 + digitsAt(stored, 14, 2) * 60 + digitsAt(stored, 17, 2);
  return preciseDate(midnight + seconds * 1000 + digitsAt(stored, 20, 3), digitsAt(stored, 23, 3) * 1000);
}

/** Past the end of the text, each digit is 0. */
function digitsAt(text: string, start: number, length: number): number {
  let number = 0;
  for (let at = start; at < start + length; at++)
    number = number * 10 + (at < text.length ? text.charCodeAt(at) - 48 : 0);
  return number;
}

function json(stored: Stored, refuse: Refuse): unknown {
  const source = text(stored, refuse);
  try {
    return parseJson(source);
  } catch {
    // The parser's message quotes the text.
    return refuse('it is not JSON');
  }
}

function itemsReader({ element }: ValueType, label: string, refuse: Refuse): (items: unknown) => unknown[] {
  const read = itemReader(element!, label, refuse);
  return (items) =>
    Array.isArray(items)
      ? items.map((item: unknown) => (item === null ? null : read(item)))
      : refuse('it is not an array');
}

function itemReader(type: ValueType, label: string, refuse: Refuse): (item: unknown) => unknown {
  if (type.family === 'array') return itemsReader(type, label, refuse);
  if (type.family === 'bytes') return (item) => Buffer.from(String(item), 'hex');
  const decode = type.family === 'json' ? undefined : decoderOf(type, label);
  return decode ? (item) => decode(item as never) : (item) => item;
}
