import type { AnyDataset } from '@relset/dataset';
import { databaseOf, placeOf, serverOf } from '@relset/dataset/plugin';
import type { Association } from '../contract.js';

// The associations of one spec send their queries together, and then take turns to make their instances. Caches, an
// identity map and callbacks thus see the order of the spec, whichever answer comes first.

/** Settles when the associations before this one are loaded, and fails if one of them does. The first has none. */
export type Turn = Promise<unknown> | undefined;

type Load = (association: Association, turn: Turn) => Promise<unknown>;

/** Whether a query may be sent while the association before it is still loading. */
function canOverlap(before: Association, { options, targets }: Association): boolean {
  // The user's code may write what the next query reads.
  if (before.options.afterLoad || before.options.eagerLoader || options.eagerLoader) return false;
  return !targets.some(({ db }) => placeOf(db).held);
}

/** Fails as the first in their order does, and only once none is running. */
async function loadTogether(associations: readonly Association[], load: Load): Promise<void> {
  const loads: Promise<unknown>[] = [];
  const turns: Promise<unknown>[] = [];
  for (const association of associations) {
    const turn = turns.at(-1);
    const own = load(association, turn);
    loads.push(own);
    turns.push(turn ? turn.then(() => own) : own);
  }
  await Promise.allSettled([...loads, ...turns]);
  await turns.at(-1);
}

async function loadInRuns(
  associations: readonly Association[],
  leader: AnyDataset,
  load: Load,
): Promise<void> {
  const { held } = placeOf(databaseOf(leader), serverOf(leader));
  for (let start = 0, end = 1; start < associations.length; start = end++) {
    while (!held && end < associations.length && canOverlap(associations[end - 1]!, associations[end]!))
      end++;
    await loadTogether(associations.slice(start, end), load);
  }
}

/** Loads the associations of one spec, concurrently unless a held connection or the user's code orders them. */
export function loadSiblings(
  associations: readonly Association[],
  leader: AnyDataset,
  load: Load,
): Promise<unknown> {
  return associations.length === 1
    ? load(associations[0]!, undefined)
    : loadInRuns(associations, leader, load);
}
