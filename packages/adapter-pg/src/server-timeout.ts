import type { Query } from '@relset/dataset/adapter';
import { settingsNamed } from './settings.js';
import type { Link } from './wire/link.js';

const NAME = 'statement_timeout';

/**
 * The adapter's `statementTimeout` on one connection. This side keeps it, since only this side notices a silent
 * network. A connection of the adapter's own also has it on the server, where it outlives this process.
 */
export class DefaultTimeout {
  /** Whether the server has it too. */
  onServer = false;
  /** For how long the user's own SET has taken its place. */
  #replaced: 'transaction' | 'session' | undefined;

  constructor(
    private readonly link: Link,
    readonly milliseconds: number,
  ) {}

  /** The SQL that keeps the server from ending a statement before that statement's own timeout, if any is needed. */
  liftFor({ timeout = 0 }: Query): string | undefined {
    if (!this.onServer || this.#replaced || timeout <= this.milliseconds) return undefined;
    if (this.link.inTransaction) return `set local ${NAME} = 0`;
    this.onServer = false;
    return `set ${NAME} = 0`;
  }

  /** Notes a statement that has run, or failed. */
  follow(query: Query, succeeded: boolean): void {
    const mentioned =
      query.text.includes(NAME) || (query.text.includes('set_config') && query.values.includes(NAME));
    for (const { name, action } of succeeded && (mentioned || this.#replaced) ? settingsNamed(query) : []) {
      if (action === 'reset' && (name === NAME || name === 'all')) this.#replaced = undefined;
      else if (name === NAME && action !== 'reset' && this.#replaced !== 'session') this.#replaced = action;
    }
    if (this.#replaced === 'transaction' && !this.link.inTransaction) this.#replaced = undefined;
    this.link.timeout = this.#replaced ? 0 : this.milliseconds;
  }
}
