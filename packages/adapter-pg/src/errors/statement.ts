import {
  CheckViolation,
  DatabaseError,
  ExclusionViolation,
  ForeignKeyViolation,
  LockTimeout,
  NotNullViolation,
  SerializationFailure,
  StatementTimeout,
  TransactionAborted,
  UniqueViolation,
} from '@relset/dataset';
import type { Query } from '@relset/dataset/adapter';
import { redactedMessage, type ServerError } from './redact.js';

const RETRY = 'Run the transaction again, for example with the option "retry".';
const MIGRATE = 'Check the name, and that the migrations have run.';
const REFERENCE = 'Insert the row that is referred to first, and delete it last.';

/** The class and the advice for each SQLSTATE that has its own. */
const KINDS: Readonly<Record<string, readonly [typeof DatabaseError, string]>> = {
  '23001': [ForeignKeyViolation, REFERENCE],
  '23502': [NotNullViolation, 'Give the column a value or a default, or make it nullable.'],
  '23503': [ForeignKeyViolation, REFERENCE],
  '23505': [UniqueViolation, 'Use another value, or say with onConflict what should happen.'],
  '23514': [CheckViolation, 'Change the row so that it passes the check.'],
  '23P01': [ExclusionViolation, 'Change or remove the row that it conflicts with.'],
  '25006': [DatabaseError, 'Write on the primary, and not in a read-only transaction.'],
  '25P02': [
    TransactionAborted,
    'To go on after a failure, run the statement that may fail in a nested transaction.',
  ],
  '40001': [SerializationFailure, RETRY],
  '40P01': [SerializationFailure, RETRY],
  '42703': [DatabaseError, MIGRATE],
  '42P01': [DatabaseError, MIGRATE],
  '55P03': [LockTimeout, 'Another transaction holds the lock. Try again later.'],
  '57014': [StatementTimeout, 'Make the statement quicker, or allow it more time.'],
};

/** The portable error for one that the server sent. */
export function statementFailure(cause: ServerError, query: Query): DatabaseError {
  const { code = '', table, column, constraint } = cause;
  const [Kind, advice] = KINDS[code] ?? [DatabaseError, generalAdvice(cause, query)];
  const message = redactedMessage(cause, query.values).replace(/\.$/, '');
  return new Kind(`${message}.${advice && ` ${advice}`}`, {
    cause,
    sql: query.text,
    code,
    table,
    column,
    columns: Kind === UniqueViolation || Kind === ForeignKeyViolation ? keyColumns(cause) : undefined,
    constraint,
  });
}

/** In every language the detail has `(a, b)=(1, 2)`. A key with an expression has no list of columns. */
function keyColumns({ detail = '' }: ServerError): string[] | undefined {
  const names = /^[^(]*\(([^()]+)\)=\(/.exec(detail)?.[1]!.split(', ');
  return names?.map((name) => name.replace(/^"(.*)"$/s, '$1').replaceAll('""', '"'));
}

function generalAdvice({ code = '', hint, position, routine }: ServerError, query: Query): string {
  if (code.startsWith('22'))
    return "Check the values against their types; the error's cause has the details.";
  if (code === '42601' && routine === 'exec_parse_message') return 'Run a script as plain text, with db.run.';
  // A hint about the statement's text cannot hold a bound value.
  return position !== undefined || query.values.length === 0 ? (hint ?? '') : '';
}

/** The error for a statement that outlasted its timeout. */
export function timedOut(cause: unknown, sql: string, timeout: number): StatementTimeout {
  return new StatementTimeout(
    `The statement ran for more than ${timeout} ms and was cancelled. Make it quicker, or allow it more time.`,
    { cause, sql, code: '57014' },
  );
}

export function outdatedStatement(cause: ServerError, sql: string): DatabaseError {
  const what = cause.code === '26000' ? 'is no longer on the server' : 'no longer fits the schema';
  return new DatabaseError(`A prepared statement ${what}, and will be prepared afresh. ${RETRY}`, {
    cause,
    sql,
    code: cause.code,
    retryable: true,
  });
}
