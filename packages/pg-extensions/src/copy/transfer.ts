import { cancelStatement, clientOf, portableError } from '@relset/adapter-pg';
import { StatementTimeout, UsageError } from '@relset/dataset';
import type { Connection } from '@relset/dataset/adapter';

/** What bounds one COPY. */
export interface Limits {
  readonly signal: AbortSignal | undefined;
  readonly timeout?: number | undefined;
  readonly idleTimeout: number;
}

/** One COPY on a connection: it knows why the COPY has to stop, and when the connection is fit for use again. */
export class Transfer {
  readonly client: ReturnType<typeof clientOf>;
  /** What the server or the socket ended it with. */
  refusal: Error | undefined;
  #interruption: { readonly reason: unknown } | undefined;
  #wake: ((reason: unknown) => void) | undefined;
  #cancelled: Promise<unknown> | undefined;
  #over = false;
  readonly #ready: Promise<void>;

  constructor(
    private readonly connection: Connection,
    private readonly text: string,
    private readonly limits: Limits,
  ) {
    const { signal, timeout } = limits;
    signal?.throwIfAborted();
    this.client = clientOf(connection);
    const abort = (): void => this.interrupt(signal!.reason);
    const late = (): void =>
      this.interrupt(
        new StatementTimeout(`The COPY ran for more than ${timeout} ms, and was cancelled.`, { sql: text }),
      );
    const timer = timeout ? setTimeout(late, timeout) : undefined;
    signal?.addEventListener('abort', abort);
    this.#ready = new Promise((resolve) => {
      const wire = this.client.connection;
      const closed = (): void => {
        this.refuse(new Error('the connection was closed'));
        ready();
      };
      const ready = (): void => {
        this.#over = true;
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
        wire.off('readyForQuery', ready).stream.off('close', closed);
        resolve();
      };
      wire.on('readyForQuery', ready).stream.on('close', closed);
      if (wire.stream.destroyed) closed();
    });
  }

  readonly refuse = (error: Error): void => {
    this.refusal ??= portableError(error, this.text);
    this.#wake?.(this.refusal);
  };

  /** Stops the COPY for a reason of this side's. */
  interrupt(reason: unknown): void {
    if (this.#interruption || this.refusal) return;
    this.#interruption = { reason };
    this.#wake?.(reason);
    if (this.#over) return;
    // The statement may be waiting for a lock or computing, and then reads nothing from its socket.
    this.#cancelled = cancelStatement(this.connection).then(
      (sent) => sent || this.client.connection.stream.destroy(),
    );
  }

  /** Waits for a step, unless the COPY stops first. Unlike Promise.race, it keeps nothing for the steps that are done. */
  step<T>(work: T | PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#wake = reject;
      if (this.#interruption || this.refusal)
        reject(this.#interruption ? this.#interruption.reason : this.refusal);
      Promise.resolve(work).then(resolve, reject);
    });
  }

  /** As `step`, for a wait on the user's stream. */
  async userStep<T>(work: T | PromiseLike<T>): Promise<T> {
    const { idleTimeout } = this.limits;
    const timer =
      idleTimeout > 0 ? setTimeout(() => this.interrupt(stalled(idleTimeout)), idleTimeout) : undefined;
    try {
      return await this.step(work);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Waits until the server has answered and no cancel request is on its way. */
  async settle(): Promise<void> {
    await this.#ready;
    await this.#cancelled;
  }

  /** Throws why the COPY stopped, if it did. */
  check(): void {
    if (this.#interruption) throw this.#interruption.reason;
    if (this.refusal) throw this.refusal;
  }
}

function stalled(milliseconds: number): UsageError {
  return new UsageError(
    `COPY waited ${milliseconds} ms for your stream. It has its connection to itself, so the stream cannot ` +
      'wait for another statement of the same transaction. If it is only slow, raise the option "idleTimeout".',
  );
}
