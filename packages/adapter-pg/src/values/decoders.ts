import { ValueError } from '@relset/sql-ast';
import { formatDecimal, parseJson, type ValueType } from '@relset/sql-ast/plugin';
import { parse as parseArray } from 'postgres-array';
import { parseInstant, preciseInstant } from './timestamps.js';

/** Turns the text of a value that is not NULL into the value. */
export type TextDecoder = (text: string) => unknown;

type Refuse = (reason: string) => never;

const WHOLE = /^-?\d+(?=(\.0*)?$)/;
const ISO_DATE = /^(\d{4,}-\d\d-\d\d( BC)?|-?infinity)$/;
const DATE_STYLE = "Check the column's type, and that the session's DateStyle is ISO";

/** The decoder of a type, or undefined where the text is the value. `label` names the column in errors. */
export function decoderOf(type: ValueType | undefined, label: string): TextDecoder | undefined {
  if (!type) return undefined;
  const { decode } = type;
  if (decode) return (text) => decode(text as never, 'postgres');
  const refuse: Refuse = (reason) => {
    throw new ValueError(`Cannot read "${label}": ${reason}.`);
  };
  switch (type.family) {
    case 'integer':
      return (text) => smallInteger(text) ?? integer(text, type, refuse);
    case 'bigint':
      return (text) => wholeNumber(text, refuse);
    case 'real':
      return (text) => {
        const number = Number(text);
        return (Number.isNaN(number) && text !== 'NaN') || text === ''
          ? refuse('it is not a number')
          : number;
      };
    case 'decimal':
      return decimalDecoder(type.scale, refuse);
    case 'boolean':
      return (text) =>
        text === 't' ||
        text === 'true' ||
        (text === 'f' || text === 'false' ? false : refuse('it is not a boolean'));
    case 'date':
      return (text) => (ISO_DATE.test(text) ? text : refuse(`it is not a date. ${DATE_STYLE}`));
    case 'timestamp': {
      const parse = type.asString ? preciseInstant : parseInstant;
      return (text) => parse(text) ?? beyondDates(text, type, refuse);
    }
    case 'json':
      return (text) => json(text, refuse);
    case 'bytes':
      return bytes;
    case 'array':
      return arrayDecoder(type, label, refuse);
    case 'text':
    case 'uuid':
    case 'enum':
    case 'time':
    case 'custom':
    case 'stored':
      return undefined;
  }
}

/** Reads up to nine digits without a call into the runtime. */
function smallInteger(text: string): number | undefined {
  if (text.length === 0 || text.length > 9) return undefined;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return value;
}

function integer(text: string, type: ValueType, refuse: Refuse): number | bigint {
  const number = Number(text);
  if (Number.isSafeInteger(number) && String(number) === text) return number;
  const whole = wholeNumber(text, refuse);
  if (Number.isSafeInteger(Number(whole))) return Number(whole);
  return type.reported
    ? whole
    : refuse('the integer is past 2^53, where a number is not exact. Declare it as t.bigint()');
}

function wholeNumber(text: string, refuse: Refuse): bigint {
  // A double precision is written with an exponent from 1e+15 on.
  const digits = WHOLE.exec(text) ?? WHOLE.exec(formatDecimal(text) ?? '');
  return digits
    ? BigInt(digits[0])
    : refuse('it is not a whole number. Declare it as t.decimal() or t.real()');
}

function decimalDecoder(scale: number | undefined, refuse: Refuse): TextDecoder {
  const fraction = scale === undefined ? '(\\.\\d+)?' : scale > 0 ? `\\.\\d{${scale}}` : '';
  const finished = new RegExp(`^(-?\\d+${fraction}|NaN|-?Infinity)$`);
  return (text) =>
    finished.test(text) ? text : (formatDecimal(text, scale) ?? refuse('it is not a decimal number'));
}

function beyondDates(text: string, type: ValueType, refuse: Refuse): string {
  if (!/^(-?infinity$|\d{6}-)/.test(text)) refuse(`it is not a timestamp. ${DATE_STYLE}`);
  if (type.asString || type.reported) return text;
  return refuse(
    "no Date can hold an infinite or so distant a time. Declare it as t.timestamp({ as: 'string' })",
  );
}

function json(text: string, refuse: Refuse): unknown {
  try {
    return parseJson(text);
  } catch {
    // The parser's message quotes the text.
    return refuse('it is not JSON');
  }
}

function bytes(text: string): Buffer {
  if (text.startsWith('\\x')) return Buffer.from(text.slice(2), 'hex');
  // What a session with bytea_output = 'escape' sends.
  const unescaped = text.replace(/\\(\\|[0-7]{3})/g, (_match, code: string) =>
    code === '\\' ? code : String.fromCharCode(parseInt(code, 8)),
  );
  return Buffer.from(unescaped, 'latin1');
}

function arrayDecoder(type: ValueType, label: string, refuse: Refuse): TextDecoder {
  let element = type.element;
  while (element?.family === 'array') element = element.element;
  const decode = decoderOf(element, label);
  return (text) => {
    if (!/^(\[[-\d:[\]]+=)?\{/.test(text) || !text.endsWith('}')) refuse('it is not an array');
    return decode ? parseArray(text, decode) : parseArray(text);
  };
}
