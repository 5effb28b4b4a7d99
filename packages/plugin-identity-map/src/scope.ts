import { AsyncLocalStorage } from 'node:async_hooks';
import { UsageError } from '@relset/dataset';
import type { ModelInfo } from '@relset/model/plugin';
import { Entries } from './entries.js';

/** The maps of one scope, by model and server. A scope that has ended has none. */
interface Scope {
  maps: Map<ModelInfo, Map<string, Entries>> | undefined;
}

const scopes = new AsyncLocalStorage<Scope>();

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
  return result instanceof Promise ? (result.finally(() => (scope.maps = undefined)) as T) : result;
}

/** The current scope's instances of one model on one server; undefined outside a scope. */
export function entriesOf(model: ModelInfo, server: string): Entries | undefined {
  const maps = scopes.getStore()?.maps;
  if (!maps) return undefined;
  if (!maps.has(model)) maps.set(model, new Map());
  const byServer = maps.get(model)!;
  if (!byServer.has(server)) byServer.set(server, new Entries(model, server));
  return byServer.get(server);
}

/** The current scope's instances of every model on one server. */
export function entriesOn(server: string): Entries[] {
  return [...(scopes.getStore()?.maps?.values() ?? [])].flatMap((byServer) => byServer.get(server) ?? []);
}
