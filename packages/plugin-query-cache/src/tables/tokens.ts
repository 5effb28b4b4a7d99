import type { DialectName } from '@relset/sql-ast';
import { fold } from './versions.js';

/** A piece of SQL text, in lower case and without its quotes. */
export interface Token {
  readonly kind: 'word' | 'name' | 'string' | 'sign';
  readonly text: string;
}

const WORD = String.raw`(?<word>[A-Za-z_\x80-\uffff][\w$\x80-\uffff]*)`;
const COMMON = String.raw`--[^\n\r]*|(?<comment>/\*)|(?<sign>[;(])|(?<quoted>(?:"[^"]*")+|(?:'[^']*')+`;
const PATTERNS: Readonly<Record<DialectName, string>> = {
  postgres: String.raw`[eE]'(?:[^'\\]|\\[^]|'')*'|(?<tag>\$(?:[A-Za-z_\x80-\uffff][\w\x80-\uffff]*)?\$)[^]*?\k<tag>|${COMMON})|${WORD}`,
  sqlite: String.raw`${COMMON}|\[[^\]]*\]|(?:\x60[^\x60]*\x60)+)|${WORD}`,
};

/** The words, names and strings of some SQL, and its `;` and `(`. It is no parser: it only tells code from data. */
export function tokensOf(text: string, dialect: DialectName): Token[] {
  const pattern = new RegExp(PATTERNS[dialect], 'g');
  const tokens: Token[] = [];
  for (let match; (match = pattern.exec(text));) {
    const { word, sign, quoted, comment } = match.groups!;
    if (word) tokens.push({ kind: 'word', text: fold(word) });
    else if (sign) tokens.push({ kind: 'sign', text: sign });
    else if (comment) pattern.lastIndex = endOfComment(text, pattern.lastIndex, dialect === 'postgres');
    else if (quoted) {
      const quote = quoted[0]!;
      const inner = quoted.slice(1, -1);
      tokens.push({
        kind: quote === "'" ? 'string' : 'name',
        text: fold(quote === '[' ? inner : inner.replaceAll(quote + quote, quote)),
      });
    }
  }
  return tokens;
}

/** Whatever could name a table. On SQLite even a string can. */
export function namesIn(tokens: readonly Token[], dialect: DialectName): string[] {
  const named = tokens.filter(({ kind }) => kind !== 'sign' && (kind !== 'string' || dialect === 'sqlite'));
  return [...new Set(named.map(({ text }) => text))];
}

function endOfComment(text: string, start: number, nests: boolean): number {
  const marks = nests ? /\/\*|\*\//g : /\*\//g;
  marks.lastIndex = start;
  for (let depth = 1, mark; (mark = marks.exec(text));) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return text.length;
}
