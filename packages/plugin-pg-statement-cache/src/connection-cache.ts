import { createHash } from 'node:crypto';
import type { PreparedStatements } from '@relset/adapter-pg/plugin';
import { UsageError } from '@relset/sql-ast';
import { kindOf, postgresDialect, verbOf } from '@relset/sql-ast/plugin';
import type { CachedStatement, Policy } from './options.js';

/** Totals that outlast evictions and connections. */
export interface Tally {
  hits: number;
  misses: number;
}

interface Entry {
  readonly text: string;
  name: string | undefined;
  executions: number;
  hits: number;
  lastSeen: number;
}

/** Only these statements have a plan to keep. */
const PLANNED = new Set(['select', 'insert', 'update', 'delete', 'merge', 'with', 'values', 'table']);

/** Longer statements seldom repeat, and a cache full of them would take much memory on both sides. */
const LONGEST_TEXT = 100_000;

const { timeOrigin } = performance;

/** Clients that share a server session behind a pooler must agree on what a name means. */
function nameOf(text: string): string {
  return `relset_${createHash('sha256').update(text).digest('hex').slice(0, 40)}`;
}

/** The statements that one connection has seen. */
export class ConnectionCache {
  readonly #entries = new Map<string, Entry>();
  readonly #policy: Policy;
  readonly #tally: Tally;

  constructor(
    readonly server: PreparedStatements,
    policy: Policy,
    tally: Tally,
  ) {
    this.#policy = policy;
    this.#tally = tally;
  }

  get size(): number {
    return this.#entries.size;
  }

  /** Counts an execution, and gives the name to run it under once that is due. Each `space` has its own. */
  see(text: string, space: string): string | undefined {
    if (text.length > LONGEST_TEXT) return undefined;
    const now = timeOrigin + performance.now();
    const key = space === '' ? text : `${space}\0${text}`;
    let entry = this.#entries.get(key);
    if (!entry) {
      if (!PLANNED.has(verbOf(text, postgresDialect))) return undefined;
      if (this.#entries.size >= this.#policy.maxSize) this.#shrink(now);
      this.#entries.set(key, (entry = { text, name: undefined, executions: 0, hits: 0, lastSeen: now }));
    }
    entry.lastSeen = now;
    if (this.#isPrepared(entry)) {
      entry.hits++;
      this.#tally.hits++;
    } else this.#tally.misses++;
    return ++entry.executions < this.#policy.prepareAfter ? undefined : (entry.name ??= nameOf(key));
  }

  statements(): CachedStatement[] {
    return Array.from(this.#entries.values(), (entry) => this.#describe(entry));
  }

  clear(): Promise<void> {
    for (const key of this.#entries.keys()) this.#evict(key);
    return this.server.flush();
  }

  #describe(entry: Entry): CachedStatement {
    return { ...entry, prepared: this.#isPrepared(entry) };
  }

  #isPrepared({ name }: Entry): boolean {
    return name !== undefined && this.server.has(name);
  }

  #shrink(now: number): void {
    const { sorter, minSize } = this.#policy;
    const ranked = Array.from(this.#entries, ([key, entry]) => {
      const rank = sorter(now, this.#describe(entry));
      if (typeof rank === 'number' && !Number.isNaN(rank)) return { key, rank };
      throw new UsageError(`The statement cache's sorter must return a number, but gave ${kindOf(rank)}.`);
    });
    ranked.sort((a, b) => a.rank - b.rank);
    for (const { key } of ranked.slice(0, ranked.length - minSize)) this.#evict(key);
  }

  #evict(key: string): void {
    const { name } = this.#entries.get(key)!;
    this.#entries.delete(key);
    if (name !== undefined) this.server.deallocate(name);
  }
}
