import { AsyncLocalStorage } from 'node:async_hooks';
import { UsageError } from '@relset/dataset';
import type { Viewpoint } from '@relset/dataset/plugin';
import type { ModelInfo } from '@relset/model/plugin';
import { isPromise, shared } from '@relset/sql-ast/plugin';
import { Entries } from './entries.js';

/** The maps of one scope, by model and viewpoint. A scope that has ended has none. */
interface Scope {
  maps: Map<ModelInfo, Map<string, Entries>> | undefined;
}

const scopes = shared('relset.identityMap.scopes', () => new AsyncLocalStorage<Scope>());

/**
 * Runs a function in which each row of a model with `identityMap()` is one object. Inside another such call, it
 * shares that one's map.
 */
export function withIdentityMap<T>(work: () => T): T {
  if (typeof work !== 'function') throw new UsageError('withIdentityMap() takes a function.');
  if (scopes.getStore()?.maps) return work();
  const scope: Scope = { maps: new Map() };
  const result = scopes.run(scope, work);
  // A timer that was started inside must not go on reading old rows.
  return isPromise(result) ? (result.finally(() => (scope.maps = undefined)) as T) : result;
}

export function inScope(): boolean {
  return scopes.getStore()?.maps !== undefined;
}

/** The current scope's instances of one model, as they are seen from a viewpoint. Call it only `inScope`. */
export function entriesOf(model: ModelInfo, { server, key, searchPath }: Viewpoint): Entries {
  const maps = scopes.getStore()!.maps!;
  if (!maps.has(model)) maps.set(model, new Map());
  const [byViewpoint, name] = [maps.get(model)!, `${server}\0${key}`];
  if (!byViewpoint.has(name)) byViewpoint.set(name, new Entries(model, server, searchPath));
  return byViewpoint.get(name)!;
}

/** The current scope's instances of every model on one server, from every viewpoint. */
export function entriesOn(server: string): Entries[] {
  return [...(scopes.getStore()?.maps?.values() ?? [])]
    .flatMap((byViewpoint) => [...byViewpoint.values()])
    .filter((entries) => entries.server === server);
}
