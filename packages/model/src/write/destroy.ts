import { type AnyDataset, NotFound } from '@relset/dataset';
import { forWrite, placeOf, serverOf, untyped, withRequestContext } from '@relset/dataset/plugin';
import type { TableDefinition } from '@relset/sql-ast/plugin';
import { datasetInfo, infoOf } from '../class/info.js';
import { keyText, requireKey } from '../class/keys.js';
import type { ModelTable } from '../class/model-info.js';
import { ownRow, requireStored, rowGone } from '../instance/location.js';
import { stateOf } from '../instance/state.js';
import { markDestroyed } from '../instance/stored.js';
import type { Instance } from '../instance/types.js';
import { throughHooks } from '../plugins/chain.js';
import { StaleRow } from '../plugins/optimistic-locking.js';
import type { Statement, Write } from '../plugins/types.js';
import { atomically, type Own, runWrite, writeOf } from './transaction.js';

/** How many rows of each table have been destroyed, by which a loop sees that a cascade has run ahead of it. */
const destroyed = new WeakMap<TableDefinition, number>();

function destroyedOf({ definition }: ModelTable): number {
  return destroyed.get(definition) ?? 0;
}

/** Destroys an instance, with its hooks. The hooks of plugins find `note` on the write. */
export async function destroyInstance(instance: object, note?: symbol): Promise<void> {
  const write = { ...writeOf(infoOf(instance), instance, 'destroy', 'destroy'), note };
  await runWrite(write, true, () => throughHooks(write.model.plugins, 'destroy', write, withHooks));
}

async function withHooks(write: Own<Write>): Promise<void> {
  await write.instance.beforeDestroy();
  await (write.instead ? write.instead() : send(write));
  await write.instance.afterDestroy();
}

function send(write: Own<Write>): Promise<void> {
  const statement = { ...write, values: {}, target: ownRow(write.model, write.instance, 'destroy') };
  return throughHooks(write.model.plugins, 'send', statement, remove);
}

async function remove({ model, instance, target }: Own<Statement>): Promise<void> {
  if ((await target.delete()) === 0) throw rowGone(model, 'destroy');
  destroyed.set(model.definition, destroyedOf(model) + 1);
  markDestroyed(model, instance);
}

export async function deleteInstance(instance: object): Promise<void> {
  const model = infoOf(instance);
  requireStored(model, instance, 'delete');
  if ((await ownRow(model, instance, 'delete').delete()) === 0) throw rowGone(model, 'delete');
  markDestroyed(model, instance);
}

/** Loads a dataset's rows and destroys each in one transaction. Gives their number. */
export async function destroyRows(rows: AnyDataset, note?: symbol): Promise<number> {
  const dataset = forWrite(rows, 'destroy');
  const model = datasetInfo(dataset)!;
  const { db } = model;
  return await atomically(db, placeOf(db, serverOf(dataset)).server, async () => {
    const found = (await untyped(dataset).all()) as Instance[];
    // A join may give a row twice.
    const instances = new Map(found.map((each) => [keyText(requireKey(model, each, 'destroy')), each]));
    // The read above stands for the call, so that its rounds are not taken for N+1 queries of the user's.
    await withRequestContext(db, { followUp: true }, () => destroyInstances(instances.values(), note));
    return instances.size;
  });
}

/** Destroys each instance in turn, and skips one whose row an earlier one has taken with it. Call it in a transaction. */
export async function destroyInstances(instances: Iterable<Instance>, note?: symbol): Promise<void> {
  let overtaken = false;
  for (const instance of instances) {
    const model = infoOf(instance);
    const before = destroyedOf(model);
    // Once a row has taken others of its table with it, each is looked for first, so that no hook runs twice.
    if (overtaken && (await isGone(instance))) markDestroyed(model, instance);
    else await destroyIfPresent(instance, note);
    overtaken ||= destroyedOf(model) > before + 1;
  }
}

function isGone(instance: Instance): Promise<boolean> {
  return ownRow(infoOf(instance), instance, 'destroy').isEmpty();
}

/** A cascade or a hook of an earlier row may have taken this one with it. */
async function destroyIfPresent(instance: Instance, note: symbol | undefined): Promise<void> {
  if (stateOf(instance).status === 'destroyed') return;
  try {
    await destroyInstance(instance, note);
  } catch (error) {
    const missed = error instanceof NotFound || error instanceof StaleRow;
    if (!missed || !(await isGone(instance))) throw error;
    markDestroyed(infoOf(instance), instance);
  }
}
