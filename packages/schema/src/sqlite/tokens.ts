/** A token of SQLite's SQL. Parentheses make one token, a `group`, of all between them. */
export interface Token {
  readonly kind: 'word' | 'quoted' | 'string' | 'symbol' | 'group';
  /** The text, without its quotes. A group has none. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
  readonly children: readonly Token[];
}

const TOKEN = new RegExp(
  [
    String.raw`(?<blank>[ \t\n\f\r\uFEFF]+|--[^\n]*|/\*[^]*?(?:\*/|$))`,
    String.raw`(?<string>'[^']*(?:''[^']*)*')`,
    '(?<quoted>"[^"]*(?:""[^"]*)*"|`[^`]*(?:``[^`]*)*`|\\[[^\\]]*\\])',
    // Blobs and numbers are single symbols.
    String.raw`x'[\da-f]*'|0x[\da-f_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d+)?`,
    String.raw`(?<word>[\w$\u0080-\uFFFF]+)`,
    '[^]',
  ].join('|'),
  'gi',
);

/** The tokens of SQL that SQLite has accepted, without blanks and comments. */
export function tokenize(text: string): Token[] {
  const outer: { start: number; siblings: Token[] }[] = [];
  let tokens: Token[] = [];
  for (const match of text.matchAll(TOKEN)) {
    const { blank, string, quoted, word } = match.groups!;
    const [start, end] = [match.index, match.index + match[0].length];
    if (blank) continue;
    if (match[0] === '(') {
      outer.push({ start, siblings: tokens });
      tokens = [];
    } else if (match[0] === ')' && outer.length > 0) {
      const group = outer.pop()!;
      group.siblings.push({ kind: 'group', value: '', start: group.start, end, children: tokens });
      tokens = group.siblings;
    } else {
      const kind = string ? 'string' : quoted ? 'quoted' : word ? 'word' : 'symbol';
      tokens.push({ kind, value: string || quoted ? unquote(match[0]) : match[0], start, end, children: [] });
    }
  }
  return tokens;
}

function unquote(text: string): string {
  const quote = text[0]!;
  return quote === '[' ? text.slice(1, -1) : text.slice(1, -1).replaceAll(quote + quote, quote);
}

/** SQLite ignores the case of ASCII letters alone. */
export function fold(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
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
