import type { AnyDataset } from '@relset/dataset';
import { queryOf, type Viewpoint, viewpointOf, withSearchPath, withSetting } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { infoOf } from '../class/info.js';
import { type Origin, stateOf } from './state.js';

/** What an instance keeps of the viewpoint from which it was read, if there is anything to keep. */
export function originOf({ searchPath, following }: Viewpoint): Origin | undefined {
  return searchPath === undefined && following.size === 0 ? undefined : { searchPath, following };
}

/**
 * A dataset with the search path and the following settings with which an instance was read. Under another search
 * path its key may be that of a different row, so there it throws.
 */
export function runningLikeInstance<D extends AnyDataset>(dataset: D, instance: object): D {
  const { origin, status } = stateOf(instance);
  if (status === 'new') return dataset;
  for (const [key, value] of origin?.following ?? [])
    dataset = withSetting(dataset, key, value, { follows: true });
  const { definition, name } = infoOf(instance);
  if (definition.schema !== undefined) return dataset;
  const now = viewpointOf(dataset).searchPath;
  if (origin?.searchPath === undefined) {
    // A row from the usual path may be a shared one, whose related rows are on the present path.
    const { from } = queryOf(dataset);
    const own = from?.kind === 'table' && from.name === definition.name;
    return own && now !== undefined ? withSearchPath(dataset, null) : dataset;
  }
  if (now === undefined || namesOf(now) === namesOf(origin.searchPath))
    return withSearchPath(dataset, now ?? origin.searchPath);
  throw new UsageError(
    `This ${name} was read under another search path, such as another tenant's, where its key may be that of a different row. ` +
      'Read it again here. If the table is shared, name its schema in the definition.',
  );
}

/** The server writes a path with fewer quotes than it may have been given. */
function namesOf(path: string): string {
  return path.replace(/"([a-z_][a-z\d_]*)"(?!")/g, '$1').replace(/\s*,\s*/g, ',');
}
