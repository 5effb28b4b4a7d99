import type { Row } from '@relset/dataset';
import { setOwn } from '@relset/dataset/adapter';
import { type Instance, isInstance } from '@relset/model/plugin';
import { shared } from '@relset/sql-ast/plugin';
import { entriesOf, prune } from './cache.js';

/** The instances that are being serialised, each inside the one before. */
const open = shared('relset.associations.serializing', () => new Set<unknown>());

function plain(value: unknown): unknown {
  return isInstance(value) ? value.toJSON() : value;
}

/** Adds the loaded associations to an instance's data. JSON has no cycles, so a way back is left out. */
export function serialize(data: Row, instance: Instance): Row {
  // A row that is met again in a list inside itself gives only its columns.
  const entries = entriesOf(instance);
  if (entries.length === 0 || open.has(instance)) return data;
  open.add(instance);
  try {
    for (const { association, value, shown } of entries) {
      if (!shown || (!association.many && open.has(value))) continue;
      setOwn(data, association.name, association.many ? (value as unknown[]).map(plain) : plain(value));
    }
    return data;
  } finally {
    open.delete(instance);
  }
}

/** An instance keeps its twin, so that `inspect` can see a cycle. */
const twins = new WeakMap<Instance, Row>();

/** What `console.log` prints: the same class name and data, with values where the instance has getters. */
export function inspected(this: Instance): object {
  prune(this);

  let twin = twins.get(this);
  if (!twin) {
    const Twin = Object.defineProperty(class {}, 'name', { value: this.constructor.name });
    twins.set(this, (twin = new Twin() as Row));
  }
  for (const key of Object.keys(twin)) if (!Object.hasOwn(this, key)) delete twin[key];
  for (const key of Object.keys(this)) setOwn(twin, key, this[key]);
  return twin;
}
