import type { DriverValue } from '@relset/sql-ast';
import { parse as parseArray } from 'postgres-array';

/** An ErrorResponse of the server, with its fields under the names that pg-protocol gives them. */
export interface ServerError extends Error {
  readonly code?: string | undefined;
  readonly detail?: string | undefined;
  readonly hint?: string | undefined;
  readonly position?: string | undefined;
  readonly routine?: string | undefined;
  readonly table?: string | undefined;
  readonly column?: string | undefined;
  readonly constraint?: string | undefined;
}

const QUOTED = /["'«»„“].*["'«»“”]/s;
const HIDDEN = '…';

/** The server's message without the values that it quotes. */
export function redactedMessage(error: ServerError, values: readonly DriverValue[]): string {
  const { code = '', message } = error;
  const raised = error.routine === 'exec_stmt_raise';
  // A data exception may show any part of a value, bound or stored: in quotes, after a colon or as a number.
  if (code.startsWith('22') && !raised) {
    return message
      .replace(QUOTED, `"${HIDDEN}"`)
      .replace(/: .*/s, '')
      .replace(/(?<![\w(,^])-?\d[\w.:+-]*/g, HIDDEN);
  }
  // These speak only of the statement's text and of the schema.
  if (!raised && (error.position !== undefined || code.startsWith('23'))) return message;
  let text = message;
  for (const value of values) {
    if (value === null || typeof value === 'boolean') continue;
    const whole = typeof value === 'object' ? `\\x${Buffer.from(value).toString('hex')}` : String(value);
    for (const part of [whole, ...partsOf(whole)]) text = hide(text, part);
  }
  return text;
}

/** Lists and bulk inserts travel as arrays, and a function may pick a JSON value apart. */
function partsOf(text: string): string[] {
  if (!/^[{[]/.test(text)) return [];
  const parts: string[] = [];
  try {
    JSON.parse(text, (_key, value: unknown) => {
      if (typeof value === 'string' || typeof value === 'number') parts.push(String(value));
      return value;
    });
  } catch {
    try {
      parseArray(text, (item) => parts.push(item));
    } catch {
      // Ordinary text that begins with a bracket.
    }
  }
  return parts;
}

function hide(message: string, value: string): string {
  if (value === '' || !message.includes(value)) return message;
  if (value.length >= 6) return message.replaceAll(value, HIDDEN);
  // A short value is hidden only where it stands alone, or else a bound 'e' would shred every word.
  const escaped = value.replace(
    /[^\w\s]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return message.replace(new RegExp(`(?<!\\w)${escaped}(?!\\w)`, 'g'), HIDDEN);
}
