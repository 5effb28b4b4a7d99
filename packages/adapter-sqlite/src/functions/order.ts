import { instantText, isBytes, isDate, type ValueType } from '@relset/sql-ast/plugin';
import { momentOf } from './calendar.js';
import type { SqlFunctions } from '../driver.js';
import { canonical, Digits, membersOf, parseExactly, trimmed } from './json.js';
import { described, read } from './operands.js';

// A key is text that sorts as PostgreSQL sorts the value. None is the start of another, so keys can be joined.

function count(number: number): string {
  return number.toString(16).padStart(8, '0');
}

function bytesKey(bytes: Uint8Array | string): string {
  return `${Buffer.from(bytes).toString('hex')}.`;
}

function numberKey(text: string): string {
  const plain = trimmed(text);
  if (plain === undefined) return text[0] === '-' ? '!' : '~';
  const [whole, fraction = ''] = plain.replace('-', '').split('.') as [string, string?];
  if (plain[0] !== '-') return `p${count(whole.length)}${whole}${fraction}.`;
  return `n${count(0xffffffff - whole.length)}${(whole + fraction).replace(/\d/g, (digit) => String(9 - Number(digit)))}~`;
}

/** null, then strings, numbers, booleans, arrays and objects. The last two go by their size first. */
function jsonKey(value: unknown): string {
  if (value === null) return '1';
  if (typeof value === 'string') return `2${bytesKey(value)}`;
  if (value instanceof Digits) return `3${numberKey(value.text)}`;
  if (typeof value === 'boolean') return `4${Number(value)}`;
  if (Array.isArray(value)) return `5${count(value.length)}${value.map(jsonKey).join('')}`;
  const members = membersOf(value as object);
  return `6${count(members.length)}${members.map(([key, item]) => bytesKey(key) + jsonKey(item)).join('')}`;
}

function documentKey(value: unknown): string {
  // To PostgreSQL a scalar is an array of one, and so it comes after an empty array.
  return Array.isArray(value) && value.length === 0 ? '0' : jsonKey(value);
}

function itemKey(value: unknown, type: ValueType): string {
  if (Array.isArray(value) && type.family === 'array')
    return `${value.map((item) => (item === null ? '2' : `1${itemKey(item, type.element!)}`)).join('')}0`;
  if (type.family === 'json')
    return documentKey(
      parseExactly(
        JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? Number(item) : item)),
      ),
    );
  if (isDate(value)) return numberKey(String(momentOf(instantText(value), 'timestamp')));
  if (typeof value === 'number' || typeof value === 'bigint' || type.family === 'decimal')
    return numberKey(String(value));
  return bytesKey(isBytes(value) ? value : String(value));
}

function orderKey(stored: unknown, description: string): string | null {
  if (stored === null) return null;
  const type = described(description);
  return type.family === 'json' ? documentKey(parseExactly(stored)) : itemKey(read(stored, type), type);
}

/** The order of the first release, which the checks and indexes that it made still call. */
function earlierKey(value: unknown): string {
  if (value === null) return '0';
  if (typeof value === 'string') return `1${value}`;
  if (!(value instanceof Digits)) return `${typeof value === 'boolean' ? 3 : 4}${canonical(value)}`;
  const number = Number(value.text);
  // The bits of a double grow with its size, so those of a negative one are turned over.
  const bits = Buffer.alloc(8);
  bits.writeDoubleBE(Math.abs(number));
  return number < 0
    ? `2-${Buffer.from(bits.map((byte) => ~byte)).toString('hex')}`
    : `2=${bits.toString('hex')}`;
}

export const orderFunctions: SqlFunctions = {
  relset_json: (stored: unknown) => (stored === null ? null : canonical(parseExactly(stored))),
  relset_json_order: (stored: unknown) => (stored === null ? null : earlierKey(parseExactly(stored))),
  relset_order: orderKey,
  relset_keyed: (stored: unknown, type: string) =>
    stored === null ? null : `${orderKey(stored, type)} ${String(stored)}`,
  relset_unkeyed: (keyed: string | null) => keyed?.slice(keyed.indexOf(' ') + 1) ?? null,
};
