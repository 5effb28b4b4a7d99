import { ConnectionError } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { didYouMean, isPromise } from '@relset/sql-ast/plugin';
import type { SqliteConnection } from './driver.js';
import { codeOf, isBusy } from './errors.js';
import { sqlFunctions } from './functions/all.js';
import type { Settings } from './options.js';

/**
 * How many milliseconds SQLite itself waits for a lock, which blocks the event loop. It is enough for a
 * writer to keep its place while readers finish. The rest of `busyTimeout` is spent on timers.
 */
const BLOCKING_WAIT = 5;

/** Opens the database and sets it up. After a failure nothing is left open, so it can be tried again. */
export function open(settings: Settings): SqliteConnection {
  const { driver, path, readOnly, mustExist, busyTimeout } = settings;
  let connection: SqliteConnection;
  try {
    connection = driver.open(path, { readOnly, mustExist });
  } catch (error) {
    throw cannotOpen(settings, error);
  }
  try {
    connection.exec(
      `pragma busy_timeout = ${Math.min(busyTimeout, BLOCKING_WAIT)}; pragma foreign_keys = on`,
    );
    setPragmas(connection, settings.pragmas);
    for (const [name, body] of Object.entries(sqlFunctions())) connection.define(name, body);
    const result: unknown = settings.onOpen?.(connection.handle);
    if (isPromise(result)) {
      result.catch(() => {});
      throw new UsageError('onOpen must not be async: statements would run before it has finished.');
    }
    return connection;
  } catch (error) {
    connection.close();
    throw codeOf(error) === undefined || isBusy(error) ? error : cannotOpen(settings, error);
  }
}

function setPragmas(connection: SqliteConnection, pragmas: Settings['pragmas']): void {
  if (pragmas.length === 0) return;
  // SQLite passes over a pragma that it does not know.
  const known = connection
    .prepare('pragma pragma_list')
    .all([])!
    .map(([name]) => String(name));
  for (const [name, value] of pragmas) {
    if (!known.includes(name))
      throw new UsageError(`SQLite has no pragma "${name}".${didYouMean(name, known)}`);
    connection.exec(`pragma ${name} = ${value}`);
  }
}

function cannotOpen({ path, readOnly, mustExist }: Settings, cause: unknown): ConnectionError {
  const needed = readOnly || mustExist ? 'the file exists' : 'its folder exists';
  return new ConnectionError(
    `Cannot open the SQLite database ${path}: ${(cause as Error).message}. ` +
      `Check that ${needed} and that this process may use it.`,
    { cause, code: codeOf(cause) },
  );
}
