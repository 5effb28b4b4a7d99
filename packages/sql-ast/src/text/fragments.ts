import type { Dialect } from '../dialects/dialect.js';
import { isSymbol, tokenize } from './lexer.js';

/** Hand-written SQL, made safe to have more SQL after it. */
export function embedded(text: string, dialect: Dialect): string {
  let statement = text;
  if (text.includes(';')) {
    const tokens = [...tokenize(text, dialect)];
    while (isSymbol(tokens.at(-1), ';')) statement = text.slice(0, tokens.pop()!.start);
  }
  // A line end does no harm where the mark is in a string, and stored definitions have it there too.
  return dialect.syntax.lineComments.some((mark) => statement.includes(mark)) ? `${statement}\n` : statement;
}

/** Whether what stands between two texts has parentheses to itself. */
export function inParentheses(before: string, after: string, dialect: Dialect): boolean {
  const [first] = tokenize(after, dialect);
  return isSymbol(first, ')') && isSymbol([...tokenize(before, dialect)].at(-1), '(');
}
