import { AsyncResource } from 'node:async_hooks';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Embedded, embeddedOf, openClient, portableError } from '@relset/adapter-pg/plugin';
import { type Adapter, ConnectionError, type Row } from '@relset/dataset';
import { isError } from '@relset/sql-ast/plugin';
import { quote } from '../sql-text.js';

/** What `notify` sent. */
export interface Notification {
  readonly channel: string;
  readonly payload: string;
  /** The server process of the sender. */
  readonly pid: number;
}

/** The options of `listen`. */
export interface ListenOptions {
  /** Called when it listens again after a lost connection. What was sent meanwhile is gone. By default a warning. */
  readonly onMissed?: (() => unknown) | undefined;
  /** Gets each connection error, and what the handlers throw. By default they are warnings. */
  readonly onError?: ((error: unknown) => unknown) | undefined;
  /** Milliseconds between checks of the connection, and the time that each may take. The default is 10,000. */
  readonly heartbeat?: number | undefined;
  /** Closes the listener. */
  readonly signal?: AbortSignal | undefined;
}

/** A running `listen`. Closing the database closes it too. */
export interface Listener extends AsyncDisposable {
  close(): Promise<void>;
}

type Client = Awaited<ReturnType<typeof openClient>>;

const FIRST_DELAY = 50;
const LONGEST_DELAY = 5000;
const READ_ONLY = 'show transaction_read_only';

/** Keeps one connection listening until it is closed. */
export class Subscription {
  readonly #stop = new AbortController();
  #running: Promise<void> | undefined;

  constructor(
    private readonly adapter: Adapter,
    private readonly channels: readonly string[],
    private readonly handler: (notification: Notification) => unknown,
    private readonly options: ListenOptions,
    private readonly open: Set<Subscription>,
  ) {}

  /** Resolves once the server listens. A first connection that fails is the caller's error, and is not retried. */
  async start(): Promise<void> {
    const { signal } = this.options;
    const abort = (): void => this.#stop.abort();
    signal?.addEventListener('abort', abort);
    this.open.add(this);
    const embedded = embeddedOf(this.adapter);
    const first = embedded
      ? this.#subscribe(embedded)
      : this.#connect().then((client) => () => this.#run(client));
    this.#running = first
      .then(
        (run) => run(),
        () => {},
      )
      .finally(() => {
        signal?.removeEventListener('abort', abort);
        this.open.delete(this);
      });
    await first;
  }

  async close(): Promise<void> {
    this.#stop.abort();
    await this.#running;
  }

  /** Listens on the one session, which cannot be lost. It never sends UNLISTEN, since others may listen there too. */
  async #subscribe(embedded: Embedded): Promise<() => Promise<void>> {
    const text = `${this.#script}; select pg_catalog.pg_backend_pid()`;
    const { stored } = await this.adapter.query({
      text,
      values: [],
      shape: null,
      script: true,
      stored: true,
    });
    const pid = Number(stored!.rows[0]![0]);
    // Unbound, a handler would run in the context of the sender, whose transaction has just ended.
    const unsubscribe = await embedded.onNotification(
      AsyncResource.bind((channel: string, payload: string) => {
        if (this.channels.includes(channel)) this.#call(() => this.handler({ channel, payload, pid }));
      }),
    );
    return async () => {
      if (!this.#stop.signal.aborted) await once(this.#stop.signal, 'abort');
      unsubscribe();
    };
  }

  async #run(first: Client): Promise<void> {
    for (let client: Client | undefined = first; client; client = await this.#reconnect()) {
      if (client !== first) this.#call(this.options.onMissed ?? warnOfGap);
      const cause = await this.#watch(client);
      hangUp(client);
      if (cause)
        this.#report(
          new ConnectionError('The listener lost its connection, and is reconnecting.', { cause }),
        );
    }
  }

  async #connect(): Promise<Client> {
    const client = await openClient(this.adapter);
    client.on('notification', ({ channel, payload = '', processId }) =>
      this.#call(() => this.handler({ channel, payload, pid: processId })),
    );
    try {
      await this.#send(client, this.#script, Math.max(this.#heartbeat, LONGEST_DELAY));
      return client;
    } catch (error) {
      hangUp(client);
      throw portableError(error, this.#script);
    }
  }

  async #reconnect(): Promise<Client | undefined> {
    const { signal } = this.#stop;
    for (let delay = FIRST_DELAY; !signal.aborted; delay = Math.min(delay * 2, LONGEST_DELAY)) {
      try {
        // Listeners that lost one server would otherwise all come back at the same moment.
        await sleep(delay * (0.5 + Math.random() / 2), undefined, { signal });
        return await this.#connect();
      } catch (error) {
        this.#report(error);
      }
    }
    return undefined;
  }

  /** Gives the reason once the connection is lost, or undefined once the listener is closed. */
  #watch(client: Client): Promise<unknown> {
    const { signal } = this.#stop;
    return new Promise((resolve) => {
      // A network that drops packets closes nothing, and a listener that sent nothing would never find out.
      let checking = false;
      const ping = (): void => {
        if (checking) return;
        checking = true;
        this.#check(client).then(() => (checking = false), end);
      };
      const timer = setInterval(ping, this.#heartbeat * 1.01);
      const stopped = (): void => end(undefined);
      const end = (cause: unknown): void => {
        clearInterval(timer);
        signal.removeEventListener('abort', stopped);
        resolve(cause);
      };
      client.on('error', end);
      signal.addEventListener('abort', stopped);
      if (signal.aborted) stopped();
    });
  }

  /** Throws if the connection is silent, or if a failover has left it on a server where nobody writes any more. */
  async #check(client: Client): Promise<void> {
    const isReadOnly = async (asked: Client): Promise<boolean> =>
      (await this.#send(asked, READ_ONLY, this.#heartbeat))[0]?.transaction_read_only === 'on';
    if (!(await isReadOnly(client))) return;
    const other = await openClient(this.adapter).catch(() => undefined);
    if (!other) return;
    const moved = !(await isReadOnly(other).catch(() => true));
    hangUp(other);
    if (moved) throw new Error('its server has turned read-only, and the address leads to one that is not');
  }

  async #send(client: Client, text: string, patience: number): Promise<Row[]> {
    const silent = (): unknown =>
      client.connection.stream.destroy(new Error(`no answer came in ${patience} ms`));
    const timer = setTimeout(silent, patience);
    return (await client.query<Row>(text).finally(() => clearTimeout(timer))).rows;
  }

  get #script(): string {
    return this.channels.map((name) => `listen ${quote(name)}`).join('; ');
  }

  get #heartbeat(): number {
    // A longer delay would make a timer fire at once.
    return Math.min(this.options.heartbeat ?? 10_000, 2_000_000_000);
  }

  #call(callback: () => unknown): void {
    if (!this.#stop.signal.aborted) attempt(callback).catch((error: unknown) => this.#report(error));
  }

  #report(error: unknown): void {
    if (!this.#stop.signal.aborted) attempt(() => (this.options.onError ?? warn)(error)).catch(warn);
  }
}

async function attempt(callback: () => unknown): Promise<void> {
  await callback();
}

/** Says goodbye, but does not wait for a server that may be gone. */
export function hangUp(client: Client): void {
  client.end().catch(() => {});
  client.connection.stream.destroy();
}

function warn(error: unknown): void {
  process.emitWarning(`listen(): ${isError(error) ? error.message : String(error)}`, 'RelsetWarning');
}

function warnOfGap(): void {
  warn('Notifications may have been missed while the connection was down. See the option "onMissed".');
}
