import { UsageError } from '@relset/sql-ast';
import {
  DROPPED,
  expression,
  type ExpressionNode,
  FALSE,
  invertNode,
  logicNode,
  node,
  nodeOf,
  toCondition,
  TRUE,
} from '@relset/sql-ast/plugin';
import { groupNames, sourceNames, withSelected } from '../names.js';
import { change, type DatasetBase, QUERY } from '../state.js';

const GROUP = 64;

function both(earlier: ExpressionNode | null, added: ExpressionNode): ExpressionNode | null {
  if (added === TRUE) return earlier;
  return earlier ? chained('and', earlier, added) : added;
}

/** Each link of a chain copies the list, so a long chain packs its conditions into groups. */
function chained(operator: 'and' | 'or', earlier: ExpressionNode, added: ExpressionNode): ExpressionNode {
  if (earlier.kind !== 'logic' || earlier.operator !== operator || earlier.items.length < GROUP)
    return logicNode(operator, [earlier, added]);
  const items = [...earlier.items];
  const packed = items.findLastIndex((item) => item.kind === 'logic' && item.operator === operator) + 1;
  if (items.length - packed >= GROUP) items.push(logicNode(operator, items.splice(packed)));
  return logicNode(operator, [node({ kind: 'logic', operator, items }), added]);
}

function checkOneFilter(extra: unknown[]): void {
  if (extra.length > 0) {
    throw new UsageError('A filter is one argument, as in where({ sold: gt(5) }). Join several with and().');
  }
}

/** The condition of a filter. Pairs of which there are none say nothing, and give `neutral`, delayed or not. */
function conditionOf(
  dataset: DatasetBase,
  filter: unknown,
  neutral: ExpressionNode,
  extra: unknown[],
): ExpressionNode {
  checkOneFilter(extra);
  const marked = nodeOf(filter);
  if (marked?.kind === 'delay') {
    return node({
      kind: 'delay',
      evaluate: (running) => expression(conditionOf(dataset, marked.evaluate(running), neutral, extra)),
    });
  }
  const condition = toCondition(filter, sourceNames(dataset[QUERY]));
  const empty =
    condition === TRUE && typeof filter === 'object' && !marked && Object.keys(filter!).length === 0;
  return empty ? neutral : condition;
}

export function where(this: DatasetBase, filter: unknown, ...extra: unknown[]): DatasetBase {
  return change(this, { where: both(this[QUERY].where, conditionOf(this, filter, TRUE, extra)) });
}

export function exclude(this: DatasetBase, filter: unknown, ...extra: unknown[]): DatasetBase {
  return change(this, {
    where: both(this[QUERY].where, invertNode(conditionOf(this, filter, FALSE, extra))),
  });
}

export function or(this: DatasetBase, filter: unknown, ...extra: unknown[]): DatasetBase {
  const earlier = this[QUERY].where;
  const added = conditionOf(this, filter, FALSE, extra);
  // A dataset without a filter has every row already. One whose filter was dropped gets the new one alone.
  return earlier && added !== FALSE ? change(this, { where: chained('or', earlier, added) }) : this;
}

export function invert(this: DatasetBase): DatasetBase {
  const { where, having } = this[QUERY];
  if (having) return change(this, { having: invertNode(having) });
  return change(this, { where: both(null, invertNode(where ?? TRUE)) });
}

export function having(this: DatasetBase, filter: unknown, ...extra: unknown[]): DatasetBase {
  checkOneFilter(extra);
  const query = this[QUERY];
  const condition = toCondition(filter, groupNames(query));
  if (condition === DROPPED) return this;
  return change(this, { having: both(query.having, withSelected(query, condition)) });
}

export function unfiltered(this: DatasetBase): DatasetBase {
  return change(this, { where: null, having: null });
}
