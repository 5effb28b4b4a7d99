import type { Viewpoint } from '@relset/dataset/plugin';
import { type Instance, noteOf, setNote } from '@relset/model/plugin';
import type { Association } from '../contract.js';
import { entryFor, holdsShown } from '../instances/cache.js';
import { onShardOf } from '../models.js';
import { delivery } from './deliver.js';
import { loadEagerly } from './eager.js';

const SIBLINGS = Symbol.for('relset.associations.siblings');

/** The rows of one result, and the loads that are under way for them. */
interface Siblings {
  readonly instances: readonly Instance[];
  readonly loading: Set<Loading>;
}

interface Loading {
  readonly name: string;
  readonly viewpoint: Viewpoint;
  readonly done: Promise<unknown>;
}

export function noteSiblings(instances: readonly Instance[]): void {
  if (instances.length < 2) return;
  // A copy, since the result is the user's to change.
  const siblings: Siblings = { instances: instances.slice(), loading: new Set() };
  for (const instance of instances) setNote(instance, SIBLINGS, siblings);
}

/** Loads an association for an owner and those of its siblings that lack it. Gives nothing if it has none. */
export function loadWithSiblings(
  association: Association,
  owner: Instance,
  viewpoint: Viewpoint,
): Promise<unknown> | undefined {
  const { name, options } = association;
  const siblings = noteOf<Siblings>(owner, SIBLINGS);
  if (!siblings || (options.dataset && !options.eagerLoader)) return undefined;
  for (const other of siblings.loading) {
    const { key, transaction } = other.viewpoint;
    if (other.name === name && key === viewpoint.key && transaction === viewpoint.transaction)
      return other.done;
  }
  // What a sibling has loaded from another viewpoint stays, since its user may be about to read it.
  const owners = siblings.instances.filter((sibling) => {
    if (entryFor(sibling, name, viewpoint)) return false;
    return sibling === owner || !holdsShown(sibling, name);
  });
  const leader = onShardOf(owner, association.owner, association.owner.dataset);
  const done = loadEagerly(delivery(association, owners, { specs: [], leader, lazy: true }, false)).finally(
    () => siblings.loading.delete(loading),
  );
  const loading: Loading = { name, viewpoint, done };
  siblings.loading.add(loading);
  return done;
}
