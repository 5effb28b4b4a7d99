import { type Instance, noteOf, setNote } from '@relset/model/plugin';
import type { Association } from '../contract.js';
import { entryOf } from '../instances/cache.js';
import { atHomeOf } from '../models.js';
import { delivery } from './deliver.js';
import { loadEagerly } from './eager.js';

const SIBLINGS = Symbol.for('relset.associations.siblings');

/** The rows of one result, and the loads that are under way for them. */
interface Siblings {
  readonly instances: readonly Instance[];
  readonly loading: Map<string, Promise<unknown>>;
}

export function noteSiblings(instances: readonly Instance[]): void {
  if (instances.length < 2) return;
  // A copy, since the result is the user's to change.
  const siblings: Siblings = { instances: instances.slice(), loading: new Map() };
  for (const instance of instances) setNote(instance, SIBLINGS, siblings);
}

/** Loads an association for an owner and those of its siblings that lack it. Gives nothing if it has none. */
export function loadWithSiblings(association: Association, owner: Instance): Promise<unknown> | undefined {
  const { name, options } = association;
  const siblings = noteOf<Siblings>(owner, SIBLINGS);
  if (!siblings || (options.dataset && !options.eagerLoader)) return undefined;
  let loading = siblings.loading.get(name);
  if (loading) return loading;
  const owners = siblings.instances.filter((sibling) => !entryOf(sibling, name));
  const leader = atHomeOf(owner, association.owner, association.owner.dataset);
  loading = loadEagerly(delivery(association, owners, { specs: [], leader }, false)).finally(() =>
    siblings.loading.delete(name),
  );
  siblings.loading.set(name, loading);
  return loading;
}
