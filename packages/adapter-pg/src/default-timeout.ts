import type { Query } from '@relset/dataset/adapter';
import { classify, postgresDialect } from '@relset/sql-ast/plugin';
import { settingsNamed } from './settings.js';
import type { Link } from './wire/link.js';
import { encodeScript } from './protocol/request.js';

const NAME = 'statement_timeout';
const NAMES_IT = /statement_timeout/i;
const UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 };
/** How much longer than a limit of the user's own SET this side waits, so that the server's error comes first. */
const GRACE = 1000;

/**
 * The adapter's `statementTimeout` on one connection. This side keeps it, since only this side notices a silent
 * network. A direct connection of the adapter's own also has it on the server, where it outlives this process.
 * SQL may change the server's setting, for the session or until a rollback, so after such SQL the server is asked.
 */
export class DefaultTimeout {
  /** The server's setting as it was last seen, and as it is while the user has not changed it. */
  #server: number | undefined;
  #usual: number | undefined;
  #stale = false;
  /** Whether the open transaction has named the setting, so that its end, or a savepoint's, may change it again. */
  #watching = false;
  #wasReset = false;
  /** For how long the server's setting was lifted for the last statement. */
  #lifted: 'local' | 'session' | undefined;

  constructor(
    private readonly link: Link,
    private readonly milliseconds: number,
    private readonly onServer: boolean,
  ) {
    link.timeout = milliseconds;
    if (onServer) this.#server = this.#usual = milliseconds;
  }

  /** Whether `prepare` has to talk to the server for a statement. */
  needsServer(query: Query): boolean {
    if (this.#stale || this.#wasReset || this.#lifted || this.#outlasts(query)) return true;
    return this.#usual === undefined && namesIt(query);
  }

  /** What fails here is in a failed transaction or on a lost connection, where the statement fails too. */
  async prepare(query: Query): Promise<void> {
    const { link } = this;
    const send = async (text: string): Promise<string[][] | undefined> => {
      const own = {
        text,
        values: [],
        shape: null,
        stored: true,
        signal: query.signal,
        timeout: this.milliseconds + GRACE,
      };
      const exchange = link.exchange(own, encodeScript(text));
      if (!link.loss && !query.signal?.aborted) await link.send(exchange);
      return exchange.sent && !exchange.refusal && !exchange.loss ? (exchange.rows as string[][]) : undefined;
    };
    if (this.#lifted === 'local' && !link.inTransaction) this.#lifted = undefined;
    if (this.#lifted && (await send(`set ${this.#lifted} ${NAME} = ${this.#server}`)))
      this.#lifted = undefined;
    if (this.#wasReset && (await send(`set ${NAME} = ${this.milliseconds}`))) this.#wasReset = false;
    const shown = this.#stale || this.#usual === undefined ? await send(`show ${NAME}`) : undefined;
    if (shown) {
      const text = shown[0]![0]!;
      this.#server = parseInt(text, 10) * (UNITS[text.replace(/\d/g, '')] ?? 1);
      this.#usual ??= this.#server;
      this.#stale = false;
    }
    if (!this.#outlasts(query) || namesIt(query)) return;
    const scope = link.inTransaction ? 'local' : 'session';
    if (await send(`set ${scope} ${NAME} = 0`)) this.#lifted = scope;
  }

  /** The limit of a statement that has none of its own, or 0. */
  limitOf(query: Query): number {
    const server = this.#server === this.#usual ? undefined : this.#server;
    const limit = server === undefined ? this.milliseconds : server && server + GRACE;
    if (!query.script || !this.onServer) return limit;
    // The server times each statement of a script by itself, by a setting that the script may change.
    return namesIt(query) ? 0 : limit * Math.max(1, classify(query.text, postgresDialect).statements);
  }

  /** Notes a statement that has run, or failed. */
  follow(query: Query): void {
    const named = namesIt(query);
    const changes = query.script || named ? settingsNamed(query) : [];
    const last = changes.findLast(({ name }) => name === NAME || name === 'all');
    if (last?.action === 'reset') this.#wasReset = this.onServer;
    if (named || (last && this.#usual !== undefined)) this.#stale = this.#watching = true;
    else if (this.#watching && (query.script || !this.link.inTransaction)) this.#stale = true;
    if (!this.link.inTransaction) this.#watching = false;
  }

  #outlasts({ timeout = 0 }: Query): boolean {
    return this.onServer && this.#server !== 0 && timeout > this.#server!;
  }
}

function namesIt({ text, values }: Query): boolean {
  return (
    NAMES_IT.test(text) ||
    (text.includes('set_config') && values.some((value) => NAMES_IT.test(String(value))))
  );
}
