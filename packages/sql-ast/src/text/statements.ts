import type { Dialect } from '../dialects/dialect.js';
import { isSymbol, Lexer, type Token, wordOf } from './lexer.js';
import type { Syntax } from './syntax.js';

/** The tokens of each statement that has any, without the semicolon that ends it. */
export function* tokensByStatement(
  text: string,
  syntax: Syntax,
  quotes = syntax.quotes,
): Generator<Token[], void, undefined> {
  const lexer = new Lexer(text, syntax, quotes);
  let tokens: Token[] = [];
  let depth = 0;
  for (let token; (token = lexer.next());) {
    // The actions of a rule stand in parentheses, with semicolons between them.
    if (isSymbol(token, ';') && depth <= 0 && !syntax.inBody(tokens)) {
      if (tokens.length > 0) yield tokens;
      tokens = [];
      depth = 0;
    } else {
      depth += nesting(token);
      tokens.push(token);
    }
  }
  if (tokens.length > 0) yield tokens;
}

/**
 * The statements of a script, each with its tokens, whose positions are in the script. The body of a trigger or a
 * function stays whole.
 *
 * @example [...splitStatements("select ';'; select 2;", dialect)].map(({ text }) => text) // ["select ';'", 'select 2']
 */
export function* splitStatements(
  script: string,
  dialect: Dialect,
): Generator<{ readonly text: string; readonly tokens: readonly Token[] }, void, undefined> {
  for (const tokens of tokensByStatement(script, dialect.syntax))
    yield { text: script.slice(tokens[0]!.start, tokens.at(-1)!.end), tokens };
}

/**
 * The word that a text begins with, in lower case, or `''`. It reads no further. What the text does is for `classify`.
 *
 * @example verbOf('-- all\n(SELECT 1)', dialect) // 'select'
 */
export function verbOf(text: string, dialect: Dialect): string {
  const lexer = new Lexer(text, dialect.syntax);
  let token = lexer.next();
  const { codeComment } = dialect.syntax;
  // The marks of a comment that holds code, and the version after them, are no part of that code.
  const isMark = (each: Token | undefined): boolean =>
    !!codeComment && (each?.kind === 'symbol' || each?.kind === 'number');
  while (isSymbol(token, '(') || isSymbol(token, ';') || isMark(token)) token = lexer.next();
  return wordOf(token);
}

/** By how much a token changes the depth of parentheses. */
export function nesting({ kind, value }: Token): number {
  return kind !== 'symbol' ? 0 : value === '(' ? 1 : value === ')' ? -1 : 0;
}

/** Whether the tokens end in `; END`. No statement in a body can begin with END, so that is the body's own. */
export function endsBody(tokens: readonly Token[]): boolean {
  return wordOf(tokens.at(-1)) === 'end' && isSymbol(tokens.at(-2), ';');
}
