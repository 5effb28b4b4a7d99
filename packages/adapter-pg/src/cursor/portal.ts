import { type Field, forCleanUp, type Query, type Row } from '@relset/dataset/adapter';
import type { Session } from '../session.js';
import type { RowDecoder } from '../values/row-decoders.js';

const MOST_ROWS = 2 ** 31 - 1;

let opened = 0;

/**
 * A statement that the server runs a batch at a time, until its transaction ends. Unlike DECLARE, a portal of the
 * protocol takes any statement, also a write with RETURNING.
 */
export class Portal {
  done = false;
  readonly #session: Session;
  readonly #query: Query;
  readonly #name = `relset_cursor_${++opened}`;
  #decoder: RowDecoder | undefined;

  constructor(session: Session, query: Query) {
    this.#session = session;
    this.#query = { ...query, stored: true };
  }

  async open(): Promise<void> {
    const { text, values, shape } = this.#query;
    const request = { parse: text, values, portal: this.#name, describe: true };
    const fields: readonly Field[] = (await this.#session.request(this.#query, request)).fields;
    try {
      if (shape && fields.length > 0) this.#decoder = this.#session.shared.decoders.for(fields, shape);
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
    const decoder = this.#decoder;
    return decoder ? rows.map((row) => decoder.fromTexts(row as unknown[])) : [];
  }

  async close(): Promise<void> {
    this.done = true;
    if (!this.#session.inTransaction) return;
    const query = { ...forCleanUp(this.#query), text: this.#query.text, values: [], shape: null };
    // This fails only with the connection, which takes the portal with it.
    await this.#session.request(query, { portal: this.#name, closePortal: true }).catch(() => {});
  }
}
