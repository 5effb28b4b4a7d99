import type { StandaloneCursor } from '../cursor/standalone.js';
import type { Session } from '../session.js';
import type { Exchange } from '../wire/exchange.js';

const PATROL_EVERY = 250;

/**
 * The cursors that hold connections of a pool. A statement inside a stream's loop may wait for that stream's
 * connection or its locks, while the stream waits for the statement. The server cannot see that, so it ends here.
 */
export class OpenCursors {
  /** How many are reading ahead to free their connections. */
  makingWay = 0;
  readonly #cursors = new Set<StandaloneCursor>();
  readonly #sessions: ReadonlySet<Session>;
  #running: readonly Exchange[] = [];
  #patrolling = false;

  constructor(sessions: ReadonlySet<Session>) {
    this.#sessions = sessions;
  }

  get size(): number {
    return this.#cursors.size;
  }

  add(cursor: StandaloneCursor): void {
    this.#cursors.add(cursor);
    if (!this.#patrolling) setTimeout(this.#patrol, PATROL_EVERY).unref();
    this.#patrolling = true;
  }

  delete(cursor: StandaloneCursor): void {
    this.#cursors.delete(cursor);
  }

  /** Has the newest give up its connection. */
  makeWay(): void {
    const cursor = [...this.#cursors].at(-1)!;
    this.#cursors.delete(cursor);
    this.makingWay++;
    void cursor.stepAside().then(() => this.makingWay--);
  }

  /** The server is asked about locks only while a statement of this pool is taking long. */
  readonly #patrol = (): void => {
    const before = this.#running;
    this.#running = [...this.#sessions].flatMap((session) => session.link.current ?? []);
    if (this.#running.some((exchange) => before.includes(exchange))) {
      for (const cursor of this.#cursors) cursor.stepAsideIfBlocking();
    }
    this.#patrolling = this.#cursors.size > 0;
    if (this.#patrolling) setTimeout(this.#patrol, PATROL_EVERY).unref();
    else this.#running = [];
  };
}
