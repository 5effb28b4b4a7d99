import { NotFound, type Row } from '@relset/dataset';
import { StaleRow } from '@relset/model';
import {
  atomically,
  shardOf,
  type Instance,
  markStored,
  modelOf,
  rowOf,
  updateRow,
} from '@relset/model/plugin';
import { not } from '@relset/sql-ast';
import { Cascade } from './cascade.js';
import { markingOf } from './marking.js';
import type { Member } from './members.js';
import { cascadeStamp, nextStamp } from './stamps.js';

export async function softDeleteInstance(instance: Instance, by: unknown): Promise<boolean> {
  const model = modelOf(instance);
  const marking = markingOf(model)!;
  const server = shardOf(instance);
  if (marking.cascade.length === 0 || instance.isNew) {
    return await flip(instance, 'softDelete', marking.deletion(nextStamp(model, server), by));
  }
  return await atomically(model.db, server, async () => {
    const cascade = await Cascade.from(await rootOf(instance, 'softDelete'), 'delete');
    const stamp = await cascadeStamp([...new Set([model, ...cascade.models])], server, cascade.taken);
    if (!(await flip(instance, 'softDelete', marking.deletion(stamp, by)))) return false;
    await cascade.write('live', (each) => each.deletion(stamp, by));
    return true;
  });
}

export async function recoverInstance(instance: Instance): Promise<boolean> {
  const model = modelOf(instance);
  const marking = markingOf(model)!;
  if (marking.cascade.length === 0 || instance.isNew)
    return await flip(instance, 'recover', marking.recovery());
  return await atomically(model.db, shardOf(instance), async () => {
    const root = await rootOf(instance, 'recover');
    if (!(await flip(instance, 'recover', marking.recovery()))) return false;
    const cascade = await Cascade.from(root, 'recover');
    await cascade.write('deleted', (each) => each.recovery());
    return true;
  });
}

/** An instance with its stored row, if that is still there. */
async function rootOf(instance: Instance, call: string): Promise<Member[]> {
  // By name, since the stamp or a key may be hidden.
  const rows: Row[] = await rowOf(instance, call)
    .select(...modelOf(instance).definition.columns.keys())
    .all();
  return rows.map((row) => ({ instance, row }));
}

/** Changes the row if it is in the other state. If not, the instance learns the row's state, and it gives false. */
async function flip(instance: Instance, call: 'softDelete' | 'recover', values: Row): Promise<boolean> {
  const marking = markingOf(modelOf(instance))!;
  const recovering = call === 'recover';
  try {
    await updateRow(instance, values, call, recovering ? not(marking.live()) : marking.live());
    return true;
  } catch (error) {
    if (!(error instanceof NotFound || error instanceof StaleRow)) throw error;
    const [row]: Row[] = await rowOf(instance, call)
      .select(...Object.keys(values))
      .all();
    if (!row || marking.isLive(row[marking.column]) !== recovering) throw error;
    markStored(instance, row);
    return false;
  }
}
