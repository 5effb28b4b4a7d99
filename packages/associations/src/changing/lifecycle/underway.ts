import { AsyncLocalStorage } from 'node:async_hooks';
import type { Instance } from '@relset/model/plugin';
import { shared } from '@relset/sql-ast/plugin';
import { rowId } from './reach.js';

/** The rows whose destroy has led to the present work. They are still stored, and a cycle would come back to them. */
const underway = shared(
  'relset.associations.underway',
  () => new AsyncLocalStorage<Set<string | undefined>>(),
);

export function isBeingDestroyed(instance: Instance): boolean {
  return underway.getStore()?.has(rowId(instance)) ?? false;
}

export function countBeingDestroyed(): number {
  return underway.getStore()?.size ?? 0;
}

export async function whileDestroying(instance: Instance, work: () => Promise<void>): Promise<void> {
  // One set for a whole cascade, so that a deep tree does not copy it at each level.
  const rows = underway.getStore() ?? new Set();
  const id = rowId(instance);
  rows.add(id);
  try {
    await underway.run(rows, work);
  } finally {
    rows.delete(id);
  }
}
