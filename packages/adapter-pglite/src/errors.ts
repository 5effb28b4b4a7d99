import { ConnectionError, LockTimeout, OutcomeUnknown } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { isError } from '@relset/sql-ast/plugin';

const RESTART = 'Close every adapter on it, and start it again. A database in memory is lost.';

export function stoodStill(milliseconds: number): LockTimeout {
  return new LockTimeout(
    `PGlite has one connection, and the transaction that holds it has run no statement for ${milliseconds} ms. ` +
      'If it awaits work outside itself, as with outsideTransaction(), each waits for the other: ' +
      'move that work to afterCommit(). If it is only slow, raise the option waitTimeout.',
  );
}

export function cannotStart(cause: unknown): ConnectionError {
  const reason = isError(cause) ? cause.message : 'no reason was given';
  return new ConnectionError(
    `PGlite could not start: ${reason}. If it has a folder, check that this can be written, and that the same ` +
      'major version of PostgreSQL made it.',
    { cause },
  );
}

export function closedByOwner(): ConnectionError {
  return new ConnectionError('The PGlite that was given to pglite() is closed. Close it after the database.');
}

export function crashedDuring(cause: unknown, sql: string): OutcomeUnknown {
  return new OutcomeUnknown(
    `PGlite crashed during the statement, as it does when a recursion is too deep or memory runs out. ${RESTART}`,
    { cause, sql },
  );
}

export function crashedBefore(cause: unknown): ConnectionError {
  return new ConnectionError(`PGlite crashed during an earlier statement. ${RESTART}`, { cause });
}

export function released(): UsageError {
  return new UsageError('The connection has been released. Acquire another.');
}

export function copyWithoutData(): UsageError {
  return new UsageError('COPY with STDIN or STDOUT needs a stream, which a query does not have.');
}
