import type { Instance } from '@relset/model/plugin';
import { shared } from '@relset/sql-ast/plugin';

const plans = shared('relset.associations.plans', () => new WeakMap<Instance, () => Promise<void>>());

/** Gives a new instance another way to be saved for the first time: with the graph that was nested in its values. */
export function planSave(record: Instance, save: () => Promise<void>): void {
  plans.set(record, save);
}

export async function persist(record: Instance): Promise<void> {
  const planned = plans.get(record);
  plans.delete(record);
  await (planned ? planned() : record.save());
}
