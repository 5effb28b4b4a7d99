import type { DriverValue } from '@relset/sql-ast';
import {
  columnOf,
  type Dialect,
  type ExpressionNode,
  FALSE,
  logicNode,
  node,
  NONE,
  type OrderNode,
  orderNode,
  type SelectNode,
  valueTypes,
} from '@relset/sql-ast/plugin';

/** The query's order, followed by whatever makes it total: the group's terms, or else the primary key. */
export function totalOrder(query: SelectNode): OrderNode[] {
  const { order } = query;
  let unique: readonly ExpressionNode[] = query.group.filter(
    (term) => term.kind !== 'rollup' && term.kind !== 'cube',
  );
  if (query.distinct) {
    unique =
      query.distinct.length > 0
        ? query.distinct
        : (query.columns?.flatMap((item) => (item.kind === 'star' ? [] : [item.value])) ?? keyOf(query));
  } else if (unique.length === 0 && !query.having) {
    unique = keyOf(query);
  }
  const same = (a: ExpressionNode, b: ExpressionNode): boolean =>
    a === b ||
    ((a.kind === 'column' || a.kind === 'name') &&
      a.kind === b.kind &&
      a.table === b.table &&
      a.property === b.property);
  const missing = unique.filter((key) => !order.some((term) => same(term.value, key)));
  return [...order, ...missing.map((key) => orderNode(key))];
}

function keyOf({ from }: SelectNode): readonly ExpressionNode[] {
  return from?.kind === 'table'
    ? (from.definition?.primaryKey ?? NONE).map((property) => columnOf(from, property))
    : NONE;
}

/** The rows that come after the given values of an order. `nullable` says whether a term can be NULL. */
export function comesAfter(
  dialect: Dialect,
  order: readonly OrderNode[],
  values: readonly DriverValue[],
  nullable: (term: ExpressionNode) => boolean,
): ExpressionNode {
  let rest: ExpressionNode = FALSE;
  for (let i = order.length - 1; i >= 0; i--) {
    const { value: left, descending, nulls } = order[i]!;
    const nullsFirst = nulls ? nulls === 'first' : dialect.nullsFirst !== descending;
    // As it is stored, so that JSON's own null is not taken for NULL.
    const stored = node({ kind: 'typed', operand: left, type: valueTypes.stored });
    const isNull = (negated: boolean): ExpressionNode =>
      node({ kind: 'is', left: stored, value: null, negated });
    if (values[i] === null) {
      rest = logicNode('or', [logicNode('and', [isNull(false), rest]), nullsFirst ? isNull(true) : FALSE]);
      continue;
    }
    const right = node({ kind: 'value', value: values[i], type: valueTypes.stored });
    const beyond = node({ kind: 'compare', operator: descending ? '<' : '>', left, right });
    const reached = node({ kind: 'compare', operator: descending ? '<=' : '>=', left, right });
    // Written as "a >= x and (a > x or ...)", so that an index on the order can start at x.
    rest = rest === FALSE ? beyond : logicNode('and', [reached, logicNode('or', [beyond, rest])]);
    if (!nullsFirst && nullable(left)) rest = logicNode('or', [rest, isNull(false)]);
  }
  return rest;
}
