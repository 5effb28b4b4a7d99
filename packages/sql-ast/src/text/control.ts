import { foldCase, type Token, wordOf } from './lexer.js';

/** A statement that begins, ends or divides a transaction. END is a `commit`, and ABORT a `rollback`. */
export interface TransactionControl {
  readonly action:
    | 'begin'
    | 'commit'
    | 'rollback'
    | 'savepoint'
    | 'release'
    | 'rollback to'
    | 'prepare transaction'
    | 'commit prepared'
    | 'rollback prepared';
  /** The savepoint, spelt so that names are equal if the database takes them for the same. */
  readonly name?: string | undefined;
}

/** The transaction control that a statement is, if any. */
export function controlOf(tokens: readonly Token[], foldsNames: boolean): TransactionControl | undefined {
  const [verb, second] = [wordOf(tokens[0]), wordOf(tokens[1])];
  const named = (action: TransactionControl['action']): TransactionControl => {
    const { value } = tokens.at(-1)!;
    return { action, name: foldsNames ? foldCase(value) : value };
  };
  switch (verb) {
    case 'begin':
    case 'start':
      return { action: 'begin' };
    case 'commit':
    case 'end':
      return { action: second === 'prepared' ? 'commit prepared' : 'commit' };
    case 'rollback':
    case 'abort':
      if (tokens.some((token) => wordOf(token) === 'to')) return named('rollback to');
      return { action: second === 'prepared' ? 'rollback prepared' : 'rollback' };
    case 'savepoint':
    case 'release':
      return named(verb);
    case 'prepare':
      // A prepared statement may also be named "transaction".
      return second === 'transaction' && tokens[2]?.kind === 'string'
        ? { action: 'prepare transaction' }
        : undefined;
    default:
      return undefined;
  }
}
