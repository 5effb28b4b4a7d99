import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { PGlite } from '@electric-sql/pglite';
import { Mutex, type WaitLimit } from '@relset/dataset/adapter';
import { cannotStart, closedByOwner, crashedBefore } from './errors.js';

/** Milliseconds of work after which timers and I/O get a turn. */
const SLICE = 10;
/** Milliseconds between looks at a transaction that the owner has begun with plain SQL. */
const POLL = 10;

/** One running PGlite, which several adapters and its owner may share. */
export class Instance {
  /** Grows with every message. */
  progress = 0;
  /** Why it cannot be used any more. */
  crash: { readonly cause: unknown } | undefined;
  #waiting = 0;
  #makeWay: (() => void) | undefined;
  #pausedAt = 0;

  constructor(readonly driver: PGlite) {}

  async started(): Promise<this> {
    await this.driver.waitReady.catch((error: unknown) => Promise.reject(cannotStart(error)));
    return this;
  }

  /** Keeps everyone else out, the owner's own calls too, until the function that it gives is called. */
  async lock(limit: WaitLimit, signal: AbortSignal | undefined): Promise<() => void> {
    // A wait for PGlite's own locks cannot be given up, so it is waited for behind a mutex that can.
    const gate = new Mutex(limit);
    void gate.enter();
    const granted = gate.enter(signal);
    let wanted = true;
    let free = (): void => {};
    const unlock = (): void => {
      wanted = false;
      free();
    };
    const hold = async (): Promise<void> => {
      if (!wanted || this.#inOwnersTransaction) return;
      await new Promise<void>((resolve) => {
        free = resolve;
        gate.leave();
      });
      this.#makeWay = undefined;
    };
    void (async () => {
      for (; ; await sleep(POLL)) {
        await this.driver._runExclusiveTransaction(() => this.driver.runExclusive(hold));
        if (!wanted) return;
      }
    })();
    this.#waiting++;
    this.#makeWay?.();
    try {
      await granted;
      if (this.crash) throw crashedBefore(this.crash.cause);
      if (!this.driver.ready) throw closedByOwner();
      return unlock;
    } catch (error) {
      unlock();
      throw error;
    } finally {
      this.#waiting--;
    }
  }

  /** For a holder of the lock that can do without it. `makeWay` is called when an adapter waits. */
  whenWanted(makeWay: () => void): void {
    this.#makeWay = makeWay;
    if (this.#waiting > 0) makeWay();
  }

  /** Sends protocol messages, and gives the bytes of the answer, which no parser of the owner's has touched. */
  async send(messages: readonly Uint8Array[]): Promise<Uint8Array> {
    // The raw methods would keep notifications from the owner's listeners, or keep every message in memory.
    const { data } = await this.driver.execProtocol(Buffer.concat(messages), { throwOnError: false });
    this.progress++;
    if (performance.now() - this.#pausedAt > SLICE) {
      // PGlite runs on this thread. Between two immediates lies a whole turn of the loop, so a due abort is heard.
      await setImmediate();
      await setImmediate();
      this.#pausedAt = performance.now();
    }
    return data;
  }

  async close(): Promise<void> {
    if (!this.crash) return this.driver.close();
    try {
      // Shutting down would write its broken state to the folder, and its timer would keep the process alive.
      this.driver.Module._emscripten_force_exit(0);
    } catch {
      // Emscripten exits by throwing.
    }
  }

  get #inOwnersTransaction(): boolean {
    return !this.crash && this.driver.ready && this.driver.isInTransaction();
  }
}
