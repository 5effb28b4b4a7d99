import { channel } from 'node:diagnostics_channel';
import type { DriverValue } from '@relset/sql-ast';
import { isError } from '@relset/sql-ast/plugin';
import type { Cursor, Query, Result } from '../adapter/contract.js';

/** One statement that was sent. It is also published on the diagnostics channel `relset:query`. */
export interface LogEvent {
  readonly text: string;
  /** The bound values. They are there when you ask for them, and do not print with the event. */
  readonly values: readonly DriverValue[];
  /** In milliseconds. */
  readonly duration: number;
  /** The rows that were read or changed. */
  readonly rowCount: number;
  /** `primary`, `replica` or a shard's name, as in `eu` and `eu replica`. */
  readonly server: string;
  /** What was thrown, if the statement failed. */
  readonly error?: unknown;
}

const queries = channel('relset:query');

class Event implements LogEvent {
  readonly text: string;
  declare error?: unknown;
  readonly #values: readonly DriverValue[];

  constructor(
    query: Query,
    readonly duration: number,
    readonly rowCount: number,
    readonly server: string,
  ) {
    this.text = query.text;
    this.#values = query.values;
  }

  get values(): readonly DriverValue[] {
    return this.#values;
  }
}

/** Tells the user's function and the diagnostics channel of each statement. */
export class Log {
  readonly #listener: ((event: LogEvent) => void) | undefined;

  constructor(listener: ((event: LogEvent) => void) | undefined) {
    this.#listener = listener;
  }

  get active(): boolean {
    return this.#listener !== undefined || queries.hasSubscribers;
  }

  async record(query: Query, server: string, send: () => Promise<Result>): Promise<Result> {
    const start = performance.now();
    const publish = (count: number, error?: unknown): void => {
      const event = new Event(query, performance.now() - start, count, server);
      if (error !== undefined) event.error = error;
      this.#publish(event);
    };
    try {
      const result = await send();
      if (result.cursor) return { ...result, cursor: counted(result.cursor, publish) };
      publish(result.count);
      return result;
    } catch (error) {
      publish(0, error);
      throw error;
    }
  }

  #publish(event: LogEvent): void {
    queries.publish(event);
    try {
      this.#listener?.(event);
    } catch (error) {
      // A statement that has run must not seem to have failed.
      warn('The log function threw', error);
    }
  }
}

/** A stream is logged when it ends, since only then is its count known. */
function counted(cursor: Cursor, publish: (count: number, error?: unknown) => void): Cursor {
  let count = 0;
  let failure: unknown;
  let open = true;
  return {
    async read(wanted) {
      try {
        const rows = await cursor.read(wanted);
        count += rows.length;
        return rows;
      } catch (error) {
        throw (failure = error);
      }
    },
    async close() {
      if (!open) return;
      open = false;
      await cursor.close();
      publish(count, failure);
    },
  };
}

/** Reports an error that has no caller to go to. */
export function warn(what: string, error: unknown): void {
  process.emitWarning(`${what}: ${isError(error) ? error.message : String(error)}`, 'RelsetWarning');
}
