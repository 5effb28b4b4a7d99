import { type AnyDataset, NotFound } from '@relset/dataset';
import { forWrite, placeOf, serverOf, untyped, withRequestContext } from '@relset/dataset/plugin';
import { datasetInfo, infoOf } from '../class/info.js';
import { keyText, requireKey } from '../class/keys.js';
import { stateOf } from '../instance/state.js';
import { homeOf, markDestroyed, rowOf } from '../instance/stored.js';
import { throughHooks } from '../plugins/chain.js';
import { StaleRow } from '../plugins/optimistic-locking.js';
import type { Instance, Write } from '../plugins/types.js';
import { requireStored, rowGone, sendWrite } from './statements.js';
import { atomically, runWrite } from './transaction.js';

/** Destroys an instance, with its hooks. The hooks of plugins find `note` on the write. */
export async function destroyInstance(instance: object, note?: symbol): Promise<void> {
  requireStored(instance, 'destroy');
  requireKey(instance, 'destroy');
  const model = infoOf(instance);
  const server = homeOf(instance);
  const write: Write = { model, instance: instance as Instance, action: 'destroy', server, note };
  await runWrite(write, true, () => throughHooks(model.plugins, 'destroy', write, withHooks));
}

async function withHooks(write: Write): Promise<void> {
  await write.instance.beforeDestroy();
  await (write.instead ? write.instead() : sendWrite(write, {}));
  await write.instance.afterDestroy();
}

export async function deleteInstance(instance: object): Promise<void> {
  requireStored(instance, 'delete');
  if ((await rowOf(instance, 'delete').delete()) === 0) throw rowGone(infoOf(instance), 'delete');
  markDestroyed(instance);
}

/** Loads a dataset's rows and destroys each in one transaction. Gives their number. */
export async function destroyRows(rows: AnyDataset, note?: symbol): Promise<number> {
  const dataset = forWrite(rows, 'destroy');
  const { db } = datasetInfo(dataset)!;
  return await atomically(db, placeOf(db, serverOf(dataset)).server, async () => {
    const found = (await untyped(dataset).all()) as Instance[];
    // A join may give a row twice.
    const instances = new Map(found.map((instance) => [keyText(requireKey(instance, 'destroy')), instance]));
    // The read above stands for the call, so that its rounds are not taken for N+1 queries of the user's.
    await withRequestContext(db, { followUp: true }, async () => {
      for (const instance of instances.values()) await destroyIfPresent(instance, note);
    });
    return instances.size;
  });
}

/** A cascade or a hook of an earlier row may have taken this one with it. */
async function destroyIfPresent(instance: Instance, note: symbol | undefined): Promise<void> {
  if (stateOf(instance).status === 'destroyed') return;
  try {
    await destroyInstance(instance, note);
  } catch (error) {
    const missed = error instanceof NotFound || error instanceof StaleRow;
    if (!missed || !(await rowOf(instance, 'destroy').isEmpty())) throw error;
    markDestroyed(instance);
  }
}
