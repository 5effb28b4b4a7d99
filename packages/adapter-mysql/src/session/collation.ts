import { LRUCache } from 'lru-cache';
import { TEXT_COLLATION } from '../dialect/types.js';
import type { DriverError, Link } from './link.js';

/** The collation of the text that JSON functions give. It differs from the session's only in trailing spaces. */
const OF_JSON = 'utf8mb4_bin';

const ILLEGAL_MIX = [1267, 1270, 1271];

/**
 * The collation of a session's literals. It is that of Relset's own columns, so that 'a' equals neither 'A' nor 'a '.
 * But the server refuses to compare such a literal with the text of `->>`, before it runs anything. A statement that
 * it has refused for that is sent again, and from then on, with literals of the other collation.
 */
export class LiteralCollation {
  readonly #link: Link;
  #texts: LRUCache<string, true> | undefined;
  #current = TEXT_COLLATION;

  constructor(link: Link) {
    this.#link = link;
  }

  /** Gives a promise only if the collation has to change for this statement. */
  prepare(text: string): Promise<unknown> | undefined {
    const wanted = this.#texts?.has(text) ? OF_JSON : TEXT_COLLATION;
    if (wanted === this.#current) return undefined;
    this.#current = wanted;
    return this.#link.send(`set collation_connection = ${wanted}`);
  }

  /** Notes a failure, and says whether the statement is worth sending again. */
  mayHelp(text: string, error: DriverError | undefined): boolean {
    if (!ILLEGAL_MIX.includes(error?.errno ?? 0) || this.#current === OF_JSON || !/->>|json_/i.test(text))
      return false;
    (this.#texts ??= new LRUCache({ max: 500 })).set(text, true);
    return true;
  }
}
