import type { AnyDatabase } from '@relset/dataset';
import type { Adapter } from '@relset/dataset/adapter';
import { placeOf } from '@relset/dataset/plugin';
import { LRUCache } from 'lru-cache';
import { queryCachePartOf } from '../databases.js';
import { sqlOn } from './catalogue.js';

/** After how many milliseconds a function is looked up again, to learn of DDL that other programs ran. */
const LIFE = 60_000;

/** Knows which functions may write, of those that the dialect does not know. If in doubt, one may. */
export class Functions {
  readonly #db: AnyDatabase;
  #known = new Map<Adapter, LRUCache<string, boolean>>();
  readonly #asking = new Set<Adapter>();

  constructor(db: AnyDatabase) {
    this.#db = db;
  }

  /** Gives a promise only if it has to ask the database. */
  mayWrite(names: readonly string[], server: string | undefined): boolean | Promise<boolean> {
    if (names.length === 0) return false;
    const { adapter, held } = placeOf(this.#db, server);
    if (!queryCachePartOf(adapter.dialect).functions) return true;
    let known = this.#known.get(adapter);
    if (!known) this.#known.set(adapter, (known = new LRUCache({ max: 2000, ttl: LIFE })));
    const answers = names.map((name) => known.get(name));
    if (answers.includes(true) || !answers.includes(undefined)) return answers.includes(true);
    if (!held) return lookUp(adapter, names, known, false);
    // The caller may hold the pool's only connection, so the answer serves only later queries.
    if (!this.#asking.has(adapter)) {
      this.#asking.add(adapter);
      void lookUp(adapter, names, known, true).then(() => this.#asking.delete(adapter));
    }
    return true;
  }

  /** A look-up that is under way fills a cache that nobody reads any more. */
  forget(): void {
    if (this.#known.size > 0) this.#known = new Map();
  }
}

/** A name that no function has is an alias, or fails its query. Only a held connection sees more than the look-up. */
async function lookUp(
  adapter: Adapter,
  names: readonly string[],
  known: LRUCache<string, boolean>,
  held: boolean,
): Promise<boolean> {
  const rows = await queryCachePartOf(adapter.dialect).functions!(names, sqlOn(adapter)).catch(
    () => undefined,
  );
  if (!rows) return true;
  if (!held) for (const name of names) known.set(name, false);
  for (const { name, writes } of rows) known.set(name, writes);
  return rows.some(({ writes }) => writes);
}
