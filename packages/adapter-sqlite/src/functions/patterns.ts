import { ValueError } from '@relset/sql-ast';
import { LRUCache } from 'lru-cache';
import type { SqlFunctions } from '../driver.js';

type Matcher = (text: string) => boolean;

/** LIKE and regular expressions, with a cache of patterns for one connection. */
export function patternFunctions(): SqlFunctions {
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
  return {
    relset_like: (text: unknown, pattern: unknown, ignoreCase: unknown) =>
      ignoreCase === null ? null : test(like, text, pattern, ignoreCase ? 'i' : ''),
    relset_regexp: (text: unknown, source: unknown, flags: unknown) =>
      flags === null ? null : test(regexp, text, source, String(flags)),
    regexp: (source: unknown, text: unknown) => test(regexp, text, source, 's'),
  };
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
