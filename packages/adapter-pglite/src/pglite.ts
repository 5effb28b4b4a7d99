import type { Adapter } from '@relset/dataset/adapter';
import { checkCount, checkOptions } from '@relset/sql-ast/plugin';
import { PgliteAdapter } from './adapter.js';
import { storageOf } from './storage/choose.js';

/** A `PGlite`, by a few of its members. Its own declarations do not compile without `skipLibCheck`. */
export interface PgliteInstance {
  readonly waitReady: Promise<void>;
  readonly closed: boolean;
  execProtocolRaw(message: Uint8Array): Promise<Uint8Array>;
}

/** The options of `pglite`. */
export interface PgliteOptions {
  /** Milliseconds for which the queue for the one connection may stand still. The default is 10,000. */
  readonly waitTimeout?: number | undefined;
}

/**
 * A PostgreSQL inside this process: in memory, in a folder, or on a PGlite of your own, which `close` leaves open.
 * It starts with the first statement.
 *
 * @example connect(pglite('./data'))
 */
export function pglite(
  folderOrInstance?: string | URL | PgliteInstance,
  options: PgliteOptions = {},
): Adapter {
  checkOptions('pglite()', options, ['waitTimeout']);
  const waitTimeout = checkCount('The option "waitTimeout"', options.waitTimeout ?? 10_000, 1);
  return new PgliteAdapter(storageOf(folderOrInstance), waitTimeout);
}
