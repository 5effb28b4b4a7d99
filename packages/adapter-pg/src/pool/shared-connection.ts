import { setImmediate } from 'node:timers';
import type { Query } from '@relset/dataset/adapter';
import type { Session } from '../session.js';
import type { Exchange } from '../wire/exchange.js';
import { socketOf } from '../wire/internals.js';

/** The most reads on one connection. */
const DEPTH = 16;
/** No read is sent behind one that has run for this many milliseconds, beyond the time that the network takes. */
const SLOW = 10;
export const PATROL_EVERY = 25;
/** Patrols are counted, and not time, since a busy event loop makes every read seem slow. */
const STALLED_AFTER = 4;

/** A connection for as long as pipelined reads hold it. */
export class SharedConnection {
  /** How many reads hold it, sent or not. */
  reads = 1;
  /** Whether a read has held it up. Those that were behind may still run on it, so it takes no more. */
  stalled = false;
  readonly #alone: boolean;
  #seen: Exchange | undefined;
  #sightings = 0;
  #gathering = false;

  constructor(
    readonly session: Session,
    alone: boolean,
  ) {
    this.#alone = alone;
  }

  hasRoom(now: number): boolean {
    const { link, demoted } = this.session;
    if (this.reads >= DEPTH || this.#alone || this.stalled || link.loss || demoted) return false;
    return !link.current || link.overdue(now) < SLOW;
  }

  /** A write to a socket costs more than all else that a read does here, so one that is due anyway comes first. */
  isBetterThan(other: SharedConnection): boolean {
    return this.#gathering === other.#gathering ? this.reads < other.reads : this.#gathering;
  }

  /** Makes one write of all that is sent in this turn of the event loop. */
  gatherWrites(): void {
    if (this.#gathering) return;
    const socket = socketOf(this.session.link.client);
    this.#gathering = true;
    socket.cork();
    setImmediate(() => {
      this.#gathering = false;
      socket.uncork();
    });
  }

  /** Frees the reads behind one that has stalled, and returns that one. */
  patrol(): Query | undefined {
    const { link } = this.session;
    const { current } = link;
    if (current !== this.#seen) [this.#seen, this.#sightings] = [current, 0];
    if (!current || link.overdue(performance.now()) < 0 || ++this.#sightings !== STALLED_AFTER)
      return undefined;
    this.stalled = true;
    link.isolateCurrent();
    return current.query;
  }
}
