import {
  CheckViolation,
  ConnectionError,
  DatabaseError,
  type ErrorDetails,
  ForeignKeyViolation,
  LockTimeout,
  NotNullViolation,
  SerializationFailure,
  StatementTimeout,
  UniqueViolation,
} from '@relset/dataset';
import type { Query } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { isError } from '@relset/sql-ast/plugin';
import { resultCodeName } from './result-codes.js';

const LOCKED =
  'Another connection holds a lock on the file. End its transaction sooner, or raise busyTimeout.';

/** By extended result code, or else by primary one. */
const KINDS: Readonly<Record<string, readonly [type: typeof DatabaseError, advice?: string]>> = {
  SQLITE_CONSTRAINT_UNIQUE: [UniqueViolation],
  SQLITE_CONSTRAINT_PRIMARYKEY: [UniqueViolation],
  SQLITE_CONSTRAINT_ROWID: [UniqueViolation],
  SQLITE_CONSTRAINT_FOREIGNKEY: [
    ForeignKeyViolation,
    'A row refers to one that is not there, or is still referred to.',
  ],
  SQLITE_CONSTRAINT_CHECK: [CheckViolation],
  SQLITE_CONSTRAINT_NOTNULL: [NotNullViolation],
  SQLITE_BUSY_SNAPSHOT: [SerializationFailure, 'Another connection wrote first. Run the transaction again.'],
  SQLITE_BUSY: [LockTimeout, LOCKED],
  SQLITE_LOCKED: [LockTimeout],
  SQLITE_CANTOPEN: [ConnectionError, 'Check that this process may use the file and its folder.'],
  SQLITE_NOTADB: [ConnectionError, 'Check the path.'],
  SQLITE_READONLY: [DatabaseError, 'The transaction, the adapter or the file is read-only.'],
};

/** SQLite's extended result code, if the error comes from SQLite. */
export function codeOf(error: unknown): string | undefined {
  if (!isError(error) || error instanceof DatabaseError) return undefined;
  const { code, errcode } = error as { code?: unknown; errcode?: unknown };
  if (typeof errcode === 'number') return resultCodeName(errcode);
  return typeof code === 'string' && code.startsWith('SQLITE_') ? code : undefined;
}

/** Whether the statement met a lock that waiting may free. */
export function isBusy(error: unknown): boolean {
  const code = codeOf(error);
  return code !== undefined && code.startsWith('SQLITE_BUSY') && code !== 'SQLITE_BUSY_SNAPSHOT';
}

/** Turns an error of SQLite into its portable class. Any other error stays as it is. */
export function portable(error: unknown, query: Query): unknown {
  const code = codeOf(error);
  if (code === undefined) return isUnbound(error) ? unbound(error) : error;
  if (code === 'SQLITE_RANGE') return unbound(error);
  const { message } = error as Error;
  // ON DELETE RESTRICT is a built-in trigger. Only its fixed text tells it from the RAISE of a user's trigger.
  const restricted = code === 'SQLITE_CONSTRAINT_TRIGGER' && message === 'FOREIGN KEY constraint failed';
  const [type, advice] = KINDS[restricted ? 'SQLITE_CONSTRAINT_FOREIGNKEY' : code] ??
    KINDS[code.split('_', 2).join('_')] ?? [DatabaseError];
  const plain = type === DatabaseError;
  return new type(`${plain ? withoutValues(message, query) : message}.${advice ? ` ${advice}` : ''}`, {
    cause: error,
    sql: query.text,
    code,
    ...(!plain && subjectOf(type, message)),
  });
}

export function timedOut({ text, timeout }: Query): StatementTimeout {
  return new StatementTimeout(`The statement did not finish within its timeout of ${timeout} ms.`, {
    sql: text,
  });
}

export function closed(): ConnectionError {
  return new ConnectionError('The database is closed. Connect again to use it.');
}

/** better-sqlite3 counts parameters itself, and its error has no code. */
function isUnbound(error: unknown): boolean {
  return isError(error) && /^(Too (few|many) parameter values|Missing named parameter)/.test(error.message);
}

function unbound(cause: unknown): UsageError {
  return new UsageError(
    'The SQL has a parameter of its own, such as ? or $1, or a value inside quotes or a comment. ' +
      'Write each value as a bare ${value} in a sql`` template.',
    { cause },
  );
}

function subjectOf(type: typeof DatabaseError, message: string): ErrorDetails {
  const subject = /constraint failed: (.+)$/s.exec(message)?.[1];
  if (subject === undefined) return {};
  if (type === CheckViolation) return { constraint: subject };
  const index = /^index '(.+)'$/s.exec(subject);
  if (index) return { constraint: index[1]!.replaceAll("''", "'") };
  // The names come unquoted, so one with a dot in it cannot be told apart.
  const columns = subject.split(', ').map((column) => column.split('.'));
  if (columns.some((parts) => parts.length !== 2)) return {};
  const names = columns.map(([, name]) => name!);
  return {
    table: columns[0]![0],
    column: names.length === 1 ? names[0] : undefined,
    columns: type === UniqueViolation ? names : undefined,
  };
}

/** A bad JSON path, a bad full-text query and a trigger's RAISE can quote a bound value, or a word of it. */
function withoutValues(message: string, { text, values }: Query): string {
  const words = /[\p{L}\p{N}_]+/gu;
  const bound = values.filter((value) => value !== null && typeof value !== 'object').map(String);
  const secret = new Set(bound.flatMap((value) => value.match(words) ?? []));
  const whole = new Set(bound);
  for (const word of text.match(words) ?? []) secret.delete(word);
  // SQLite's own wording comes before the first colon or quote, and a long text may share words with it.
  const start = message.search(/[:'"]/);
  let result = message.replace(words, (word, at: number) =>
    secret.has(word) && ((start >= 0 && at > start) || whole.has(word)) ? '***' : word,
  );
  for (const value of whole)
    if (value.length > 3 && !text.includes(value)) result = result.replaceAll(value, '***');
  return result;
}
