import { closedError, type Embedded, PostgresEngine, timeoutError } from '@relset/adapter-pg/engine';
import {
  type Connection,
  type Cursor,
  type Query,
  type Result,
  SingleConnection,
} from '@relset/dataset/adapter';
import { PgliteConnection } from './connection.js';
import { stoodStill } from './errors.js';
import type { CopyQuery } from './lease.js';
import type { Storage } from './storage/storage.js';

/** The adapter contract on PGlite. */
export class PgliteAdapter extends PostgresEngine {
  readonly identity: string;
  readonly missingPath: Storage['missingPath'];
  override readonly embedded: Embedded;
  readonly #connection: SingleConnection;

  constructor(storage: Storage, waitTimeout: number) {
    super();
    this.identity = storage.identity;
    this.missingPath = storage.missingPath;
    const limit = {
      timeout: waitTimeout,
      explain: () => stoodStill(waitTimeout),
      progress: () => driver.progress,
    };
    const driver: PgliteConnection = new PgliteConnection(storage, this, limit);
    this.#connection = new SingleConnection(driver, {
      ...limit,
      closed: closedError,
      timedOut: ({ text, timeout }) => timeoutError(undefined, text, timeout!),
    });
    this.embedded = { name: 'PGlite', copy, onNotification: (handler) => driver.onNotification(handler) };
  }

  query(query: Query): Promise<Result> {
    return this.#connection.query(query);
  }

  openCursor(query: Query): Promise<Cursor> {
    return this.#connection.openCursor(query);
  }

  acquire(signal?: AbortSignal): Promise<Connection> {
    return this.#connection.acquire(signal);
  }

  close(): Promise<void> {
    return this.#connection.close();
  }
}

const copy: Embedded['copy'] = async (connection, statement, input) => {
  const output: Uint8Array[] = [];
  const query: CopyQuery = { ...statement, values: [], shape: null, copy: { input, output } };
  return { count: (await connection.query(query)).count, output };
};
