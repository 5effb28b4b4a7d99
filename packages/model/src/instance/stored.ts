import type { Row } from '@relset/dataset';
import { afterTransaction, placeOf, type UntypedDataset, withRequestContext } from '@relset/dataset/plugin';
import { infoOf } from '../class/info.js';
import { extraSetter } from '../class/instantiate.js';
import { requireKey, whereKey } from '../class/keys.js';
import type { Instance, StoreEvent } from '../plugins/types.js';
import { snapshot } from './changes.js';
import { runningLikeInstance } from './origin.js';
import { keptOf, stateOf } from './state.js';

/** Where an instance's row is, or for a new one where it would go now: `primary` or a shard's name. */
export function homeOf(instance: object): string {
  const { status, server } = stateOf(instance);
  return status === 'new' ? placeOf(infoOf(instance).db).server : server;
}

/** A dataset that reads from an instance's own server, and never from a replica or a cache. */
export function atHome(instance: object, dataset: UntypedDataset): UntypedDataset {
  return withRequestContext(runningLikeInstance(dataset.server(homeOf(instance)), instance), {
    current: true,
  });
}

/** The plain dataset of an instance's row, on its server and without any scope. `call` is for the error. */
export function rowOf(instance: object, call: string): UntypedDataset {
  const model = infoOf(instance);
  return whereKey(model, atHome(instance, model.rows), requireKey(instance, call));
}

export function announce(instance: object, event: StoreEvent): void {
  for (const parts of infoOf(instance).plugins) parts.stored?.(instance as Instance, event);
}

/**
 * Takes values as those of the row. A column that no longer matches `sent`, the snapshot from when the statement
 * left, was changed meanwhile, and stays changed.
 */
export function takeStored(instance: object, row: Readonly<Row>, sent?: Readonly<Row>): void {
  const values = instance as Row;
  const kept = { ...keptOf(instance) };
  for (const [property, keeper] of infoOf(instance).keepers) {
    if (row[property] === undefined) continue;
    kept[property] = keeper.keep(row[property]);
    if (sent && !keeper.matches(sent[property], values[property])) continue;
    // An equal object stays, so that a reference which the user holds goes on being tracked.
    if (!keeper.matches(kept[property], values[property])) values[property] = row[property];
  }
  stateOf(instance).kept = kept;
}

/** Adds what an instance lacks of a row, and overwrites nothing. */
export function fillMissing(instance: object, row: Readonly<Row>): void {
  const model = infoOf(instance);
  const values = instance as Row;
  for (const key of Object.keys(row)) {
    const keeper = model.keepers.get(key);
    if (!keeper) {
      if (!Object.hasOwn(instance, key)) extraSetter(model, key)(values, row[key]);
    } else if (keptOf(instance)[key] === undefined) {
      stateOf(instance).kept = { ...keptOf(instance), [key]: keeper.keep(row[key]) };
      if (values[key] === undefined) values[key] = row[key];
    }
  }
}

/**
 * Notes an instance's state, to put it back if the open transaction rolls back. Call the result when the change
 * is over: only what happened until then is undone, and what the user sets later stays.
 */
export function restoreOnRollback(instance: object, server = homeOf(instance)): () => void {
  const { db, keepers } = infoOf(instance);
  if (!placeOf(db, server).transaction) return () => {};
  const state = stateOf(instance);
  const values = instance as Row;
  const look = (): { values: Row; contents: Row; kept: Readonly<Row> } => ({
    values: Object.fromEntries(Array.from(keepers.keys(), (property) => [property, values[property]])),
    contents: snapshot(instance),
    kept: keptOf(instance),
  });
  const { status, nulled } = state;
  const before = look();
  let end: typeof before | undefined;

  const restore = (): void => {
    const after = end ?? look();
    const kept = { ...keptOf(instance) };
    for (const [property, keeper] of keepers) {
      if (status === 'new' || after.kept[property] !== before.kept[property]) {
        kept[property] = before.kept[property];
      }
      const value = before.values[property];
      if (!keeper.matches(after.contents[property], values[property])) continue;
      if (value === undefined) delete values[property];
      // A hook may have changed the object itself, and would do so once more in a retry.
      else if (keeper.matches(before.contents[property], value)) values[property] = value;
      else values[property] = keeper.recall(before.contents[property]);
    }
    Object.assign(state, { status, kept, nulled: [...new Set([...nulled, ...state.nulled])] });
    announce(instance, 'rolledBack');
  };
  afterTransaction(db, (outcome) => void (outcome === 'rolledBack' && restore()), server);
  return () => void (end = look());
}

/** Gives an instance the values that another statement has written to its row. A rollback undoes it. */
export function markStored(instance: object, values: Readonly<Row>): void {
  takeRestorably(instance, values, 'saved');
}

/** Takes values as those of the row, until the transaction that showed them rolls back. */
export function takeRestorably(instance: object, values: Readonly<Row>, event: StoreEvent): void {
  const done = restoreOnRollback(instance);
  takeStored(instance, values);
  const state = stateOf(instance);
  if (state.nulled.length > 0) state.nulled = state.nulled.filter((name) => values[name] === undefined);
  done();
  announce(instance, event);
}

/** Tells an instance that its row was deleted. A rollback undoes it. */
export function markDestroyed(instance: object): void {
  restoreOnRollback(instance)();
  stateOf(instance).status = 'destroyed';
  announce(instance, 'destroyed');
}
