import { Waiters } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { closed, exhausted, unreachable } from '../errors/connection.js';
import type { Limits } from '../options.js';
import type { DriverError } from '../session/link.js';
import { Session } from '../session/session.js';
import type { Source } from './source.js';
import { StreamWatch } from './stream-watch.js';

/** The server, or the user's share of it, has no room. One of the pool's own connections will come free. */
const FULL = [1040, 1203, 1226];

/** Lends sessions, in order of arrival. */
export class Pool {
  readonly streams: StreamWatch;
  /** The server's max_allowed_packet, as the newest connection has it. */
  maxPacket: number | undefined;
  readonly #source: Source;
  readonly #limits: Limits;
  readonly #waiters: Waiters<Session>;
  readonly #sessions = new Set<Session>();
  /** The most recently used is taken first, so that the others can time out. */
  #idle: Session[] = [];
  #opening = 0;
  readonly #leaving = new Set<Promise<void>>();
  #sweeping = false;
  #closing: Promise<void> | undefined;
  #drained: (() => void) | undefined;
  #ended = false;

  constructor(source: Source, limits: Limits) {
    this.#source = source;
    this.#limits = limits;
    this.streams = new StreamWatch(this.#sessions, () => this.#waiters.size > 0);
    this.#waiters = new Waiters(limits.acquireTimeout, () =>
      this.streams.makingWay || (this.#opening > 0 && source.tenure === Infinity)
        ? undefined
        : exhausted(source.max, limits.acquireTimeout),
    );
  }

  /** A free session costs no promise. */
  take(signal?: AbortSignal): Session | Promise<Session> {
    signal?.throwIfAborted();
    if (this.#closing) throw closed();
    const idle = this.#idle.pop();
    idle?.link.keepAlive(true);
    if (idle) return idle;
    const waiting = this.#waiters.add(signal);
    this.#grow();
    if (this.#opening === 0) this.streams.makeWay();
    return waiting;
  }

  giveBack(session: Session, doubtful = false): void {
    const { link } = session;
    const reusable =
      !(doubtful || session.spoiled || link.loss || link.busy || link.inTransaction) && link.autocommits;
    const now = performance.now();
    if (!reusable || this.#ended || now - session.openedAt > this.#source.tenure)
      return this.#dispose(session, reusable);
    if (this.#waiters.serve(session)) return;
    session.idleSince = now;
    this.#idle.push(session);
    // An idle connection must not keep the process alive. A borrowed one is as its owner wants it.
    if (this.#source.idleTimeout > 0) link.keepAlive(false);
    this.#sweepIn(this.#source.idleTimeout);
    this.#settle();
  }

  /** To be called when a stream has taken a session for itself. */
  watchStreams(): void {
    this.streams.start();
    if (this.#waiters.size > 0 && this.#opening === 0) this.streams.makeWay();
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  #grow(): void {
    while (this.#opening < this.#waiters.size && this.#opening + this.#sessions.size < this.#source.max)
      void this.#open();
  }

  async #open(): Promise<void> {
    const source = this.#source;
    this.#opening++;
    try {
      const { link, greeting } = await source.open().finally(() => this.#opening--);
      const session = new Session(link, greeting, source, this.#limits.statementTimeout || undefined);
      this.maxPacket = greeting.maxPacket;
      this.#sessions.add(session);
      link.onLoss = () => this.#forget(session);
      this.giveBack(session);
    } catch (error) {
      const cause = error as DriverError;
      if (this.#sessions.size + this.#opening > 0 && FULL.includes(cause.errno!)) return;
      const failed = this.#sessions.size + this.#opening === 0 ? Infinity : 1;
      this.#waiters.reject(failed, () =>
        cause instanceof UsageError ? cause : unreachable(cause, source.address),
      );
      this.#grow();
      this.#settle();
    }
  }

  #sweepIn(delay: number): void {
    if (this.#sweeping || delay === Infinity) return;
    this.#sweeping = true;
    if (this.#source.idleTimeout === 0) setImmediate(this.#sweep);
    else setTimeout(this.#sweep, delay).unref();
  }

  readonly #sweep = (): void => {
    this.#sweeping = false;
    for (const session of [...this.#idle]) {
      const left = session.idleSince + this.#source.idleTimeout - performance.now();
      if (left > 0) return this.#sweepIn(left);
      this.#dispose(session, true);
    }
  };

  #dispose(session: Session, reusable: boolean): void {
    const { link, database } = session;
    const dispose = (clean: boolean): Promise<void> => this.#source.dispose(link, clean);
    const leaving = (reusable && database.away ? database.leave().then(dispose) : dispose(reusable)).then(
      () => void this.#leaving.delete(leaving),
    );
    this.#leaving.add(leaving);
    this.#forget(session);
  }

  #forget(session: Session): void {
    if (!this.#sessions.delete(session)) return;
    this.#idle = this.#idle.filter((other) => other !== session);
    this.#grow();
    this.#settle();
  }

  #settle(): void {
    if (this.#sessions.size === this.#idle.length && this.#waiters.size === 0) this.#drained?.();
  }

  async #close(): Promise<void> {
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, this.#limits.closeTimeout);
      this.#drained = () => resolve(clearTimeout(timer));
      this.#settle();
    });
    this.#ended = true;
    this.#waiters.reject(Infinity, closed);
    for (const session of [...this.#idle]) this.#dispose(session, true);
    const abandoned = [...this.#sessions].map((session) => session.abandon());
    await Promise.all([...this.#leaving, ...abandoned]);
  }
}
