import { generate, literalKey, type Row } from '@relset/dataset/adapter';
import { type OutputColumn, preciseDate, type ValueType } from '@relset/sql-ast/plugin';
import type { TextDecoder } from './decoders.js';

/** Makes a row from the body of a DataRow message. */
export type ByteRowDecoder = (bytes: Buffer, start: number) => Row;

/** Reads the usual form of a value without making a string. Any other form gives undefined. */
type Shortcut = (bytes: Buffer, start: number, end: number) => unknown;

const [PLUS, MINUS, DOT, ZERO, COLON, SPACE] = [0x2b, 0x2d, 0x2e, 0x30, 0x3a, 0x20] as const;

/** `toString` without its handling of arguments, which costs as much as a short text does. */
export function utf8(bytes: Buffer, start: number, end: number): string {
  return (bytes as unknown as { utf8Slice(start: number, end: number): string }).utf8Slice(start, end);
}

/** The number that the bytes spell, or -1 if one is no digit. */
function digits(bytes: Buffer, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at]! - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

function integer(bytes: Buffer, start: number, end: number): number | undefined {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (first >= end || end - first > 15) return undefined;
  const value = digits(bytes, first, end);
  return value < 0 ? undefined : first === start ? value : 0 - value;
}

function bigint(bytes: Buffer, start: number, end: number): bigint | undefined {
  const value = integer(bytes, start, end);
  return value === undefined ? undefined : BigInt(value);
}

/** Up to 15 digits and a power of ten are both exact, so that their quotient is the nearest double. */
function real(bytes: Buffer, start: number, end: number): number | undefined {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (first >= end || end - first > 15) return undefined;
  let value = 0;
  let divisor = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at]! - ZERO;
    if (digit >= 0 && digit <= 9) {
      value = value * 10 + digit;
      divisor *= 10;
    } else if (bytes[at] === DOT && divisor === 0 && at > first) divisor = 1;
    else return undefined;
  }
  if (divisor > 0) value /= divisor;
  return first === start ? value : -value;
}

function boolean(bytes: Buffer, start: number, end: number): boolean | undefined {
  if (end - start !== 1) return undefined;
  return bytes[start] === 0x74 ? true : bytes[start] === 0x66 ? false : undefined;
}

/** `2031-03-09 14:30:00.123456+00`, with or without the fraction and the offset. */
function instant(bytes: Buffer, at: number, limit: number): Date | undefined {
  const inUtc = bytes[limit - 3] === PLUS && bytes[limit - 2] === ZERO && bytes[limit - 1] === ZERO;
  const decimals = (inUtc ? limit - 3 : limit) - at - 20;
  if (decimals !== -1 && (decimals < 1 || decimals > 6 || bytes[at + 19] !== DOT)) return undefined;
  if (bytes[at + 4] !== MINUS || bytes[at + 7] !== MINUS || bytes[at + 10] !== SPACE) return undefined;
  if (bytes[at + 13] !== COLON || bytes[at + 16] !== COLON) return undefined;
  const year = digits(bytes, at, at + 4);
  const month = digits(bytes, at + 5, at + 7);
  const day = digits(bytes, at + 8, at + 10);
  const hour = digits(bytes, at + 11, at + 13);
  const minute = digits(bytes, at + 14, at + 16);
  const second = digits(bytes, at + 17, at + 19);
  let fraction = digits(bytes, at + 20, at + 20 + decimals);
  if (year < 100 || (month | day | hour | minute | second | fraction) < 0) return undefined;
  for (let place = decimals; place < 6; place++) fraction *= 10;
  const seconds = daysSince1970(year, month, day) * 86_400 + hour * 3600 + minute * 60 + second;
  return preciseDate(seconds * 1000 + ((fraction / 1000) | 0), (fraction % 1000) * 1000);
}

/** What Date.UTC gives, without a call into the runtime. In a year that starts in March, the leap day comes last. */
function daysSince1970(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  return years * 365 + leapDays + (((153 * ((month + 9) % 12) + 2) / 5) | 0) + day - 719_469;
}

/** Short ASCII text is made without a call into the runtime. */
function text(bytes: Buffer, start: number, end: number): string {
  if (end - start > 8) return utf8(bytes, start, end);
  let string = '';
  for (let at = start; at < end; at++) {
    if (bytes[at]! > 127) return utf8(bytes, start, end);
    string += String.fromCharCode(bytes[at]!);
  }
  return string;
}

/** A decimal that is written as its scale asks. */
function decimal(scale: number | undefined): Shortcut {
  return (bytes, start, end) => {
    const first = bytes[start] === MINUS ? start + 1 : start;
    let point = first;
    while (point < end && bytes[point]! >= ZERO && bytes[point]! <= ZERO + 9) point++;
    const decimals = point === end ? 0 : end - point - 1;
    if (point <= first || point > end || decimals !== (scale ?? decimals)) return undefined;
    if (point < end && (decimals === 0 || bytes[point] !== DOT || digits(bytes, point + 1, end) < 0))
      return undefined;
    return text(bytes, start, end);
  };
}

function shortcutOf(type: ValueType | undefined): Shortcut | undefined {
  if (!type || type.decode) return undefined;
  if (type.family === 'timestamp') return type.asString ? undefined : instant;
  if (type.family === 'decimal') return decimal(type.scale);
  if (type.family === 'bigint') return bigint;
  if (type.family === 'real') return real;
  return type.family === 'integer' ? integer : type.family === 'boolean' ? boolean : undefined;
}

/** One function that reads a whole row from its bytes. Undefined where code generation is forbidden. */
export function byteRowDecoder(
  columns: readonly OutputColumn[],
  decoders: readonly (TextDecoder | undefined)[],
): ByteRowDecoder | undefined {
  const shortcuts = columns.map((column) => shortcutOf(column.type));
  const locals = columns.map((_, i) => `const d${i} = decoders[${i}], s${i} = shortcuts[${i}];`);
  const steps = columns.map((_, i) => {
    const ordinary = decoders[i] ? `d${i}(text(b, at - n, at))` : 'text(b, at - n, at)';
    return `n = b[at] << 24 | b[at + 1] << 16 | b[at + 2] << 8 | b[at + 3];
      at += n < 0 ? 4 : 4 + n;
      const v${i} = n < 0 ? null : ${shortcuts[i] ? `s${i}(b, at - n, at) ?? ` : ''}${ordinary};`;
  });
  const properties = columns.map((column, i) => `${literalKey(column.name)}: v${i}`);
  return generate<ByteRowDecoder>(
    `${locals.join('')} return (b, at) => { let n; at += 2; ${steps.join('\n')} return { ${properties.join()} }; };`,
    { decoders, shortcuts, text },
  );
}
