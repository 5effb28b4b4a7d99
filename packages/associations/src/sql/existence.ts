import {
  compareNode,
  type ExpressionNode,
  logicNode,
  node,
  revise,
  selectNode,
  type SelectNode,
  subqueryNode,
  TRUE,
} from '@relset/sql-ast/plugin';
import type { Route } from '../contract.js';
import { isLoose, isNotNull, keyName, keySelections, keysEqual, keysIn } from '../keys/conditions.js';
import { isIndexed } from '../keys/inference.js';
import { sliceOf, unlimited } from './limit-strategies.js';
import { allOwners } from './owners.js';
import { columnsOf, isLimited, onlyKeys } from './queries.js';
import type { Slice } from './slices.js';
import type { Targets } from './targets.js';

/** Whether an owner takes a route. It is never NULL, so that it can be negated. */
export function takesRoute(
  { ownerType }: Route,
  column: (property: string) => ExpressionNode,
): ExpressionNode {
  if (!ownerType) return TRUE;
  const type = column(ownerType.column);
  return logicNode('and', [isNotNull(type), compareNode('=', type, ownerType.value)]);
}

/** SQLite runs an EXISTS once for each row, which is quadratic unless an index of a table serves it. */
function prefersIn({ dialect, route: { keys }, query }: Targets): boolean {
  if (dialect.name !== 'sqlite' || isLoose(keys)) return false;
  const [key] = keys;
  return isLimited(query) || key?.kind !== 'column' || !key.owner || !isIndexed(key.owner, key.property);
}

/** Whether the owner with this key has a row in a slice. It is never NULL, so that it can be negated. */
export function hasRowIn(targets: Targets, slice: Slice, owner: readonly ExpressionNode[]): ExpressionNode {
  // As a subquery the targets keep their aliases, even where they are the owner's.
  const source = subqueryNode(onlyKeys(slice.query, slice.keys), '_rx');
  const keys = columnsOf(
    source,
    slice.keys.map((_, index) => keyName(index)),
  );
  if (!prefersIn(targets))
    return node({ kind: 'exists', query: selectNode(source, { where: keysEqual(keys, owner) }) });
  const known = selectNode(source, { where: logicNode('and', keys.map(isNotNull)) });
  return logicNode('and', [
    ...owner.map(isNotNull),
    keysIn(owner, keys, (columns) => revise(known, { columns: keySelections(columns) })),
  ]);
}

/** Whether a row of the `owners` query has any of these targets. */
export function hasTargets(targets: Targets, owners: SelectNode): ExpressionNode {
  const { route, query } = targets;
  const owner = columnsOf(owners.from!, route.ownerKey);
  const all = allOwners(owners, owner);
  const keepsOne = !query.offset && query.limit?.kind === 'value' && query.limit.value !== 0;
  return hasRowIn(targets, keepsOne ? unlimited(targets, all) : sliceOf(targets, all), owner);
}
