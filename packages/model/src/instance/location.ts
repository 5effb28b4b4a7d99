import { type AnyDataset, NotFound } from '@relset/dataset';
import {
  dialectOf,
  placeOf,
  queryOf,
  type UntypedDataset,
  viewpointOf,
  withRequestContext,
  withSearchPath,
  withSetting,
} from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { tokenize } from '@relset/sql-ast/plugin';
import { requireKey, whereKey } from '../class/keys.js';
import type { Info } from '../class/recipe.js';
import { stateOf } from './state.js';

/** The shard of an instance's row, or for a new one the shard that it would go to now. */
export function ownShard({ db }: Info, instance: object): string {
  const { status, server } = stateOf(instance);
  return status === 'new' ? placeOf(db).server : server;
}

/** A dataset that reads from an instance's own shard, and never from a replica or a cache. */
export function onOwnShard(model: Info, instance: object, dataset: UntypedDataset): UntypedDataset {
  const placed = withOrigin(model, instance, dataset.server(ownShard(model, instance)));
  return withRequestContext(placed, { current: true });
}

/** The plain dataset of an instance's row. `call` is for the error. */
export function ownRow(model: Info, instance: object, call: string): UntypedDataset {
  return whereKey(model, onOwnShard(model, instance, model.rows), requireKey(model, instance, call));
}

/** Throws unless the instance has a row. */
export function requireStored(model: Info, instance: object, call: string): void {
  const { status } = stateOf(instance);
  if (status === 'stored') return;
  const reason = status === 'new' ? 'is not saved yet. Call save() first' : 'has been destroyed';
  throw new UsageError(`${call}() needs a stored row, but this ${model.name} ${reason}.`);
}

export function rowGone(model: Info, call: string): NotFound {
  return new NotFound(
    `${call}() found no row for this ${model.name}: it has been deleted, or its key has changed, since it was read.`,
    { table: model.definition.name },
  );
}

/** A dataset that runs as an instance was read. It throws where the instance's key may be that of a different row. */
export function withOrigin<D extends AnyDataset>(
  { db, definition, name }: Info,
  instance: object,
  dataset: D,
): D {
  const { origin, status } = stateOf(instance);
  if (status === 'new') return dataset;
  for (const [key, value] of origin?.following ?? [])
    dataset = withSetting(dataset, key, value, { follows: true });
  const now = viewpointOf(dataset);
  const { from } = queryOf(dataset);
  const own = from?.kind === 'table' && from.name === definition.name;
  for (const [facet, { value }] of (own && origin?.facets) || []) {
    if (value == null || String(now.facets.get(facet)?.value ?? value) === String(value)) continue;
    throw new UsageError(
      `This ${name} was read for another ${facet}, for whom its key may be that of a different row. Read it again here.`,
    );
  }
  if (definition.schema !== undefined) return dataset;
  if (origin?.searchPath === undefined) {
    // A row from the usual path may be a shared one, whose related rows are on the present path.
    return own && now.searchPath !== undefined ? withSearchPath(dataset, null) : dataset;
  }
  if (now.searchPath === undefined) return withSearchPath(dataset, origin.searchPath);
  const [earlier, present] = [origin.searchPath, now.searchPath].map((path) => {
    const [first] = tokenize(path, dialectOf(db));
    return first?.value;
  });
  if (earlier === present) return withSearchPath(dataset, own ? origin.searchPath : now.searchPath);
  throw new UsageError(
    `This ${name} was read under another search path, such as another tenant's, where its key may be that of a different row. ` +
      'Read it again here. If the table is shared, name its schema in the definition.',
  );
}
