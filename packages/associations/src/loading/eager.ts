import type { AnyDataset } from '@relset/dataset';
import {
  type ReadStep,
  requestContextOf,
  runningLike,
  settingOf,
  untyped,
  type UntypedDataset,
  viewpointOf,
  withReader,
  withRequestContext,
  withSetting,
} from '@relset/dataset/plugin';
import { shardOf, type Instance, type ModelInfo, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { isPlainObject, type SelectNode } from '@relset/sql-ast/plugin';
import type { Association, Group, Refine, Route } from '../contract.js';
import { onShardOf } from '../models.js';
import { associationOf } from '../registry.js';
import { isAggregate } from '../sql/queries.js';
import { matchingKeys, preparedOf, type Targets, targetsOf } from '../sql/targets.js';
import { deliver, type Delivery, delivery, newGroup } from './deliver.js';
import { fetchGroups } from './fetch.js';
import { checkSelected, checkSingle, routeOf, routeOn } from './owner-keys.js';
import { loadSiblings, type Turn } from './siblings.js';
import { refinement, type Wanted, withSpec } from './specs.js';

const EAGER = Symbol.for('relset.associations.eager');
const DEEPEST = 200;

/** A dataset that runs as the request's leader does, one step further down. */
function following({ association, request: { leader } }: Pick<Delivery, 'association' | 'request'>): Refine {
  const above = leader && requestContextOf(leader).step;
  const step = above === undefined ? association.name : `${above}.${association.name}`;
  if (association.options.eager && step.split('.').length > DEEPEST) {
    throw new UsageError(
      `The default eager of ${association.title} has led ${DEEPEST} levels deep, so it must be going in a circle. Remove one default, or use descendants().`,
    );
  }
  return (dataset) => withRequestContext(leader ? runningLike(dataset, leader) : dataset, { step });
}

async function loadRoute(
  load: Delivery,
  route: Route,
  groups: (Group | undefined)[],
  turn: Turn,
): Promise<void> {
  const { association, owners, request } = load;
  const refine = refinement(association, request.specs);
  const follow = following(load);
  const found = targetsOf(association, route, (dataset) => follow(refine(dataset)));
  const targets: Targets = {
    ...found,
    route: owners[0] ? routeOn(found.dataset, route, owners[0]) : route,
    // Only its own query gives an owner without rows an aggregate row.
    strategy: request.lazy && isAggregate(found.query) ? 'unionAll' : found.strategy,
  };
  const { ownerKey, ownerType } = route;
  const { convert, ownerKeyOf } = preparedOf(association, route);
  const keyOf = targets.route === route ? ownerKeyOf : matchingKeys(targets.route, ownerKey);
  const byKey = new Map<unknown, Group>();
  const values: unknown[] = [];
  for (let i = 0; i < owners.length; i++) {
    const owner = owners[i]!;
    if (ownerType && routeOf(association, owner) !== route) continue;
    const row = convert(owner);
    const key = keyOf(row);
    if (key === undefined) checkSelected(association, owner);
    if (key === undefined || key === null) continue;
    let group = byKey.get(key);
    if (!group) {
      byKey.set(key, (group = newGroup(association)));
      values.push(ownerKey.length === 1 ? row[ownerKey[0]!] : ownerKey.map((name) => row[name]));
    }
    groups[i] = group;
  }
  if (values.length > 0) await fetchGroups(targets, values, byKey, turn);
  if (route.pairing.isLoose)
    for (const { records } of byKey.values()) checkSingle(association, route, records);
}

function keyMapOf(association: Association, owners: Iterable<Instance>): Map<unknown, Instance[]> {
  const { dependsOn } = association;
  const keyMap = new Map<unknown, Instance[]>();
  const byStamp = new Map<unknown, Instance[]>();
  for (const owner of owners) {
    const stamp = association.stampOf(owner);
    if (stamp === undefined) checkSelected(association, owner);
    if (stamp === undefined || stamp === null) continue;
    const earlier = byStamp.get(stamp);
    if (earlier) earlier.push(owner);
    else {
      byStamp.set(stamp, [owner]);
      const key = dependsOn.length === 1 ? owner[dependsOn[0]!] : dependsOn.map((name) => owner[name]);
      keyMap.set(key, byStamp.get(stamp)!);
    }
  }
  return keyMap;
}

async function loadByHand(load: Delivery): Promise<Group[]> {
  const { association, owners, request } = load;
  const groups = new Map(owners.map((owner) => [owner, { ...newGroup(association), links: undefined }]));
  const callbacks = request.specs.filter((spec) => typeof spec === 'function');
  const bare = { ...association, options: {} };
  const [refine, follow] = [refinement(association, request.specs), following(load)];
  await association.options.eagerLoader!({
    rows: [...groups.keys()],
    keyMap: keyMapOf(association, groups.keys()),
    nested: Object.assign({}, association.options.eager, ...request.specs.filter(isPlainObject)) as object,
    callback: callbacks.length > 0 ? (refinement(bare, callbacks) as <D>(dataset: D) => D) : undefined,
    refine: <D>(dataset: D) => follow(refine(untyped(dataset as AnyDataset))) as D,
    attach(owner, value) {
      const group = groups.get(owner);
      if (!group)
        throw new UsageError(`The eagerLoader of ${association.title} can attach only to its own rows.`);
      group.records.push(value as Instance);
    },
  });
  return owners.map((owner) => groups.get(owner)!);
}

/** Loads an association for many owners at once, and gives their values. Before its turn it only sends a query. */
export async function loadEagerly(load: Delivery, turn?: Turn): Promise<unknown[]> {
  const { association, owners } = load;
  if (association.options.eagerLoader) return await deliver(load, await loadByHand(load));
  if (association.routes.length === 0)
    throw new UsageError(
      `${association.title} can be loaded for many rows only with an eagerLoader. Give it one.`,
    );
  const groups = new Array<Group | undefined>(owners.length).fill(undefined);
  for (const route of association.routes) await loadRoute(load, route, groups, turn);
  if (turn) await turn;
  return deliver(load, groups);
}

function loadWanted(
  model: ModelInfo,
  owners: Instance[],
  wanted: Wanted,
  leader: AnyDataset,
): Promise<unknown> | undefined {
  if (owners.length === 0) return undefined;
  const associations: Association[] = [];
  for (const name of wanted.keys()) associations.push(associationOf(model, name));
  return loadSiblings(associations, leader, (association, turn) =>
    loadEagerly(delivery(association, owners, { specs: wanted.get(association.name)!, leader }), turn),
  );
}

function readEagerly(_query: SelectNode | undefined, dataset: AnyDataset): ReadStep {
  const wanted = settingOf<Wanted>(dataset, EAGER)!;
  return {
    afterMap: (results) => loadWanted(modelOf(dataset), results as Instance[], wanted, dataset),
    again: readAgain,
  };
}

const readAgain = (dataset: AnyDataset): ReadStep => readEagerly(undefined, dataset);

// It plans nothing before the rows are there.
readEagerly.dependsOn = (): void => {};

export function eager(this: UntypedDataset, spec: unknown): UntypedDataset {
  const wanted = withSpec('eager', modelOf(this), settingOf<Wanted>(this, EAGER), spec);
  return withReader(withSetting(this, EAGER, wanted), EAGER, readEagerly);
}

/** Instances by the server and the viewpoint that their rows came from, each group with a dataset that runs so. */
export function byOrigin(model: ModelInfo, instances: readonly Instance[]): [UntypedDataset, Instance[]][] {
  const groups = new Map<string, [UntypedDataset, Instance[]]>();
  for (const instance of instances) {
    const dataset = onShardOf(instance, model, model.dataset);
    const origin = dataset === model.dataset ? '' : `${shardOf(instance)} ${viewpointOf(dataset).key}`;
    if (!groups.has(origin)) groups.set(origin, [dataset, []]);
    groups.get(origin)![1].push(instance);
  }
  return [...groups.values()];
}

export async function eagerLoad(this: object, given: unknown, spec: unknown): Promise<unknown> {
  const model = modelOf(this);
  if (!Array.isArray(given) || !given.every((instance) => instance instanceof model.class))
    throw new UsageError(`${model.name}.eagerLoad() takes a list of instances of ${model.name}.`);
  const wanted = withSpec('eagerLoad', model, undefined, spec);
  for (const [leader, owners] of byOrigin(model, given as Instance[]))
    await loadWanted(model, owners, wanted, leader);
  return given;
}
