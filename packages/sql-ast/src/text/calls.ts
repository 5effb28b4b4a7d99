import { isSymbol, type Token, wordOf } from './lexer.js';
import { words } from './syntax.js';

/** Words that a parenthesis follows as part of the grammar, wherever they stand. */
const GRAMMAR = words(`
  all and any array as asymmetric between both case cast check default distinct else except exists for from group
  grouping having ilike in intersect is join lateral leading like limit not offset on only or overlaps placing
  returning row select some symmetric table then to trailing union unique using values variadic when where with
  bit char character dec decimal float interval numeric timestamp varchar`);

/** Words that are grammar after one of certain tokens, and can otherwise name a function. */
const GRAMMAR_AFTER = new Map(
  Object.entries({
    by: 'order group partition',
    conflict: 'on',
    cube: 'by ,',
    filter: ')',
    first: 'fetch',
    materialized: 'as not',
    next: 'fetch',
    over: ')',
    repeatable: ')',
    rollup: 'by ,',
    sets: 'grouping',
    varying: 'bit char character',
    zone: 'time',
  }).map(([word, before]) => [word, words(before)]),
);

/** What follows these is an alias, a type, a table or a CTE. */
const BEFORE_NO_CALL = words('as into recursive');
/** The words that begin a query. */
export const QUERIES = words('select values table with');

/** Whether the token at `at` names a function that is called there. If in doubt, it does. */
export function isCall(tokens: readonly Token[], at: number): boolean {
  const { kind, value } = tokens[at]!;
  if ((kind !== 'word' && kind !== 'name') || !isSymbol(tokens[at + 1], '(') || at === 0) return false;
  const qualified = isSymbol(tokens[at - 1], '.');
  const before = qualified ? at - 3 : at - 1;
  if (kind === 'word' && !qualified) {
    if (GRAMMAR.has(value) || GRAMMAR_AFTER.get(value)?.has(tokens[before]!.value)) return false;
  }
  if (isSymbol(tokens[before], ':') && isSymbol(tokens[before - 1], ':')) return false;
  return !BEFORE_NO_CALL.has(wordOf(tokens[before])) && !isCte(tokens, at);
}

/** `name (a, b) as (select`, as against `f(a, b) as (c integer)`. */
function isCte(tokens: readonly Token[], at: number): boolean {
  let end = at + 3;
  while (isSymbol(tokens[end], ',')) end += 2;
  if (!isSymbol(tokens[end], ')') || wordOf(tokens[end + 1]) !== 'as') return false;
  do end++;
  while (wordOf(tokens[end + 1]) === 'not' || wordOf(tokens[end + 1]) === 'materialized');
  return (
    isSymbol(tokens[end + 1], '(') && (QUERIES.has(wordOf(tokens[end + 2])) || isSymbol(tokens[end + 2], '('))
  );
}

/** The arguments of one call: how many they are, and where the last begins. */
export interface Arguments {
  count: number;
  last: number;
}

/** The arguments in each pair of parentheses, by the position of its opening. One pass serves all calls. */
export function argumentsIn(tokens: readonly Token[]): Map<number, Arguments> {
  const found = new Map<number, Arguments>();
  const open: Arguments[] = [];
  for (const [at, token] of tokens.entries()) {
    const inner = open.at(-1);
    if (isSymbol(token, '(')) {
      open.push({ count: isSymbol(tokens[at + 1], ')') ? 0 : 1, last: at + 1 });
      found.set(at, open.at(-1)!);
    } else if (isSymbol(token, ')')) open.pop();
    else if (inner && isSymbol(token, ',')) [inner.count, inner.last] = [inner.count + 1, at + 1];
  }
  return found;
}
