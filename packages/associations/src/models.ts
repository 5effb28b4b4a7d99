import {
  adaptersOf,
  placeOf,
  type UntypedDataset,
  type Viewpoint,
  viewpointOf,
} from '@relset/dataset/plugin';
import { shardOf, type Instance, isHidden, type ModelInfo, runningLikeInstance } from '@relset/model/plugin';
import type { Association } from './contract.js';
import { identityReader, type KeyReader } from './keys/tokens.js';

/** Whether one statement, and one transaction, can reach the tables of both models. */
export function sharesConnections(a: ModelInfo, b: ModelInfo): boolean {
  return a.db === b.db || adaptersOf(a.db)[0] === adaptersOf(b.db)[0];
}

/** Whether the instances of a model are also those of another. */
export function isKindOf(model: ModelInfo, base: ModelInfo): boolean {
  return model === base || (model.class.prototype as object) instanceof base.class;
}

/** A dataset of a model that runs where an instance of it, or of a model beside it, has its row. */
export function onShardOf(instance: Instance, model: ModelInfo, dataset: UntypedDataset): UntypedDataset {
  const shard = shardOf(instance);
  // Naming the primary where it is the default anyway would keep reads from the replicas.
  return runningLikeInstance(shard === placeOf(model.db).server ? dataset : dataset.server(shard), instance);
}

/** Who is looking at an owner's targets now. */
export function viewpointOn({ owner: model, targets }: Association, owner: Instance): Viewpoint {
  const target = targets[0] ?? model;
  return viewpointOf(target.db, sharesConnections(model, target) ? { server: shardOf(owner) } : undefined);
}

/** Whether a load that leads to an instance's row may give that instance: its scope finds it, and it shows no hidden column. */
export function canStandIn(model: ModelInfo, instance: Instance): boolean {
  for (const { hidden, property } of model.definition.columns.values())
    if (hidden && Object.prototype.propertyIsEnumerable.call(instance, property)) return false;
  return !isHidden(instance);
}

/** Tells rows apart: by the primary key, or by the object where that is not known or it has no row yet. */
export function rowIdentity({ definition }: ModelInfo): KeyReader {
  const { primaryKey } = definition;
  if (primaryKey.length === 0) return (record) => record;
  const read = identityReader(primaryKey, definition);
  return (record) => ((record as Instance).isNew ? record : (read(record) ?? record));
}
