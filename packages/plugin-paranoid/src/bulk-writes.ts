import type { Row } from '@relset/dataset';
import { placeOf, readingOf, rowsToWrite, serverOf, type UntypedDataset } from '@relset/dataset/plugin';
import { atomically, modelOf } from '@relset/model/plugin';
import { Cascade } from './cascade.js';
import { type Marking, markingOf } from './marking.js';
import { type Member, membersOf, writeRows } from './members.js';
import { nextStamp } from './stamps.js';
import { keepOnly, withoutScope } from './visibility.js';

export async function softDeleteRows(dataset: UntypedDataset, by: unknown): Promise<unknown> {
  // Asked before the plugin's own condition is added, which must not pass for the user's filter.
  rowsToWrite(dataset, 'softDelete');
  const model = modelOf(dataset);
  const marking = markingOf(model)!;
  const { server } = placeOf(model.db, serverOf(dataset));
  const live = keepOnly(dataset, 'live');
  if (marking.cascade.length === 0) return await live.update(marking.deletion(nextStamp(model, server), by));
  return await atomically(model.db, server, async () => {
    const roots = await rootsOf(live);
    const cascade = await Cascade.from(roots, 'delete');
    const stamp = nextStamp(model, server, cascade.taken);
    const deletion = (each: Marking): Row => each.deletion(stamp, by);
    await cascade.write('live', deletion);
    return (await writeRows(roots, 'live', deletion)).size;
  });
}

export async function recoverRows(dataset: UntypedDataset): Promise<unknown> {
  rowsToWrite(dataset, 'recover');
  const model = modelOf(dataset);
  const marking = markingOf(model)!;
  const deleted = keepOnly(withoutScope(dataset), 'deleted');
  if (marking.cascade.length === 0) return await deleted.update(marking.recovery());
  return await atomically(model.db, placeOf(model.db, serverOf(dataset)).server, async () => {
    const roots = await rootsOf(deleted);
    const cascade = await Cascade.from(roots, 'recover');
    await cascade.write('deleted', (each) => each.recovery());
    return (await writeRows(roots, 'deleted', (each) => each.recovery())).size;
  });
}

/** A cascade gives a count, so planning a read first makes it refuse `returning()` rather than drop it. */
async function rootsOf(dataset: UntypedDataset): Promise<Member[]> {
  await readingOf(dataset);
  return await membersOf(dataset);
}
