import { sqliteDialect, tokenize } from '@relset/sql-ast/plugin';
import { fold } from '../definition/names.js';

/** A token of SQLite's SQL. Parentheses make one token, a `group`, of all between them. */
export interface Token {
  readonly kind: 'word' | 'quoted' | 'string' | 'symbol' | 'group';
  /** The text, without its quotes. A group has none. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
  readonly children: readonly Token[];
}

/** Blobs, numbers and parameters are single symbols. */
const KINDS: Readonly<Record<string, Token['kind']>> = { word: 'word', name: 'quoted', string: 'string' };

/** The tokens of SQL that SQLite has accepted, nested by their parentheses. */
export function tokenTree(text: string): Token[] {
  const outer: { start: number; siblings: Token[] }[] = [];
  let tokens: Token[] = [];
  for (const token of tokenize(text, sqliteDialect)) {
    const { start, end } = token;
    const kind = KINDS[token.kind] ?? 'symbol';
    const value = kind === 'quoted' || kind === 'string' ? token.value : text.slice(start, end);
    if (kind === 'symbol' && value === '(') {
      outer.push({ start, siblings: tokens });
      tokens = [];
    } else if (kind === 'symbol' && value === ')' && outer.length > 0) {
      const group = outer.pop()!;
      group.siblings.push({ kind: 'group', value: '', start: group.start, end, children: tokens });
      tokens = group.siblings;
    } else tokens.push({ kind, value, start, end, children: [] });
  }
  return tokens;
}

export function sameName(a: string, b: string): boolean {
  return fold(a) === fold(b);
}

export function isWord(token: Token | undefined, ...words: string[]): boolean {
  return token?.kind === 'word' && words.includes(fold(token.value));
}

export function isSymbol(token: Token | undefined, symbol: string): boolean {
  return token?.kind === 'symbol' && token.value === symbol;
}

export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  for (const token of tokens) {
    if (isSymbol(token, ',')) items.push([]);
    else items.at(-1)!.push(token);
  }
  return items;
}

/** The text from the first token to the last. */
export function textOf(text: string, tokens: readonly Token[]): string {
  return tokens.length === 0 ? '' : text.slice(tokens[0]!.start, tokens.at(-1)!.end);
}

/** An expression without the parentheses round all of it. */
export function bare(tokens: readonly Token[]): readonly Token[] {
  return tokens.length === 1 && tokens[0]!.kind === 'group' ? bare(tokens[0]!.children) : tokens;
}

/** The names in an expression that may be columns: not functions, qualifiers, collations or types. */
export function namesIn(tokens: readonly Token[]): string[] {
  return tokens.flatMap((token, i) => {
    if (token.kind === 'group') return namesIn(token.children);
    if (token.kind !== 'word' && token.kind !== 'quoted') return [];
    const next = tokens[i + 1];
    const other = next?.kind === 'group' || isSymbol(next, '.') || isWord(tokens[i - 1], 'collate', 'as');
    return other ? [] : [token.value];
  });
}

/** Text that is equal for two expressions that differ only in blanks, comments, quoting and case. */
export function normalForm(tokens: readonly Token[]): string {
  const form = ({ kind, value, children }: Token): string => {
    if (kind === 'group') return `(${normalForm(children)})`;
    return kind === 'string' ? JSON.stringify(value) : fold(value);
  };
  return tokens.map(form).join(' ');
}
