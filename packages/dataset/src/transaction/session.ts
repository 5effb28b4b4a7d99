import type { Connection, Query, Result } from '../adapter/contract.js';
import type { TimeLimits } from '../adapter/limits.js';
import type { Log } from '../database/log.js';
import type { Group } from '../database/servers.js';

/** A connection that a transaction or `withConnection` holds. It is sent one thing at a time. */
export class Session {
  /** Whether the connection's state is no longer known, so that nobody else may get it. */
  doubtful = false;
  #running: Promise<void> | undefined;
  #steps = 0;

  constructor(
    readonly connection: Connection,
    readonly group: Group,
    private readonly log: Log,
  ) {}

  /** Changes while the session works. The database's own timeouts bound a statement that is running. */
  get progress(): number {
    return this.#running ? ++this.#steps : this.#steps;
  }

  /** Waits for what is running, which only a rollback has to. `check` throws if the work is no longer wanted. */
  async send<T>(work: (connection: Connection) => Promise<T>, check?: () => void): Promise<T> {
    while (this.#running) await this.#running;
    check?.();
    this.#steps++;
    const result = work(this.connection);
    const done = (): void => void (this.#running = undefined);
    this.#running = result.then(done, done);
    return await result;
  }

  /** Sends transaction control. */
  control(text: string, limits: TimeLimits, check?: () => void): Promise<Result> {
    return this.send(() => this.logged({ text, values: [], shape: null, script: true, ...limits }), check);
  }

  /** Sends one of Relset's own statements, from inside `send`. */
  logged(query: Query): Promise<Result> {
    const { connection, log, group } = this;
    return log.active
      ? log.record(query, group.name, () => connection.query(query))
      : connection.query(query);
  }

  async idle(): Promise<void> {
    while (this.#running) await this.#running;
  }
}
