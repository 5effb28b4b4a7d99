import { quoteName, sqliteDialect, type Token, tokenize } from '@relset/sql-ast/plugin';
import type { SqliteConnection } from './driver.js';

interface Relation {
  readonly schema?: string | undefined;
  readonly name: string;
}

const VERBS = new Set(['insert', 'replace', 'update', 'delete']);

/** The query that gives a row if its one parameter is the name of a view. */
export function viewQuery({ schema }: Relation): string {
  const catalogues =
    schema === undefined
      ? ['sqlite_temp_schema', 'sqlite_schema']
      : [`${quoteName(sqliteDialect, schema)}.sqlite_schema`];
  const all = catalogues.map((each) => `select type, name from ${each}`).join(' union all ');
  return `select 1 from (${all}) where type = 'view' and name = ? collate nocase`;
}

/**
 * A write to a view, such that it gives a row for each that it changes; or undefined for any other statement. SQLite
 * counts no row that an INSTEAD OF trigger has taken.
 */
export function countingWrite(connection: SqliteConnection, text: string): string | undefined {
  const target = targetOf(text);
  if (!target || !connection.prepare(viewQuery(target)).all([target.name])?.length) return undefined;
  let end = text.length;
  for (const { kind, value, start } of outerTokens(text)) {
    const follows =
      kind === 'word' ? value === 'order' || value === 'limit' : kind === 'symbol' && value === ';';
    // The ORDER BY and LIMIT of an insert belong to its select.
    if (follows && (value === ';' || !target.inserts)) end = Math.min(end, start);
  }
  return `${text.slice(0, end)}\nreturning 1 ${text.slice(end)}`;
}

function targetOf(text: string): (Relation & { readonly inserts: boolean }) | undefined {
  const head: Token[] = [];
  for (const token of outerTokens(text)) {
    if (head.length > 0 || (token.kind === 'word' && VERBS.has(token.value))) head.push(token);
    if (head.length === 7) break;
  }
  const words = head.map(({ kind, value }) => (kind === 'word' ? value : ''));
  const at = 1 + (words[1] === 'or' ? 2 : 0) + (words[0] === 'update' ? 0 : 1);
  const [first, dot, second] = head.slice(at).map(({ value }) => value);
  if (first === undefined) return undefined;
  const inserts = words[0] === 'insert' || words[0] === 'replace';
  return dot === '.' && second ? { schema: first, name: second, inserts } : { name: first, inserts };
}

/** The tokens outside all parentheses. */
function* outerTokens(text: string): Generator<Token> {
  let depth = 0;
  for (const token of tokenize(text, sqliteDialect)) {
    const symbol = token.kind === 'symbol' && token.value;
    if (symbol === '(') depth++;
    else if (symbol === ')') depth--;
    else if (depth === 0) yield token;
  }
}
