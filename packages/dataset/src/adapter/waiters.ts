interface Waiter<T> {
  readonly resolve: (session: T) => void;
  readonly reject: (reason: unknown) => void;
  readonly since: number;
  /** Whether a connection that others hold too will do. */
  readonly shares: boolean;
  gone: boolean;
  next: Waiter<T> | undefined;
}

/** Those who wait for a connection, in order of arrival. The queue may be long, but it may not stand still. */
export class Waiters<T> {
  /** How many wait. */
  size = 0;
  readonly #timeout: number;
  readonly #explain: () => Error | undefined;
  #first: Waiter<T> | undefined;
  #last: Waiter<T> | undefined;
  #moved = 0;
  #timer: NodeJS.Timeout | undefined;

  /** `explain` gives the error for a wait in vain, or undefined while a connection is sure to come. */
  constructor(timeout: number, explain: () => Error | undefined) {
    this.#timeout = timeout;
    this.#explain = explain;
  }

  /** Whether the first in line would take a connection that others hold too. */
  get firstShares(): boolean {
    return this.#first?.shares === true;
  }

  /** Joins the queue. An abort of the signal leaves it. */
  add(signal: AbortSignal | undefined, shares = false): Promise<T> {
    let waiter!: Waiter<T>;
    const promise = new Promise<T>((resolve, reject) => {
      waiter = { resolve, reject, since: performance.now(), shares, gone: false, next: undefined };
    });
    if (this.#last) this.#last.next = waiter;
    else this.#first = waiter;
    this.#last = waiter;
    // One timer serves all, and outlasts an empty queue, so that a wait seldom sets one.
    if (this.size++ === 0) this.#timer = this.#timer?.ref() ?? setTimeout(this.#check, this.#timeout);
    if (!signal) return promise;
    const abort = (): void => void (waiter.gone || this.#remove(waiter).reject(signal.reason));
    signal.addEventListener('abort', abort);
    return promise.finally(() => signal.removeEventListener('abort', abort));
  }

  /** Hands a session to the first in line. False if nobody waits. */
  serve(session: T): boolean {
    if (!this.#first) return false;
    this.#moved = performance.now();
    this.#remove(this.#first).resolve(session);
    return true;
  }

  /** Fails the first `count` in line, each with an error of its own. */
  reject(count: number, explain: () => unknown): void {
    for (let left = count; left > 0 && this.#first; left--) this.#remove(this.#first).reject(explain());
  }

  #remove(waiter: Waiter<T>): Waiter<T> {
    waiter.gone = true;
    while (this.#first?.gone) this.#first = this.#first.next;
    if (--this.size === 0) {
      this.#last = undefined;
      this.#timer?.unref();
    }
    return waiter;
  }

  readonly #check = (): void => {
    this.#timer = undefined;
    while (this.#first) {
      const left = Math.max(this.#first.since, this.#moved) + this.#timeout - performance.now();
      const error = left > 0 ? undefined : this.#explain();
      if (!error) return void (this.#timer = setTimeout(this.#check, left > 0 ? left : this.#timeout));
      this.#remove(this.#first).reject(error);
    }
  };
}
