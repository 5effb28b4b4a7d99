import { ConnectionError, OutcomeUnknown } from '@relset/dataset';
import { UnsupportedError } from '@relset/sql-ast';
import { isError } from '@relset/sql-ast/plugin';

const CREDENTIALS = 'Check the user, the password and pg_hba.conf.';
const CERTIFICATE = 'Pass the certificate of its authority as ssl: { ca }.';

const ADVICE: Readonly<Record<string, string>> = {
  '28000': CREDENTIALS,
  '28P01': CREDENTIALS,
  '3D000': 'Create the database, or correct its name.',
  '53300': 'Lower the option "max", or raise max_connections on the server.',
  '57P03': 'Try again when the server is ready.',
  '08P01': 'If a pooler refuses a setting such as searchPath, set that with ALTER ROLE.',
  DEPTH_ZERO_SELF_SIGNED_CERT: CERTIFICATE,
  SELF_SIGNED_CERT_IN_CHAIN: CERTIFICATE,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: CERTIFICATE,
};

export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

function reasonOf(error: unknown): string {
  return (isError(error) && error.message) || (codeOf(error) ?? 'no reason was given');
}

export function connectFailure(cause: unknown, address: string): ConnectionError {
  const code = codeOf(cause);
  const advice =
    ADVICE[code ?? ''] ?? 'Check the address and the TLS settings, and that the server is running.';
  return new ConnectionError(`Could not connect to PostgreSQL at ${address}: ${reasonOf(cause)}. ${advice}`, {
    cause,
    code,
  });
}

export function lostBefore(cause: unknown, sql: string): ConnectionError {
  return new ConnectionError(
    `The connection to PostgreSQL was lost before the statement ran: ${reasonOf(cause)}. ` +
      'A transaction that was open on it is rolled back. Run the work again.',
    { cause, sql, code: codeOf(cause) },
  );
}

export function lostAfter(cause: unknown, sql: string): OutcomeUnknown {
  return new OutcomeUnknown(
    `The connection to PostgreSQL was lost after the statement was sent: ${reasonOf(cause)}. ` +
      'Check whether it took effect before you run it again.',
    { cause, sql, code: codeOf(cause) },
  );
}

export function unreplicated(sql: string): OutcomeUnknown {
  return new OutcomeUnknown(
    'The wait for a synchronous standby was cancelled. The transaction has committed on the primary, but a failover ' +
      'may lose it. Check whether it took effect before you run it again.',
    { sql },
  );
}

export function cannotCancel(): UnsupportedError {
  return new UnsupportedError(
    'timeouts and signals',
    'This connection',
    'It has no key with which to cancel a statement: a proxy withholds that, or this version of pg keeps it elsewhere. Use pg 8.23.',
  );
}

export function unfitDriver(what: string): ConnectionError {
  return new ConnectionError(
    `${what}. If this version of pg is newer than the adapter, use pg 8.23, or update @relset/adapter-pg.`,
  );
}

export function poolExhausted(max: number, timeout: number): ConnectionError {
  return new ConnectionError(
    `No connection of the pool (max: ${max}) came free in ${timeout} ms. Work that holds a connection, such as ` +
      'a transaction, may be waiting for a second one. Otherwise raise the option "max" or "acquireTimeout".',
  );
}

/** The error for work that comes after `close`. */
export function closed(): ConnectionError {
  return new ConnectionError('The database is closed. Await all work before close(), or connect again.');
}

/** The pool makes its errors in timers and socket events, which know neither the caller nor the statement. */
export function fromQueue(error: unknown, sql: string | undefined): unknown {
  if (!(error instanceof ConnectionError)) return error;
  return new ConnectionError(error.message, { cause: error.cause, code: error.code, sql });
}
