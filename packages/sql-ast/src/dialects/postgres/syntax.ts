import { type Token, wordOf } from '../../text/lexer.js';
import { endsBody, nesting } from '../../text/statements.js';
import { type Quote, type Syntax, words } from '../../text/syntax.js';
import { functionKind } from './functions.js';

/** Two strings with a line end between them are one, and the second is read by the rules of the first. */
const continuation = /[ \t\f]*(?:--[^\n\r]*)?[\n\r](?:[ \t\n\r\f\v]|--[^\n\r]*[\n\r])*'/y;
const ESCAPE = /''|\\(?:([0-7]{1,3})|(x[\da-fA-F]{1,2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|([^]))/g;
const CONTROLS: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

function character(code: number): string {
  return code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
}

function unescape(text: string): string {
  return text.replace(ESCAPE, (_, octal?: string, hex?: string, other?: string) => {
    if (other) return CONTROLS[other] ?? other;
    return octal ? character(parseInt(octal, 8)) : hex ? character(parseInt(hex.slice(1), 16)) : "'";
  });
}

/** `U&'d\0061t'`, in which a UESCAPE after it may choose another character than the backslash. */
function finish(token: Token, next: () => Token | undefined): Token {
  const chosen = wordOf(next()) === 'uescape' ? next() : undefined;
  const escape = chosen?.kind === 'string' && chosen.value.length === 1 ? chosen : undefined;
  const mark = `\\u${(escape?.value ?? '\\').charCodeAt(0).toString(16).padStart(4, '0')}`;
  const value = token.value.replace(
    new RegExp(`${mark}(?:${mark}|([\\da-fA-F]{4}|\\+[\\da-fA-F]{6}))`, 'g'),
    (both, hex?: string) => (hex ? character(parseInt(hex, 16)) : both[0]!),
  );
  return { ...token, value, end: (escape ?? token).end };
}

const PLAIN: Quote = { open: "'", close: "'", kind: 'string', continuation };
const OTHERS: readonly Quote[] = [
  { open: '"', close: '"', kind: 'name' },
  { ...PLAIN, open: "e'", unescape },
  { ...PLAIN, open: "u&'", finish },
  { open: 'u&"', close: '"', kind: 'name', finish },
  { ...PLAIN, open: "b'", kind: 'bytes', undoubled: true },
  { ...PLAIN, open: "x'", kind: 'bytes', undoubled: true },
];

/** Whether BEGIN ATOMIC has opened the body of a function or procedure, and no END has closed it. */
function inBody(tokens: readonly Token[]): boolean {
  if (wordOf(tokens[0]) !== 'create') return false;
  const object = wordOf(tokens[wordOf(tokens[1]) === 'or' ? 3 : 1]);
  if ((object !== 'function' && object !== 'procedure') || endsBody(tokens)) return false;
  for (let at = 0, depth = 0; at < tokens.length; depth += nesting(tokens[at++]!)) {
    if (depth === 0 && wordOf(tokens[at]) === 'begin' && wordOf(tokens[at + 1]) === 'atomic')
      return wordOf(tokens[at + 2]) !== 'end';
  }
  return false;
}

/** How PostgreSQL reads text. */
export const syntax: Syntax = {
  quotes: [PLAIN, ...OTHERS],
  // With standard_conforming_strings off.
  otherQuotes: [{ ...PLAIN, unescape }, ...OTHERS],
  tag: /\$(?:[A-Za-z_\x80-\uffff][\w\x80-\uffff]*)?\$/y,
  parameter: /\$\d+/y,
  blanks: ' \t\n\r\f\v',
  lineComments: ['--'],
  lineEnds: '\n\r',
  nestedComments: true,
  savepointBegins: false,
  volatileWords: words(`
    current_date current_time current_timestamp localtime localtimestamp current_user current_role current_schema
    session_user tablesample`),
  volatileText: /^[^a-z]{0,30}(?:now|today|tomorrow|yesterday)\b/i,
  inBody,
  functionKind,
};
