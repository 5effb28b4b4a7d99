/** When a wait is given up. */
export interface WaitLimit {
  /** How many milliseconds may pass without progress. */
  readonly timeout: number;
  /** The error for those who waited in vain. */
  explain(): Error;
  /** A value that changes whenever the holder gets on with its work. A change of holder always counts. */
  progress?(): unknown;
}

interface Waiter {
  readonly resolve: () => void;
  readonly reject: (reason: unknown) => void;
}

/** Lets one holder through at a time, in order of arrival. A queue may be long, but it may not stand still. */
export class Mutex {
  readonly #limit: WaitLimit;
  readonly #waiters = new Set<Waiter>();
  #held = false;
  #releases = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(limit: WaitLimit) {
    this.#limit = limit;
  }

  get held(): boolean {
    return this.#held;
  }

  /** Takes the lock. Gives undefined if it was free, and otherwise a promise for it. */
  enter(signal?: AbortSignal): Promise<void> | undefined {
    signal?.throwIfAborted();
    if (!this.#held) {
      this.#held = true;
      return undefined;
    }
    return new Promise((resolve, reject) => {
      const abort = (): void => waiter.reject(signal!.reason);
      const settle = (): void => {
        signal?.removeEventListener('abort', abort);
        this.#waiters.delete(waiter);
        if (this.#waiters.size === 0) clearTimeout(this.#timer);
      };
      const waiter: Waiter = {
        resolve: () => (settle(), resolve()),
        reject: (reason) => (settle(), reject(reason)),
      };
      signal?.addEventListener('abort', abort);
      if (this.#waiters.add(waiter).size === 1) this.#watch();
    });
  }

  /** Hands the lock to the next in line. */
  leave(): void {
    this.#releases++;
    const [next] = this.#waiters;
    if (next) next.resolve();
    else this.#held = false;
  }

  /** Fails all who wait. */
  rejectAll(explain: () => Error): void {
    for (const waiter of this.#waiters) waiter.reject(explain());
  }

  #watch(): void {
    const limit = this.#limit;
    const [releases, progress] = [this.#releases, limit.progress?.()];
    this.#timer = setTimeout(
      () => {
        if (releases === this.#releases && progress === limit.progress?.())
          this.rejectAll(() => limit.explain());
        else this.#watch();
      },
      Math.min(limit.timeout, 2 ** 31 - 1),
    );
  }
}

/** @deprecated Use `Mutex`. */
export const Turnstile: typeof Mutex = Mutex;
/** @deprecated Use `Mutex`. */
export type Turnstile = Mutex;
/** @deprecated Use `WaitLimit`. */
export type Patience = WaitLimit;
