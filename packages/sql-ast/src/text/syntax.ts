import type { Token } from './lexer.js';

/** One way to quote. Unless it says otherwise, a doubled `close` stands for itself. */
export interface Quote {
  /** In lower case, with any prefix, such as `e'`. */
  readonly open: string;
  readonly close: string;
  readonly kind: 'string' | 'name' | 'bytes';
  /** The first `close` ends it, even if another follows. */
  readonly undoubled?: boolean | undefined;
  /** Given where a backslash takes the next character along: the meaning of the text between the quotes. */
  readonly unescape?: ((text: string) => string) | undefined;
  /** Sticky. What, after the closing quote, opens it again. */
  readonly continuation?: RegExp | undefined;
  /** Finishes a token whose meaning depends on what follows it. `next` reads on, and may be left unused. */
  readonly finish?: ((token: Token, next: () => Token | undefined) => Token) | undefined;
}

/**
 * What a function does: gives the same for the same rows, gives something else each time, acts on the server without
 * changing rows, changes the session, or sets a setting for as long as its last argument says.
 */
export type FunctionKind = 'pure' | 'volatile' | 'utility' | 'session' | 'setting';

/** How one database reads SQL text. Words are in lower case. */
export interface Syntax {
  readonly quotes: readonly Quote[];
  /** The quotes under a setting that gives backslashes another meaning, if there is such a setting. */
  readonly otherQuotes?: readonly Quote[] | undefined;
  /** Sticky. The opening of a string that ends where the same text comes again. */
  readonly tag?: RegExp | undefined;
  /** Sticky. */
  readonly parameter: RegExp;
  readonly blanks: string;
  readonly lineComments: readonly string[];
  /** The characters that end a line comment. */
  readonly lineEnds: string;
  readonly nestedComments: boolean;
  /** Sticky. The opening of a block comment whose content the database runs. */
  readonly codeComment?: RegExp | undefined;
  /** Whether a string is taken for a name where only a name can stand. */
  readonly stringsAsNames?: boolean | undefined;
  /** Whether SAVEPOINT can begin a transaction, which the RELEASE of that savepoint then commits. */
  readonly savepointBegins: boolean;
  /** Words and symbols, and values of strings, that stand for the present time or the session. */
  readonly volatileWords: ReadonlySet<string>;
  readonly volatileText: RegExp;
  /** Whether a semicolon after these tokens of a statement is inside a body, as of a trigger. */
  inBody(tokens: readonly Token[]): boolean;
  /** Where DDL is not transactional: whether a statement commits an open transaction. The default is all DDL. */
  commitsImplicitly?(tokens: readonly Token[]): boolean;
  /** What a call does, or undefined if it may do anything. `count` gives the number of its arguments. */
  functionKind(name: string, schema: string | undefined, count: () => number): FunctionKind | undefined;
}

/** The words of a list that has blanks between them. */
export function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}
