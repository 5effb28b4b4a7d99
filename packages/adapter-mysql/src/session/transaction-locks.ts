import { LockTimeout } from '@relset/dataset';
import { lockNameIn } from '../dialect/locks.js';
import type { Answer, Link } from './link.js';

/** Makes the named locks of `transactionLock` end with their transaction. The server would keep them for the session. */
export class TransactionLocks {
  readonly #held: string[] = [];

  /** Hears of each answer. It gives a promise only if there are locks to free. */
  after(link: Link, text: string, answer: Answer): Promise<unknown> | undefined {
    const name = lockNameIn(text);
    if (name !== undefined && !answer.error) {
      if (answer.rows[0]![0] === 1) this.#held.push(name);
      // A wait that was cancelled gives NULL.
      else if (answer.rows[0]![0] === 0)
        throw new LockTimeout(
          'Another transaction kept its turn to create a row for longer than innodb_lock_wait_timeout.',
          { sql: text },
        );
    }
    if (this.#held.length === 0 || link.inTransaction) return undefined;
    return link.send(
      `do ${this.#held
        .splice(0)
        .map((each) => `release_lock(${each})`)
        .join(', ')}`,
    );
  }
}
