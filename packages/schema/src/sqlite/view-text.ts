import { isSymbol, isWord, textOf, type Token, tokenTree } from './tokens.js';

const AFTER_FROM = ['select', 'where', 'group', 'having', 'window', 'order', 'limit', 'values', 'with'];

/** The query of a stored CREATE VIEW, and the names that stand in its FROM clauses. */
export function parseView(text: string): { query: string; sources: string[] } {
  const tokens = tokenTree(text);
  const query = tokens.slice(tokens.findIndex((token) => isWord(token, 'as')) + 1);
  return { query: textOf(text, query), sources: sourcesIn(query, false) };
}

/** The names that stand where a stored CREATE TRIGGER reads or writes a table. */
export function tablesOfTrigger(text: string): string[] {
  const tokens = tokenTree(text);
  const statements: Token[][] = [[]];
  for (const token of tokens) {
    if (isSymbol(token, ';') || isWord(token, 'begin')) statements.push([]);
    else statements.at(-1)!.push(token);
  }
  const written = statements.slice(1).flatMap((statement) => {
    const into = statement.findIndex((token) => isWord(token, 'into'));
    if (isWord(statement[0], 'update')) return statement[isWord(statement[1], 'or') ? 3 : 1]!.value;
    return into < 0 ? [] : statement[into + 1]!.value;
  });
  return [...written, ...statements.flatMap((statement) => sourcesIn(statement, false))];
}

/** `inFrom` is true for the inside of parentheses that stand where a table could. */
function sourcesIn(tokens: readonly Token[], inFrom: boolean): string[] {
  const names: string[] = [];
  let expected = inFrom;
  for (const [i, token] of tokens.entries()) {
    if (isWord(token, 'join') || (isWord(token, 'from') && !isWord(tokens[i - 1], 'distinct'))) {
      inFrom = expected = true;
    } else if (isWord(token, ...AFTER_FROM)) {
      inFrom = expected = false;
    } else if (token.kind === 'group') {
      names.push(...sourcesIn(token.children, expected));
      expected = false;
    } else if (isSymbol(token, ',')) {
      expected = inFrom;
    } else if (expected && !isSymbol(token, '.') && !isSymbol(tokens[i + 1], '.')) {
      names.push(token.value);
      expected = false;
    }
  }
  return names;
}
