import {
  afterTransaction,
  placeOf,
  type UntypedDataset,
  viewpointOf,
  withViewpoint,
} from '@relset/dataset/plugin';
import {
  atomically,
  shardOf,
  type Instance,
  modelOf,
  restoreOnRollback,
  runningLikeInstance,
} from '@relset/model/plugin';
import { shared } from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { checkpoint, entriesOf, type Entry } from '../instances/cache.js';
import { rowIdentity } from '../models.js';

/** An association of one owner. */
export interface Owned {
  readonly association: Association;
  readonly owner: Instance;
}

/** What a call changes: an owner's association, as far as a dataset of its targets sees it. */
export interface Subject extends Owned {
  readonly dataset: UntypedDataset;
}

const lastInLine = shared('relset.associations.lastInLine', () => new WeakMap<Instance, Promise<void>>());

/**
 * Waits for an owner's earlier changes, and gives the function that lets the next one start. Side by side, each
 * transaction would leave a cache that lacks the other's rows.
 */
async function lockOwner(owner: Instance): Promise<() => void> {
  const earlier = lastInLine.get(owner);
  let leave!: () => void;
  lastInLine.set(owner, new Promise((resolve) => (leave = () => resolve())));
  await earlier;
  return leave;
}

/** One atomic change of an owner's association, and the instances that it concerns. */
export class Change {
  /** What each had loaded before. */
  readonly touched = new Map<Instance, readonly Entry[]>();
  readonly #ends: (() => void)[] = [];
  readonly #server: string;
  #held: Map<unknown, Instance[]> | undefined;

  constructor(
    readonly association: Association,
    readonly owner: Instance,
  ) {
    this.#server = shardOf(owner);
  }

  /** Notes an instance's values and caches, which a rollback puts back. */
  touch(instance: Instance): void {
    if (this.touched.has(instance)) return;
    // It throws for another tenant's instance, whose key would be linked to as it is.
    runningLikeInstance(modelOf(instance).rows, instance);
    this.touched.set(instance, entriesOf(instance));
    const restore = checkpoint(instance);
    // Undoing runs backwards, so the caches come back after the keys that they depend on.
    afterTransaction(
      this.association.owner.db,
      (outcome) => void (outcome === 'rolledBack' && restore()),
      this.#server,
    );
    this.#ends.push(restoreOnRollback(instance));
  }

  /** What the owner had loaded of this association. */
  get loaded(): unknown {
    return this.touched.get(this.owner)!.find(({ association }) => association.name === this.association.name)
      ?.value;
  }

  /** The objects for a target's row that the owner's associations held. */
  held(record: Instance): readonly Instance[] {
    const { definition } = modelOf(record);
    const identify = rowIdentity(modelOf(record));
    if (!this.#held) {
      this.#held = new Map();
      const entries = this.touched.get(this.owner)!;
      // Those of this very association come first.
      for (const { association, value } of entries.toSorted(
        (a, b) => +(b.association === this.association) - +(a.association === this.association),
      )) {
        if (association.targets.length !== 1 || association.targets[0]!.definition !== definition || !value)
          continue;
        for (const each of [value].flat() as Instance[]) {
          this.#held.set(identify(each), [...new Set([...(this.#held.get(identify(each)) ?? []), each])]);
        }
      }
    }
    return this.#held.get(identify(record)) ?? [];
  }

  /** Runs the work in a transaction or savepoint, on the owner's server. */
  async run<T>(work: () => Promise<T>): Promise<T> {
    const { db } = this.association.owner;
    const server = this.#server;
    // The rows of other tables are written as the owner was read.
    const viewpoint = viewpointOf(runningLikeInstance(this.association.owner.rows, this.owner));
    // Savepoints wait for each other by themselves.
    const leave = placeOf(db, server).transaction ? undefined : await lockOwner(this.owner);
    const watched = async (): Promise<T> => {
      // Before the user's afterCommit callbacks, which may change this owner again.
      if (leave) afterTransaction(db, leave, server);
      try {
        this.touch(this.owner);
        return await work();
      } finally {
        for (const end of this.#ends) end();
      }
    };
    const guarded = (): Promise<T> => withViewpoint(db, viewpoint, () => atomically(db, server, watched));
    try {
      return await (placeOf(db).server === server ? guarded() : db.withServer(server, guarded));
    } finally {
      leave?.();
    }
  }
}
