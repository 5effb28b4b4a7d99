import {
  type Field,
  forCleanUp,
  type Query,
  type Result,
  type Row,
  type StoredRows,
  type TimeLimits,
} from '@relset/dataset/adapter';
import type { RowShape } from '@relset/sql-ast/plugin';
import type { ProtocolRequest } from '../protocol/request.js';

/** What a cursor needs of a driver's connection. */
export interface CursorSession {
  readonly inTransaction: boolean;
  query(query: Query): Promise<Result>;
  script(text: string, limits?: TimeLimits): Promise<Result>;
  /** Sends a request under the limits of a query. Each row of the answer is an array of texts. */
  request(
    query: Query,
    request: ProtocolRequest,
  ): Promise<{ readonly fields: readonly Field[]; readonly rows: unknown[] }>;
  decode(stored: StoredRows, shape: RowShape): Row[];
}

const MOST_ROWS = 2 ** 31 - 1;

let opened = 0;

/**
 * A statement that the server runs a batch at a time, until its transaction ends. Unlike DECLARE, a portal of the
 * protocol takes any statement, also a write with RETURNING.
 */
export class Portal {
  done = false;
  readonly #session: CursorSession;
  readonly #query: Query;
  readonly #name = `relset_cursor_${++opened}`;
  #fields: readonly Field[] = [];

  constructor(session: CursorSession, query: Query) {
    this.#session = session;
    this.#query = { ...query, stored: true };
  }

  async open(): Promise<void> {
    const { text, values } = this.#query;
    const request = { parse: text, values, portal: this.#name, describe: true };
    this.#fields = (await this.#session.request(this.#query, request)).fields;
    try {
      // A shape that does not fit the fields fails now, and not at the first read.
      this.decode([]);
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  /** Up to `count` rows, as they are stored. */
  async fetch(count: number): Promise<unknown[]> {
    if (this.done) return [];
    const request = { portal: this.#name, rows: Math.min(count, MOST_ROWS) };
    const { rows } = await this.#session.request(this.#query, request);
    this.done ||= rows.length < count;
    return rows;
  }

  decode(rows: readonly unknown[]): Row[] {
    const [fields, { shape }] = [this.#fields, this.#query];
    return shape && fields.length > 0
      ? this.#session.decode({ fields, rows: rows as string[][] }, shape)
      : [];
  }

  async close(): Promise<void> {
    this.done = true;
    if (!this.#session.inTransaction) return;
    const query = { ...forCleanUp(this.#query), text: this.#query.text, values: [], shape: null };
    // This fails only with the connection, which takes the portal with it.
    await this.#session.request(query, { portal: this.#name, closePortal: true }).catch(() => {});
  }
}
