import { ConnectionError, OutcomeUnknown } from '@relset/dataset';
import { type Query, Waiters } from '@relset/dataset/adapter';
import { classify, postgresDialect } from '@relset/sql-ast/plugin';
import { closed, codeOf, connectFailure, poolExhausted } from '../errors/connection.js';
import type { StandaloneCursor } from '../cursor/standalone.js';
import type { Limits } from '../options.js';
import type { Session, SessionPool } from '../session.js';
import { OpenCursors } from './open-cursors.js';

/** A BEGIN that is lost with its connection has left nothing behind. */
function onlyBegins(text: string): boolean {
  const { statements, control } = classify(text, postgresDialect);
  return statements === 1 && control[0]?.action === 'begin';
}

export const TOO_MANY_CONNECTIONS = '53300';
export const LONGEST_PAUSE = 500;

/** What both kinds of pool share: the queue, cursors that make way, and closing. */
export abstract class Pool implements SessionPool {
  closing: Promise<void> | undefined;
  protected readonly limits: Limits;
  protected readonly waiters: Waiters<Session>;
  /** The sessions that count against `max`. */
  protected readonly sessions = new Set<Session>();
  readonly #cursors = new OpenCursors(this.sessions);
  #drained: (() => void) | undefined;
  /** Since the server last had no room: what it said, and how long to wait before the next try. */
  #full: { readonly failure: () => Error; readonly delay: number } | undefined;
  #pause: NodeJS.Timeout | undefined;

  constructor(limits: Limits) {
    this.limits = limits;
    this.waiters = new Waiters(limits.acquireTimeout, () => {
      if (this.#cursors.makingWay > 0) return undefined;
      if (this.#full) return this.#full.failure();
      return this.connecting ? undefined : poolExhausted(limits.max, limits.acquireTimeout);
    });
  }

  /** Whether new connections have to wait, since the server has just had no room for one. */
  protected get paused(): boolean {
    return this.#pause !== undefined;
  }

  /** Notes how opening a connection went. Gives true if the server was full: it is then tried again for those who wait. */
  protected waitsForRoom(cause: unknown, address: string): boolean {
    if (codeOf(cause) !== TOO_MANY_CONNECTIONS) {
      this.#full = undefined;
      return false;
    }
    if (this.#pause) return true;
    const delay = Math.min((this.#full?.delay ?? 10) * 2, LONGEST_PAUSE);
    this.#full = { failure: () => connectFailure(cause, address), delay };
    const resume = (): void => {
      this.#pause = undefined;
      if (this.waiters.size === 0) this.#full = undefined;
      this.grow();
    };
    this.#pause = setTimeout(resume, delay * (0.5 + Math.random() / 2)).unref();
    // The waiters may be inside the loops of the very streams that hold the connections.
    if (this.#cursors.size > 0 && this.#cursors.size >= this.sessions.size) this.#cursors.makeWay();
    return true;
  }

  /** Whether a connection is being opened, within a time limit of its own. */
  protected abstract get connecting(): boolean;
  /** How many sessions have a holder. */
  protected abstract get held(): number;
  /** A session that is free right now. */
  protected abstract takeIdle(): Session | undefined;
  /** Gets connections for those who wait, as far as there is room. */
  protected abstract grow(): void;
  /** Ends what nobody holds. */
  protected abstract shutDown(): Promise<void>;
  abstract giveBack(session: Session, doubtful: boolean): void;
  abstract flush(session: Session): Promise<void>;

  /** A free session costs neither a promise nor a timer. One who `shares` may get a session that others hold. */
  take(signal?: AbortSignal, shares = false): Session | Promise<Session> {
    signal?.throwIfAborted();
    if (this.closing) throw closed();
    const idle = this.takeIdle();
    if (idle) return idle;
    const waiting = this.waiters.add(signal, shares);
    this.grow();
    this.#makeWay();
    return waiting;
  }

  /** Whether a holder's first statement surely did nothing, on a connection that had died unnoticed. All may have. */
  mayReplace(query: Query, error: unknown, attempt: number): boolean {
    if (attempt > this.limits.max || this.closing || !(error instanceof ConnectionError)) return false;
    return !(error instanceof OutcomeUnknown) || onlyBegins(query.text);
  }

  addCursor(cursor: StandaloneCursor): void {
    this.#cursors.add(cursor);
    this.#makeWay();
  }

  removeCursor(cursor: StandaloneCursor): void {
    this.#cursors.delete(cursor);
  }

  close(): Promise<void> {
    return (this.closing ??= this.#close());
  }

  /** To be called whenever a holder or a waiter has gone. */
  protected settled(): void {
    if (this.#drained && this.held === 0 && this.waiters.size === 0) this.#drained();
  }

  /** If cursors hold every connection, their readers may be the very ones who wait. */
  #makeWay(): void {
    if (this.#cursors.size >= this.limits.max && this.waiters.size > 0) this.#cursors.makeWay();
  }

  async #close(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#drained = resolve;
      timer = setTimeout(resolve, this.limits.closeTimeout);
      this.settled();
    });
    clearTimeout(timer);
    this.waiters.reject(Infinity, closed);
    const ended = this.shutDown();
    const reason = new Error('the database was closed');
    await Promise.all([ended, ...[...this.sessions].map((session) => session.link.abandon(reason))]);
  }
}
