import { createHash } from 'node:crypto';
import type { PreparedStatements } from '@relset/adapter-pg';
import { UsageError } from '@relset/sql-ast';
import { kindOf, postgresDialect, verbOf } from '@relset/sql-ast/plugin';
import type { CachedStatement, Policy } from './options.js';

/** Totals that outlast evictions and connections. */
export interface Tally {
  hits: number;
  misses: number;
}

interface Entry {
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

  /** Counts an execution, and gives the name to run it under once that is due. */
  see(text: string): string | undefined {
    if (text.length > LONGEST_TEXT) return undefined;
    const now = timeOrigin + performance.now();
    let entry = this.#entries.get(text);
    if (!entry) {
      if (!PLANNED.has(verbOf(text, postgresDialect))) return undefined;
      if (this.#entries.size >= this.#policy.maxSize) this.#shrink(now);
      this.#entries.set(text, (entry = { name: undefined, executions: 0, hits: 0, lastSeen: now }));
    }
    entry.lastSeen = now;
    if (this.#isPrepared(entry)) {
      entry.hits++;
      this.#tally.hits++;
    } else this.#tally.misses++;
    return ++entry.executions < this.#policy.prepareAfter ? undefined : (entry.name ??= nameOf(text));
  }

  statements(): CachedStatement[] {
    return Array.from(this.#entries, ([text, entry]) => ({
      text,
      ...entry,
      prepared: this.#isPrepared(entry),
    }));
  }

  clear(): Promise<void> {
    for (const statement of this.statements()) this.#evict(statement);
    return this.server.flush();
  }

  #isPrepared({ name }: Entry): boolean {
    return name !== undefined && this.server.has(name);
  }

  #shrink(now: number): void {
    const { sorter, minSize } = this.#policy;
    const ranked = this.statements().map((statement) => {
      const rank = sorter(now, statement);
      if (typeof rank === 'number' && !Number.isNaN(rank)) return { statement, rank };
      throw new UsageError(`The statement cache's sorter must return a number, but gave ${kindOf(rank)}.`);
    });
    ranked.sort((a, b) => a.rank - b.rank);
    for (const { statement } of ranked.slice(0, ranked.length - minSize)) this.#evict(statement);
  }

  #evict({ text, name }: CachedStatement): void {
    this.#entries.delete(text);
    if (name !== undefined) this.server.deallocate(name);
  }
}
