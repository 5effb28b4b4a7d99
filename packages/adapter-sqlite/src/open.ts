import { ConnectionError } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { didYouMean, isPromise } from '@relset/sql-ast/plugin';
import Driver from 'better-sqlite3';
import { codeOf, isBusy } from './errors.js';
import { defineFunctions } from './functions/define.js';
import type { Settings } from './options.js';

/**
 * How many milliseconds SQLite itself waits for a lock, which blocks the event loop. It is enough for a
 * writer to keep its place while readers finish. The rest of `busyTimeout` is spent on timers.
 */
const BLOCKING_WAIT = 5;

/** Opens the database and sets it up. After a failure nothing is left open, so it can be tried again. */
export function open(settings: Settings): Driver.Database {
  const { path, readOnly, mustExist, busyTimeout } = settings;
  let handle: Driver.Database;
  try {
    const timeout = Math.min(busyTimeout, BLOCKING_WAIT);
    handle = new Driver(path, { readonly: readOnly, fileMustExist: mustExist, timeout });
  } catch (error) {
    throw cannotOpen(settings, error);
  }
  try {
    handle.pragma('foreign_keys = on');
    setPragmas(handle, settings.pragmas);
    defineFunctions(handle);
    const result: unknown = settings.onOpen?.(handle);
    if (isPromise(result)) {
      result.catch(() => {});
      throw new UsageError('onOpen must not be async: statements would run before it has finished.');
    }
    return handle;
  } catch (error) {
    handle.close();
    throw codeOf(error) === undefined || isBusy(error) ? error : cannotOpen(settings, error);
  }
}

function setPragmas(handle: Driver.Database, pragmas: Settings['pragmas']): void {
  if (pragmas.length === 0) return;
  // SQLite passes over a pragma that it does not know.
  const known = (handle.pragma('pragma_list') as { name: string }[]).map(({ name }) => name);
  for (const [name, value] of pragmas) {
    if (!known.includes(name))
      throw new UsageError(`SQLite has no pragma "${name}".${didYouMean(name, known)}`);
    handle.pragma(`${name} = ${value}`);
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
