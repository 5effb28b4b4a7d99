import {
  compareNode,
  type ExpressionNode,
  list,
  logicNode,
  node,
  revise,
  selectNode,
  type SelectNode,
  type SourceNode,
  subqueryNode,
  TRUE,
} from '@relset/sql-ast/plugin';
import type { Route } from '../contract.js';
import { isNotNull, keyName, keySelections, keysIn } from '../keys/conditions.js';
import { verbatim, yielding } from '../keys/matching.js';
import { hasIndexedKey, ledByKey } from './key-first.js';
import { sliceOf, unlimited } from './limit-strategies.js';
import { allOwners } from './owners.js';
import { columnsOf, isLimited, onlyKeys } from './queries.js';
import type { Slice } from './slices.js';
import { belongsTo, needsLabels, type Targets } from './targets.js';

/** Whether an owner takes a route. It is never NULL, so that it can be negated. */
export function takesRoute(
  { ownerType }: Route,
  column: (property: string) => ExpressionNode,
): ExpressionNode {
  if (!ownerType) return TRUE;
  const type = column(ownerType.column);
  return logicNode('and', [isNotNull(type), compareNode('=', type, ownerType.value)]);
}

/** An EXISTS that runs once for each row is quadratic, unless an index of a table serves it. */
function prefersIn({ route, query }: Targets): boolean {
  return !!route.pairing.sql.existsRunsPerRow && (isLimited(query) || !hasIndexedKey(route));
}

/** Whether the owner with this key has a row in a slice. It is never NULL, so that it can be negated. */
export function hasRowIn(targets: Targets, slice: Slice, owner: readonly ExpressionNode[]): ExpressionNode {
  // As a subquery the targets keep their aliases, even where they are the owner's.
  const sourceOf = (query: SelectNode): SourceNode => subqueryNode(onlyKeys(query, slice.keys), '_rx');
  const source = sourceOf(slice.query);
  const keys = columnsOf(
    source,
    slice.keys.map((_, index) => keyName(index)),
  );
  const { pairing } = targets.route;
  const equal = belongsTo(targets, keys, owner);
  const where = targets.labelled ? equal : (pairing.sql.existsCondition?.(pairing, equal) ?? equal);
  const exists = node({
    kind: 'exists',
    query: selectNode(sourceOf(ledByKey(targets.route, slice.query)), { where }),
  });
  if (!prefersIn(targets) && !pairing.givenLeads) return exists;
  const known = selectNode(source, { where: logicNode('and', keys.map(isNotNull)) });
  const left = targets.labelled
    ? verbatim(pairing, owner)
    : pairing.givenLeads
      ? owner
      : yielding(pairing, owner);
  const among = logicNode('and', [
    ...owner.map(isNotNull),
    keysIn(pairing, left, keys, (columns) => revise(known, { columns: keySelections(columns) })),
  ]);
  const alike = !prefersIn(targets) && pairing.sql.collateAlike?.(pairing);
  // An index serves only its own collation, and whether that is the owner's is known to the database alone.
  return alike ? node({ kind: 'case', conditions: list([alike]), results: list([exists, among]) }) : among;
}

/** Whether a row of the `owners` query has any of these targets. */
export function hasTargets(targets: Targets, owners: SelectNode): ExpressionNode {
  const { route, query } = targets;
  const owner = columnsOf(owners.from!, route.ownerKey);
  const all = allOwners(route.pairing, owners, owner);
  const keepsOne = !query.offset && query.limit?.kind === 'value' && query.limit.value !== 0;
  if (!keepsOne) return hasRowIn(targets, sliceOf(targets, all), owner);
  const any = { ...targets, labelled: needsLabels(route, revise(query, { limit: null })) };
  return hasRowIn(any, unlimited(any, all), owner);
}
