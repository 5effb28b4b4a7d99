import { type ExpressionNode, logicNode, node, revise, type SelectNode, walk } from '@relset/sql-ast/plugin';
import type { Route } from '../contract.js';
import { isIndexed } from '../keys/inference.js';
import { conjuncts } from './references.js';

/** Looking up this many values for each owner costs no more than reading the owner's rows. */
const FEW_VALUES = 8;

/** Whether an index of a table finds the targets of one owner. */
export function hasIndexedKey({ keys: [key] }: Route): boolean {
  return key?.kind === 'column' && key.owner !== undefined && isIndexed(key.owner, key.property);
}

/** Whether a condition has a list that is long, or whose length is not known yet. */
function hasLongList(condition: ExpressionNode): boolean {
  let found = false;
  walk(condition, (each) => {
    if ((each.kind === 'in' || each.kind === 'match') && !each.negated) {
      const { right } = each;
      found ||= right.kind !== 'value' || (Array.isArray(right.value) && right.value.length > FEW_VALUES);
    }
    if (each.kind === 'logic' && each.operator === 'or') found ||= each.items.length > FEW_VALUES;
    return !found && each.kind !== 'select';
  });
  return found;
}

/**
 * A query that is to run once for each owner, such that the owner's key finds its rows. A planner that cannot see a
 * list's length may look up all its values instead, again for every owner. No index serves an IS TRUE.
 */
export function ledByKey(route: Route, query: SelectNode): SelectNode {
  if (!route.pairing.sql.existsRunsPerRow || !hasIndexedKey(route)) return query;
  const tested = (left: ExpressionNode): ExpressionNode =>
    hasLongList(left) ? node({ kind: 'is', left, value: true, negated: false }) : left;
  return revise(query, {
    pinned: query.pinned.map(tested),
    where: query.where && logicNode('and', conjuncts(query.where).map(tested)),
  });
}
