import { UsageError } from '@relset/sql-ast';
import { checkOptions, didYouMean, kindOf } from '@relset/sql-ast/plugin';
import type { Adapter } from '../adapter/contract.js';

/** A shard: one database, or one with its replicas. */
export type Shard =
  Adapter | { readonly primary: Adapter; readonly replicas?: readonly Adapter[] | undefined };

/** A database that takes writes, and the replicas that follow it. */
export interface Group {
  readonly name: string;
  readonly primary: Adapter;
  readonly replicas: readonly Replica[];
  /** Counts reads, to share them among the replicas. */
  reads: number;
}

export interface Replica {
  readonly adapter: Adapter;
  /** Until this time, on the monotonic clock, the replica is passed over. */
  downUntil: number;
}

/** The servers of one database object, by name. */
export class Servers {
  readonly main: Group;
  readonly #groups = new Map<string, Group>();
  #adapters: readonly Adapter[] | undefined;

  constructor(
    primary: Adapter,
    replicas: readonly Adapter[] = [],
    shards: Readonly<Record<string, Shard>> = {},
  ) {
    this.main = makeGroup('primary', primary, replicas);
    this.#groups.set('primary', this.main).set('replica', this.main);
    for (const [name, shard] of Object.entries(shards)) {
      if (this.#groups.has(name))
        throw new UsageError(`A shard cannot be named "${name}": that name is built in.`);
      const replicated = typeof shard === 'object' && shard !== null && 'primary' in shard;
      if (replicated) checkOptions(`The shard "${name}"`, shard, ['primary', 'replicas']);
      this.#groups.set(
        name,
        replicated ? makeGroup(name, shard.primary, shard.replicas) : makeGroup(name, shard),
      );
    }
    if (this.adapters.some((adapter) => adapter.dialect.name !== primary.dialect.name)) {
      throw new UsageError('Replicas and shards must be the same kind of database as the primary.');
    }
  }

  get sharded(): boolean {
    return this.#groups.size > 2;
  }

  get adapters(): readonly Adapter[] {
    return (this.#adapters ??= [
      ...new Set(
        [...this.#groups.values()].flatMap((group) => [
          group.primary,
          ...group.replicas.map(({ adapter }) => adapter),
        ]),
      ),
    ]);
  }

  group(name: string | undefined): Group {
    const group = name === undefined ? this.main : this.#groups.get(name);
    if (group) return group;
    const names = [...this.#groups.keys()];
    throw new UsageError(
      `There is no server "${name}".${didYouMean(String(name), names) || ` The servers are: ${names.join(', ')}.`}`,
    );
  }

  /** Returns a name that a user chose, if it is a server's. */
  check(name: string): string {
    if (typeof name !== 'string') throw new UsageError(`A server's name is text, but got ${kindOf(name)}.`);
    this.group(name);
    return name;
  }
}

function makeGroup(name: string, primary: Adapter, replicas: readonly Adapter[] = []): Group {
  if (!Array.isArray(replicas))
    throw new UsageError(`replicas is a list of adapters, but got ${kindOf(replicas)}.`);
  for (const adapter of [primary, ...replicas]) {
    if (typeof adapter?.acquire !== 'function') {
      throw new UsageError(
        `Expected an adapter, such as postgres(url) or sqlite(path), but got ${kindOf(adapter)}.`,
      );
    }
  }
  return { name, primary, replicas: replicas.map((adapter) => ({ adapter, downUntil: 0 })), reads: 0 };
}
