import type { Row } from '@relset/dataset';
import { forWrite, placeOf, readingOf, serverOf, type UntypedDataset } from '@relset/dataset/plugin';
import { atomically, modelOf } from '@relset/model/plugin';
import { Cascade } from './cascade.js';
import { type Marking, markingOf } from './marking.js';
import { type Member, membersOf, stampOf, writeRows } from './members.js';
import { cascadeStamp, nextStamp } from './stamps.js';
import { conditionFor, hasScope, keepOnly, withoutScope } from './visibility.js';

export async function softDeleteRows(dataset: UntypedDataset, by: unknown): Promise<unknown> {
  const live = forWrite(dataset, 'softDelete', conditionFor(dataset, 'live'));
  const model = modelOf(dataset);
  const marking = markingOf(model)!;
  const { server } = placeOf(model.db, serverOf(dataset));
  if (marking.cascade.length === 0) return await live.update(marking.deletion(nextStamp(model, server), by));
  return await atomically(model.db, server, async () => {
    const roots = await rootsOf(live, true);
    const cascade = await Cascade.from(roots, 'delete');
    const stamp = await cascadeStamp([...new Set([model, ...cascade.models])], server, cascade.taken);
    const deletion = (each: Marking): Row => each.deletion(stamp, by);
    await cascade.write('live', deletion);
    return (await writeRows(roots, 'live', deletion)).size;
  });
}

export async function recoverRows(dataset: UntypedDataset): Promise<unknown> {
  const given = forWrite(dataset, 'recover', conditionFor(dataset, 'deleted'));
  const model = modelOf(dataset);
  const marking = markingOf(model)!;
  // Under the default scope the dataset has no deleted row, and so it stands for its `deleted()`.
  const deleted = hasScope(given) ? keepOnly(withoutScope(given), 'deleted') : given;
  if (marking.cascade.length === 0) return await deleted.update(marking.recovery());
  return await atomically(model.db, placeOf(model.db, serverOf(dataset)).server, async () => {
    const roots = await rootsOf(deleted, false);
    const cascade = await Cascade.from(roots, 'recover');
    await cascade.write('deleted', (each) => each.recovery());
    return (await writeRows(roots, 'deleted', (each) => each.recovery())).size;
  });
}

/** A cascade gives a count, so planning a read first makes it refuse `returning()` rather than drop it. */
async function rootsOf(dataset: UntypedDataset, live: boolean): Promise<Member[]> {
  await readingOf(dataset);
  const marking = markingOf(modelOf(dataset))!;
  return (await membersOf(dataset)).filter((member) => marking.isLive(stampOf(member)) === live);
}
