import type { Query } from '@relset/dataset/adapter';
import type pg from 'pg';
import { lostAfter, lostBefore } from '../errors/connection.js';
import { statementFailure, timedOut } from '../errors/statement.js';
import type { RowDecoders } from '../values/row-decoders.js';
import { requestCancel } from './cancel.js';
import { Exchange } from './exchange.js';
import type { RowSink } from './row-splitter.js';
import { Watchdog } from './watchdog.js';

/** The codes with which PostgreSQL itself ends a session: it was terminated, or sat idle for too long. */
const DISMISSED = ['57P01', '57P05', '25P03'];

/** Carries exchanges over one pg client, and knows the state that the server is in. */
export class Link implements RowSink {
  /** Why the connection cannot be used any more. */
  loss: Error | undefined;
  inTransaction = false;
  /** The exchange whose answer is awaited. */
  current: Exchange | undefined;
  /** The timeout of a statement that has none of its own, where the server does not keep it. */
  timeout = 0;
  onLoss: (() => void) | undefined;
  readonly #decoders: RowDecoders;
  #resolve: (() => void) | undefined;
  #watchdog: Watchdog | undefined;

  constructor(
    readonly client: pg.Client,
    decoders: RowDecoders,
  ) {
    this.#decoders = decoders;
  }

  attach(): void {
    this.client.on('error', this.lose).on('end', this.#ended);
    // Ahead of pg's own listener, which may already send the next request.
    this.client.connection
      .prependListener('readyForQuery', this.#ready)
      .on('bindComplete', this.#bound)
      .on('parameterDescription', this.#parameters);
  }

  detach(): void {
    this.client.off('error', this.lose).off('end', this.#ended);
    this.client.connection
      .off('readyForQuery', this.#ready)
      .off('bindComplete', this.#bound)
      .off('parameterDescription', this.#parameters);
  }

  /** Whether someone else could take over: all is answered, also what was sent past this link, and nothing is open. */
  get clean(): boolean {
    const { readyForQuery } = this.client as { readyForQuery?: boolean };
    return !this.loss && !this.inTransaction && !this.current && readyForQuery !== false;
  }

  takeRow(bytes: Buffer, start: number): boolean {
    return this.current?.sent === true && this.current.takeRow(bytes, start);
  }

  exchange(query: Query, message: Buffer): Exchange {
    return new Exchange(query, message, this.#decoders, this.lose);
  }

  /** Sends a request and waits for the end of its answer. It never rejects: `check` tells how it went. */
  send(exchange: Exchange): Promise<void> {
    const { signal, timeout = this.timeout } = exchange.query;
    this.#watchdog = undefined;
    if (this.loss) {
      exchange.loss = this.loss;
      return Promise.resolve();
    }
    const answered = new Promise<void>((resolve) => (this.#resolve = resolve));
    this.current = exchange;
    this.client.query(exchange);
    if (!signal && !timeout) return answered;
    const watchdog = (this.#watchdog = new Watchdog(this.client, signal, timeout, this.lose));
    return answered.then(() => watchdog.stop());
  }

  /** Throws if the last exchange failed. One that finished before a cancel request reached it has succeeded. */
  check(exchange: Exchange): void {
    const { query, refusal, failure, loss } = exchange;
    if (!refusal && !failure && !loss) return;
    const fired = this.#watchdog?.fired;
    if (fired === 'signal' && (loss || refusal?.code === '57014')) throw query.signal!.reason;
    if (loss) {
      // The server sends all that it has to say before its last error. No BindComplete means that nothing ran.
      const unstarted = !exchange.bound && exchange.binds && DISMISSED.includes(refusal?.code ?? '');
      throw (!exchange.sent || unstarted ? lostBefore : lostAfter)(refusal ?? loss, query.text);
    }
    if (fired && refusal?.code === '57014')
      throw timedOut(refusal, query.text, query.timeout ?? this.timeout);
    if (failure && (!refusal || refusal.code === '57014')) throw failure.error;
    throw statementFailure(refusal!, query);
  }

  /** Drops the connection, and stops what it is running, which the server would otherwise finish. */
  async abandon(reason: Error): Promise<void> {
    const cancelled = this.current && !this.loss ? requestCancel(this.client) : undefined;
    this.lose(reason);
    await cancelled;
  }

  readonly lose = (error: Error): void => {
    if (this.loss) return;
    this.loss = this.current?.refusal ?? error;
    this.client.connection.stream.destroy();
    if (this.current) this.current.loss = error;
    this.#finish();
    this.onLoss?.();
  };

  readonly #ended = (): void => this.lose(new Error('the connection was closed'));

  readonly #bound = (): void => {
    if (this.current?.sent) this.current.bound = true;
  };

  readonly #parameters = ({ dataTypeIDs }: { dataTypeIDs: number[] }): void => {
    if (this.current?.sent) this.current.parameterTypes = dataTypeIDs;
  };

  readonly #ready = ({ status }: { status: string }): void => {
    this.inTransaction = status !== 'I';
    if (this.current?.sent) this.#finish();
  };

  #finish(): void {
    this.current?.callback?.();
    this.#resolve?.();
    this.current = this.#resolve = undefined;
  }
}
