import { placeOf } from '@relset/dataset/plugin';
import type { Info } from '../class/recipe.js';
import { ownShard } from '../instance/location.js';
import { stateOf } from '../instance/state.js';

/**
 * Only saves from the same place wait for each other. One in a transaction could otherwise wait for one outside,
 * which waits for that transaction's locks; and a hook that saves again would wait for its own save.
 */
function callerOf(model: Info, instance: object): unknown {
  const { transaction, held } = placeOf(model.db, ownShard(model, instance));
  return transaction ?? held;
}

/** Starts work as soon as no earlier save of the instance is under way: at once, if there is none. */
export async function afterSaves<T>(model: Info, instance: object, work: () => Promise<T>): Promise<T> {
  const state = stateOf(instance);
  for (let earlier; (earlier = state.saves?.get(callerOf(model, instance)));) await earlier;
  return await work();
}

/** Makes later saves of the instance wait until the result is called. */
export function blockLaterSaves(model: Info, instance: object): () => void {
  const state = stateOf(instance);
  const saves = (state.saves ??= new Map());
  const caller = callerOf(model, instance);
  let wake!: () => void;
  const finished = new Promise<void>((resolve) => (wake = resolve));
  saves.set(caller, finished);
  return () => {
    if (saves.get(caller) !== finished) return;
    saves.delete(caller);
    if (saves.size === 0) state.saves = undefined;
    wake();
  };
}
