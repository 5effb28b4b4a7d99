import { LONGEST_DELAY } from '../options.js';

/** A request that arrives before the statement has started does nothing, so it is repeated. */
const REPEAT_AFTER = 250;
const GIVE_UP_AFTER = 3000;

/** Cancels one exchange when its signal aborts or its time is up, and drops the connection if that does not end it. */
export class Watchdog {
  fired: 'signal' | 'timeout' | undefined;
  readonly #requestCancel: () => Promise<boolean>;
  readonly #signal: AbortSignal | undefined;
  readonly #lose: (error: Error) => void;
  readonly #abort = (): void => this.#fire('signal');
  #deadline: NodeJS.Timeout | undefined;
  #repeat: NodeJS.Timeout | undefined;
  #request: Promise<void> | undefined;
  #stopped = false;

  constructor(
    requestCancel: () => Promise<boolean>,
    signal: AbortSignal | undefined,
    timeout: number,
    lose: (error: Error) => void,
  ) {
    this.#requestCancel = requestCancel;
    this.#signal = signal;
    this.#lose = lose;
    signal?.addEventListener('abort', this.#abort);
    if (timeout > 0)
      this.#deadline = setTimeout(() => this.#fire('timeout'), Math.min(timeout, LONGEST_DELAY));
  }

  /** Once this has settled, no cancel request is on its way to a connection that is still in use. */
  stop(): Promise<void> | undefined {
    this.#stopped = true;
    this.#signal?.removeEventListener('abort', this.#abort);
    clearTimeout(this.#deadline);
    clearTimeout(this.#repeat);
    return this.#request;
  }

  #fire(cause: 'signal' | 'timeout'): void {
    if (this.fired) return;
    this.fired = cause;
    clearTimeout(this.#deadline);
    this.#deadline = setTimeout(() => this.#giveUp(), GIVE_UP_AFTER);
    this.#cancel();
  }

  #cancel(): void {
    this.#request = this.#requestCancel().then((delivered) => {
      if (!delivered) this.#giveUp();
      else if (!this.#stopped) this.#repeat = setTimeout(() => this.#cancel(), REPEAT_AFTER);
    });
  }

  #giveUp(): void {
    this.#lose(new Error('it was closed, since the server did not confirm that the statement was cancelled'));
  }
}
