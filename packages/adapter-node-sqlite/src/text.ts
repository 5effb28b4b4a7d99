import { splitStatements, sqliteDialect, verbOf } from '@relset/sql-ast/plugin';

const WRITES = new Set(['insert', 'update', 'delete', 'replace', 'with']);

/** What SQLite knows of a statement, and `node:sqlite` does not pass on. */
export interface StatementFacts {
  /** How many values it takes, or undefined if it has a named or numbered parameter, which no list of values fills. */
  readonly parameters: number | undefined;
  /** Whether it sets SQLite's count of changed rows. After any other statement, that is the count of an earlier one. */
  readonly counts: boolean;
}

/** Throws unless the text is one statement. `node:sqlite` would run the first, and drop the others without a word. */
export function factsOf(text: string): StatementFacts {
  const [statement, second] = splitStatements(text, sqliteDialect);
  if (!statement || second)
    throw new RangeError(`The SQL has ${second ? 'more than one statement' : 'no statement'}`);
  const parameters = statement.tokens.filter(({ kind }) => kind === 'parameter');
  return {
    parameters: parameters.every(({ value }) => value === '?') ? parameters.length : undefined,
    counts: WRITES.has(verbOf(text, sqliteDialect)),
  };
}
