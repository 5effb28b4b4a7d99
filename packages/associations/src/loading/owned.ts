import {
  isDataset,
  queryOf,
  settingOf,
  withPlainQuery,
  withSetting,
  untyped,
  type UntypedDataset,
  withQuery,
  withReader,
} from '@relset/dataset/plugin';
import type { Instance } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { FALSE, kindOf, revise, type SelectNode, valueNode } from '@relset/sql-ast/plugin';
import type { Association, Refine, Route } from '../contract.js';
import { matches } from '../keys/matching.js';
import { onShardOf, sharesConnections } from '../models.js';
import { isLimited, pin } from '../sql/queries.js';
import { capped, declared, restricted, withoutTies } from '../sql/targets.js';
import { checkSelected, keyValues, routeOf, routeOn } from './owner-keys.js';
import { refinement } from './specs.js';

type Rewalk = (query: SelectNode) => SelectNode;

const WALK = Symbol.for('relset.associations.walk');
const TIES = Symbol.for('relset.associations.ties');

/** A dataset of targets that runs where the owner's row is. */
export function besideOwner(
  association: Association,
  owner: Instance,
  dataset: UntypedDataset,
  route?: Route,
): UntypedDataset {
  const target = route?.target ?? association.targets[0]!;
  return sharesConnections(association.owner, target) ? onShardOf(owner, target, dataset) : dataset;
}

/** A route's query for the owner with this key. */
export function forKey(route: Route, query: SelectNode, key: readonly unknown[] | null): SelectNode {
  return restricted(route, query, (keys) => (key ? matches(route.pairing, keys, key) : FALSE));
}

/** What the `dataset` option gives for an owner, with its filter made as firm as the condition of any other kind. */
export function customDataset(association: Association, owner: Instance, refine: Refine): UntypedDataset {
  const given = association.options.dataset!(owner);
  if (!isDataset(given))
    throw new UsageError(
      `The dataset of ${association.title} must return a dataset, but returned ${kindOf(given)}.`,
    );
  const query = queryOf(given);
  const firm = query.where ? revise(pin(query, query.where), { where: null }) : query;
  const dataset = refine(declared(association, untyped(withQuery(given, firm))));
  const one = association.many
    ? dataset
    : withQuery(dataset, revise(queryOf(dataset), { limit: valueNode(1) }));
  return besideOwner(association, owner, one);
}

/** A dataset whose walk of a tree is made again if a later call, such as `withDeleted`, changes the table's scopes. */
function followingScopes(dataset: UntypedDataset, own: SelectNode, walk: Rewalk): UntypedDataset {
  const rewalk: Rewalk = (final) =>
    final.from !== own.from && final.joins[0] === own.joins[0] ? walk(final) : final;
  // An eagerGraph has a plain query of its own, which calls `rewalked`.
  const noted = withSetting(dataset, WALK, rewalk);
  return withPlainQuery(
    withReader(noted, WALK, (final) => ({ query: rewalk(final) })),
    rewalk,
  );
}

/** A query of `related`, with the walk of a tree brought up to date. */
export function rewalked(query: SelectNode, dataset: UntypedDataset): SelectNode {
  return settingOf<Rewalk>(dataset, WALK)?.(query) ?? query;
}

/** The dataset of an owner's targets, whose condition no later call can drop. */
export function relatedDataset(association: Association, owner: Instance): UntypedDataset {
  const refine = refinement(association, []);
  if (association.kind === 'computed')
    throw new UsageError(`${association.title} is a value, and has no dataset. Use load().`);
  checkSelected(association, owner);
  if (association.options.dataset) return customDataset(association, owner, refine);
  const taken = routeOf(association, owner);
  const route = taken ?? association.routes[0]!;
  let dataset = refine(declared(association, route.open()));
  let query = capped(association, route, queryOf(dataset));
  if (isLimited(query)) query = withoutTies(query);
  else if (query.order.length > 0) {
    // Ties are broken last of all, so that `orderAppend` still has some to decide.
    const first = query.order[0];
    dataset = withReader(dataset, TIES, (final) =>
      final.order[0] === first ? { query: withoutTies(final) } : {},
    );
  }
  const key = taken ? keyValues(association, owner, route) : null;
  dataset = besideOwner(association, owner, dataset, route);
  const placed = routeOn(dataset, route, owner);
  const own = forKey(placed, query, key);
  if (route.restrict) dataset = followingScopes(dataset, own, (final) => forKey(placed, final, key));
  return withQuery(dataset, own);
}
