import type { Adapter, Result } from '@relset/dataset/adapter';
import type { Request } from '@relset/dataset/plugin';
import { rowsOffset, stampOf, textOf, writeEntry } from '../entries/entry.js';
import { observedIdentity } from '../entries/keys.js';
import { EntryParser } from '../entries/parser.js';
import type { Serializer } from '../entries/serializers.js';
import type { Monitor } from '../monitor.js';
import { isPromise } from '../stores/deadline.js';
import type { Link, Values } from '../stores/link.js';
import type { QueryFacts } from '../tables/statements.js';
import { EVERYTHING } from '../tables/versions.js';
import { abortable, Flights } from './flights.js';
import type { Memo, Plan, Planner } from './planner.js';
import { type Bypass, bypass, opaqueCall } from './reasons.js';

export type Next = (request: Request) => Promise<Result>;

/** One read on its way through the cache. */
export interface Read {
  readonly request: Request;
  readonly adapter: Adapter;
  readonly planner: Planner;
  readonly memo: Memo;
  readonly facts: QueryFacts;
  readonly declared: readonly string[] | undefined;
  /** Whether the dataset said `cached()`, as against being cached by default. */
  readonly asked: boolean;
  readonly fingerprint: string;
  readonly key: string;
  readonly ttl: number;
}

/** What the store has for a read: its result, or the stamp that a new entry gets. */
export type Found = { readonly hit: Result } | { readonly stamp: string };

const ONLY_EVERYTHING = [EVERYTHING];
/** A first read takes four: it finds no epoch, then the epoch, then no versions of its tables, then those. */
const MOST_ROUNDS = 5;

/** Serves a read from the store, or from the database and into the store. */
export class Lookup {
  readonly #link: Link;
  readonly #monitor: Monitor;
  readonly #serializer: Serializer;
  readonly #flights = new Flights<Result>();
  readonly #parser: EntryParser;

  constructor(link: Link, monitor: Monitor, serializer: Serializer) {
    this.#link = link;
    this.#monitor = monitor;
    this.#serializer = serializer;
    this.#parser = new EntryParser(serializer);
  }

  /** Each round asks the store once. A hit or a plain miss takes one; new versions and catalogues take more. */
  async find(read: Read): Promise<Found | Bypass> {
    const { request, planner, memo, facts, declared } = read;
    const { signal } = request;
    signal?.throwIfAborted();
    const guess = planner.guess(memo, facts, declared);
    let keys = guess && !objectionTo(guess, read) ? guess.keys : ONLY_EVERYTHING;
    let missing: readonly string[] | undefined;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let found: Values;
      try {
        if (missing) await abortable(this.#link.createVersions(missing), signal);
        const answer = this.#link.get([read.key, ...keys]);
        found = isPromise(answer) ? await abortable(answer, signal) : answer;
        if (found.length !== keys.length + 1) throw new TypeError("A store's get must give one value a key.");
      } catch (error) {
        signal?.throwIfAborted();
        this.#link.readFailed(error);
        break;
      }
      const hit = this.#hit(read, found);
      if (hit) return { hit };

      const empty = keys.filter((_, i) => !found[i + 1]);
      missing = empty.length > 0 ? empty : undefined;
      if (missing) continue;
      const plan = await this.#plan(read, textOf(found[1]));
      if ('reason' in plan) return plan;
      if (plan.keys.length === keys.length && plan.keys.every((key, i) => key === keys[i])) {
        return { stamp: stampOf(read.fingerprint, found) };
      }
      keys = plan.keys;
    }
    return bypass('store-unavailable', 'fresh');
  }

  serve(read: Read, found: Found, next: Next): Result | Promise<Result> {
    if ('stamp' in found) return this.#miss(read, found.stamp, next);
    this.#monitor.entry('hit', read.key);
    return found.hit;
  }

  #hit({ request, adapter, fingerprint, key }: Read, found: Values): Result | undefined {
    const offset = rowsOffset(fingerprint, found);
    if (offset < 0) return undefined;
    try {
      const stored = this.#parser.rowsOf(key, found[0]!, offset);
      return { rows: adapter.decode(stored, request.shape!), count: stored.rows.length };
    } catch {
      // An unreadable entry is a miss. If the fault is a codec's, the miss will throw it.
      return undefined;
    }
  }

  async #plan(read: Read, epoch: string): Promise<Plan | Bypass> {
    const { signal } = read.request;
    let plan: Plan;
    try {
      plan = await abortable(read.planner.plan(read.memo, read.facts, read.declared, epoch), signal);
    } catch (error) {
      signal?.throwIfAborted();
      this.#monitor.failure('catalogue', error);
      return bypass('catalogue-unavailable', 'fresh');
    }
    return objectionTo(plan, read) ?? plan;
  }

  async #miss({ request, adapter, key, ttl }: Read, stamp: string, next: Next): Promise<Result> {
    this.#monitor.entry('miss', key);
    // The stamp is in the name, so a caller that came after a write never joins a query from before it.
    const flight = `${stamp}${request.timeout} ${key}`;
    const result = await this.#flights.share(flight, request.signal, async (signal) => {
      const fetched = await next({ ...request, signal, stored: true, fresh: true });
      const { stored } = fetched;
      // The connection that answered may be the first to show that those of a borrowed pool differ.
      if (stored && observedIdentity(adapter) !== undefined)
        await this.#link.set(key, () => writeEntry(stamp, stored, this.#serializer), ttl);
      return fetched;
    });
    // Without `stored`, a later plugin has answered in the database's place.
    return result.stored
      ? { rows: adapter.decode(result.stored, request.shape!), count: result.count }
      : result;
  }
}

function objectionTo(plan: Plan, { asked, declared }: Read): Bypass | undefined {
  if (plan.temporary) return bypass('temporary-table', 'fresh');
  if (plan.opaque !== undefined && !declared) return opaqueCall(plan.opaque, asked ? 'error' : 'fresh');
  return asked || plan.readsTables ? undefined : bypass('no-tables', 'fresh');
}
