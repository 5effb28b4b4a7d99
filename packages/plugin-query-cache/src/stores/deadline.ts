import type { Awaitable } from './store.js';

interface Waiter {
  readonly due: number;
  readonly reject: (error: Error) => void;
}

/** The store did not answer in time. */
export class StoreTimeout extends Error {
  override readonly name: string = 'StoreTimeout';
}

/** Gives many promises the same time to settle, on one timer: a timer each would be felt in a hit. */
export class Deadline {
  readonly #milliseconds: number;
  /** The oldest comes first. */
  readonly #waiters = new Set<Waiter>();
  #timer: NodeJS.Timeout | undefined;

  constructor(milliseconds: number) {
    this.#milliseconds = Math.min(milliseconds, 2 ** 31 - 1);
  }

  limit<T>(work: Awaitable<T>): Awaitable<T> {
    if (!isPromise(work)) return work;
    return new Promise((resolve, reject) => {
      const waiter = { due: performance.now() + this.#milliseconds, reject };
      this.#waiters.add(waiter);
      if (!this.#timer) this.#arm(this.#milliseconds);
      work.then(
        (value) => (this.#waiters.delete(waiter), resolve(value)),
        (error: unknown) => (this.#waiters.delete(waiter), reject(error)),
      );
    });
  }

  /** Lets the process end now, unless something still waits. */
  release(): void {
    if (this.#waiters.size > 0) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #arm(delay: number): void {
    this.#timer = setTimeout(() => {
      const now = performance.now();
      // If this process was the slow one, the answers are in the socket already. They are read before an immediate.
      setImmediate(() => this.#expire(now));
    }, delay);
  }

  #expire(now: number): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    for (const waiter of this.#waiters) {
      if (waiter.due > now) return this.#arm(Math.ceil(waiter.due - now));
      this.#waiters.delete(waiter);
      waiter.reject(new StoreTimeout(`The cache's store did not answer within ${this.#milliseconds} ms.`));
    }
  }
}

export function isPromise<T>(value: Awaitable<T>): value is Promise<T> {
  return typeof (value as Partial<Promise<T>> | null | undefined)?.then === 'function';
}
