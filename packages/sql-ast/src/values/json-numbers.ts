import { shared } from '../copies.js';
import { formatDecimal } from './numbers.js';

/** A double keeps any 15 digits, so only a longer number or a far exponent can lose something. */
const MAY_LOSE = /\d[\d.]{15}|\d[eE][+-]?\d{3}/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;

/** Starts a string that stands in for a number. No document can foresee it. */
export const STAND_IN = `relset${Math.random().toString(36).slice(2)}:`;

type Digits = WeakMap<object, Map<string, string>>;

/** The digits of fractions that a double rounded, by the object and key that hold them. Copies of this package share it. */
const rounded = shared<Digits>('relset.jsonDigits', () => new WeakMap());

function plain(digits: string): string | undefined {
  return formatDecimal(digits)
    ?.replace(/(\.\d*?)0+$/, '$1')
    .replace(/\.$/, '');
}

/** Whether JavaScript would write the number back with another value. */
function isLossy(token: string): boolean {
  const written = String(Number(token));
  return written !== token && plain(written) !== plain(token);
}

/**
 * Parses JSON and loses no digit. An integer that a number would change becomes a bigint. A longer fraction
 * becomes the nearest number, and is written back in full while its object still holds that number. With
 * `readNumber`, every number is what that function makes of its text.
 */
export function parseJson(text: string, readNumber?: (digits: string) => unknown): unknown {
  if (!readNumber && !MAY_LOSE.test(text)) return JSON.parse(text);
  const marked = text.replace(TOKEN, (token) =>
    token[0] !== '"' && (readNumber || isLossy(token)) ? `"${STAND_IN}${token}"` : token,
  );
  // Also where a stand-in would hide that the text is no JSON, as in {1: 2}.
  const parsed: unknown = JSON.parse(text);
  if (marked.length === text.length) return parsed;
  return JSON.parse(marked, function (this: object, key, value: unknown) {
    if (typeof value !== 'string' || !value.startsWith(STAND_IN)) return value;
    const digits = value.slice(STAND_IN.length);
    if (readNumber) return readNumber(digits);
    const exact = plain(digits);
    if (exact !== undefined && !exact.includes('.')) return BigInt(exact);
    rounded.set(this, (rounded.get(this) ?? new Map<string, string>()).set(key, digits));
    return Number(digits);
  });
}

/** The digits that were read for a number in an object, if it has not changed since. */
export function digitsRead(holder: object, key: string, value: number): string | undefined {
  const digits = rounded.get(holder)?.get(key);
  return digits !== undefined && Number(digits) === value ? digits : undefined;
}

/** Lets a copy of an object write its numbers as the original would. */
export function copyDigits(original: object, copy: object): void {
  const digits = rounded.get(original);
  if (digits) rounded.set(copy, digits);
}
