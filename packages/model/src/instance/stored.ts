import type { Row } from '@relset/dataset';
import { afterTransaction, placeOf } from '@relset/dataset/plugin';
import type { Info } from '../class/recipe.js';
import type { StoreEvent } from '../plugins/types.js';
import { snapshot } from './changes.js';
import { dropConcealed } from './hidden.js';
import { ownShard } from './location.js';
import { keptOf, stateOf } from './state.js';
import type { Instance } from './types.js';

export function announce({ plugins }: Info, instance: object, event: StoreEvent): void {
  for (const parts of plugins) parts.stored?.(instance as Instance, event);
}

/**
 * Takes values as those of the row. A column that no longer matches `sent`, the snapshot from when the statement
 * left, was changed meanwhile, and stays changed.
 */
export function takeStored(model: Info, instance: object, row: Readonly<Row>, sent?: Readonly<Row>): void {
  const values = instance as Row;
  const kept = { ...keptOf(instance) };
  for (const [property, tracker] of model.trackers) {
    if (row[property] === undefined) continue;
    if (model.recipe.hidden.includes(property) && !Object.hasOwn(instance, property)) continue;
    kept[property] = tracker.keep(row[property]);
    if (sent && !tracker.matches(sent[property], values[property])) continue;
    // An equal object stays, so that a reference which the user holds goes on being tracked.
    if (!tracker.matches(kept[property], values[property])) values[property] = row[property];
  }
  stateOf(instance).kept = kept;
}

/** Puts an instance back if the open transaction rolls back. It undoes what happens until the result is called. */
export function checkpoint(model: Info, instance: object, server = ownShard(model, instance)): () => void {
  const { db, trackers } = model;
  if (!placeOf(db, server).transaction) return () => {};
  const state = stateOf(instance);
  const values = instance as Row;
  const look = (): { values: Row; contents: Row; kept: Readonly<Row> } => {
    const own: Row = {};
    for (const property of trackers.keys()) own[property] = values[property];
    return { values: own, contents: snapshot(model, instance), kept: keptOf(instance) };
  };
  const { status, nulled } = state;
  const before = look();
  let end: typeof before | undefined;

  const restore = (): void => {
    const after = end ?? look();
    const kept = { ...keptOf(instance) };
    for (const [property, tracker] of trackers) {
      if (status === 'new' || after.kept[property] !== before.kept[property]) {
        kept[property] = before.kept[property];
      }
      const value = before.values[property];
      if (!tracker.matches(after.contents[property], values[property])) continue;
      if (value === undefined) delete values[property];
      // A hook may have changed the object itself, and would do so once more in a retry.
      else if (tracker.matches(before.contents[property], value)) values[property] = value;
      else values[property] = tracker.recall(before.contents[property]);
    }
    Object.assign(state, { status, kept, nulled: [...new Set([...nulled, ...state.nulled])] });
    announce(model, instance, 'rolledBack');
  };
  afterTransaction(db, (outcome) => void (outcome === 'rolledBack' && restore()), server);
  return () => void (end = look());
}

/** Takes values as those of the row, until the transaction that showed them rolls back. */
export function takeRestorably(
  model: Info,
  instance: object,
  values: Readonly<Row>,
  event: StoreEvent,
): void {
  const done = checkpoint(model, instance);
  takeStored(model, instance, values);
  dropConcealed(model, instance, event === 'reloaded');
  const state = stateOf(instance);
  if (state.nulled.length > 0) state.nulled = state.nulled.filter((name) => values[name] === undefined);
  done();
  announce(model, instance, event);
}

/** Tells an instance that its row was deleted. A rollback undoes it. */
export function markDestroyed(model: Info, instance: object): void {
  checkpoint(model, instance)();
  stateOf(instance).status = 'destroyed';
  announce(model, instance, 'destroyed');
}
