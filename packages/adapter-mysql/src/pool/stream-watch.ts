import type { Session } from '../session/session.js';

const PATROL = 250;

/** A select waits for a reader only behind somebody's DDL, so a slow one is seldom stuck. */
const SLOW_SELECT = 5000;

/**
 * Work inside a stream's loop may wait for the stream's connection or its locks, while the stream waits for that work.
 * The server cannot see this circle. So while anything is stuck, streams read ahead, which is always right.
 */
export class StreamWatch {
  #readingAhead = 0;
  #patrolling = false;

  constructor(
    private readonly sessions: ReadonlySet<Session>,
    private readonly hasWaiters: () => boolean,
  ) {}

  get makingWay(): boolean {
    return this.#readingAhead > 0;
  }

  /** To be called when a stream opens. */
  start(): void {
    if (!this.#patrolling) setTimeout(this.#patrol, PATROL).unref();
    this.#patrolling = true;
  }

  /** Frees a connection, if streams hold all of them. */
  makeWay(): void {
    const all = [...this.sessions];
    if (!this.makingWay && all.length > 0 && all.every(({ stream }) => stream))
      this.#readAhead(all.at(-1)!, this.hasWaiters);
  }

  readonly #isStuck = (): boolean => {
    const now = performance.now();
    return [...this.sessions].some(
      ({ running }) => running && now - running.since > (running.verb === 'select' ? SLOW_SELECT : PATROL),
    );
  };

  readonly #patrol = (): void => {
    const streaming = [...this.sessions].filter(({ stream }) => stream);
    this.#patrolling = false;
    if (streaming.length === 0) return;
    this.start();
    if (this.makingWay) return;
    if (this.#isStuck()) for (const session of streaming) this.#readAhead(session, this.#isStuck);
    else if (this.hasWaiters()) this.#readAhead(streaming.at(-1)!, this.hasWaiters);
  };

  #readAhead({ stream }: Session, needed: () => boolean): void {
    this.#readingAhead++;
    void stream!.readAhead(needed).finally(() => this.#readingAhead--);
  }
}
