import type { Dialect } from '../dialects/dialect.js';
import type { Quote, Syntax } from './syntax.js';

/** A piece of SQL text. A `name` is quoted and a `word` is not. An `unclosed` quote takes the rest of the text. */
export interface Token {
  readonly kind: 'word' | 'name' | 'string' | 'bytes' | 'number' | 'parameter' | 'symbol' | 'unclosed';
  /** A word with its ASCII letters in lower case, what quotes hold, or else the text. A symbol is one character. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

const NUMBER = /0x[\da-f_]+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d+)?/iy;

/** Reads the tokens of a text one by one. */
export class Lexer {
  readonly #text: string;
  readonly #syntax: Syntax;
  readonly #quotes: readonly Quote[];
  #at = 0;

  constructor(text: string, syntax: Syntax, quotes = syntax.quotes) {
    this.#text = text;
    this.#syntax = syntax;
    this.#quotes = quotes;
  }

  next(): Token | undefined {
    this.#skipBlanks();
    if (this.#at >= this.#text.length) return undefined;
    const token = this.#read(this.#at);
    this.#at = token.end;
    return token;
  }

  #skipBlanks(): void {
    const text = this.#text;
    const { blanks, lineEnds } = this.#syntax;
    while (this.#at < text.length) {
      const code = text.charCodeAt(this.#at);
      if (code < 128 && isWordPart(code)) return;
      if (code === 32 || blanks.includes(text[this.#at]!)) this.#at++;
      // The marks of a comment that holds code are tokens too, or a statement that is cut from a script would lose them.
      else if (text.startsWith('/*', this.#at) && !matchAt(this.#syntax.codeComment, text, this.#at))
        this.#skipBlockComment();
      else if (!this.#atLineComment()) return;
      else while (this.#at < text.length && !lineEnds.includes(text[this.#at]!)) this.#at++;
    }
  }

  #atLineComment(): boolean {
    for (const opening of this.#syntax.lineComments)
      if (this.#text.startsWith(opening, this.#at)) return true;
    return false;
  }

  #skipBlockComment(): void {
    const text = this.#text;
    let at = this.#at + 2;
    for (let depth = 1; depth > 0 && at < text.length;) {
      const opens = this.#syntax.nestedComments && text.startsWith('/*', at);
      const closes = text.startsWith('*/', at);
      depth += Number(opens) - Number(closes);
      at += opens || closes ? 2 : 1;
    }
    this.#at = at;
  }

  #read(start: number): Token {
    const text = this.#text;
    const code = text.charCodeAt(start);
    for (const quote of this.#quotes) {
      if (quote.open.charCodeAt(0) === lower(code) && opensAt(text, start, quote.open))
        return this.#quoted(quote, start);
    }
    if (isWordStart(code)) return wordAt(text, start);
    const number = (isDigit(code) || code === 46) && matchAt(NUMBER, text, start);
    if (number) return { kind: 'number', value: number, start, end: start + number.length };
    const parameter = matchAt(this.#syntax.parameter, text, start);
    if (parameter) return { kind: 'parameter', value: parameter, start, end: start + parameter.length };
    const tag = matchAt(this.#syntax.tag, text, start);
    if (!tag) return { kind: 'symbol', value: text[start]!, start, end: start + 1 };
    const close = text.indexOf(tag, start + tag.length);
    if (close < 0) return unclosed(text, start);
    return { kind: 'string', value: text.slice(start + tag.length, close), start, end: close + tag.length };
  }

  #quoted(quote: Quote, start: number): Token {
    const text = this.#text;
    const { kind, close, unescape } = quote;
    let value = '';
    let end = start;
    for (let opening: string | undefined = quote.open; opening;) {
      const from = end + opening.length;
      const to = closeOf(text, from, quote);
      if (to < 0) return unclosed(text, start);
      const inner = text.slice(from, to);
      value += unescape
        ? unescape(inner)
        : inner.includes(close)
          ? inner.replaceAll(close + close, close)
          : inner;
      end = to + 1;
      opening = matchAt(quote.continuation, text, end);
    }
    const token = { kind, value, start, end };
    if (!quote.finish) return token;
    // What it looks ahead at is not finished in turn, or a row of such tokens would nest without bound.
    const ahead = new Lexer(
      text,
      this.#syntax,
      this.#quotes.filter((other) => !other.finish),
    );
    ahead.#at = end;
    return quote.finish(token, () => ahead.next());
  }
}

/**
 * The tokens of SQL text as a database reads it, without blanks and comments. It reads only as far as it is asked to,
 * and never throws.
 *
 * @example [...tokenize("SELECT 'a;b' -- c", dialect)].map(({ value }) => value) // ['select', 'a;b']
 */
export function* tokenize(text: string, dialect: Dialect): Generator<Token, void, undefined> {
  const lexer = new Lexer(text, dialect.syntax);
  for (let token; (token = lexer.next());) yield token;
}

/** The value of a token that is a word, and otherwise nothing. */
export function wordOf(token: Token | undefined): string {
  return token?.kind === 'word' ? token.value : '';
}

export function isSymbol(token: Token | undefined, symbol: string): boolean {
  return token?.kind === 'symbol' && token.value === symbol;
}

/** Databases fold the case of ASCII letters alone. */
export function foldCase(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

function closeOf(text: string, from: number, { close, undoubled, unescape }: Quote): number {
  for (let at = from; ; at += 2) {
    if (unescape) while (at < text.length && text[at] !== close) at += text[at] === '\\' ? 2 : 1;
    else at = text.indexOf(close, at);
    if (at < 0 || at >= text.length) return -1;
    if (undoubled || text[at + 1] !== close) return at;
  }
}

function wordAt(text: string, start: number): Token {
  let end = start;
  let bits = 0;
  for (let code; isWordPart((code = text.charCodeAt(end))); end++) bits |= code;
  const word = text.slice(start, end);
  return { kind: 'word', value: bits < 128 ? word.toLowerCase() : foldCase(word), start, end };
}

function unclosed(text: string, start: number): Token {
  return { kind: 'unclosed', value: text.slice(start), start, end: text.length };
}

function opensAt(text: string, start: number, open: string): boolean {
  for (let i = 1; i < open.length; i++)
    if (lower(text.charCodeAt(start + i)) !== open.charCodeAt(i)) return false;
  return true;
}

function matchAt(pattern: RegExp | undefined, text: string, start: number): string | undefined {
  if (!pattern) return undefined;
  pattern.lastIndex = start;
  return pattern.test(text) ? text.slice(start, pattern.lastIndex) : undefined;
}

function lower(code: number): number {
  return code >= 65 && code <= 90 ? code + 32 : code;
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** A letter, `_`, or anything beyond ASCII. */
function isWordStart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code >= 128;
}

/** Also a digit or `$`. */
function isWordPart(code: number): boolean {
  return isWordStart(code) || isDigit(code) || code === 36;
}
