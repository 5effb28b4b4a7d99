import type { Row } from '@relset/dataset';
import { queryOf, type UntypedDataset, withRequestContext } from '@relset/dataset/plugin';
import { type Instance, isInstance, modelOf } from '@relset/model/plugin';
import { reciprocalOf } from '../kinds/reciprocal.js';
import { type Pair, settle } from './caches.js';
import type { Change } from './change.js';
import { persist } from './drafts.js';
import { withPartners } from './lifecycle/touch.js';
import { link, linksOf, unlink } from './links.js';
import { adopt, release } from './writes.js';

/** The owners that targets are about to leave, as far as their caches know. */
function leaving(change: Change, records: readonly Instance[]): Pair[] {
  const { association } = change;
  const route = association.tie?.in === 'target' ? association.routes[0]! : undefined;
  const back = route && reciprocalOf(association, route);
  return records.flatMap((record) => {
    const owner = change.touched.get(record)!.find((entry) => entry.association.name === back?.name)?.value;
    if (!isInstance(owner) || owner === change.owner) return [];
    change.touch(owner);
    // One of another model, by a polymorphic key, has other associations, which are loaded again.
    return modelOf(owner) === association.owner ? [{ owner, record, tied: false }] : [];
  });
}

/** The ties that a change cuts and makes. */
export interface Plan {
  readonly removed: readonly Instance[];
  readonly added: readonly Instance[];
  /** Extra columns of the links. */
  readonly values?: Row | undefined;
  /** Whether the removed rows are written by one statement, and whether they are all. */
  readonly bulk?: 'some' | 'all' | undefined;
  /** The values of the links to cut, where others of the same pair are to stay. */
  readonly which?: Row | undefined;
  /** Whether the owner's loaded list may differ from the stored one, so that changing it in memory would not do. */
  readonly outdated?: boolean | undefined;
}

/** The plan of a change that writes to rows or links, and neither makes nor cuts a tie. */
export const NO_TIES: Plan = { removed: [], added: [] };

async function writeRemovals(
  change: Change,
  dataset: UntypedDataset,
  { removed, bulk, which }: Plan,
): Promise<void> {
  const { owner, association } = change;
  const { tie, options } = association;
  if (bulk === 'all' && options.clearer) await options.clearer(owner);
  else if (options.remover)
    for (const record of removed) await options.remover(owner, record, ...(which ? [which] : []));
  else if (removed.length === 0) return;
  else if (tie?.in === 'link')
    await unlink(tie, linksOf(change, tie, { records: removed, found: dataset, which }));
  else if (tie?.in === 'target') await release(change, tie, removed, bulk && queryOf(dataset).from!);
}

async function writeAdditions(change: Change, { added, values }: Plan): Promise<void> {
  const { owner, association } = change;
  const { tie, options } = association;
  if (added.length === 0) return;
  if (options.adder) {
    for (const record of added) {
      // A link needs the row's id first. Any other new row may get its key from the adder.
      if (record.isNew && tie?.in === 'link') await persist(record);
      await options.adder(owner, record, values);
      if (record.isNew) await persist(record);
    }
  } else if (tie?.in === 'link') await link(change, tie, added, values);
  else if (tie?.in === 'target') await adopt(change, tie, added);
}

/** A call for several rows repeats its statements and is no N+1 for that, but a user's loop of calls for one row is. */
export function asOneCall(
  { association }: Change,
  { removed, added }: Plan,
  work: () => Promise<void>,
): Promise<void> {
  return removed.length + added.length > 1
    ? withRequestContext(association.owner.db, { followUp: true }, work)
    : work();
}

/** Writes a plan, or has `write` do it, and brings the caches up to date. */
export async function carryOut(
  change: Change,
  dataset: UntypedDataset,
  plan: Plan,
  write?: () => unknown,
): Promise<void> {
  const { owner } = change;
  const lost = plan.removed.flatMap((record) => [...new Set([record, ...change.held(record)])]);
  for (const record of [...lost, ...plan.added]) change.touch(record);
  const pairs = [
    ...leaving(change, plan.added),
    ...lost.map((record) => ({ owner, record, tied: false })),
    ...plan.added.map((record) => ({ owner, record, tied: true })),
  ];
  await withPartners(owner, [...lost, ...plan.added], async () => {
    if (write) return void (await write());
    // Removing comes first, so that a unique key is free again.
    await writeRemovals(change, dataset, plan);
    await writeAdditions(change, plan);
  });
  // What the user's own code has written is not known, nor whether a pair has another link, so it is read back.
  const { adder, remover, clearer, setter } = change.association.options;
  await withRequestContext(change.association.owner.db, { followUp: true }, () =>
    settle(change, pairs, !(adder ?? remover ?? clearer ?? setter ?? plan.which), plan.outdated),
  );
}

export async function changeMany(change: Change, dataset: UntypedDataset, plan: Plan): Promise<void> {
  const { owner } = change;
  const { beforeRemove, beforeAdd, afterRemove, afterAdd } = change.association.options;
  await asOneCall(change, plan, async () => {
    if (beforeRemove) for (const record of plan.removed) await beforeRemove(owner, record);
    if (beforeAdd) for (const record of plan.added) await beforeAdd(owner, record);
    await carryOut(change, dataset, plan);
    if (afterRemove) for (const record of plan.removed) await afterRemove(owner, record);
    if (afterAdd) for (const record of plan.added) await afterAdd(owner, record);
  });
}

export async function bySetter(
  { association: { options, tie }, owner }: Change,
  record: Instance | null,
  values: Row | undefined,
): Promise<void> {
  if (record?.isNew && tie && tie.in !== 'target') await persist(record);
  await options.setter!(owner, record, ...(values ? [values] : []));
  if (record?.isNew) await persist(record);
}
