interface Flight<T> {
  readonly result: Promise<T>;
  /** Only where the first caller can abort. Otherwise someone always waits. */
  readonly controller: AbortController | undefined;
  waiting: number;
}

/** Lets callers share work that is under way. A caller's abort ends only its own wait, unless it was the last. */
export class Flights<T> {
  readonly #flights = new Map<string, Flight<T>>();

  async share(
    key: string,
    signal: AbortSignal | undefined,
    work: (signal: AbortSignal | undefined) => Promise<T>,
  ): Promise<T> {
    signal?.throwIfAborted();
    let flight = this.#flights.get(key);
    if (!flight) {
      const controller = signal && new AbortController();
      this.#flights.set(key, (flight = { result: work(controller?.signal), controller, waiting: 0 }));
    }
    flight.waiting++;
    try {
      return await abortable(flight.result, signal);
    } finally {
      if (--flight.waiting === 0) {
        this.#flights.delete(key);
        if (signal?.aborted) flight.controller?.abort(signal.reason);
      }
    }
  }
}

/** Stops waiting on abort, and leaves the work alone. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
