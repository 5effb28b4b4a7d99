import { UsageError } from '@relset/sql-ast';
import {
  type ExpressionNode,
  FALSE,
  invertNode,
  logicNode,
  nodeOf,
  toCondition,
  TRUE,
} from '@relset/sql-ast/plugin';
import { groupNames, sourceNames } from '../names.js';
import { change, type DatasetBase, QUERY } from '../state.js';

function both(earlier: ExpressionNode | null, added: ExpressionNode): ExpressionNode | null {
  if (added === TRUE) return earlier;
  return earlier ? logicNode('and', [earlier, added]) : added;
}

/** The condition of a filter, or undefined for pairs of which there are none, since those say nothing. */
function conditionOf(dataset: DatasetBase, filter: unknown, extra: unknown[]): ExpressionNode | undefined {
  if (extra.length > 0) {
    throw new UsageError('A filter is one argument, as in where({ sold: gt(5) }). Join several with and().');
  }
  const condition = toCondition(filter, sourceNames(dataset[QUERY]));
  const empty =
    condition === TRUE && typeof filter === 'object' && !nodeOf(filter) && Object.keys(filter!).length === 0;
  return empty ? undefined : condition;
}

export function where(this: DatasetBase, filter: unknown, ...extra: unknown[]): DatasetBase {
  return change(this, { where: both(this[QUERY].where, conditionOf(this, filter, extra) ?? TRUE) });
}

export function exclude(this: DatasetBase, filter: unknown, ...extra: unknown[]): DatasetBase {
  return change(this, {
    where: both(this[QUERY].where, invertNode(conditionOf(this, filter, extra) ?? FALSE)),
  });
}

export function or(this: DatasetBase, filter: unknown, ...extra: unknown[]): DatasetBase {
  const earlier = this[QUERY].where;
  const added = conditionOf(this, filter, extra);
  // A dataset without a filter has every row already.
  return earlier && added ? change(this, { where: logicNode('or', [earlier, added]) }) : this;
}

export function invert(this: DatasetBase): DatasetBase {
  const { where, having } = this[QUERY];
  if (having) return change(this, { having: invertNode(having) });
  return change(this, { where: both(null, invertNode(where ?? TRUE)) });
}

export function having(this: DatasetBase, filter: unknown): DatasetBase {
  return change(this, { having: both(this[QUERY].having, toCondition(filter, groupNames(this[QUERY]))) });
}

export function unfiltered(this: DatasetBase): DatasetBase {
  return change(this, { where: null, having: null });
}
