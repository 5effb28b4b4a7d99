import { isDeepStrictEqual } from 'node:util';
import { ForeignKeyViolation } from '@relset/dataset';
import { queryOf, type UntypedDataset, withRequestContext } from '@relset/dataset/plugin';
import {
  destroyInstances,
  type Instance,
  markDeleted,
  markStored,
  modelOf,
  storedValue,
  type Write,
} from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import type { Association } from '../../contract.js';
import { onShardOf, sharesConnections } from '../../models.js';
import { associationsWith } from '../../registry.js';
import { isLimited } from '../../sql/queries.js';
import type { Owned } from '../change.js';
import { linksOf, unlink } from '../links.js';
import { cleared, releasing, type TieIn } from '../writes.js';
import { copiesAmong, justRows, loadedBy, rowId, rowsReached, storedKeys, withHiddenRows } from './reach.js';
import { countBeingDestroyed, isBeingDestroyed, whileDestroying } from './underway.js';

/** The rows that depend on an owner through one association. */
interface Dependents extends Owned {
  readonly rows: UntypedDataset;
  /** Shows the hidden rows of a dataset, if `rows` has them. */
  readonly lift: (dataset: UntypedDataset) => UntypedDataset;
  /** The objects for a row that the owner has loaded. */
  readonly copiesOf: (record: Instance) => readonly Instance[];
  /** What the owner's destroy tells plugins, such as that it is for good. */
  readonly note: symbol | undefined;
}

function checkUsable({ title, tie, owner, targets, options: { dependent } }: Association): void {
  if (!tie)
    throw new UsageError(
      `The option dependent of ${title} needs a join table, and its through holds rows in their own right.`,
    );
  const apart = targets.find((target) => !sharesConnections(owner, target));
  if (apart && dependent !== 'restrict')
    throw new UsageError(
      `The option dependent of ${title} cannot change ${apart.name} in the owner's transaction: it is in another database. Use a hook.`,
    );
}

/** All of the owner's links, unless the association chooses among them. */
async function linksFor(dependents: Dependents, tie: TieIn<'link'>): Promise<UntypedDataset> {
  const { association, owner, rows } = dependents;
  const query = queryOf(rows);
  const chooses = query.where !== null || association.options.scope !== undefined || isLimited(query);
  const links = chooses
    ? linksOf(dependents, tie, { records: (await rows.all()) as Instance[], found: rows })
    : dependents.lift(linksOf(dependents, tie));
  return withRequestContext(onShardOf(owner, association.owner, links), { current: true });
}

async function restrict(dependents: Dependents): Promise<void> {
  const { association, rows } = dependents;
  const { tie, title, owner, targets } = association;
  if (tie?.in === 'link') {
    if (await (await linksFor(dependents, tie)).isEmpty()) return;
  } else {
    const some = isLimited(queryOf(rows)) ? rows : rows.limit(countBeingDestroyed() + 1);
    if (((await some.all()) as Instance[]).every(isBeingDestroyed)) return;
  }
  throw new ForeignKeyViolation(
    `This ${owner.name} cannot be destroyed while ${title} has rows, since it says dependent: 'restrict'. Remove them first, also any that a scope hides.`,
    { table: targets[0]!.definition.name },
  );
}

/** Whether an instance is just what reading its row has given. */
function isUpToDate(copy: Instance, record: Instance): boolean {
  const model = modelOf(record);
  if (modelOf(copy) !== model || copy.isDestroyed || copy.isChanged()) return false;
  return [...model.definition.columns.keys()].every((name) =>
    isDeepStrictEqual(storedValue(copy, name), storedValue(record, name)),
  );
}

/** Rows further up in the cascade go after this owner, so their keys must not hold it back. */
async function breakCycle({ association, owner }: Dependents, records: readonly Instance[]): Promise<void> {
  const { tie } = association;
  const above = records.filter((record) => isBeingDestroyed(record) && rowId(record) !== rowId(owner));
  if (tie?.in !== 'target' || above.length === 0) return;
  const target = modelOf(above[0]!);
  if (tie.key.some((name) => target.definition.columns.get(name)!.nullable))
    await justRows(target, above).update(cleared(target, tie.key, [], association));
}

async function dispose(dependents: Dependents): Promise<void> {
  const { association, rows, copiesOf, note } = dependents;
  const { tie, options } = association;
  if (tie?.in === 'link') return await unlink(tie, await linksFor(dependents, tie), note);
  const values =
    options.dependent === 'nullify' && tie?.in === 'target' ? releasing(association, tie) : undefined;
  const target = modelOf(rows);
  if (target.definition.primaryKey.length === 0) {
    if (options.dependent !== 'destroy') return void (await (values ? rows.update(values) : rows.delete()));
    throw new UsageError(
      `The option dependent of ${association.title} needs a primary key on ${target.name}. Use 'delete'.`,
    );
  }
  const found = [...new Map(((await rows.all()) as Instance[]).map((each) => [rowId(each), each])).values()];
  await breakCycle(dependents, found);
  // The user's own objects stand for their rows where they can, so that what those have loaded hears of it too.
  const records = found
    .filter((record) => !isBeingDestroyed(record))
    .map((record) => copiesOf(record).find((copy) => isUpToDate(copy, record)) ?? record);
  if (records.length === 0) return;
  if (options.dependent === 'destroy') await destroyInstances(records, note);
  else await (values ? justRows(target, records).update(values) : justRows(target, records).delete());
  for (const record of records) {
    // A plugin may have kept the row, as soft delete does.
    if (options.dependent === 'destroy' && !record.isDestroyed) continue;
    for (const each of new Set([record, ...copiesOf(record)])) {
      if (values) markStored(each, values);
      else if (!each.isDestroyed) markDeleted(each);
    }
  }
}

/** The dependents of an owner through some associations. With `hidden`, also those that their model hides. */
async function dependentsOf(
  { model, instance: owner, note }: Write,
  associations: readonly Association[],
  hidden: boolean,
): Promise<Dependents[]> {
  const copiesOf = copiesAmong(loadedBy(owner));
  const all: Dependents[] = [];
  for (const association of associations) {
    checkUsable(association);
    const [key] = await withRequestContext(model.db, { followUp: true }, () =>
      storedKeys(association, [owner]),
    );
    const rows = key && rowsReached(association, owner, key);
    if (!rows) continue;
    // A limit is meant to count the rows that can be seen.
    const lift =
      hidden && !isLimited(queryOf(rows)) ? withHiddenRows : (same: UntypedDataset): UntypedDataset => same;
    all.push({ association, owner, rows: lift(rows), lift, copiesOf, note });
  }
  return all;
}

async function forEach(
  all: readonly Dependents[],
  work: (dependents: Dependents) => Promise<void>,
): Promise<void> {
  for (const each of all)
    await withRequestContext(each.association.owner.db, { followUp: true }, () => work(each));
}

function restricts({ options }: Association): boolean {
  return options.dependent === 'restrict';
}

/**
 * Sends a destroy's DELETE: after every restriction and the rows that refer to it, and before those it refers to. A
 * row that its model hides, such as a soft-deleted one, refers to the owner all the same.
 */
export async function withDependents(write: Write, send: () => Promise<void>): Promise<void> {
  const associations = associationsWith(write.model, 'dependent');
  if (associations.length === 0) return await send();
  const all = await dependentsOf(write, associations, true);
  const changed = all.filter(({ association }) => !restricts(association));
  await whileDestroying(write.instance, async () => {
    await forEach(
      all.filter(({ association }) => restricts(association)),
      restrict,
    );
    await forEach(
      changed.filter(({ association }) => association.tie?.in !== 'owner'),
      dispose,
    );
    await send();
    await forEach(
      changed.filter(({ association }) => association.tie?.in === 'owner'),
      dispose,
    );
  });
}

/** Where a plugin has kept the owner's row, as soft delete does, its dependents stay too. Live ones still restrict. */
export async function checkKept(write: Write): Promise<void> {
  const associations = associationsWith(write.model, 'dependent').filter(restricts);
  if (associations.length === 0 || write.instance.isDestroyed) return;
  await forEach(await dependentsOf(write, associations, false), restrict);
}
