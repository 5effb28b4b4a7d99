import type { Field, Query, Result } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import type pg from 'pg';
import { resultOf } from '../protocol/result.js';
import type { RowDecoder, RowDecoders } from '../values/row-decoders.js';

const NO_FIELDS: readonly Field[] = Object.freeze([]);

/** One request and all that the server answers to it. pg's client drives it through the `handle` methods. */
export class Exchange implements pg.Submittable {
  /** Decoded rows, or arrays of texts for a query with `stored`. */
  readonly rows: unknown[] = [];
  fields = NO_FIELDS;
  decoder: RowDecoder | undefined;
  /** The OIDs of the parameters, for a statement that is parsed under a name. */
  parameterTypes: readonly number[] | undefined;
  /** Whether it has left, and is the one that the server answers next. */
  sent = false;
  /** Whether the request has a Bind. */
  binds = false;
  /** Until the server has confirmed Bind, it has not begun to execute. */
  bound = false;
  /** Whether it ran DDL that prepared statements may not survive. */
  altered = false;
  /** What the server refused it with. */
  refusal: pg.DatabaseError | undefined;
  /** What went wrong on this side. The rest of the answer is still read, so the connection stays usable. */
  failure: { readonly error: unknown } | undefined;
  /** Why the connection ended before the answer did. */
  loss: Error | undefined;
  /** Whether the server gave up waiting for a synchronous standby to confirm its commit. */
  unreplicated = false;
  /** Tracers, and pg for a pool with `query_timeout`, wrap this to hear of the end. */
  callback: ((error?: unknown, result?: object) => void) | undefined;
  /** OpenTelemetry's SQL commenter replaces a query whose name is undefined by a plain copy, which pg would run itself. */
  readonly name = null;
  /** Called when its signal aborts or its time is up. */
  readonly interrupt: (() => void) | undefined;
  /** Ends its caller's wait, once `after` has settled. It is unset when that is done. */
  settle: ((after: Promise<void> | undefined) => void) | undefined;
  #message: Buffer | undefined;
  readonly #decoders: RowDecoders;
  readonly #lose: (error: Error) => void;
  readonly #tags: string[] = [];

  constructor(
    readonly query: Query,
    message: Buffer,
    decoders: RowDecoders,
    lose: (error: Error) => void,
  ) {
    this.#message = message;
    this.#decoders = decoders;
    this.#lose = lose;
  }

  /** For tracers. */
  get text(): string {
    return this.query.text;
  }

  /** For tracers. */
  get values(): Query['values'] {
    return this.query.values;
  }

  /** Says what the columns are, where the server is not asked to. */
  expect(fields: readonly Field[], last?: RowDecoder): void {
    const { shape, stored } = this.query;
    this.fields = fields;
    try {
      if (shape && !stored) this.decoder = this.#decoders.for(fields, shape, last);
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    this.decoder = undefined;
  }

  result(): Result {
    return resultOf(this.query, this.#tags, this.fields, this.rows);
  }

  submit(connection: pg.Connection): void {
    if (!connection.stream.writable) return this.#lose(new Error('the socket is closed'));
    this.sent = true;
    this.write(connection);
  }

  /** A pipelined request is written before pg submits it, and not again. */
  write(connection: pg.Connection): void {
    if (this.#message) connection.stream.write(this.#message);
    this.#message = undefined;
  }

  handleRowDescription({ fields }: { fields: pg.FieldDef[] }): void {
    this.expect(fields.map((field) => ({ name: field.name, type: field.dataTypeID })));
  }

  handleDataRow({ fields }: { fields: (string | null)[] }): void {
    try {
      if (this.decoder) this.rows.push(this.decoder.fromTexts(fields));
      else if (this.query.stored) this.rows.push(fields);
    } catch (error) {
      this.fail(error);
    }
  }

  takeRow(bytes: Buffer, start: number): boolean {
    const decode = this.decoder?.fromBytes;
    if (!decode) return false;
    try {
      this.rows.push(decode(bytes, start));
    } catch (error) {
      this.fail(error);
    }
    return true;
  }

  handleCommandComplete({ text }: { text: string }): void {
    this.#tags.push(text);
    this.altered ||= text.startsWith('ALTER') || text.startsWith('DROP');
  }

  handleError(error: Error): void {
    if ('severity' in error) this.refusal = error as pg.DatabaseError;
    else this.#lose(error);
  }

  handleCopyInResponse(connection: pg.Connection & { sendCopyFail(reason: string): void }): void {
    this.handleCopyData();
    connection.sendCopyFail('no data');
    // The server ignored the first Sync, since it came during the COPY.
    if (!this.query.script) connection.sync();
  }

  handleCopyData(): void {
    if (!this.failure)
      this.fail(new UsageError('COPY with STDIN or STDOUT needs a stream, which a query does not have.'));
  }

  handleEmptyQuery(): void {}

  handlePortalSuspended(): void {}

  /** pg skips this after an error, so the session listens for the end of an answer itself. */
  handleReadyForQuery(_connection: pg.Connection): void {}
}
