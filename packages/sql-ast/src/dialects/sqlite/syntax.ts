import { type Token, wordOf } from '../../text/lexer.js';
import { endsBody } from '../../text/statements.js';
import { type FunctionKind, type Syntax, words } from '../../text/syntax.js';

const BEFORE_TRIGGER = words('explain query plan create temp temporary');

/** Built-in functions whose result follows from their arguments, and operators that a parenthesis may follow. */
const PURE = words(`
  abs coalesce concat concat_ws format glob hex if ifnull iif instr length likelihood likely lower ltrim max min nullif
  octet_length printf quote replace round rtrim sign soundex substr substring trim typeof unhex unicode unistr unlikely
  upper zeroblob avg count group_concat string_agg sum total timediff escape match regexp
  row_number rank dense_rank percent_rank cume_dist ntile lag lead first_value last_value nth_value
  acos acosh asin asinh atan atan2 atanh ceil ceiling cos cosh degrees exp floor ln log log10 log2 mod pi pow power
  radians sin sinh sqrt tan tanh trunc bm25 highlight snippet generate_series`);

/** What follows `json` or `jsonb`. */
const OF_JSON = words(`
  _array _array_length _each _error_position _extract _group_array _group_object _insert _object _patch _pretty _quote
  _remove _replace _set _tree _type _valid`);

/** Without an argument for the time, these take the present. */
const CALENDAR = words('date time datetime julianday unixepoch');

function inBody(tokens: readonly Token[]): boolean {
  const object = tokens.find((token) => !BEFORE_TRIGGER.has(wordOf(token)));
  return wordOf(object) === 'trigger' && !endsBody(tokens);
}

/** A function cannot write on the connection that calls it. So one that is not known is at worst volatile. */
function functionKind(name: string, _schema: string | undefined, count: () => number): FunctionKind {
  if (CALENDAR.has(name)) return count() > 0 ? 'pure' : 'volatile';
  if (name === 'strftime') return count() > 1 ? 'pure' : 'volatile';
  if (name === 'load_extension') return 'session';
  const json = /^jsonb?(.*)/.exec(name)?.[1];
  const pure = json === undefined ? PURE.has(name) || name.startsWith('relset_') : !json || OF_JSON.has(json);
  return pure ? 'pure' : 'volatile';
}

/** How SQLite reads text. */
export const syntax: Syntax = {
  quotes: [
    { open: '"', close: '"', kind: 'name' },
    { open: "'", close: "'", kind: 'string' },
    { open: '`', close: '`', kind: 'name' },
    { open: '[', close: ']', kind: 'name', undoubled: true },
    { open: "x'", close: "'", kind: 'bytes', undoubled: true },
  ],
  parameter: /\?\d*|[:@$#][\w$\x80-\uffff]+/y,
  blanks: ' \t\n\r\f\ufeff',
  lineComments: ['--'],
  lineEnds: '\n',
  nestedComments: false,
  stringsAsNames: true,
  savepointBegins: true,
  volatileWords: words('current_date current_time current_timestamp'),
  volatileText: /^(?:now|subsec|subsecond)$/i,
  inBody,
  functionKind,
};
