import { ConnectionError, OutcomeUnknown } from '@relset/dataset';
import type { Query, Result } from '@relset/dataset/adapter';
import { classify, postgresDialect } from '@relset/sql-ast/plugin';
import { LRUCache } from 'lru-cache';
import { fromQueue } from '../errors/connection.js';
import { Session } from '../session.js';
import type { OwnPool } from './own-pool.js';
import { PATROL_EVERY, SharedConnection } from './shared-connection.js';

/** A read may be what ends its connections, as when it crashes the server. So it is not sent again for ever. */
const MOST_RESENDS = 2;

/** Whether a statement can wait behind others and be sent twice. A cancel request could hit its neighbour. */
export function suitsPipeline({ text, shape, signal, timeout }: Query): boolean {
  return shape !== null && !signal && timeout === undefined && classify(text, postgresDialect).plainRead;
}

/**
 * Runs plain reads. One that finds no free connection is sent behind other reads, where it would otherwise wait. It
 * never passes anyone in the pool's queue, so while a write waits, the shared connections run empty and come free.
 */
export class Pipeline {
  readonly #pool: OwnPool;
  readonly #connections = new Map<Session, SharedConnection>();
  /** The texts that stalled a connection when they last ran. */
  readonly #slow = new LRUCache<string, true>({
    maxSize: 1_000_000,
    sizeCalculation: (_, text) => text.length,
  });
  #patrolling = false;

  constructor(pool: OwnPool) {
    this.#pool = pool;
  }

  async read(query: Query): Promise<Result> {
    const pool = this.#pool;
    for (let attempt = 1, resends = 0; ; attempt++) {
      const alone = attempt > 1 || this.#slow.has(query.text);
      let session: Session | undefined;
      let shared: SharedConnection | undefined;
      try {
        const taken = (!alone && pool.mayShare && this.#reserve()) || pool.take(undefined, !alone);
        session = taken instanceof Session ? taken : await taken;
        shared = this.#connections.get(session) ?? this.#open(session, query, alone);
        if (!shared) return await session.query(query);
        if (pool.exhausted) shared.gatherWrites();
        const result = await session.pipelined(query);
        if (alone && !shared.stalled) this.#slow.delete(query.text);
        return result;
      } catch (error) {
        if (!session) throw fromQueue(error, query.text);
        if (!(error instanceof ConnectionError) || pool.closing) throw error;
        const again =
          error instanceof OutcomeUnknown
            ? !session.link.fired && resends++ < MOST_RESENDS
            : pool.mayReplace(query, error, attempt - resends - 1);
        if (!again) throw error;
      } finally {
        if (shared) this.#leave(shared);
        else session?.release();
      }
    }
  }

  /** Takes a place on the best connection that has one. */
  readonly #reserve = (): Session | undefined => {
    const now = performance.now();
    let best: SharedConnection | undefined;
    for (const each of this.#connections.values()) {
      if ((!best || each.isBetterThan(best)) && each.hasRoom(now)) best = each;
    }
    if (best) best.reads++;
    return best?.session;
  };

  #open(session: Session, query: Query, alone: boolean): SharedConnection | undefined {
    if (!session.canPipeline(query)) return undefined;
    const shared = new SharedConnection(session, alone);
    this.#connections.set(session, shared);
    if (!this.#patrolling) setTimeout(this.#patrol, PATROL_EVERY).unref();
    this.#patrolling = true;
    this.#pool.shareWithWaiters(this.#reserve);
    return shared;
  }

  #leave(shared: SharedConnection): void {
    if (--shared.reads === 0) {
      this.#connections.delete(shared.session);
      shared.session.release();
    }
    this.#pool.shareWithWaiters(this.#reserve);
  }

  readonly #patrol = (): void => {
    // A pool that is closing has no other connection to give, and a deadline of its own.
    this.#patrolling = this.#connections.size > 0 && !this.#pool.closing;
    if (!this.#patrolling) return;
    for (const shared of this.#connections.values()) {
      const stalled = shared.patrol();
      if (stalled) this.#slow.set(stalled.text, true);
    }
    setTimeout(this.#patrol, PATROL_EVERY).unref();
  };
}
