import { type Dialect, splitStatements, type Token } from '@relset/sql-ast/plugin';

const DDL = new Set(['create', 'alter', 'drop']);

/** Whether SQL that a dry run printed may change a table. It errs towards yes. */
export function mayChange(printed: string, table: string, dialect: Dialect): boolean {
  const name = table.toLowerCase();
  const statements = [...splitStatements(printed, dialect)];
  // The dry run's own comments stand for changes whose SQL it does not know.
  if (statements.length === 0)
    return printed.startsWith('-- The rest') || unquoted(printed.toLowerCase()).includes(unquoted(name));
  return statements.some(({ tokens }) => reachesAny(tokens) || names(tokens, name));
}

/** A drop, a rename or a procedure may reach a table without naming it. */
function reachesAny(tokens: readonly Token[]): boolean {
  const words = tokens.flatMap(({ kind, value }) => (kind === 'word' ? value : []));
  const [verb, object] = words;
  if (verb === 'do' || verb === 'call' || words.includes('rename')) return true;
  if (verb === 'drop' && (object === 'index' || object === 'trigger')) return true;
  return words.includes('drop') && words.at(-1) === 'cascade';
}

/** A part of a name counts, since indexes and constraints are named after their tables. */
function names(tokens: readonly Token[], name: string): boolean {
  return (
    tokens.some(({ kind, value }) => kind === 'word' && DDL.has(value)) &&
    tokens.some(({ value }) => value.toLowerCase().includes(name))
  );
}

function unquoted(text: string): string {
  return text.replaceAll('"', '');
}
