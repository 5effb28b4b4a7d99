import { ConnectionError, DatabaseError } from '@relset/dataset';
import { codeOf, connectFailure } from '../errors/connection.js';
import type { Limits } from '../options.js';
import { Session, type Shared } from '../session.js';
import { connectDeadline, socketOf } from '../wire/internals.js';
import { canDivertRows, divertRows } from '../wire/row-splitter.js';
import type { Endpoint } from './endpoint.js';
import { greet } from './greeting.js';
import { Pool } from './pool.js';

const GOODBYE_TIMEOUT = 1000;

/** A connection that ends like this while it opens says little about the next, which is worth a try. */
const CUT_OFF = ['57P01', 'ECONNRESET', 'EPIPE'];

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
  /** How many connections in a row were cut off while they opened. */
  #cutOff = 0;
  #canDivert: boolean | undefined;

  constructor(endpoint: Endpoint, limits: Limits, shared: Shared) {
    super(limits);
    this.#endpoint = endpoint;
    this.#shared = shared;
  }

  /** Whether no connection is free, and no more may be opened. */
  get exhausted(): boolean {
    return this.#idle.length === 0 && this.#opening.size + this.sessions.size >= this.limits.max;
  }

  /** Whether a newcomer would have to wait for a connection that others hold, and would be the first in line. */
  get mayShare(): boolean {
    return this.exhausted && !this.connecting && this.waiters.size === 0 && !this.closing;
  }

  /** Serves those at the front of the queue who share, unless a new connection is on its way for each. */
  shareWithWaiters(reserve: () => Session | undefined): void {
    while (this.waiters.firstShares && this.waiters.size > this.#opening.size) {
      const session = reserve();
      if (!session) return;
      this.waiters.serve(session);
    }
  }

  protected get connecting(): boolean {
    return this.#opening.size > 0;
  }

  protected get held(): number {
    return this.sessions.size - this.#idle.length;
  }

  protected takeIdle(): Session | undefined {
    if (this.#idle.at(-1)?.demoted)
      for (const each of this.#idle.filter(({ demoted }) => demoted)) this.#end(each);
    const session = this.#idle.pop();
    if (session) socketOf(session.link.client).ref();
    return session;
  }

  protected grow(): void {
    if (this.paused) return;
    const opening = this.#opening;
    while (opening.size < this.waiters.size && opening.size + this.sessions.size < this.limits.max) {
      void this.#open();
    }
  }

  protected async shutDown(): Promise<void> {
    this.#ended = true;
    clearTimeout(this.#sweeper);
    for (const session of this.#opening) socketOf(session.link.client).destroy();
    for (const session of [...this.#idle]) this.#end(session);
    await Promise.all(this.#ending);
  }

  async flush(session: Session): Promise<void> {
    if (!this.#idle.includes(session)) return;
    this.#idle = this.#idle.filter((other) => other !== session);
    socketOf(session.link.client).ref();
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
      this.#cutOff = 0;
      this.waitsForRoom(undefined, this.#endpoint.address);
      this.sessions.add(session);
      session.link.onLoss = () => this.#forget(session);
      this.giveBack(session, session.link.loss !== undefined);
    } catch (error) {
      this.#opening.delete(session);
      socketOf(session.link.client).destroy();
      this.#failedToOpen(
        session.link.loss ?? (error instanceof DatabaseError ? (error.cause ?? error) : error),
      );
    }
  }

  #failedToOpen(cause: unknown): void {
    const code = codeOf(cause) ?? '';
    if (this.waitsForRoom(cause, this.#endpoint.address)) return;
    const cutOff = CUT_OFF.includes(code);
    if (!cutOff || ++this.#cutOff > this.limits.max + 2) {
      const failed = this.sessions.size === 0 && !cutOff ? Infinity : 1;
      this.waiters.reject(failed, () =>
        cause instanceof ConnectionError ? cause : connectFailure(cause, this.#endpoint.address),
      );
    }
    this.grow();
    this.settled();
  }

  async #greet(session: Session): Promise<void> {
    const { link } = session;
    const { connectTimeout, statementTimeout } = this.limits;
    const timer = connectDeadline(link.client, connectTimeout);
    try {
      this.#canDivert ??= canDivertRows(() => this.#endpoint.client().connection);
      if (this.#canDivert) divertRows(link.client.connection, link);
      link.listenForKey();
      // With a callback, the link also hears an error that arrives along with the server's first answer.
      await new Promise<void>((resolve, reject) =>
        link.client.connect((error?: Error | null) => (error ? reject(error) : resolve(link.attach()))),
      );
      await greet(session, connectTimeout);
      // Behind a pooler a setting would reach other clients.
      await session.limitTo(statementTimeout, !session.pooled);
    } finally {
      clearTimeout(timer);
    }
  }

  giveBack(session: Session, doubtful: boolean): void {
    if (doubtful || this.#ended) return this.#end(session);
    if (this.waiters.serve(session)) return;
    // An idle connection must not keep the process alive.
    socketOf(session.link.client).unref();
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

async function sayGoodbye(session: Session): Promise<void> {
  const timer = setTimeout(() => socketOf(session.link.client).destroy(), GOODBYE_TIMEOUT);
  await session.link.client.end();
  clearTimeout(timer);
}
