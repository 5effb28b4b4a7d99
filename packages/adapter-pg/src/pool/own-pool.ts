import type { Socket } from 'node:net';
import { DatabaseError } from '@relset/dataset';
import { connectFailure } from '../errors/connection.js';
import type { Limits } from '../options.js';
import { Session, type Shared } from '../session.js';
import type { BackendKey } from '../wire/cancel.js';
import { canDivertRows, divertRows } from '../wire/row-splitter.js';
import { connectDeadline, type Endpoint } from './endpoint.js';
import { Pool } from './pool.js';

const GOODBYE_TIMEOUT = 1000;

// A pooler makes up the process id that it gives its clients. Behind one, a setting would reach other clients.
const GREETING = `select case when pg_catalog.pg_backend_pid() <> $1 then 'pooler' when $2 = '0' then 'direct'
else pg_catalog.set_config('statement_timeout', $2, false) end`;

/** Connections that the adapter opens and closes itself. */
export class OwnPool extends Pool {
  readonly #endpoint: Endpoint;
  readonly #shared: Shared;
  /** The most recently used comes last and is taken first, so the others can time out. */
  #idle: Session[] = [];
  readonly #opening = new Set<Session>();
  readonly #ending = new Set<Promise<void>>();
  #sweeper: NodeJS.Timeout | undefined;
  #ended = false;
  #canDivert: boolean | undefined;

  constructor(endpoint: Endpoint, limits: Limits, shared: Shared) {
    super(limits);
    this.#endpoint = endpoint;
    this.#shared = shared;
  }

  protected get connecting(): boolean {
    return this.#opening.size > 0;
  }

  protected get held(): number {
    return this.sessions.size - this.#idle.length;
  }

  protected takeIdle(): Session | undefined {
    const session = this.#idle.pop();
    if (session) socketOf(session).ref();
    return session;
  }

  protected grow(): void {
    const opening = this.#opening;
    while (opening.size < this.waiters.size && opening.size + this.sessions.size < this.limits.max) {
      void this.#open();
    }
  }

  protected async shutDown(): Promise<void> {
    this.#ended = true;
    clearTimeout(this.#sweeper);
    for (const session of this.#opening) socketOf(session).destroy();
    for (const session of [...this.#idle]) this.#end(session);
    await Promise.all(this.#ending);
  }

  async flush(session: Session): Promise<void> {
    if (!this.#idle.includes(session)) return;
    this.#idle = this.#idle.filter((other) => other !== session);
    socketOf(session).ref();
    // A session that fails here is lost, and its statements with it.
    await session.flush().catch(() => {});
    session.release();
  }

  async #open(): Promise<void> {
    const session = new Session(this.#endpoint.client(), this.#shared, this);
    this.#opening.add(session);
    try {
      await this.#greet(session);
      this.#opening.delete(session);
      this.sessions.add(session);
      session.link.onLoss = () => this.#forget(session);
      this.giveBack(session, session.link.loss !== undefined);
    } catch (error) {
      this.#opening.delete(session);
      socketOf(session).destroy();
      const cause = error instanceof DatabaseError ? error.cause : error;
      // A server that has no room for another connection still serves those that are open.
      if ((cause as { code?: string }).code === '53300' && this.sessions.size + this.#opening.size > 0)
        return;
      const failed = this.sessions.size === 0 ? Infinity : 1;
      this.waiters.reject(failed, () => connectFailure(cause, this.#endpoint.address));
      this.grow();
      this.settled();
    }
  }

  async #greet(session: Session): Promise<void> {
    const { link } = session;
    const { connectTimeout, statementTimeout } = this.limits;
    const timer = connectDeadline(link.client, connectTimeout);
    try {
      this.#canDivert ??= canDivertRows(() => this.#endpoint.client().connection);
      if (this.#canDivert) divertRows(link.client.connection, link);
      await link.client.connect();
      link.attach();
      const values = [(link.client as unknown as BackendKey).processID, statementTimeout];
      const { stored } = await session.query({ text: GREETING, values, shape: null, stored: true });
      session.route = stored!.rows[0]![0] === 'pooler' ? 'pooler' : 'direct';
      if (session.route === 'pooler') link.timeout = statementTimeout;
    } finally {
      clearTimeout(timer);
    }
  }

  giveBack(session: Session, doubtful: boolean): void {
    if (doubtful || this.#ended) return this.#end(session);
    if (this.waiters.serve(session)) return;
    // An idle connection must not keep the process alive.
    socketOf(session).unref();
    session.idleSince = performance.now();
    this.#idle.push(session);
    if (this.limits.idleTimeout > 0)
      this.#sweeper ??= setTimeout(this.#sweep, this.limits.idleTimeout).unref();
    this.settled();
  }

  readonly #sweep = (): void => {
    this.#sweeper = undefined;
    for (const session of [...this.#idle]) {
      const left = session.idleSince + this.limits.idleTimeout - performance.now();
      if (left > 0) return void (this.#sweeper = setTimeout(this.#sweep, left).unref());
      this.#end(session);
    }
  };

  #end(session: Session): void {
    const { link } = session;
    if (!link.loss) {
      const ending = (link.current ? link.abandon(new Error('it was given up')) : sayGoodbye(session)).then(
        () => void this.#ending.delete(ending),
      );
      this.#ending.add(ending);
    }
    this.#forget(session);
  }

  #forget(session: Session): void {
    if (!this.sessions.delete(session)) return;
    this.#idle = this.#idle.filter((other) => other !== session);
    this.grow();
    this.settled();
  }
}

function socketOf(session: Session): Socket {
  return session.link.client.connection.stream as Socket;
}

async function sayGoodbye(session: Session): Promise<void> {
  const timer = setTimeout(() => socketOf(session).destroy(), GOODBYE_TIMEOUT);
  await session.link.client.end();
  clearTimeout(timer);
}
