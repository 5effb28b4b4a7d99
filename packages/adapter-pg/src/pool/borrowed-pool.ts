import type pg from 'pg';
import { connectFailure } from '../errors/connection.js';
import type { Limits } from '../options.js';
import { Session, type Shared } from '../session.js';
import { Pool } from './pool.js';

/** Connections from a user's pg.Pool. Each goes back as it came: no setting changed, no listener left. */
export class BorrowedPool extends Pool {
  readonly #pool: pg.Pool;
  readonly #address: string;
  readonly #shared: Shared;
  readonly #known = new WeakMap<pg.ClientBase, Session>();
  #requests = 0;

  constructor(pool: pg.Pool, address: string, limits: Limits, shared: Shared) {
    super({ ...limits, max: pool.options.max ?? limits.max });
    this.#pool = pool;
    this.#address = address;
    this.#shared = shared;
  }

  protected get connecting(): boolean {
    return false;
  }

  protected get held(): number {
    return this.sessions.size;
  }

  protected takeIdle(): undefined {
    return undefined;
  }

  protected grow(): void {
    while (this.#requests < Math.min(this.waiters.size, this.limits.max)) {
      this.#requests++;
      // With a callback, no event can slip in between the pool's error listener and ours.
      this.#pool.connect((error, client) => {
        this.#requests--;
        if (client && !error) this.#borrow(client);
        else this.waiters.reject(1, () => connectFailure(error, this.#address));
        // An ended pool answers at once, and a long queue would then overflow the stack.
        queueMicrotask(() => this.grow());
        this.settled();
      });
    }
  }

  protected async shutDown(): Promise<void> {}

  /** A pg.Pool cannot be asked for one client, so the session's next statement does it. */
  async flush(): Promise<void> {}

  #borrow(client: pg.PoolClient): void {
    let session = this.#known.get(client);
    if (!session) {
      const created = (session = new Session(client as unknown as pg.Client, this.#shared, this));
      created.link.timeout = this.limits.statementTimeout;
      created.link.onLoss = () => this.giveBack(created, true);
      this.#known.set(client, created);
    }
    this.sessions.add(session);
    session.link.attach();
    if (!this.waiters.serve(session)) this.giveBack(session, false);
  }

  giveBack(session: Session, doubtful: boolean): void {
    if (!this.sessions.delete(session)) return;
    const { link } = session;
    if (link.current) void link.abandon(new Error('it was given up'));
    // A client that is thrown away keeps the listeners, since it may still report its end as an error.
    if (!doubtful) link.detach();
    (link.client as unknown as pg.PoolClient).release(doubtful);
    this.settled();
  }
}
