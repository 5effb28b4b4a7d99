import {
  columnOf,
  type ExpressionNode,
  inferType,
  list,
  logicNode,
  node,
  NONE,
  orderNode,
  requireFeature,
  revise,
  selectionNode,
  selectNode,
  type SelectNode,
  sourcesOf,
  subqueryNode,
  supports,
  TRUE,
  valueTypes,
} from '@relset/sql-ast/plugin';
import type { Route } from '../contract.js';
import { keyName, keySelections, rowOf } from '../keys/conditions.js';
import { keysMatch, matches } from '../keys/matching.js';
import { keyValue } from '../keys/typed-values.js';
import type { LimitStrategy } from '../types/targets.js';
import type { Labelled, Owners } from './owners.js';
import { isAggregate, isGrouped, isLimited, joinNode, pin, primaryKeyOf, selectionsOf } from './queries.js';
import { aliasesOf } from './references.js';
import { around, exposed, forEachOwner, numbered, POSITION, type Slice } from './slices.js';
import { correlated, restricted, type Targets } from './targets.js';

/** Gives undefined where SQL does not allow the strategy for this query. */
type Strategy = (targets: Targets, owners: Owners) => Slice | undefined;

/** All targets of the owners, whatever the limit. */
export function unlimited(targets: Targets, owners: Owners): Slice {
  const { route } = targets;
  const whole = isLimited(targets.query)
    ? revise(targets.query, { limit: null, offset: null })
    : targets.query;
  const { query, keys } = targets.labelled
    ? withOwners(route, whole, owners)
    : { query: restricted(route, whole, owners.match), keys: route.keys };
  return forEachOwner(targets, { query: targets.plainQuery(query), keys });
}

/** Joins targets to their owners, so that the database says whose each row is. */
function withOwners(route: Route, query: SelectNode, owners: Owners): Slice {
  const { source, keys, labels } = owners.labelled();
  // The join picks the rows, but a route such as a tree's must know beforehand where to start.
  const own = route.restrict?.(query, owners.match) ?? query;
  const joins = [...own.joins, joinNode('inner', source, keysMatch(route.pairing, route.keys, keys))];
  const lock = own.lock && !own.lock.of?.length ? { ...own.lock, of: aliasesOf(own) } : undefined;
  return { query: revise(own, { joins, lock }), keys: labels };
}

function window(targets: Targets, owners: Owners): Slice {
  const { limit, offset, from } = targets.query;
  const all = unlimited(targets, owners);
  const source = subqueryNode(numbered(all), from!.alias);
  const position = columnOf(source, POSITION);
  const bounds: ExpressionNode[] = [];
  if (offset) bounds.push(node({ kind: 'compare', operator: '>', left: position, right: offset }));
  if (limit) {
    const left = offset ? node({ kind: 'binary', operator: '-', left: position, right: offset }) : position;
    bounds.push(node({ kind: 'compare', operator: '<=', left, right: limit }));
  }
  const columns = selectionsOf(all.query).map(({ name }) => selectionNode(name, columnOf(source, name)));
  return {
    query: selectNode(source, { columns, where: logicNode('and', bounds), order: [orderNode(position)] }),
    keys: all.keys.map((_, index) => columnOf(source, keyName(index))),
    position,
  };
}

const distinctOn: Strategy = (targets, owners) => {
  const { limit, offset, distinct, lock } = targets.query;
  if (limit?.kind !== 'value' || limit.value !== 1 || offset || distinct || lock) return undefined;
  const all = unlimited(targets, owners);
  const order = [...all.keys.map((key) => orderNode(key)), ...all.query.order];
  const one = { keys: all.keys, query: revise(all.query, { order: NONE }) };
  return around(one, revise(exposed(one), { distinct: all.keys, order }));
};

const byCorrelation: Strategy = (targets, owners) => {
  const { route, query } = targets;
  const keys = sourcesOf(query).map(primaryKeyOf);
  // Each row is looked up by its keys, so a row that an outer join or a group makes cannot be.
  const keyed = keys.every((key) => key.length > 0) && query.joins.every(({ type }) => type === 'inner');
  if (!keyed || targets.labelled || isGrouped(query) || query.columns?.some(isComputed)) return undefined;
  const identity = keys.flat();
  const kept = revise(targets.plainQuery(query), { columns: keySelections(identity), lock: null });
  const right = correlated(route, kept, route.keys);
  const all = unlimited(targets, owners);
  return {
    ...all,
    query: pin(all.query, node({ kind: 'in', left: rowOf(identity), right, negated: false })),
  };
};

/** A computed column may be a window function, which must see the rows before they are cut. */
function isComputed(item: NonNullable<SelectNode['columns']>[number]): boolean {
  return item.kind === 'selection' && item.value.kind !== 'column';
}

/** Owners whose key is exact, so that the targets' own key can stand for a label. */
function distinctOwners({ keys }: Route, owners: Owners): Labelled {
  const source = subqueryNode(owners.distinct(keys), '_rl');
  return { source, keys: keys.map((_, index) => columnOf(source, keyName(index))), labels: keys };
}

const lateral: Strategy = (targets, owners) => {
  const { route } = targets;
  const {
    source,
    keys: owner,
    labels,
  } = targets.labelled ? owners.labelled() : distinctOwners(route, owners);
  const one = { query: targets.plainQuery(targets.query), keys: labels };
  const rows = subqueryNode(correlated(route, exposed(one), owner), '_rr', true);
  const columns = [node({ kind: 'star', table: rows.alias })];
  return around(one, selectNode(source, { joins: [joinNode('inner', rows, TRUE)], columns }));
};

/** Each owner's own query, which says whose it is. */
export const unionAll: Strategy = (targets, { values }) => {
  if (!values) return undefined;
  const { route } = targets;
  const branches = values.map((key, place): Slice => {
    const parts = route.keys.length === 1 ? [key] : (key as unknown[]);
    const query = targets.plainQuery(
      restricted(route, targets.query, (keys) => matches(route.pairing, keys, parts)),
    );
    if (targets.labelled) return { query, keys: [keyValue(place, valueTypes.integer)] };
    return { query, keys: route.keys.map((column, index) => keyValue(parts[index], inferType(column)!)) };
  });
  const queries = branches.map((part) => {
    const query = exposed(part);
    // PostgreSQL takes no row lock directly under a UNION.
    return query.lock ? selectNode(subqueryNode(query, '_rr'), { where: TRUE }) : query;
  });
  return around(
    branches[0]!,
    node({ kind: 'compound', operator: 'union', all: true, queries: list(queries) }),
  );
};

const STRATEGIES: Record<LimitStrategy, Strategy> = {
  window,
  distinctOn,
  correlated: byCorrelation,
  lateral,
  unionAll,
  // The eager loader cuts the rows itself. A join or a filter cannot.
  memory: () => undefined,
};

/**
 * The targets of some owners, with the limit and offset applied to each. The defaults take linear time with or
 * without an index.
 */
export function sliceOf(targets: Targets, owners: Owners): Slice {
  if (!isLimited(targets.query) || isAggregate(targets.query)) return unlimited(targets, owners);
  const { dialect } = targets.route.pairing;
  const chosen = targets.strategy;
  if (chosen === 'lateral') requireFeature(dialect, 'LATERAL');
  if (chosen === 'distinctOn') requireFeature(dialect, 'DISTINCT ON');
  const strategy = chosen ?? (supports(dialect, 'DISTINCT ON') ? 'distinctOn' : 'window');
  return STRATEGIES[strategy](targets, owners) ?? window(targets, owners);
}
