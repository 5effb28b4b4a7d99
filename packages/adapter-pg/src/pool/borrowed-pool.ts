import { ConnectionError } from '@relset/dataset';
import type pg from 'pg';
import { connectFailure } from '../errors/connection.js';
import type { Limits } from '../options.js';
import { Session, type Shared } from '../session.js';
import type { Endpoint } from './endpoint.js';
import { greet } from './greeting.js';
import { Pool } from './pool.js';
import { identityOf } from './session-identity.js';

/** Connections from a user's pg.Pool. Each goes back as it came: no setting changed, no listener left. */
export class BorrowedPool extends Pool {
  readonly #pool: pg.Pool;
  readonly #endpoint: Endpoint;
  readonly #shared: Shared;
  readonly #known = new WeakMap<pg.ClientBase, Session>();
  /** The sessions whose identity was asked for. There are none until somebody needs it. */
  #identified: WeakSet<Session> | undefined;
  readonly #identities = new Set<string>();
  #requests = 0;

  constructor(pool: pg.Pool, endpoint: Endpoint, limits: Limits, shared: Shared) {
    super({ ...limits, max: pool.options.max ?? limits.max });
    this.#pool = pool;
    this.#endpoint = endpoint;
    this.#shared = shared;
  }

  /** The identity that all connections have, by what the server says of each. */
  observedIdentity(): string | undefined | Promise<string | undefined> {
    const agreed = (): string | undefined =>
      this.#identities.size === 1 ? [...this.#identities][0] : undefined;
    if (this.#identities.size > 0) return agreed();
    this.#identified ??= new WeakSet();
    return Promise.resolve(this.take()).then((session) => (session.release(), agreed()));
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
    while (!this.paused && this.#requests < Math.min(this.waiters.size, this.limits.max)) {
      this.#requests++;
      // With a callback, no event can slip in between the pool's error listener and ours.
      this.#pool.connect((error, client) => void this.#receive(error, client));
    }
  }

  protected async shutDown(): Promise<void> {}

  /** A pg.Pool cannot be asked for one client, so the session's next statement does it. */
  async flush(): Promise<void> {}

  async #receive(error: unknown, client: pg.PoolClient | undefined): Promise<void> {
    // It also waits after an error: an ended pool answers at once, and a long queue would overflow the stack.
    const session = await (client && !error ? this.#borrow(client) : undefined);
    this.#requests--;
    const { address } = this.#endpoint;
    const waits = this.waitsForRoom(error, address);
    if (session instanceof ConnectionError) this.waiters.reject(1, () => session);
    else if (!session) this.waiters.reject(waits ? 0 : 1, () => connectFailure(error, address));
    else if (session.demoted || !this.waiters.serve(session)) session.release();
    this.grow();
    this.settled();
  }

  async #borrow(client: pg.PoolClient): Promise<Session | ConnectionError> {
    const known = this.#known.get(client);
    const session = known ?? new Session(client as unknown as pg.Client, this.#shared, this);
    this.sessions.add(session);
    session.link.attach();
    if (!known) {
      this.#known.set(client, session);
      session.link.onLoss = () => this.giveBack(session, true);
      const failure = await greet(session, this.limits.acquireTimeout).catch((error: unknown) => error);
      // If the connection is dead, its first statement finds that out and is moved to another.
      if (failure instanceof ConnectionError && !session.link.loss) return (session.release(true), failure);
      await session.limitTo(this.limits.statementTimeout, false);
    }
    if (this.#identified?.has(session) === false) {
      await identityOf(session, this.#endpoint, this.limits.acquireTimeout).then(
        (identity) => void (this.#identities.add(identity), this.#identified!.add(session)),
        () => {},
      );
    }
    return session;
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
