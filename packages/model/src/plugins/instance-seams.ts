import type { AnyDataset, Row } from '@relset/dataset';
import type { UntypedDataset } from '@relset/dataset/plugin';
import { columnDefinition } from '@relset/sql-ast/plugin';
import { infoOf } from '../class/info.js';
import { extraSetter } from '../class/instantiate.js';
import { addedColumns, hasDefault } from '../constraints/filled.js';
import { onOwnShard, ownRow, ownShard, withOrigin } from '../instance/location.js';
import { keptOf, stateOf } from '../instance/state.js';
import { checkpoint, markDestroyed, takeRestorably } from '../instance/stored.js';

/** Where an instance's row is, or for a new one where it would go now: `primary` or a shard's name. */
export function shardOf(instance: object): string {
  return ownShard(infoOf(instance), instance);
}

/** @deprecated Use `shardOf`. */
export const homeOf: (instance: object) => string = shardOf;

/** The plain dataset of an instance's row, on its shard and without any scope. `call` is for the error. */
export function rowOf(instance: object, call: string): UntypedDataset {
  return ownRow(infoOf(instance), instance, call);
}

/**
 * A dataset with the search path and the following settings with which an instance was read. Under another search
 * path or for another tenant its key may be that of a different row, so there it throws.
 */
export function runningLikeInstance<D extends AnyDataset>(dataset: D, instance: object): D {
  return withOrigin(infoOf(instance), instance, dataset);
}

/**
 * Notes an instance's state, to put it back if the open transaction rolls back. Call the result when the change
 * is over: only what happened until then is undone, and what the user sets later stays.
 */
export function restoreOnRollback(instance: object, server?: string): () => void {
  return checkpoint(infoOf(instance), instance, server);
}

/** Gives an instance the values that another statement has written to its row. A rollback undoes it. */
export function markStored(instance: object, values: Readonly<Row>): void {
  takeRestorably(infoOf(instance), instance, values, 'saved');
}

/** Tells an instance that another statement has deleted its row. A rollback undoes it. */
export function markDeleted(instance: object): void {
  markDestroyed(infoOf(instance), instance);
}

/** Whether saving a new instance gives a column a value if it has none: by a default, a plugin or a tenant. */
export function isFilledOnCreate(instance: object, property: string): boolean {
  const model = infoOf(instance);
  return (
    hasDefault(columnDefinition(model.definition, property)) ||
    model.plugins.some(({ fills }) => fills?.includes(property)) ||
    addedColumns(onOwnShard(model, instance, model.rows)).includes(property)
  );
}

/** Adds what an instance lacks of a row, and overwrites nothing. It adds no hidden column. */
export function fillMissing(instance: object, row: Readonly<Row>): void {
  const model = infoOf(instance);
  const values = instance as Row;
  for (const key of Object.keys(row)) {
    const tracker = model.trackers.get(key);
    if (!tracker) {
      if (!Object.hasOwn(instance, key)) extraSetter(model, key)(values, row[key]);
    } else if (keptOf(instance)[key] === undefined && !model.recipe.hidden.includes(key)) {
      stateOf(instance).kept = { ...keptOf(instance), [key]: tracker.keep(row[key]) };
      if (values[key] === undefined) values[key] = row[key];
    }
  }
}
