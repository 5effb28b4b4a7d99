import type { Query } from '@relset/dataset/adapter';
import { classify, postgresDialect } from '@relset/sql-ast/plugin';
import type pg from 'pg';
import { cannotCancel, lostAfter, lostBefore, unreplicated } from '../errors/connection.js';
import { statementFailure, timedOut } from '../errors/statement.js';
import type { RowDecoders } from '../values/row-decoders.js';
import { requestCancel, type Route } from './cancel.js';
import { CopyExchange } from './copy.js';
import { Exchange } from './exchange.js';
import { type BackendKey, isBusy, keyOf, queueOf, socketOf } from './internals.js';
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
  /** The timeout of a statement that has none of its own. */
  timeout = 0;
  onLoss: (() => void) | undefined;
  /** Whether pg tells when a statement is bound. Without that, each one that was sent may have run. */
  seesBinds = true;
  /** Whether pg has told whether a transaction is open. */
  seesStatus = false;
  /** The milliseconds that an answer takes at the least, as far as that is known. */
  roundTrip = 0;
  /** The pipelined exchanges whose answers follow that of the current one. */
  readonly #behind: Exchange[] = [];
  /** When the current exchange became that, if it is pipelined. */
  #since = 0;
  /** Whether it is pipelined and was sent behind no other, so that its time includes a whole round trip. */
  #leads = false;
  readonly #decoders: RowDecoders;
  readonly #route: Route;
  #announcedKey: BackendKey | undefined;
  #watchdog: Watchdog | undefined;

  constructor(
    readonly client: pg.Client,
    decoders: RowDecoders,
    route: Route,
  ) {
    this.#decoders = decoders;
    this.#route = route;
  }

  get key(): BackendKey | undefined {
    return keyOf(this.client) ?? this.#announcedKey;
  }

  /** For a client that has yet to connect: takes the key from the server's message too, in case pg moves its own copy. */
  listenForKey(): void {
    this.client.connection.once(
      'backendKeyData',
      (message: pg.Client) => (this.#announcedKey = keyOf(message)),
    );
  }

  readonly cancel = (): Promise<boolean> => requestCancel(this.client, this.key, this.#route);

  attach(): void {
    this.client.on('error', this.lose).on('end', this.#ended).on('notice', this.#notice);
    // Ahead of pg's own listener, which may already send the next request.
    this.client.connection
      .prependListener('readyForQuery', this.#ready)
      .on('bindComplete', this.#bound)
      .on('parameterDescription', this.#parameters);
  }

  detach(): void {
    this.client.off('error', this.lose).off('end', this.#ended).off('notice', this.#notice);
    this.client.connection
      .off('readyForQuery', this.#ready)
      .off('bindComplete', this.#bound)
      .off('parameterDescription', this.#parameters);
  }

  /** Whether someone else could take over: all is answered, also what was sent past this link, and nothing is open. */
  get clean(): boolean {
    return !this.loss && !this.inTransaction && !this.current && !isBusy(this.client);
  }

  takeRow(bytes: Buffer, start: number): boolean {
    return this.current?.sent === true && this.current.takeRow(bytes, start);
  }

  takeBound(): boolean {
    if (!this.current?.sent) return false;
    this.current.bound = true;
    return true;
  }

  takeTag(text: string): boolean {
    if (!this.current?.sent) return false;
    this.current.handleCommandComplete({ text });
    return true;
  }

  exchange(query: Query, message: Buffer): Exchange {
    return new Exchange(query, message, this.#decoders, this.lose);
  }

  copyExchange(query: Query, stream: pg.Submittable, interrupt: () => void): Exchange {
    return new CopyExchange(query, stream, this.#decoders, this.lose, interrupt);
  }

  /** Sends a request and waits for the end of its answer. It never rejects: `check` tells how it went. */
  send(exchange: Exchange): Promise<void> {
    const { signal, timeout = this.timeout } = exchange.query;
    this.#watchdog = undefined;
    if (this.loss) {
      exchange.loss = this.loss;
      return Promise.resolve();
    }
    if ((signal || timeout) && !this.key) {
      exchange.fail(cannotCancel());
      return Promise.resolve();
    }
    this.current = exchange;
    const answered = this.#submit(exchange);
    if ((signal || timeout) && this.current) this.#watch(exchange, timeout);
    return answered;
  }

  get canPipeline(): boolean {
    return this.seesBinds && Array.isArray(queueOf(this.client));
  }

  /** As `send`, but it does not wait for earlier answers, and only the server keeps the time until `isolateCurrent`. */
  sendBehind(exchange: Exchange): Promise<void> {
    if (this.loss) return this.send(exchange);
    if (!this.current) {
      this.#watchdog = undefined;
      this.current = exchange;
      this.#since = performance.now();
      this.#leads = true;
      return this.#submit(exchange);
    }
    // pg's own pipeline mode refuses a Submittable. So the exchange passes `query`, where tracers see it in its caller's
    // context, and then stays out of pg's queue until its answer is next.
    this.#behind.push(exchange);
    const answered = this.#submit(exchange);
    if (queueOf(this.client)!.pop() === exchange) exchange.write(this.client.connection);
    else this.lose(new Error('pg did not take a pipelined statement'));
    return answered;
  }

  /** By how many milliseconds the current pipelined exchange has outlasted what the network explains. */
  overdue(now: number): number {
    return now - this.#since - 2 * this.roundTrip;
  }

  /** Fails the exchanges behind the current one as not run. A cancel request can then harm none, so it is timed. */
  isolateCurrent(): void {
    for (const exchange of this.#behind) {
      exchange.loss ??= new Error('an earlier read held it up');
      this.#settle(exchange);
    }
    if (this.timeout) this.#watch(this.current!, Math.max(1, this.#since + this.timeout - performance.now()));
  }

  #submit(exchange: Exchange): Promise<void> {
    const answered = new Promise<void>((resolve) => (exchange.settle = resolve));
    exchange.bound = !this.seesBinds;
    exchange.callback = this.#refused;
    try {
      this.client.query(exchange);
    } catch (error) {
      // Only a tracer's wrapper throws here, and nobody knows how far it got.
      this.lose(error as Error);
    }
    return answered;
  }

  #watch(exchange: Exchange, timeout: number): void {
    const cancel = (): Promise<boolean> => (exchange.interrupt?.(), this.cancel());
    this.#watchdog = new Watchdog(cancel, exchange.query.signal, timeout, this.lose);
  }

  /** Throws if the last exchange failed. One that finished before a cancel request reached it has succeeded. */
  check(exchange: Exchange): void {
    const { query, refusal, failure, loss } = exchange;
    if (exchange.unreplicated) throw unreplicated(query.text);
    if (!refusal && !failure && !loss) return;
    const { fired } = this;
    if (fired === 'signal' && (loss ? !this.#mayHaveCommitted(exchange) : refusal?.code === '57014'))
      throw query.signal!.reason;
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

  /** An abort must not pass for a clean one where the connection was lost under a write that commits by itself. */
  #mayHaveCommitted({ sent, refusal, query }: Exchange): boolean {
    if (!sent || refusal?.code === '57014') return false;
    const { commits, effect, unknownCalls } = classify(query.text, postgresDialect);
    return (
      commits ||
      (!this.inTransaction && (effect === 'write' || effect === 'schema' || unknownCalls.length > 0))
    );
  }

  /** Why the last exchange was cancelled, if it was. */
  get fired(): 'signal' | 'timeout' | undefined {
    return this.#watchdog?.fired;
  }

  /** Why the exchange under way is being cancelled. */
  reasonFor({ signal, text, timeout = this.timeout }: Query): unknown {
    return this.fired === 'signal' ? signal!.reason : timedOut(undefined, text, timeout);
  }

  /** Drops the connection, and stops what it is running, which the server would otherwise finish. */
  async abandon(reason: Error): Promise<void> {
    const cancelled = this.current && !this.loss ? this.cancel() : undefined;
    this.lose(reason);
    await cancelled;
  }

  readonly lose = (error: Error): void => {
    if (this.loss) return;
    this.loss = this.current?.refusal ?? error;
    socketOf(this.client).destroy();
    if (this.current) this.current.loss = error;
    this.#finish();
    for (const exchange of this.#behind.splice(0)) {
      exchange.loss = error;
      this.#settle(exchange);
    }
    this.onLoss?.();
  };

  readonly #ended = (): void => this.lose(new Error('the connection was closed'));

  /** A tracer that blocks a statement, as dd-trace can, says so through the callback and never passes it on. */
  readonly #refused = (error?: unknown): void => {
    if (!error || !this.current || this.current.sent) return;
    this.current.callback = undefined;
    this.lose(error as Error);
  };

  /** A commit whose wait for its standby is cancelled ends with a warning, and no error. */
  readonly #notice = ({ routine }: { routine?: string | undefined }): void => {
    if (routine === 'SyncRepWaitForLSN' && this.current?.sent) this.current.unreplicated = true;
  };

  readonly #bound = (): void => {
    if (this.current?.sent) this.current.bound = true;
  };

  readonly #parameters = ({ dataTypeIDs }: { dataTypeIDs: number[] }): void => {
    if (this.current?.sent) this.current.parameterTypes = dataTypeIDs;
  };

  readonly #ready = ({ status }: { status: string }): void => {
    this.seesStatus = typeof status === 'string';
    this.inTransaction = status !== 'I';
    if (!this.current?.sent) return;
    if (this.#leads) this.roundTrip = Math.min(this.roundTrip, performance.now() - this.#since);
    this.#leads = false;
    this.#finish();
    this.current = this.#behind.shift();
    if (!this.current) return;
    this.#since = performance.now();
    queueOf(this.client)!.push(this.current);
  };

  #finish(): void {
    const exchange = this.current;
    this.current = undefined;
    if (exchange) this.#settle(exchange, this.#watchdog?.stop());
  }

  #settle(exchange: Exchange, after?: Promise<void>): void {
    if (!exchange.settle) return;
    exchange.settle(after);
    exchange.settle = undefined;
    if (!exchange.callback || exchange.callback === this.#refused) return;
    const error = exchange.refusal ?? exchange.loss;
    const { rows, count, command } = exchange.result();
    exchange.callback(error, error ? undefined : { rows, rowCount: count, command });
  }
}
