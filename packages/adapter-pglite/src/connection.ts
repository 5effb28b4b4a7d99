import { closedError, openCursor, StandaloneCursor, timeoutError } from '@relset/adapter-pg/engine';
import type { Adapter, Cursor, DriverConnection, Query, Result, WaitLimit } from '@relset/dataset/adapter';
import { released } from './errors.js';
import type { Instance } from './instance.js';
import { Lease } from './lease.js';
import type { Storage } from './storage/storage.js';

/** Milliseconds for which an unread stream may keep an owner out, whose waiting cannot be seen. */
const UNREAD = 1000;

/** One adapter's way to its instance. A holder takes the instance's lock with its first statement. */
export class PgliteConnection implements DriverConnection {
  readonly #storage: Storage;
  readonly #adapter: Pick<Adapter, 'decode'>;
  readonly #limit: WaitLimit;
  #opening: Promise<Instance> | undefined;
  #instance: Instance | undefined;
  #held: Lease | undefined;
  /** The latest to get the lock: the holder's, or else a cursor's. */
  #latest: Lease | undefined;
  #releases = 0;
  #closed = false;

  constructor(storage: Storage, adapter: Pick<Adapter, 'decode'>, limit: WaitLimit) {
    this.#storage = storage;
    this.#adapter = adapter;
    this.#limit = limit;
  }

  get inTransaction(): boolean {
    return this.#held?.inTransaction ?? false;
  }

  /** Starting takes seconds, which do not count as standing still. */
  get progress(): number | undefined {
    return this.#opening && !this.#instance ? performance.now() : this.#instance?.progress;
  }

  async query(query: Query, deadline: number): Promise<Result> {
    if (!this.#instance) deadline += await this.#start();
    return (this.#held ??= await this.#lease(query, deadline)).query(query, deadline);
  }

  async openCursor(query: Query, deadline: number): Promise<Cursor> {
    if (this.#held) return openCursor(this.#held, query);
    if (!this.#instance) deadline += await this.#start();
    const lease = await this.#lease(query, deadline);
    let timer: NodeJS.Timeout | undefined;
    let holding = true;
    const finish = (): void => {
      holding = false;
      clearTimeout(timer);
      void lease.end(released);
    };
    const cursor = new StandaloneCursor(lease, query, finish);
    await lease.script('begin', query).catch((error: unknown) => (finish(), Promise.reject(error)));
    await cursor.open();
    const makeWay = (): void => void cursor.stepAside();
    const rest = (): void => {
      if (holding && this.#storage.hasOwner) timer = setTimeout(makeWay, UNREAD);
    };
    this.#instance!.whenWanted(makeWay);
    rest();
    return {
      read: (count) => (clearTimeout(timer), cursor.read(count).finally(rest)),
      close: () => cursor.close(),
    };
  }

  async onNotification(handler: (channel: string, payload: string) => void): Promise<() => void> {
    await this.#start();
    return this.#instance!.driver.onNotification(handler);
  }

  release(): void {
    void this.#held?.end(released);
    this.#held = undefined;
    this.#releases++;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#latest?.end(closedError);
    const instance = await this.#opening?.catch(() => undefined);
    if (instance) await this.#storage.close(instance);
  }

  /** Gives the milliseconds that it took. After a failure, the next statement tries again. */
  async #start(): Promise<number> {
    if (this.#closed) throw closedError();
    const since = performance.now();
    try {
      this.#instance = await (this.#opening ??= this.#storage.open());
    } catch (error) {
      this.#opening = undefined;
      throw error;
    }
    return performance.now() - since;
  }

  async #lease({ text, signal, timeout }: Query, deadline: number): Promise<Lease> {
    if (this.#closed) throw closedError();
    const [instance, releases] = [this.#instance!, this.#releases];
    const late = new AbortController();
    const expire = (): void => late.abort(timeoutError(undefined, text, timeout!));
    const timer = timeout
      ? setTimeout(expire, Math.min(deadline - performance.now(), 2 ** 31 - 1))
      : undefined;
    const unlock = await instance
      .lock(this.#limit, timer && signal ? AbortSignal.any([signal, late.signal]) : (signal ?? late.signal))
      .finally(() => clearTimeout(timer));
    if (!this.#closed && releases === this.#releases)
      return (this.#latest = new Lease(instance, this.#adapter, unlock));
    // Its holder has gone meanwhile, so nobody would end this lease.
    unlock();
    throw this.#closed ? closedError() : released();
  }
}
