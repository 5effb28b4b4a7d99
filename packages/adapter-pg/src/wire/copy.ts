import type { Query } from '@relset/dataset/adapter';
import type pg from 'pg';
import type { RowDecoders } from '../values/row-decoders.js';
import { Exchange } from './exchange.js';

/** The methods by which pg drives a stream of pg-copy-streams. */
interface CopyStream extends pg.Submittable {
  handleError(error: Error): void;
  handleCommandComplete(message: { text: string }): void;
  handleReadyForQuery(connection: pg.Connection): void;
  handleCopyInResponse?(connection: pg.Connection): void;
}

/** A COPY whose data a stream carries. As an exchange, it is timed, cancelled and traced as any statement is. */
export class CopyExchange extends Exchange {
  readonly #stream: CopyStream;
  #failed = false;

  constructor(
    query: Query,
    stream: pg.Submittable,
    decoders: RowDecoders,
    lose: (error: Error) => void,
    override readonly interrupt: () => void,
  ) {
    super(query, Buffer.alloc(0), decoders, lose);
    this.#stream = stream as CopyStream;
  }

  override write(connection: pg.Connection): void {
    this.#stream.submit(connection);
  }

  override handleError(error: Error): void {
    super.handleError(error);
    if (this.#failed) return;
    this.#failed = true;
    this.#stream.handleError(error);
  }

  override handleCommandComplete(message: { text: string }): void {
    super.handleCommandComplete(message);
    this.#stream.handleCommandComplete(message);
  }

  override handleCopyInResponse(connection: pg.Connection): void {
    if (!this.#failed) this.#stream.handleCopyInResponse?.(connection);
  }

  override handleCopyData(): void {}

  override handleReadyForQuery(connection: pg.Connection): void {
    if (!this.#failed) this.#stream.handleReadyForQuery(connection);
  }
}
