import type { Connection, Cursor, Query, Result } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { brandClass } from '@relset/sql-ast/plugin';
import type pg from 'pg';
import { openCursor } from './cursor/open.js';
import { outdatedStatement } from './errors/statement.js';
import { PreparedSet } from './prepared.js';
import type { RowDecoders } from './values/row-decoders.js';
import type { BackendKey } from './wire/cancel.js';
import type { Exchange } from './wire/exchange.js';
import { Link } from './wire/link.js';
import { encodeRequest, encodeScript, type Request } from './wire/request.js';

/** What the sessions of one adapter have in common. */
export interface Shared {
  readonly decoders: RowDecoders;
  /** Goes up when the schema is known to have changed. Statements from before are then prepared afresh. */
  epoch: number;
}

/** The pool that a session belongs to. */
export interface Home {
  /** Takes a session from its holder. A doubtful one is destroyed. */
  giveBack(session: Session, doubtful: boolean): void;
  /** Deallocates a session's discarded statements now, if nobody holds it. */
  flush(session: Session): Promise<void>;
}

/** How a prepared statement fails that is gone, gives other columns now, or has parameters of outdated types. */
const OUTDATED = ['26000', '0A000', '42883', '42804', '42846'];

/** One connection to the server, for as long as it lives. */
export class Session implements Connection {
  readonly link: Link;
  readonly prepared = new PreparedSet();
  /** Whether each transaction may reach another server session. That is assumed until it is ruled out. */
  pooled = true;
  idleSince = 0;
  readonly shared: Shared;
  readonly home: Home;
  #altered = false;

  constructor(client: pg.Client, shared: Shared, home: Home) {
    this.link = new Link(client, shared.decoders);
    this.shared = shared;
    this.home = home;
  }

  get inTransaction(): boolean {
    return this.link.inTransaction;
  }

  release(doubtful = false): void {
    this.home.giveBack(this, doubtful || !this.link.clean);
  }

  query(query: Query): Promise<Result> {
    return this.#run(query, undefined);
  }

  openCursor(query: Query): Promise<Cursor> {
    return openCursor(this, query);
  }

  /** Runs the adapter's own SQL. */
  script(text: string): Promise<Result> {
    return this.query({ text, values: [], shape: null, script: true });
  }

  /** Finds out whether there is a pooler on the way: one makes up the process id that it gives its clients. */
  async findRoute(): Promise<void> {
    const text = 'select pg_catalog.pg_backend_pid()';
    const { stored } = await this.query({ text, values: [], shape: null, stored: true });
    this.pooled = Number(stored!.rows[0]![0]) !== (this.link.client as unknown as BackendKey).processID;
  }

  /** Sends a request that names no prepared statement. */
  async request(query: Query, request: Request): Promise<Exchange> {
    this.#checkReady(query);
    const exchange = this.#exchange(query, request);
    await this.link.send(exchange);
    this.link.check(exchange);
    return exchange;
  }

  /** Deallocates the discarded statements now, unless a statement is running. The next request then does it. */
  async flush(): Promise<void> {
    if (this.prepared.unwanted && !this.link.current)
      await this.request({ text: '', values: [], shape: null }, {});
  }

  async #run(query: Query, chosenName: string | undefined): Promise<Result> {
    const { link, shared, prepared } = this;
    const { text, values } = query;
    this.#checkReady(query);
    const { inTransaction } = link;
    const { epoch } = shared;
    // A missing statement would cost the whole transaction, and behind a pooler it is often missing.
    const nameless = query.script || (inTransaction && this.pooled);
    const name = nameless ? undefined : (chosenName ?? query.name?.(this));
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
    await link.send(exchange);
    if (exchange.altered || this.#altered) {
      // Other sessions see the change only when it commits.
      this.#altered = link.inTransaction;
      if (exchange.altered || !link.inTransaction) shared.epoch++;
    }
    if (name !== undefined && !known) {
      if (exchange.bound) prepared.add(name, epoch, exchange);
      else prepared.discard(name);
    }
    const { refusal } = exchange;
    if (known && refusal && !exchange.bound && !exchange.loss) {
      const outdated = OUTDATED.includes(refusal.code!);
      // The other connections hold outdated statements too, and the next transaction may get any of them.
      if (outdated && (refusal.code !== '26000' || !this.pooled)) shared.epoch++;
      // A value may also be refused only by the type that its parameter had when it was prepared.
      if (outdated || refusal.code!.startsWith('22')) {
        prepared.discard(name!);
        if (!inTransaction) return await this.#run(query, name);
        if (outdated) throw outdatedStatement(refusal, text);
      }
    }
    link.check(exchange);
    return exchange.result();
  }

  #checkReady(query: Query): void {
    query.signal?.throwIfAborted();
    if (this.link.current)
      throw new UsageError('The connection is still running a statement. Await that first.');
  }

  #exchange(query: Query, request: Request): Exchange {
    const close = this.prepared.unwanted;
    const exchange = this.link.exchange(query, encodeRequest(close ? { ...request, close } : request));
    exchange.binds = request.values !== undefined;
    this.prepared.told();
    return exchange;
  }
}
brandClass(Session, 'relset.postgres.Session');
