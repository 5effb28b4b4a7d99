import type { AnyDataset } from '@relset/dataset';
import {
  type PlanDependencies,
  queryOf,
  runningLike,
  settingOf,
  type UntypedDataset,
  withQuery,
  withReader,
} from '@relset/dataset/plugin';
import type { ModelInfo } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { revise, snapshot } from '@relset/sql-ast/plugin';
import type { Association, Route } from '../contract.js';
import { refinement, type Wanted } from '../loading/specs.js';
import { associationOf } from '../registry.js';
import { isLimited } from '../sql/queries.js';
import { joinOf, withoutJoin } from '../sql/target-methods.js';
import { routesFor, type Targets, targetsOf } from '../sql/targets.js';
import type { GraphJoin } from '../types/targets.js';

export const GRAPH = Symbol.for('relset.associations.graph');

/** What `eagerGraph` has noted on a dataset. */
export interface Graph {
  readonly model: ModelInfo;
  readonly wanted: Wanted;
}

/** One route of one association in a graph. */
export interface Branch {
  readonly association: Association;
  readonly route: Route;
  /** Their dataset has no graph of its own any more: that is in `branches`. */
  readonly targets: Targets;
  /** That dataset before it ran like the leader of one read. */
  readonly unled: UntypedDataset;
  readonly join: GraphJoin<unknown>;
  readonly specs: readonly unknown[];
  readonly branches: readonly Branch[];
}

export function graphOf(dataset: AnyDataset): Graph | undefined {
  return settingOf<Graph>(dataset, GRAPH);
}

/** Whether a branch can give an owner more than one joined row. */
export function multiplies({ association, join, targets: { query } }: Branch): boolean {
  return association.many || join.on !== undefined || (!isLimited(query) && query.joins.length > 0);
}

/** A loose key may also match twice although it is unique, which the assembly must see to refuse it. */
export function mayRepeatOwner(branch: Branch): boolean {
  return multiplies(branch) || branch.route.pairing.isLoose;
}

function branchOf(
  association: Association,
  route: Route,
  specs: readonly unknown[],
  leader: AnyDataset,
): Branch {
  const refined = targetsOf(association, route, refinement(association, specs, 'eagerGraph'));
  const dataset = runningLike(refined.dataset, leader);
  const join = joinOf(association, dataset);
  const { limit } = queryOf(dataset);
  if (join.replace && isLimited(queryOf(dataset)))
    throw new UsageError(
      `${association.title} cannot be limited for each owner without its keys. Leave out replace.`,
    );
  // A single target is then the first that meets the condition.
  const query = join.on ? revise(refined.query, { limit }) : refined.query;
  const plain = withReader(withoutJoin(dataset), GRAPH, undefined);
  return {
    association,
    route,
    targets: { ...refined, dataset: plain, query },
    unled: withQuery(refined.dataset, query),
    join,
    // A kept plan outlives the call, after which the caller may change its objects.
    specs: snapshot(specs) as readonly unknown[],
    branches: branchesOf(dataset),
  };
}

/** Runs the callbacks of a dataset's graph, at every depth. */
export function branchesOf(dataset: AnyDataset): Branch[] {
  const graph = graphOf(dataset);
  return [...(graph?.wanted ?? [])].flatMap(([name, specs]) => {
    const association = associationOf(graph!.model, name);
    return routesFor('eagerGraph', association).map((route) => branchOf(association, route, specs, dataset));
  });
}

/** Names what the branches for one spec depend on. A callback may give another query each time. */
export function dependOn(association: Association, spec: unknown, on: PlanDependencies): void {
  const { options, routes } = association;
  if (typeof spec === 'function' || options.scope || options.graphJoin?.on) return on.unknown();
  const names = spec === true ? [] : Object.keys(spec as object);
  on.value(association);
  on.value(names.length);
  for (const { target } of routes) {
    on.dataset(target.dataset);
    for (const name of names)
      dependOn(associationOf(target, name), (spec as Record<string, unknown>)[name], on);
  }
}
