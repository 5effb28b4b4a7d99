import {
  type Connection,
  type Cursor,
  forCleanUp,
  type Query,
  type Result,
  type Row,
  type StoredRows,
  type TimeLimits,
} from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { brandClass, type RowShape } from '@relset/sql-ast/plugin';
import type pg from 'pg';
import { openCursor } from './cursor/open.js';
import type { CursorSession } from './cursor/portal.js';
import { outdatedStatement } from './errors/statement.js';
import type { Endpoint } from './pool/endpoint.js';
import { PreparedSet } from './prepared.js';
import { encodeRequest, encodeScript, type ProtocolRequest } from './protocol/request.js';
import { DefaultTimeout } from './default-timeout.js';
import type { RowDecoders } from './values/row-decoders.js';
import type { Exchange } from './wire/exchange.js';
import { Link } from './wire/link.js';

/** What the sessions of one adapter have in common. */
export interface Shared {
  readonly decoders: RowDecoders;
  /** Goes up when the schema is known to have changed. Statements from before are then prepared afresh. */
  epoch: number;
  /** Goes up when the server is found to have turned read-only. Sessions from before are then replaced. */
  generation: number;
  /** When it last went up. */
  renewedAt: number;
  readonly route: Endpoint;
  readonly warnOnce: (message: string) => void;
}

/** The pool that a session belongs to. */
export interface SessionPool {
  /** Takes a session from its holder. A doubtful one is destroyed. */
  giveBack(session: Session, doubtful: boolean): void;
  /** Deallocates a session's discarded statements now, if nobody holds it. */
  flush(session: Session): Promise<void>;
}

/** How a prepared statement fails that is gone, gives other columns now, or has parameters of outdated types. */
const OUTDATED = ['26000', '0A000', '42883', '42804', '42846'];

const READ_ONLY = '25006';
/** The fewest milliseconds between two replacements of all connections. */
const RENEWAL = 1000;

/** One connection to the server, for as long as it lives. */
export class Session implements Connection, CursorSession {
  readonly link: Link;
  readonly prepared = new PreparedSet();
  /** Whether each transaction may reach another server session. That is assumed until it is ruled out. */
  pooled = true;
  idleSince = 0;
  readonly shared: Shared;
  readonly pool: SessionPool;
  #altered = false;
  #generation: number;
  #timeout: DefaultTimeout | undefined;
  /** Whether a write was refused as read-only, and it is not known yet whether only its transaction was. */
  #refusedWrite = false;

  constructor(client: pg.Client, shared: Shared, pool: SessionPool) {
    this.link = new Link(client, shared.decoders, shared.route);
    this.#generation = shared.generation;
    this.shared = shared;
    this.pool = pool;
  }

  get inTransaction(): boolean {
    return this.link.inTransaction;
  }

  /** Whether it leads to a server that takes no writes any more, so that a new connection may do better. */
  get demoted(): boolean {
    return this.#generation !== this.shared.generation;
  }

  release(doubtful = false): void {
    this.pool.giveBack(this, doubtful || !this.link.clean || this.demoted);
  }

  /** Gives statements a timeout where they have none of their own. */
  async limitTo(milliseconds: number, onServer: boolean): Promise<void> {
    if (milliseconds === 0) return;
    if (onServer) await this.script(`set statement_timeout = ${milliseconds}`);
    this.#timeout = new DefaultTimeout(this.link, milliseconds, onServer);
  }

  /** Runs a COPY through a stream of pg-copy-streams. `interrupt` hears why, if it has to stop. */
  async copy(query: Query, stream: pg.Submittable, interrupt: (reason: unknown) => void): Promise<void> {
    this.#checkReady(query);
    const exchange = this.link.copyExchange(query, stream, () => interrupt(this.link.reasonFor(query)));
    await this.#send(exchange);
    await this.#checkWritable(exchange);
    this.link.check(exchange);
  }

  query(query: Query): Promise<Result> {
    return this.#run(query, undefined, false);
  }

  /** Whether `pipelined` may be used, until this session is released. */
  canPipeline(query: Query): boolean {
    if (!this.pooled && this.link.canPipeline) return !this.#timeout?.needsServer(query);
    // A pooler may hand its server to another client at the end of any answer.
    const why = this.pooled ? 'behind a pooler' : 'with this version of pg';
    this.shared.warnOnce(`Reads do not share connections ${why}, in spite of the option "pipeline".`);
    return false;
  }

  /** Runs a plain read, without waiting for the answers to earlier ones. */
  pipelined(query: Query): Promise<Result> {
    if (this.#timeout) this.link.timeout = this.#timeout.limitOf(query);
    return this.#run(query, undefined, true);
  }

  openCursor(query: Query): Promise<Cursor> {
    return openCursor(this, query);
  }

  decode(stored: StoredRows, shape: RowShape): Row[] {
    return this.shared.decoders.decode(stored, shape);
  }

  /** Runs the adapter's own SQL. */
  script(text: string, limits?: TimeLimits): Promise<Result> {
    return this.query({
      text,
      values: [],
      shape: null,
      script: true,
      signal: limits?.signal,
      timeout: limits?.timeout,
    });
  }

  /** Sends a request that names no prepared statement. */
  async request(query: Query, request: ProtocolRequest): Promise<Exchange> {
    this.#checkReady(query);
    const exchange = this.#exchange(query, request);
    await this.#send(exchange);
    this.link.check(exchange);
    return exchange;
  }

  /** Deallocates the discarded statements now, unless a statement is running. The next request then does it. */
  async flush(): Promise<void> {
    if (this.prepared.unwanted && !this.link.current)
      await this.request({ text: '', values: [], shape: null }, {});
  }

  async #run(query: Query, chosenName: string | undefined, pipelined: boolean): Promise<Result> {
    const { link, shared, prepared } = this;
    const { text, values } = query;
    if (!pipelined) this.#checkReady(query);
    const { inTransaction } = link;
    const { epoch } = shared;
    // A missing statement would cost the whole transaction, and behind a pooler it is often missing.
    const nameless = query.script || (inTransaction && this.pooled) || !link.seesBinds;
    let name = nameless ? undefined : (chosenName ?? query.name?.(this));
    // An earlier read is parsing it, which may yet fail.
    if (pipelined && name !== undefined && prepared.isParsing(name)) name = undefined;
    const known = name === undefined ? undefined : prepared.reusable(name, query, epoch);
    // The server refuses a statement whose columns have changed, so they need no describing, if it is the same server.
    const describe = !known?.fixed || this.pooled;
    const exchange = query.script
      ? link.exchange(query, encodeScript(text))
      : this.#exchange(query, {
          parse: known ? undefined : text,
          statement: name,
          values,
          describe,
          rows: 0,
        });
    if (!describe && known.fields.length > 0) {
      exchange.expect(known.fields, known.decoder);
      known.decoder = exchange.decoder;
    }
    if (name !== undefined && !known) prepared.startParsing(name, exchange);
    // The usual statement is spared the promise of a further function.
    await (pipelined
      ? link.sendBehind(exchange)
      : this.#timeout
        ? this.#send(exchange)
        : link.send(exchange));
    if (!pipelined && (exchange.refusal || this.#refusedWrite)) await this.#checkWritable(exchange);
    if (exchange.altered || this.#altered) {
      // Other sessions see the change only when it commits.
      this.#altered = link.inTransaction;
      if (exchange.altered || !link.inTransaction) shared.epoch++;
    }
    if (name !== undefined && !known) prepared.endParsing(name, epoch, exchange);
    const { refusal } = exchange;
    if (known && refusal && !exchange.bound && !exchange.loss) {
      const outdated = OUTDATED.includes(refusal.code!);
      // The other connections hold outdated statements too, and the next transaction may get any of them.
      if (outdated && (refusal.code !== '26000' || !this.pooled)) shared.epoch++;
      // A value may also be refused only by the type that its parameter had when it was prepared.
      if (outdated || refusal.code!.startsWith('22')) {
        prepared.discard(name!);
        if (!inTransaction) return await this.#run(query, name, pipelined);
        if (outdated) throw outdatedStatement(refusal, text);
      }
    }
    link.check(exchange);
    return exchange.result();
  }

  async #send(exchange: Exchange): Promise<void> {
    const { query } = exchange;
    const timeout = this.#timeout;
    if (timeout?.needsServer(query)) {
      await timeout.prepare(query);
      query.signal?.throwIfAborted();
    }
    if (timeout) this.link.timeout = timeout.limitOf(query);
    await this.link.send(exchange);
    this.#refusedWrite ||= exchange.refusal?.code === READ_ONLY;
    this.#timeout?.follow(query);
  }

  /** After a failover the old primary may keep its connections open, and refuse every write. */
  async #checkWritable({ refusal, query }: Exchange): Promise<void> {
    const { link, shared } = this;
    this.#refusedWrite ||= refusal?.code === READ_ONLY;
    if (!this.#refusedWrite || link.inTransaction || link.loss || link.fired) return;
    this.#refusedWrite = false;
    const text = 'show transaction_read_only';
    const answer = link.exchange(
      { ...forCleanUp(query), text, values: [], shape: null, stored: true },
      encodeScript(text),
    );
    await link.send(answer);
    if ((answer.rows[0] as string[] | undefined)?.[0] !== 'on') return;
    // While the address still leads to a read-only server, each refused write would otherwise empty the pool.
    if (this.demoted || performance.now() < shared.renewedAt + RENEWAL) this.#generation = -1;
    else [shared.generation, shared.renewedAt] = [shared.generation + 1, performance.now()];
  }

  #checkReady(query: Query): void {
    query.signal?.throwIfAborted();
    if (this.link.current)
      throw new UsageError('The connection is still running a statement. Await that first.');
  }

  #exchange(query: Query, request: ProtocolRequest): Exchange {
    const close = this.prepared.unwanted;
    const exchange = this.link.exchange(query, encodeRequest(close ? { ...request, close } : request));
    exchange.binds = request.values !== undefined;
    this.prepared.told();
    return exchange;
  }
}
brandClass(Session, 'relset.postgres.Session');
