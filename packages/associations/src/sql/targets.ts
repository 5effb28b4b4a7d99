import { isDeepStrictEqual } from 'node:util';
import type { Row } from '@relset/dataset';
import { queryOf, type UntypedDataset, withQuery } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import {
  type ExpressionNode,
  nodeOf,
  NONE,
  orderNode,
  revise,
  type SelectNode,
  sourcesOf,
  valueNode,
  walk,
} from '@relset/sql-ast/plugin';
import type { Association, Match, Refine, Route } from '../contract.js';
import { keysEqual } from '../keys/conditions.js';
import { keysMatch, verbatim } from '../keys/matching.js';
import { converter } from '../keys/numbers.js';
import { boundTypes } from '../keys/pairing.js';
import { type KeyReader, keyReader } from '../keys/tokens.js';
import { sharesConnections } from '../models.js';
import type { LimitStrategy } from '../types/targets.js';
import { ledByKey } from './key-first.js';
import { withLinks } from './links.js';
import { isAggregate, isGrouped, isLimited, pin, primaryKeyOf, selectionsOf, selectsKey } from './queries.js';
import { aliasesOf, freeReferences, renamed, sameColumn } from './references.js';
import { callbackResult } from './refinement.js';
import { strategyOf } from './target-methods.js';

const ONE = valueNode(1);

/** The targets of one route, for owners that are still to be named. The query's limit is meant for each owner. */
export interface Targets {
  readonly association: Association;
  readonly route: Route;
  readonly dataset: UntypedDataset;
  readonly query: SelectNode;
  readonly strategy: LimitStrategy | undefined;
  /** Whether a slice joins the owners, and has their labels for its keys. See `needsLabels`. */
  readonly labelled: boolean;
  /** Makes a query stand on its own, where it names the columns of an `eagerGraph`. */
  plainQuery(query: SelectNode): SelectNode;
}

function shaped({ options }: Association, start: UntypedDataset): UntypedDataset {
  let dataset = start;
  if (options.order) dataset = dataset.order(...options.order);
  if (options.distinct) dataset = dataset.distinct();
  if (options.limit !== undefined) dataset = dataset.limit(options.limit);
  if (options.offset !== undefined) dataset = dataset.offset(options.offset);
  return dataset;
}

function scoped(association: Association, dataset: UntypedDataset): UntypedDataset {
  const { scope } = association.options;
  return scope ? callbackResult(`The scope of ${association.title}`, association, scope, dataset) : dataset;
}

/** A dataset of targets, with the options that shape it. */
export function declared(association: Association, start: UntypedDataset): UntypedDataset {
  return scoped(association, shaped(association, start));
}

/** The order, made total, so that every way of loading gives the same rows in the same order. */
export function withoutTies(query: SelectNode): SelectNode {
  // It has one row, which no column of its tables can order.
  if (isAggregate(query)) return revise(query, { order: NONE });
  let unique: readonly ExpressionNode[] = query.group;
  if (query.distinct?.length === 0) {
    unique = selectsKey(query) ? primaryKeyOf(query.from) : selectionsOf(query).map(({ value }) => value);
  } else if (unique.length === 0) {
    unique = [...(query.distinct ?? []), ...sourcesOf(query).flatMap(primaryKeyOf)];
  }
  const same = (a: ExpressionNode, b: ExpressionNode): boolean =>
    a.kind === 'column' ? sameColumn(a, b) : isDeepStrictEqual(a, b);
  const missing = unique.filter((key) => !query.order.some((term) => same(term.value, key)));
  return revise(query, { order: [...query.order, ...missing.map((key) => orderNode(key))] });
}

/** A query for one row at most, where the association has one target and its keys do not see to that. */
export function capped({ many }: Association, { single }: Route, query: SelectNode): SelectNode {
  const none = query.limit?.kind === 'value' && query.limit.value === 0;
  return many || single || none ? query : revise(query, { limit: ONE });
}

/**
 * Whether rows are counted or grouped for each owner, by a loose key. The targets' own column cannot part them
 * then: it may hold two spellings for one owner, or find equal those of two owners.
 */
export function needsLabels({ pairing }: Route, query: SelectNode): boolean {
  if (!pairing.isLoose) return false;
  let windowed = false;
  for (const item of [...(query.columns ?? []), ...query.order])
    walk(item, (each) => !(windowed ||= each.kind === 'window'));
  return windowed || isLimited(query) || isGrouped(query);
}

/** Whether the row of a slice that has these keys belongs to the owner with that key. */
export function belongsTo(
  { labelled, route: { pairing } }: Targets,
  keys: readonly ExpressionNode[],
  owner: readonly ExpressionNode[],
): ExpressionNode {
  return labelled ? keysEqual(keys, verbatim(pairing, owner)) : keysMatch(pairing, keys, owner);
}

function completed(association: Association, route: Route, dataset: UntypedDataset): SelectNode {
  const query = capped(association, route, queryOf(dataset));
  const ordered = query.order.length > 0 || isLimited(query) || query.distinct?.length;
  return withLinks(association, ordered ? withoutTies(query) : query);
}

/** All that the loads of one route share, since it follows from the declaration and runs none of the user's code. */
interface Prepared {
  /** The targets before the scope. */
  readonly dataset: UntypedDataset;
  /** Their query, for a load that leaves it as it is. */
  query: SelectNode | undefined;
  /** Shows an owner's key in the types of the targets' key. */
  readonly convert: (owner: Row) => Row;
  /** Reads the key from what `convert` gives. */
  readonly ownerKeyOf: KeyReader;
}

const prepared = new WeakMap<Association, WeakMap<Route, Prepared>>();

export function preparedOf(association: Association, route: Route): Prepared {
  let routes = prepared.get(association);
  if (!routes) prepared.set(association, (routes = new WeakMap()));
  let found = routes.get(route);
  if (found) return found;
  found = {
    dataset: shaped(association, route.open()),
    query: undefined,
    convert: converter(route.pairing),
    ownerKeyOf: matchingKeys(route, route.ownerKey),
  };
  routes.set(route, found);
  return found;
}

/** Reads keys from these properties, so that those of owners and targets can be matched. */
export function matchingKeys({ pairing }: Route, names: readonly string[]): KeyReader {
  return keyReader(pairing.dialect, names, boundTypes(pairing));
}

export function targetsOf(association: Association, route: Route, refine?: Refine): Targets {
  const start = preparedOf(association, route);
  let dataset = scoped(association, start.dataset);
  if (refine) dataset = refine(dataset);
  const query =
    queryOf(dataset) === queryOf(start.dataset)
      ? (start.query ??= completed(association, route, dataset))
      : completed(association, route, dataset);
  return {
    association,
    route,
    dataset,
    query,
    strategy: strategyOf(association, dataset),
    labelled: needsLabels(route, query),
    plainQuery: (changed) => nodeOf(withQuery(dataset, changed)) as SelectNode,
  };
}

/** A query of a route's targets, narrowed to some owners or left open to all. */
export function restricted(route: Route, query: SelectNode, match: Match | undefined): SelectNode {
  if (route.restrict) return route.restrict(query, match);
  return match ? pin(query, match(route.keys)) : query;
}

/** A query of the targets of one row of an outer query, whose key is `owner`. Aliases that would hide it change. */
export function correlated(route: Route, query: SelectNode, owner: readonly ExpressionNode[]): SelectNode {
  const outer = new Set(owner.flatMap(freeReferences).map(({ table }) => table));
  const own = aliasesOf(query);
  const names = new Map<string, string>();
  for (let i = 0, next = 0; i < own.length; i++) {
    if (!outer.has(own[i])) continue;
    while (outer.has(`_rc${next}`) || own.includes(`_rc${next}`)) next++;
    names.set(own[i]!, `_rc${next++}`);
  }
  const inner = (keys: readonly ExpressionNode[]): ExpressionNode[] => keys.map((key) => renamed(key, names));
  return restricted(route, renamed(ledByKey(route, query), names), (keys) =>
    keysMatch(route.pairing, inner(keys), owner),
  );
}

/** The one route of an association, for what cannot be done across several or without one. */
export function onlyRoute(call: string, association: Association): Route {
  const routes = routesFor(call, association);
  if (association.kind !== 'polymorphic') return routes[0]!;
  throw new UsageError(
    `${call}() needs one table, and ${association.title} is polymorphic. Use eager(), eagerGraph() or whereRelated().`,
  );
}

/** The routes of an association, for what has to be said in the owner's own statement. */
export function routesFor(call: string, { owner, routes, title }: Association): readonly Route[] {
  if (routes.length > 0 && routes.every(({ target }) => sharesConnections(owner, target))) return routes;
  const reason = routes.length > 0 ? 'its target is in another database' : 'it has its own loader';
  throw new UsageError(`${call}() cannot say ${title} in SQL, since ${reason}. Use load() or eager().`);
}
