import { isSymbol, type Quote, type Syntax, wordOf, words } from '@relset/sql-ast/dialect';
import type { Token } from '@relset/sql-ast/plugin';
import { functionKind } from './functions.js';

const CONTROLS: Readonly<Record<string, string>> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

const PROGRAMS = words('procedure function trigger event');
const OTHER_OBJECTS = words('table view index database schema user role');

/** After END, these close a block whose opening is not counted, since the word has other uses too. */
const UNCOUNTED = words('if loop while repeat');

/** The verbs of the manual's "Statements That Cause an Implicit Commit". */
const COMMITTING = words(`
  alter create drop rename truncate grant revoke install uninstall lock unlock analyze check optimize repair flush
  reset cache stop change import clone`);

function stringIn(mark: string, backslashes: boolean): Quote {
  const escapes = new RegExp(`${mark}${mark}|\\\\([^])`, 'g');
  const unescape = (text: string): string =>
    text.replace(escapes, (_, next?: string) => (next === undefined ? mark : (CONTROLS[next] ?? next)));
  return { open: mark, close: mark, kind: 'string', unescape: backslashes ? unescape : undefined };
}

function quotes(backslashes: boolean): Quote[] {
  return [
    { open: '`', close: '`', kind: 'name' },
    stringIn("'", backslashes),
    stringIn('"', backslashes),
    { open: "x'", close: "'", kind: 'bytes', undoubled: true },
    { open: "b'", close: "'", kind: 'bytes', undoubled: true },
  ];
}

/** The tokens of a statement without the mark `/*!80000` before it, whose content the server runs. */
export function code(tokens: readonly Token[]): readonly Token[] {
  return isSymbol(tokens[0], '/')
    ? tokens.filter(({ kind }) => kind !== 'symbol' && kind !== 'number')
    : tokens;
}

/** Whether a stored program has a block open. */
function inBody(all: readonly Token[]): boolean {
  const tokens = code(all);
  if (wordOf(tokens[0]) !== 'create' && wordOf(tokens[0]) !== 'alter') return false;
  const object = tokens.find((token) => PROGRAMS.has(wordOf(token)) || OTHER_OBJECTS.has(wordOf(token)));
  if (!PROGRAMS.has(wordOf(object))) return false;
  let blocks = 0;
  let branches = 0;
  for (const [at, token] of tokens.entries()) {
    const [before, word, next] = [tokens[at - 1], wordOf(token), wordOf(tokens[at + 1])];
    if (isSymbol(before, '.') || wordOf(before) === 'end') continue;
    if (word === 'begin' || word === 'case') blocks++;
    else if (word === 'end' && !UNCOUNTED.has(next)) blocks--;
    // The body of a trigger may be one IF, with no BEGIN around it.
    else if (word === 'if' && (wordOf(before) === 'row' || (branches > 0 && opensStatement(before))))
      branches++;
    else if (word === 'end' && next === 'if' && branches > 0) branches--;
  }
  return blocks > 0 || branches > 0;
}

function opensStatement(before: Token | undefined): boolean {
  return isSymbol(before, ';') || ['then', 'else', 'begin'].includes(wordOf(before));
}

function commitsImplicitly(all: readonly Token[]): boolean {
  const tokens = code(all);
  const [verb, second] = [wordOf(tokens[0]), wordOf(tokens[1])];
  if (verb === 'set') return second === 'password' || tokens.some(({ value }) => value === 'autocommit');
  if (verb === 'load') return second === 'index';
  if (verb === 'prepare') return COMMITTING.has(/\w+/.exec(tokens[3]?.value ?? '')?.[0].toLowerCase() ?? '');
  return COMMITTING.has(verb) && second !== 'temporary' && second !== 'prepare';
}

/** How MySQL reads text, under the sql_mode of Relset's sessions. */
export const syntax: Syntax = {
  quotes: quotes(true),
  // With NO_BACKSLASH_ESCAPES.
  otherQuotes: quotes(false),
  parameter: /\?/y,
  blanks: ' \t\n\r\f\v',
  // Without a blank after them, two minus signs are arithmetic.
  lineComments: ['-- ', '--\t', '--\n', '--\r', '#'],
  lineEnds: '\n',
  nestedComments: false,
  codeComment: /\/\*!/y,
  savepointBegins: false,
  volatileWords: words(`
    current_date current_time current_timestamp localtime localtimestamp utc_date utc_time utc_timestamp current_user @`),
  volatileText: /(?!)/,
  inBody,
  commitsImplicitly,
  functionKind,
};
