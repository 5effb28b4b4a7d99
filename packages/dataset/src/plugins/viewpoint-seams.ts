import type { AnyDatabase } from '../database/types.js';
import type { AnyDataset } from '../dataset/result-types.js';
import { type DatasetBase, STATE } from '../dataset/state.js';
import type { Facet } from '../viewpoint/facets.js';
import { contextWith, OWN_SEARCH_PATH, type Viewpoint, viewpointIn } from '../viewpoint/viewpoint.js';
import { isDataset, withSetting } from './dataset-seams.js';
import { hostOf } from './host.js';
import type { Request } from './types.js';

/** Who would be looking if a dataset ran now, or on a database a statement with a request's server and settings. */
export function viewpointOf(
  subject: AnyDataset | AnyDatabase,
  request?: Partial<Pick<Request, 'server' | 'settings'>>,
): Viewpoint {
  if (!isDataset(subject)) return viewpointIn(hostOf(subject).core, request);
  const state = (subject as unknown as DatasetBase)[STATE];
  return viewpointIn(state.host.core, state);
}

/**
 * Runs a function with one more part in its viewpoint, in place of any that has this name. It holds for every
 * database on these connections, and for streams and `afterCommit` callbacks that the function leaves behind.
 *
 * @example withFacet(db, 'region', { value: 'north', settings: { 'app.region': 'north' } }, work)
 */
export function withFacet<T>(db: AnyDatabase, name: string, { value, settings }: Facet, work: () => T): T {
  return hostOf(db).core.withFacets([[name, { value, settings: { ...settings } }]], work);
}

/** Runs deferred work with the facets, search path and following settings of an earlier viewpoint. The server and the transaction stay. */
export function withViewpoint<T>(db: AnyDatabase, viewpoint: Viewpoint, work: () => T): T {
  const { core } = hostOf(db);
  return core.context.run(contextWith(core, viewpoint), work);
}

/** A dataset that runs with this search path wherever it is used. null is the one that the connections start with. */
export function withSearchPath<D extends AnyDataset>(dataset: D, searchPath: string | null): D {
  return withSetting(dataset, OWN_SEARCH_PATH, searchPath);
}
