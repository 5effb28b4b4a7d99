import type { AnyDataset } from '@relset/dataset';
import {
  dialectOf,
  queryOf,
  type Viewpoint,
  viewpointOf,
  withSearchPath,
  withSetting,
} from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { tokenize } from '@relset/sql-ast/plugin';
import { infoOf } from '../class/info.js';
import { type Origin, stateOf } from './state.js';

/** What an instance keeps of the viewpoint from which it was read, if there is anything to keep. */
export function originOf({ searchPath, following, facets }: Viewpoint): Origin | undefined {
  const plain = searchPath === undefined && following.size === 0;
  return plain && ![...facets.values()].some(({ value }) => value != null)
    ? undefined
    : { searchPath, following, facets };
}

/**
 * A dataset with the search path and the following settings with which an instance was read. Under another search
 * path or for another tenant its key may be that of a different row, so there it throws.
 */
export function runningLikeInstance<D extends AnyDataset>(dataset: D, instance: object): D {
  const { origin, status } = stateOf(instance);
  if (status === 'new') return dataset;
  for (const [key, value] of origin?.following ?? [])
    dataset = withSetting(dataset, key, value, { follows: true });
  const { db, definition, name } = infoOf(instance);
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
