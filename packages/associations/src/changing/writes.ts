import type { Row } from '@relset/dataset';
import { withQuery } from '@relset/dataset/plugin';
import { type Instance, markStored, type ModelInfo, modelOf, saveInstances } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { type ExpressionNode, FALSE, selectNode, type SourceNode } from '@relset/sql-ast/plugin';
import type { Association, Route, Tie } from '../contract.js';
import { matches } from '../keys/matching.js';
import { converter } from '../keys/numbers.js';
import type { Pairing } from '../keys/pairing.js';
import { isKindOf } from '../models.js';
import { associationsWith } from '../registry.js';
import { columnsOf } from '../sql/queries.js';
import type { Change, Owned } from './change.js';
import { copiedKeys } from './copied-keys.js';
import { persist } from './drafts.js';
import { touchRelated } from './lifecycle/touch.js';
import { amongRows, refreshStale } from './stale.js';

export type TieIn<Where> = Extract<Tie, { in: Where }>;

/** An instance's values for a key, which must be whole, and saved: a new value may be another row's. */
export function keyOf(instance: Instance, key: readonly string[], { title }: Association): unknown[] {
  // Without a foreign key, as in a polymorphic association, nothing else would refuse it.
  if (instance.isDestroyed)
    throw new UsageError(`${title} cannot be changed with a destroyed ${modelOf(instance).name}.`);
  return key.map((name) => {
    const value = instance[name];
    if (value !== null && value !== undefined && !instance.isChanged(name)) return value;
    const state = value === null ? 'null' : value === undefined ? 'not selected' : 'changed and not saved';
    throw new UsageError(
      `${title} cannot be changed while "${name}" of the ${modelOf(instance).name} is ${state}.`,
    );
  });
}

export function named(names: readonly string[], values: readonly unknown[]): Row {
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}

/** An owner's key, as the columns that refer to it are to hold it. */
export async function referenceTo(owner: Instance, association: Association): Promise<Row> {
  const { pairing } = association.routes[0]!;
  const [key] = await copiedKeys(pairing, 'given', owner, [keyOf(owner, association.dependsOn, association)]);
  return named(pairing.sought.key, key!);
}

/** The given keys of some instances, without those that no row can match. */
export function soughtKeys(
  pairing: Pairing,
  instances: readonly Instance[],
  association: Association,
): unknown[][] {
  const { key } = pairing.given;
  const convert = converter(pairing);
  return instances
    .map((instance) => convert(named(key, keyOf(instance, key, association))))
    .map((row) => key.map((name) => row[name]))
    .filter((parts) => !parts.includes(null));
}

/** Whether a row of `source` refers to the owner. */
export function refersToOwner({ association, owner }: Owned, source: SourceNode): ExpressionNode {
  const { pairing } = association.routes[0]!;
  const [key] = soughtKeys(pairing, [owner], association);
  return key ? matches(pairing, columnsOf(source, pairing.sought.key), key) : FALSE;
}

/** The values that cut a tie. One NULL is enough, so a part of the key that must stay, such as a tenant, does. */
export function cleared(
  { definition, name }: ModelInfo,
  key: readonly string[],
  more: readonly string[],
  { title }: Association,
): Row {
  const nullable = (column: string): boolean => definition.columns.get(column)!.nullable;
  if (key.some(nullable))
    return Object.fromEntries([...key, ...more].filter(nullable).map((column) => [column, null]));
  throw new UsageError(
    `${title} cannot let go of a row, since "${key.join('", "')}" of ${name} cannot be null. Destroy that row, or give it another partner.`,
  );
}

/** The values that cut a target loose, unless it must have an owner. */
export function releasing(association: Association, tie: TieIn<'target'>): Row {
  const target = association.targets[0]!;
  const values = cleared(target, tie.key, Object.keys(tie.values), association);
  const needed = associationsWith(target, 'required').find(({ dependsOn }) =>
    dependsOn.some((name) => name in values),
  );
  if (!needed) return values;
  throw new UsageError(
    `${association.title} cannot let go of a row, since ${needed.title} is required. Destroy that row, or give it another partner.`,
  );
}

/** The route to an instance's model. */
export function routeTo({ routes }: Association, record: Instance): Route | undefined {
  const model = modelOf(record);
  return (
    routes.find(({ target }) => target === model) ?? routes.find(({ target }) => isKindOf(model, target))
  );
}

/** The values by which an owner refers to a target, or to none. */
export async function pointer(
  association: Association,
  tie: TieIn<'owner'>,
  record: Instance | null,
): Promise<Row> {
  const route = record ? routeTo(association, record)! : association.routes[0]!;
  const { ownerKey, ownerType } = route;
  if (!record) return cleared(association.owner, ownerKey, ownerType ? [ownerType.column] : [], association);
  const key = keyOf(record, tie.targetKeys.get(route)!, association);
  const values = named(ownerKey, (await copiedKeys(route.pairing, 'sought', record, [key]))[0]!);
  return ownerType ? { ...values, [ownerType.column]: ownerType.value } : values;
}

/** A key in the type of the column that it goes into, which may be a wider one, or text. */
function assign(instance: Instance, values: Row): void {
  const { columns } = modelOf(instance).definition;
  for (const [name, value] of Object.entries(values)) {
    const family =
      typeof value === 'number' || typeof value === 'bigint' ? columns.get(name)!.family : undefined;
    const whole = family === 'integer' && Number.isSafeInteger(Number(value));
    instance[name] =
      family === 'text'
        ? String(value)
        : family === 'bigint'
          ? BigInt(value as number)
          : whole
            ? Number(value)
            : value;
  }
}

export async function point(
  { association, owner }: Change,
  tie: TieIn<'owner'>,
  record: Instance | null,
  save?: () => Promise<void>,
): Promise<void> {
  if (record?.isNew) await persist(record);
  const values = await pointer(association, tie, record);
  await refreshStale(association.owner, [owner], values);
  assign(owner, values);
  if (save) await save();
  else if (!owner.isNew && Object.keys(values).some((name) => owner.isChanged(name))) await owner.save();
}

export async function adopt(
  { association, owner }: Change,
  tie: TieIn<'target'>,
  records: readonly Instance[],
): Promise<void> {
  const values = { ...(await referenceTo(owner, association)), ...tie.values };
  await refreshStale(association.targets[0]!, records, values);
  // A new row may have a graph of its own to save. The stored rows round it keep their place in the order.
  const stored: Instance[] = [];
  for (const record of records) {
    assign(record, values);
    if (!record.isNew) stored.push(record);
    else {
      await saveInstances(stored.splice(0));
      await persist(record);
    }
  }
  await saveInstances(stored);
}

/** Cuts targets loose: each by its `save`, or with `bulk`, the table as a dataset saw it, in one statement. */
export async function release(
  change: Change,
  tie: TieIn<'target'>,
  records: readonly Instance[],
  bulk?: SourceNode,
): Promise<void> {
  const { association } = change;
  const target = association.targets[0]!;
  const values = releasing(association, tie);
  if (bulk) {
    const pinned = [amongRows(target, bulk, records), refersToOwner(change, bulk)];
    await touchRelated(target, records, () =>
      withQuery(target.dataset, selectNode(bulk, { pinned })).update(values),
    );
  } else {
    await refreshStale(target, records, values);
    await saveInstances(records.map((record) => Object.assign(record, values)));
  }
  for (const record of records) {
    for (const each of new Set([record, ...change.held(record)])) {
      change.touch(each);
      if (bulk || each !== record) markStored(each, values);
    }
  }
}
