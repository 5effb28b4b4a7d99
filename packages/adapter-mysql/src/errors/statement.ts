import {
  CheckViolation,
  DatabaseError,
  ForeignKeyViolation,
  LockTimeout,
  NotNullViolation,
  SerializationFailure,
  StatementTimeout,
  UniqueViolation,
} from '@relset/dataset';
import type { Query } from '@relset/dataset/adapter';
import { UnsupportedError } from '@relset/sql-ast';
import { tokenize } from '@relset/sql-ast/plugin';
import { mysqlDialect } from '../dialect/dialect.js';
import { OTHER_KEY } from '../dialect/upsert.js';
import type { DriverError } from '../session/link.js';
import { redacted } from './redact.js';

type Kind = readonly [type: typeof DatabaseError, advice: string];

const UNIQUE: Kind = [UniqueViolation, 'Use another value, or say with onConflict what should happen.'];
const REFERENCE: Kind = [
  ForeignKeyViolation,
  'Insert the row that is referred to first, and delete it last.',
];
const NOT_NULL: Kind = [NotNullViolation, 'Give the column a value or a default, or make it nullable.'];
const LOCKED: Kind = [LockTimeout, 'Another transaction holds the lock. Try again later.'];
const CONFLICT: Kind = [
  SerializationFailure,
  'The whole transaction is rolled back. Run it again, for example with the option "retry".',
];
const CANCELLED: Kind = [StatementTimeout, 'Make the statement quicker, or allow it more time.'];
const MISSING: Kind = [DatabaseError, 'Check the name, and that the migrations have run.'];
const READ_ONLY: Kind = [DatabaseError, 'Write on the primary, and not in a read-only transaction.'];

/** By the server's number for the error. Its SQLSTATE is the same for all constraints. */
const KINDS: Readonly<Record<number, Kind>> = {
  1048: NOT_NULL,
  1054: MISSING,
  1062: UNIQUE,
  1138: NOT_NULL,
  1146: MISSING,
  1205: LOCKED,
  1213: CONFLICT,
  1216: REFERENCE,
  1217: REFERENCE,
  1263: NOT_NULL,
  1317: CANCELLED,
  1364: NOT_NULL,
  1451: REFERENCE,
  1452: REFERENCE,
  1586: UNIQUE,
  1761: UNIQUE,
  1792: READ_ONLY,
  1859: UNIQUE,
  3024: CANCELLED,
  3058: CONFLICT,
  3101: CONFLICT,
  3572: LOCKED,
  3819: [CheckViolation, 'Change the row so that it passes the check.'],
};

const READS_OWN_TABLE = 1093;
const NOT_SUPPORTED_YET = 1235;

const NAME = '`((?:[^`]|``)+)`';
const FOREIGN_KEY = new RegExp(`${NAME}, CONSTRAINT ${NAME} FOREIGN KEY \\((.*?)\\) REFERENCES`);
const BEFORE_TABLE = new Set(['insert', 'replace', 'update', 'ignore', 'into', 'alter', 'table']);

interface Place {
  readonly table?: string | undefined;
  readonly column?: string | undefined;
  readonly columns?: readonly string[] | undefined;
  readonly constraint?: string | undefined;
}

/** The portable error for one that the server sent. `columns` are those of the unique key that it names. */
export function statementFailure(cause: DriverError, query: Query, columns?: readonly string[]): Error {
  const details = { cause, sql: query.text, code: cause.code ?? String(cause.errno) };
  const lacked = cause.errno === NOT_SUPPORTED_YET && / '(.*)'/.exec(cause.message)?.[1];
  if (cause.errno === READS_OWN_TABLE)
    return new UnsupportedError(
      'a subquery of the changed table in an upsert or in hand-written SQL',
      'MySQL',
      'Read the value first.',
    );
  if (lacked) return new UnsupportedError(lacked, 'MySQL');
  if (cause.message.includes(`'${OTHER_KEY}'`)) {
    const table = writtenTable(query.text)?.name;
    const message = `A row conflicts with another unique key of "${table}" than the target of onConflict(). Use another value.`;
    return new UniqueViolation(message, { ...details, code: 'ER_DUP_ENTRY', table });
  }
  const [Type, advice] = KINDS[cause.errno!] ?? [DatabaseError, ''];
  const message = `${redacted(cause, query.values).replace(/\.$/, '')}. ${advice}`.trim();
  return new Type(message, { ...details, columns, ...placeOf(Type, cause, query.text) });
}

/** The table and the key of a duplicate entry. The entry comes first, and may hold anything. */
export function duplicateKey({
  errno,
  message,
}: DriverError): { table: string; constraint: string } | undefined {
  const [, table, constraint] = (errno === 1062 && /^.* for key '(.*?)\.(.*)'$/s.exec(message)) || [];
  return table === undefined ? undefined : { table, constraint: constraint! };
}

/** The name of the check that a row has failed. */
export function failedCheck({ errno, message }: DriverError): string | undefined {
  return errno === 3819 ? /'(.*)'/s.exec(message)?.[1] : undefined;
}

function placeOf(Type: Kind[0], cause: DriverError, sql: string): Place | undefined {
  // The apostrophe of "doesn't" is no quote.
  const quoted = /'(.*)' /s.exec(cause.message)?.[1];
  if (Type === UniqueViolation) return duplicateKey(cause);
  if (Type === NotNullViolation) return { table: writtenTable(sql)?.name, column: quoted };
  if (Type === CheckViolation) return { table: writtenTable(sql)?.name, constraint: quoted };
  const [, table, constraint, list] = (Type === ForeignKeyViolation && FOREIGN_KEY.exec(cause.message)) || [];
  if (list === undefined) return undefined;
  const plain = (name: string): string => name.replaceAll('``', '`');
  const columns = [...list.matchAll(new RegExp(NAME, 'g'))].map(([, name]) => plain(name!));
  return { table: plain(table!), constraint: plain(constraint!), columns };
}

/** The server does not say in which table a column or a check is. */
export function writtenTable(sql: string): { schema: string | undefined; name: string } | undefined {
  const tokens = tokenize(sql, mysqlDialect);
  let skipped = 0;
  for (const { kind, value, start, end } of tokens) {
    if (kind === 'word' && BEFORE_TABLE.has(value)) {
      skipped++;
      continue;
    }
    if (skipped === 0) return undefined;
    const first = kind === 'word' ? sql.slice(start, end) : value;
    const [dot, second] = tokens;
    if (dot?.value !== '.' || !second) return { schema: undefined, name: first };
    return {
      schema: first,
      name: second.kind === 'word' ? sql.slice(second.start, second.end) : second.value,
    };
  }
  return undefined;
}

export function timedOut(cause: unknown, sql: string, timeout: number): StatementTimeout {
  return new StatementTimeout(
    `The statement ran for more than ${timeout} ms and was cancelled. ${CANCELLED[1]}`,
    { cause, sql, code: 'ER_QUERY_INTERRUPTED' },
  );
}

export function tooLarge(sql: string, bytes: number, most: number): DatabaseError {
  return new DatabaseError(
    `The statement has ${bytes} bytes with its values, and the server's max_allowed_packet is ${most}, so it was not sent. Raise that, or send less at once.`,
    { sql, code: 'ER_NET_PACKET_TOO_LARGE' },
  );
}
