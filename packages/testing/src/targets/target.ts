import { connect } from '@relset/dataset';
import type { Adapter, Backend } from './backend.js';

type Database = ReturnType<typeof connect>;
type ConnectOptions = NonNullable<Parameters<typeof connect>[1]>;
type LogEvent = Parameters<NonNullable<ConnectOptions['log']>>[0];

/** A real database that is empty at the start of every test. */
export interface Target {
  readonly kind: Backend['kind'];
  /** A server's URL or a file path. */
  readonly url: string;
  /** What the databases from this target's `connect` have logged during this test. */
  readonly log: LogEvent[];
  adapter(adapterOptions?: object): Adapter;
  /** A database that is closed after the test. */
  connect(connectOptions?: ConnectOptions, adapterOptions?: object): Database;
  /** One more empty database of this kind, with its own log, removed after the test. */
  another(): Promise<Target>;
}

/** A target, with the steps that a suite's hooks call. */
export class ManagedTarget implements Target {
  readonly log: LogEvent[] = [];
  readonly #backend: Backend;
  readonly #databases: Database[] = [];
  readonly #others: ManagedTarget[] = [];
  #url: string | undefined;

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  get kind(): Target['kind'] {
    return this.#backend.kind;
  }

  get url(): string {
    if (this.#url) return this.#url;
    throw new Error('A target has a database only while a test runs. Use it in a test or in beforeEach.');
  }

  adapter(adapterOptions?: object): Adapter {
    return this.#backend.adapter(this.url, adapterOptions);
  }

  connect(connectOptions?: ConnectOptions, adapterOptions?: object): Database {
    const db = connect(this.adapter(adapterOptions), {
      ...connectOptions,
      log: (event) => {
        this.log.push(event);
        return connectOptions?.log?.(event);
      },
    });
    this.#databases.push(db);
    return db;
  }

  async another(): Promise<Target> {
    const other = new ManagedTarget(this.#backend);
    this.#others.push(other);
    await other.beginTest();
    return other;
  }

  async beginTest(): Promise<void> {
    this.log.length = 0;
    this.#url = await (this.#url ? this.#backend.renew(this.#url) : this.#backend.create());
  }

  async endTest(): Promise<void> {
    const others = this.#others.splice(0);
    // A database of one target may hold connections to another, so all close before any is removed.
    try {
      await Promise.all([
        ...this.#databases.splice(0).map((db) => db.close()),
        ...others.map((other) => other.endTest()),
      ]);
    } finally {
      await Promise.all(others.map((other) => other.remove()));
    }
  }

  async remove(): Promise<void> {
    if (this.#url) await this.#backend.remove(this.#url);
    this.#url = undefined;
  }
}
