import { AsyncResource } from 'node:async_hooks';
import { Readable } from 'node:stream';
import copyStreams from 'pg-copy-streams';
import type { Transfer } from './transfer.js';

/** The stream that the user reads. It holds no connection until it is read. */
export class CopyOutput extends Readable {
  readonly #start: () => Promise<unknown>;
  #running: Promise<void> | undefined;
  #wanted: (() => void) | undefined;
  #abandon: (() => void) | undefined;

  /** `start` sends the request, in the transaction of the code that made the stream. */
  constructor(start: (output: CopyOutput) => Promise<unknown>) {
    super();
    this.#start = AsyncResource.bind(() => start(this));
  }

  override _read(): void {
    this.#wanted?.();
    this.#running ??= this.#start().then(
      () => void this.push(null),
      (error: Error) => void this.destroy(error),
    );
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#abandon?.();
    this.#wanted?.();
    void Promise.resolve(this.#running).then(() => done(error));
  }

  /** Runs the COPY. A cancel would fail the transaction around it, so there an abandoned COPY is read to its end. */
  async fill(transfer: Transfer, text: string, inTransaction: boolean): Promise<number> {
    // At a timeout the server may long have finished, and committed, with its rows still on their way to a slow reader.
    // So the rest is read at once, and the server's last word decides.
    let late = false;
    const copy = transfer.start(copyStreams.to(text), () => ((late = true), this.#wanted?.()));
    if (!inTransaction)
      this.#abandon = () => transfer.interrupt(new Error('The stream of the COPY was closed early.'));
    const chunks = copy[Symbol.asyncIterator]();
    try {
      // The stream's error is the driver's. The portable one comes with the end of the COPY.
      const read = (): Promise<IteratorResult<unknown>> =>
        chunks.next().catch(() => ({ done: true, value: undefined }));
      for (let next; !(next = await transfer.step(read())).done;) {
        if (this.destroyed) continue;
        const wanted = new Promise<void>((resolve) => (this.#wanted = resolve));
        if (!this.push(next.value) && !late) await transfer.userStep(wanted);
      }
    } catch (error) {
      transfer.interrupt(error);
      // The server's last word lies behind the rows that it has already sent.
      void discard(chunks);
    }
    await transfer.settle();
    transfer.check();
    return copy.rowCount;
  }
}

async function discard(chunks: AsyncIterator<unknown>): Promise<void> {
  try {
    while (!(await chunks.next()).done);
  } catch {
    // The transfer has heard of it.
  }
}
