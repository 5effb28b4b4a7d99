import { ValueError } from '@relset/sql-ast';
import type Driver from 'better-sqlite3';
import { LRUCache } from 'lru-cache';

type Matcher = (text: string) => boolean;

/** Defines the functions that the dialect calls. Their results are fixed, since an index may hold them. */
export function defineFunctions(handle: Driver.Database): void {
  const matchers = new LRUCache<string, Matcher>({
    max: 100,
    maxSize: 1_000_000,
    sizeCalculation: (_, key) => key.length,
  });
  const test = (make: typeof like, text: unknown, pattern: unknown, flags: string): bigint | null => {
    if (text === null || pattern === null) return null;
    const key = `${make.name}/${flags}/${String(pattern)}`;
    let matcher = matchers.get(key);
    if (!matcher) matchers.set(key, (matcher = make(String(pattern), flags)));
    return matcher(String(text)) ? 1n : 0n;
  };
  const options = { deterministic: true, safeIntegers: true };
  handle.function('relset_like', options, (text, pattern, ignoreCase) =>
    ignoreCase === null ? null : test(like, text, pattern, ignoreCase ? 'i' : ''),
  );
  handle.function('relset_regexp', options, (text, source, flags) =>
    flags === null ? null : test(regexp, text, source, String(flags)),
  );
  handle.function('regexp', options, (source, text) => test(regexp, text, source, 's'));
  handle.function('relset_json', options, (text) => (text === null ? null : canonical(parse(String(text)))));
  handle.function('relset_json_order', options, (text) =>
    text === null ? null : sortKey(parse(String(text))),
  );
  handle.function('relset_xor', options, (a, b) => (a === null || b === null ? null : whole(a) ^ whole(b)));
}

/** Finds the pieces between the % signs from left to right. The first place is always the best, so it never goes back. */
function like(pattern: string, flags: string): Matcher {
  const sources = [''];
  for (const [token] of pattern.matchAll(/\\?./gsu)) {
    if (token === '\\')
      throw new ValueError('A LIKE pattern cannot end with a lone backslash. See escapeLike().');
    const code = token.codePointAt(token[0] === '\\' ? 1 : 0)!;
    if (token === '%') sources.push('');
    else sources[sources.length - 1] += token === '_' ? '.' : `\\u{${code.toString(16)}}`;
  }
  sources[sources.length - 1] += '$';
  const pieces = sources.map((source, index) => new RegExp(source, `${index === 0 ? 'y' : 'g'}su${flags}`));
  return (text) => {
    let at = 0;
    for (const piece of pieces) {
      piece.lastIndex = at;
      if (!piece.test(text)) return false;
      at = piece.lastIndex;
    }
    return true;
  };
}

function regexp(source: string, flags: string): Matcher {
  // PostgreSQL counts whole characters, as the flag u does. That flag refuses some patterns that are fine without it.
  const expression = compiled(source, `${flags}u`) ?? compiled(source, flags);
  // A POSIX class would compile, and match other text.
  if (expression && !/\[:[a-z]+:\].*\]/.test(source)) return (text) => text.search(expression) >= 0;
  throw new ValueError(
    "The pattern is not a regular expression in JavaScript's syntax, which SQLite uses here.",
  );
}

function compiled(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    // The engine's message quotes the pattern, which is a bound value.
    return undefined;
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new ValueError('A stored value that is compared as JSON is not JSON.');
  }
}

function whole(value: unknown): bigint {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BigInt(value as bigint);
  throw new ValueError('bitXor() works on integers, and met another value.');
}

/** Text that sorts as PostgreSQL sorts JSON: null, then strings, numbers, booleans, arrays and objects. */
function sortKey(value: unknown): string {
  if (value === null) return '0';
  if (typeof value === 'string') return `1${value}`;
  if (typeof value !== 'number') return `${typeof value === 'boolean' ? 3 : 4}${canonical(value)}`;
  // The bits of a double grow with its size, so those of a negative one are turned over.
  const bits = Buffer.alloc(8);
  bits.writeDoubleBE(Math.abs(value));
  return value < 0
    ? `2-${Buffer.from(bits.map((byte) => ~byte)).toString('hex')}`
    : `2=${bits.toString('hex')}`;
}

function canonical(value: unknown): string {
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonical).join(',')}]`;
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${canonical(item)}`).join(',')}}`;
}
