import { runCopy } from '@relset/adapter-pg/plugin';
import { UsageError } from '@relset/dataset';
import type { Connection, TimeLimits } from '@relset/dataset/adapter';

/** What bounds one COPY. */
export interface Limits extends TimeLimits {
  readonly idleTimeout: number;
}

/** A longer delay makes a timer fire at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** One COPY on a connection: it knows why the COPY has to stop, and when the connection is fit for use again. */
export class Transfer {
  /** What it ended with, once it has. */
  refusal: { readonly error: unknown } | undefined;
  #interruption: { readonly reason: unknown } | undefined;
  #wake: ((reason: unknown) => void) | undefined;
  #ended: Promise<void> | undefined;
  readonly #stop = new AbortController();

  constructor(
    private readonly connection: Connection | undefined,
    private readonly text: string,
    private readonly limits: Limits,
  ) {}

  /** Sends the statement. The adapter reports what becomes of it, so the stream's own errors are not needed. `late` hears of a timeout. */
  start<Stream extends Parameters<typeof runCopy>[1] & NodeJS.EventEmitter>(
    stream: Stream,
    late = (reason: unknown): void => this.interrupt(reason),
  ): Stream {
    const stopListening = this.listen();
    const query = { text: this.text, signal: this.#stop.signal, timeout: this.limits.timeout };
    this.#ended = runCopy(
      this.connection!,
      stream.on('error', () => {}),
      query,
      late,
    )
      .catch((error: unknown) => {
        this.refusal = { error };
        this.#wake?.(error);
      })
      .finally(stopListening);
    return stream;
  }

  /** Lets the signal interrupt it, until the function that it gives is called. */
  listen(): () => void {
    const { signal } = this.limits;
    signal?.throwIfAborted();
    const abort = (): void => this.interrupt(signal!.reason);
    signal?.addEventListener('abort', abort);
    return () => signal?.removeEventListener('abort', abort);
  }

  /** Stops the COPY for a reason of this side's. It may be waiting for a lock, so the server is told to cancel it too. */
  interrupt(reason: unknown): void {
    if (this.#interruption || this.refusal) return;
    this.#interruption = { reason };
    this.#wake?.(reason);
    this.#stop.abort(reason);
  }

  /** Waits for a step, unless the COPY stops first. Unlike Promise.race, it keeps nothing for the steps that are done. */
  step<T>(work: T | PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#wake = reject;
      if (this.#interruption || this.refusal)
        reject(this.#interruption ? this.#interruption.reason : this.refusal!.error);
      Promise.resolve(work).then(resolve, reject);
    });
  }

  /** As `step`, for a wait on the user's stream. */
  async userStep<T>(work: T | PromiseLike<T>): Promise<T> {
    const { idleTimeout } = this.limits;
    const timer =
      idleTimeout > 0
        ? setTimeout(() => this.interrupt(stalled(idleTimeout)), Math.min(idleTimeout, LONGEST_DELAY))
        : undefined;
    try {
      return await this.step(work);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Waits until the server has answered and no cancel request is on its way. */
  async settle(): Promise<void> {
    await this.#ended;
  }

  /** Throws why the COPY stopped, if it did. */
  check(): void {
    if (this.#interruption) throw this.#interruption.reason;
    if (this.refusal) throw this.refusal.error;
  }
}

function stalled(milliseconds: number): UsageError {
  return new UsageError(
    `COPY waited ${milliseconds} ms for your stream. It has its connection to itself, so the stream cannot ` +
      'wait for another statement of the same transaction. If it is only slow, raise the option "idleTimeout".',
  );
}
