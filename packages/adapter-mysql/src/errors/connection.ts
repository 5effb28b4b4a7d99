import { ConnectionError, OutcomeUnknown } from '@relset/dataset';
import type { DriverError } from '../session/link.js';

const ADVICE: Readonly<Record<string, string>> = {
  ER_ACCESS_DENIED_ERROR: 'Check the user and the password.',
  ER_DBACCESS_DENIED_ERROR: 'Check the name of the database, and that the user has a grant on it.',
  ER_BAD_DB_ERROR: 'Create the database, or correct its name.',
  ER_CON_COUNT_ERROR: 'Lower the option "max", or raise max_connections on the server.',
  PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED: '',
};

function describe({ message, code }: DriverError): string {
  return (message || String(code)).replace(/\.$/, '');
}

export function unreachable(cause: DriverError, address: string): ConnectionError {
  const advice = ADVICE[cause.code ?? ''] ?? 'Check that the server runs there, and the TLS settings.';
  return new ConnectionError(
    `Could not connect to MySQL at ${address}: ${describe(cause)}. ${advice}`.trim(),
    { cause, code: cause.code },
  );
}

/** The server sends this error to a connection that was idle for too long, and has then read nothing more. */
const IDLE_TOO_LONG = 4031;

export function lost(cause: DriverError, sql: string, sent: boolean): ConnectionError {
  const details = { cause, sql, code: cause.code === undefined ? undefined : String(cause.code) };
  const what = `The connection to MySQL was lost (${describe(cause)})`;
  return sent && cause.errno !== IDLE_TOO_LONG
    ? new OutcomeUnknown(
        `${what} while the statement was under way. Check whether it took effect before you run it again.`,
        details,
      )
    : new ConnectionError(
        `${what}, and the statement did not run. An open transaction is rolled back. Run the work again.`,
        details,
      );
}

export function exhausted(max: number, timeout: number): ConnectionError {
  return new ConnectionError(
    `No connection came free in ${timeout} ms (max: ${max}). A transaction may be waiting for a second connection; if not, raise "max" or "acquireTimeout".`,
  );
}

export function closed(): ConnectionError {
  return new ConnectionError('The database is closed. Await all work before close(), or connect again.');
}
