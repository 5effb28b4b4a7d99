import { brandClass, isError } from '@relset/sql-ast/plugin';

/** What is known about a failure. Every part is optional. */
export interface ErrorDetails {
  /** The driver's error. */
  readonly cause?: unknown;
  readonly sql?: string | undefined;
  /** The SQLSTATE on PostgreSQL, the extended result code on SQLite, or a system code such as ECONNREFUSED. */
  readonly code?: string | undefined;
  readonly table?: string | undefined;
  readonly column?: string | undefined;
  /** The columns of the key that was violated, by their names in the database. */
  readonly columns?: readonly string[] | undefined;
  readonly constraint?: string | undefined;
  readonly retryable?: boolean | undefined;
}

/** A statement failed. The message holds no bound value; the driver's error, in `cause`, may. */
export class DatabaseError extends Error {
  override readonly name: string = 'DatabaseError';
  declare readonly sql?: string;
  declare readonly code?: string;
  declare readonly table?: string;
  declare readonly column?: string;
  /** The columns of the key that was violated, where the database says them. */
  declare readonly columns?: readonly string[] | undefined;
  declare readonly constraint?: string;
  /** Whether running the whole transaction again may succeed. The option `retry` goes by this. */
  readonly retryable: boolean;

  constructor(message: string, details: ErrorDetails = {}) {
    super(message);
    const { cause, retryable, ...known } = details;
    this.retryable = retryable ?? this instanceof SerializationFailure;
    for (const [key, value] of Object.entries(known))
      if (value !== undefined) Object.assign(this, { [key]: value });
    // A getter, since console.log would print a plain cause, with the row's values in it.
    if (cause !== undefined) Object.defineProperty(this, 'cause', { get: () => cause, configurable: true });
  }
}
brandClass(DatabaseError, 'relset.DatabaseError');

/** A unique constraint, unique index or primary key refused a row. */
export class UniqueViolation extends DatabaseError {
  override readonly name: string = 'UniqueViolation';
}
brandClass(UniqueViolation, 'relset.UniqueViolation');

/** A row refers to one that is not there, or is still referred to. */
export class ForeignKeyViolation extends DatabaseError {
  override readonly name: string = 'ForeignKeyViolation';
}
brandClass(ForeignKeyViolation, 'relset.ForeignKeyViolation');

/** A CHECK constraint refused a row. */
export class CheckViolation extends DatabaseError {
  override readonly name: string = 'CheckViolation';
}
brandClass(CheckViolation, 'relset.CheckViolation');

/** A NOT NULL column got NULL. */
export class NotNullViolation extends DatabaseError {
  override readonly name: string = 'NotNullViolation';
}
brandClass(NotNullViolation, 'relset.NotNullViolation');

/** An exclusion constraint refused a row. */
export class ExclusionViolation extends DatabaseError {
  override readonly name: string = 'ExclusionViolation';
}
brandClass(ExclusionViolation, 'relset.ExclusionViolation');

/** The transaction lost to a concurrent one, or was in a deadlock. Running it again may succeed. */
export class SerializationFailure extends DatabaseError {
  override readonly name: string = 'SerializationFailure';
}
brandClass(SerializationFailure, 'relset.SerializationFailure');

/** A lock, or a turn on a connection, did not come in time. */
export class LockTimeout extends DatabaseError {
  override readonly name: string = 'LockTimeout';
}
brandClass(LockTimeout, 'relset.LockTimeout');

/** A statement ran past its timeout and was cancelled. */
export class StatementTimeout extends DatabaseError {
  override readonly name: string = 'StatementTimeout';
}
brandClass(StatementTimeout, 'relset.StatementTimeout');

/** No connection could be had, or one was lost. */
export class ConnectionError extends DatabaseError {
  override readonly name: string = 'ConnectionError';
}
brandClass(ConnectionError, 'relset.ConnectionError');

/** The connection was lost after a statement or a COMMIT was sent. It may or may not have taken effect. */
export class OutcomeUnknown extends ConnectionError {
  override readonly name: string = 'OutcomeUnknown';
}
brandClass(OutcomeUnknown, 'relset.OutcomeUnknown');

/** A statement in the transaction failed and its error, the `cause`, was caught. The transaction cannot commit. */
export class TransactionAborted extends DatabaseError {
  override readonly name: string = 'TransactionAborted';
}
brandClass(TransactionAborted, 'relset.TransactionAborted');

/** A row that had to be there is not. */
export class NotFound extends DatabaseError {
  override readonly name: string = 'NotFound';
}
brandClass(NotFound, 'relset.NotFound');

/** The transaction committed, and then an `afterCommit` callback threw. */
export class AfterCommitError extends AggregateError {
  override readonly name: string = 'AfterCommitError';

  /** `result` is what the transaction's function returned. */
  constructor(errors: readonly unknown[], result: unknown) {
    const reason = isError(errors[0]) ? `: ${errors[0].message}` : '.';
    super(
      errors,
      `The transaction committed and its data is stored, but an afterCommit callback failed${reason}`,
      {
        cause: errors[0],
      },
    );
    Object.defineProperty(this, 'result', { get: () => result });
  }

  declare readonly result: unknown;
}
brandClass(AfterCommitError, 'relset.AfterCommitError');

/** Throw it inside `transaction` to roll back without an error. The transaction then resolves to undefined. */
export class Rollback extends Error {
  override readonly name: string = 'Rollback';

  constructor() {
    super('Rollback was thrown outside a transaction.');
  }
}
brandClass(Rollback, 'relset.Rollback');
