import { fillMissing, type Instance, isHidden, modelOf } from '@relset/model/plugin';
import type { TableDefinition } from '@relset/sql-ast/plugin';
import { AS_DECLARED, type Association, type Request } from '../contract.js';
import { entriesOf, type Entry, entryFor, entryOf, forget, knownEntry, store } from '../instances/cache.js';
import { sameTable } from '../keys/inference.js';
import { reciprocalOf } from '../kinds/reciprocal.js';
import { isPlain, isWhole } from '../kinds/settings.js';
import { delivery, introduce } from '../loading/deliver.js';
import { byOrigin, loadEagerly } from '../loading/eager.js';
import { loadAlone } from '../loading/lazy.js';
import { rowIdentity, viewpointOn } from '../models.js';
import type { Change } from './change.js';
import { routeTo } from './writes.js';

/** The partners that one instance has gained and lost in one association. */
interface Difference {
  readonly association: Association;
  readonly gained: Instance[];
  readonly lost: Instance[];
}

/** A tie that was made or cut. */
export interface Pair {
  readonly owner: Instance;
  readonly record: Instance;
  readonly tied: boolean;
}

function differences(
  { association }: Change,
  pairs: readonly Pair[],
): Map<Instance, Map<string, Difference>> {
  const found = new Map<Instance, Map<string, Difference>>();
  const note = (instance: Instance, way: Association, partner: Instance, tied: boolean): void => {
    if (!found.has(instance)) found.set(instance, new Map());
    const own = found.get(instance)!;
    if (!own.has(way.name)) own.set(way.name, { association: way, gained: [], lost: [] });
    own.get(way.name)![tied ? 'gained' : 'lost'].push(partner);
  };
  for (const { owner, record, tied } of pairs) {
    note(owner, association, record, tied);
    const route = routeTo(association, record);
    const back = (route || association.kind === 'custom') && reciprocalOf(association, route);
    if (back && !owner.isNew) note(record, back, owner, tied);
  }
  return found;
}

/** Changes a cache in memory, if the database would give just that. Says whether it did. */
function patch(
  instance: Instance,
  { association, gained, lost }: Difference,
  before: Entry | undefined,
): boolean {
  const { options, many, routes, tie } = association;
  if (
    routes.length === 0 ||
    before?.request.joinedOn ||
    before?.request.specs.some((spec) => spec !== true) ||
    gained.some(isHidden)
  )
    return false;
  const entry = (value: unknown): Entry => ({
    ...knownEntry(association, instance, value),
    shown: before?.shown ?? false,
  });
  if (!many) {
    if (!isWhole(options) || !routes.every(({ single }) => single)) return false;
    store(instance, entry(gained.at(-1) ?? null));
    return true;
  }
  // Another owner's change may have reached this list meanwhile.
  const list =
    before &&
    (entryFor(instance, association.name, viewpointOn(association, instance))?.value as
      Instance[] | undefined);
  if (!list || !isPlain(options)) return false;
  const identify = rowIdentity(association.targets[0]!);
  // Two links can lead to one row, but a row has one key.
  const gone = new Set([...lost, ...(tie?.in === 'link' ? [] : gained)].map(identify));
  const more = tie?.in === 'link' ? gained : new Map(gained.map((each) => [identify(each), each])).values();
  const kept = list.filter((each) => !gone.has(identify(each)) && !each.isDestroyed);
  // Whether a scope hides a row by now is for the database to say.
  if (kept.some(isHidden)) return false;
  store(instance, entry([...kept, ...more]));
  return true;
}

function writtenTable({ tie, owner, targets }: Association): TableDefinition | undefined {
  if (!tie) return undefined;
  return tie.in === 'link'
    ? tie.step.table.definition
    : (tie.in === 'owner' ? owner : targets[0]!).definition;
}

/** Whether a write to a table can change an association whose key stays as it is. Of custom code nothing is known. */
function mayChange(
  { routes, steps, tie, options }: Association,
  table: TableDefinition | undefined,
): boolean {
  if (routes.length === 0) return true;
  if (tie?.in === 'owner' && !options.scope) return false;
  const read = [
    ...routes.map(({ target }) => target.definition),
    ...(steps ?? []).map((step) => step.table.definition!),
  ];
  return !table || read.some((each) => sameTable(each, table));
}

/** Keeps the objects that the user has, and gives them what else was loaded with their rows. */
function swapper(known: readonly Instance[]): (record: Instance) => Instance {
  const byModel = new Map<object, Map<unknown, Instance>>();
  for (const each of known) {
    const model = modelOf(each);
    if (!byModel.has(model)) byModel.set(model, new Map());
    byModel.get(model)!.set(rowIdentity(model)(each), each);
  }
  return (record) => {
    const model = modelOf(record);
    const kept = byModel.get(model)?.get(rowIdentity(model)(record));
    if (!kept || kept === record) return record;
    const entries = entriesOf(record);
    const data = Object.keys(record).filter(
      (key) => !entries.some(({ association }) => association.name === key),
    );
    fillMissing(kept, Object.fromEntries(data.map((key) => [key, record[key]])));
    for (const entry of entries) {
      if (!entry.shown || entryOf(kept, entry.association.name)?.shown) continue;
      store(kept, { ...entry, stamp: entry.association.stampOf(kept), next: undefined });
      introduce(entry.association, kept, [entry.value ?? []].flat() as Instance[], entry.request);
    }
    return kept;
  };
}

async function reload(
  association: Association,
  request: Request,
  owners: Instance[],
  known: readonly Instance[],
): Promise<void> {
  const swap = association.kind === 'computed' ? undefined : swapper(known);
  if (association.options.dataset) {
    for (const owner of owners) await loadAlone(association, owner, { specs: request.specs }, swap);
    return;
  }
  for (const [leader, some] of byOrigin(association.owner, owners))
    await loadEagerly(delivery(association, some, { specs: request.specs, leader, lazy: true }, true, swap));
}

/**
 * Makes the caches of the instances that a change touched true again: in memory where that is sure to be right,
 * and otherwise by loading again what the user had loaded. `reread` rules out the former for the owner's own list.
 */
export async function settle(
  change: Change,
  pairs: readonly Pair[],
  certain: boolean,
  reread = false,
): Promise<void> {
  const table = certain ? writtenTable(change.association) : undefined;
  const changed = differences(change, pairs);
  const outdated = new Map<Association, Map<readonly unknown[], { owners: Instance[]; known: Instance[] }>>();
  for (const [instance, entries] of change.touched) {
    const own = changed.get(instance);
    const patched = new Set<string>();
    for (const [name, difference] of own ?? []) {
      const before = entries.find(({ association }) => association.name === name);
      if (reread && instance === change.owner && name === change.association.name) continue;
      if (certain && patch(instance, difference, before)) patched.add(name);
    }
    for (const { association, shown, request, value } of entries) {
      const { name } = association;
      const direct = own?.has(name) || (instance === change.owner && name === change.association.name);
      if (patched.has(name) || (!direct && entryOf(instance, name) && !mayChange(association, table)))
        continue;
      if (!shown || request.joinedOn || (!direct && !entryOf(instance, name))) {
        forget(instance, name);
        continue;
      }
      const specs = request.specs.every((spec) => spec === true) ? AS_DECLARED.specs : request.specs;
      if (!outdated.has(association)) outdated.set(association, new Map());
      const loads = outdated.get(association)!;
      if (!loads.has(specs)) loads.set(specs, { owners: [], known: [] });
      loads.get(specs)!.owners.push(instance);
      if (association.kind !== 'computed')
        for (const each of [value ?? []].flat()) loads.get(specs)!.known.push(each as Instance);
    }
  }
  const given = pairs.flatMap(({ owner, record }) => [owner, record]);
  for (const [association, loads] of outdated) {
    for (const [specs, { owners, known }] of loads)
      await reload(association, { specs }, owners, [...known, ...given]);
  }
}
