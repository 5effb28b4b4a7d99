import type { Adapter } from '@relset/dataset/adapter';
import { queryCachePartOf } from '../databases.js';
import { statementDigest } from '../entries/keys.js';
import { Catalogue, sqlOn } from '../tables/catalogue.js';
import type { QueryFacts } from '../tables/statements.js';

/** How one query is cached on one database. */
export interface Plan {
  /** The versions that its entries depend on. */
  readonly keys: readonly string[];
  /** Whether it reads any table or view of the user's. */
  readonly readsTables: boolean;
  readonly temporary: boolean;
  /** A function that it calls, whose tables cannot be known. */
  readonly opaque: string | undefined;
}

/** What is remembered of one query. */
export interface Memo {
  readonly digest: string;
  plan?: Plan | undefined;
  /** Which catalogue and which declared tables the plan is for. */
  load?: number | undefined;
  declared?: string | undefined;
}

/** After how many milliseconds a miss reads the catalogue again, to learn of DDL that other programs ran. */
const CATALOGUE_LIFE = 60_000;

/** Keeps the catalogue of one database, and the plans made from it. */
export class Planner {
  readonly #adapter: Adapter;
  readonly #serializer: string;
  /** Bounded by the cache that holds the facts. */
  readonly #memos = new WeakMap<QueryFacts, Memo>();
  #catalogue: Catalogue | undefined;
  #loads = 0;
  #latest:
    { readonly epoch: string; readonly until: number; readonly loaded: Promise<Catalogue> } | undefined;

  constructor(adapter: Adapter, serializer: string) {
    this.#adapter = adapter;
    this.#serializer = serializer;
  }

  memoOf(facts: QueryFacts, text: string): Memo {
    let memo = this.#memos.get(facts);
    if (!memo) {
      memo = { digest: statementDigest(this.#adapter.identity, this.#serializer, text) };
      this.#memos.set(facts, memo);
    }
    return memo;
  }

  /** A plan by the last catalogue, however old. It will do for a hit: an entry has the versions that it needs. */
  guess(memo: Memo, facts: QueryFacts, declared: readonly string[] | undefined): Plan | undefined {
    if (!this.#catalogue) return undefined;
    const listed = declared?.join('\0');
    if (memo.load !== this.#loads || memo.declared !== listed) {
      memo.plan = makePlan(this.#catalogue, facts, declared);
      memo.load = this.#loads;
      memo.declared = listed;
    }
    return memo.plan;
  }

  /** A plan by a catalogue that was read after `epoch`, the version that DDL changes, was seen. */
  async plan(
    memo: Memo,
    facts: QueryFacts,
    declared: readonly string[] | undefined,
    epoch: string,
  ): Promise<Plan> {
    const now = performance.now();
    if (this.#latest?.epoch !== epoch || this.#latest.until < now) {
      const read = queryCachePartOf(this.#adapter.dialect).catalogue(sqlOn(this.#adapter));
      this.#latest = {
        epoch,
        until: now + CATALOGUE_LIFE,
        loaded: read.then((found) => new Catalogue(found)),
      };
    }
    const latest = this.#latest;
    let catalogue: Catalogue;
    try {
      catalogue = await latest.loaded;
    } catch (error) {
      if (this.#latest === latest) this.#latest = undefined;
      throw error;
    }
    if (this.#catalogue !== catalogue) {
      this.#catalogue = catalogue;
      this.#loads++;
    }
    return this.guess(memo, facts, declared)!;
  }
}

function makePlan(catalogue: Catalogue, facts: QueryFacts, declared: readonly string[] = []): Plan {
  const named = facts.names.filter((name) => catalogue.relations.has(name));
  const { keys, read } = catalogue.dependenciesOf([...facts.tables, ...named, ...declared]);
  const tables = [...read];
  return {
    keys,
    readsTables: tables.some((table) => catalogue.relations.has(table)),
    temporary: tables.some((table) => catalogue.temporary.has(table)),
    opaque:
      facts.calls.find((name) => catalogue.functions.has(name)) ??
      tables.map((table) => catalogue.callers.get(table)).find((name) => name !== undefined),
  };
}
