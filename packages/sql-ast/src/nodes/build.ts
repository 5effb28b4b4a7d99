import { shared } from '../copies.js';
import { UsageError } from '../errors.js';
import type {
  CustomNode,
  ExpressionNode,
  LogicNode,
  NameNode,
  OrderNode,
  RawNode,
  ValueNode,
} from './expression-nodes.js';
import type {
  Node,
  QueryNode,
  SelectionNode,
  SelectNode,
  SourceNode,
  SubqueryNode,
} from './statement-nodes.js';

/** Freezes a node. Lists inside it go through `list`. */
export const node: <const N extends Node>(fields: N) => N = Object.freeze;

/** Freezes a list that a node will hold. */
export const list: <T>(items: readonly T[]) => readonly T[] = Object.freeze;

/** The empty list. */
export const NONE: readonly never[] = list([]);

/** The alias under which ON CONFLICT knows the row that could not be inserted. */
export const EXCLUDED = 'excluded';

// Filters tell these two by identity, and may get them from another copy of this package.
export const TRUE: LogicNode = shared('relset.true', () =>
  node({ kind: 'logic', operator: 'and', items: NONE }),
);
export const FALSE: LogicNode = shared('relset.false', () =>
  node({ kind: 'logic', operator: 'or', items: NONE }),
);

/** What `optional(undefined)` leaves. Alone it is true, but AND and OR skip it, and its negation is itself. */
export const DROPPED: LogicNode = shared('relset.dropped', () =>
  node({ kind: 'logic', operator: 'and', items: NONE }),
);

/** A column's default, which only an insert or an assignment can render. */
export const DEFAULT: CustomNode = shared('relset.default', () =>
  node({
    kind: 'custom',
    name: 'default',
    children: NONE,
    type: undefined,
    render() {
      throw new UsageError("defaultValue() can only be a column's whole value in an insert or an update.");
    },
  }),
);

export function valueNode(value: unknown): ValueNode {
  return node({ kind: 'value', value });
}

export function nameNode(property: string, table?: string): NameNode {
  return node({ kind: 'name', table, property });
}

export function rawNode(text: string): RawNode {
  return node({ kind: 'raw', parts: list([text]), items: NONE });
}

export function orderNode(value: ExpressionNode, descending = false, nulls?: 'first' | 'last'): OrderNode {
  return node({ kind: 'order', value, descending, nulls });
}

export function selectionNode(name: string, value: ExpressionNode): SelectionNode {
  return node({ kind: 'selection', name, value });
}

export function subqueryNode(query: QueryNode, alias: string, lateral = false): SubqueryNode {
  return node({ kind: 'subquery', query, alias, lateral });
}

/** AND or OR of conditions. Nested lists of the same operator are merged, so that long chains stay flat. */
export function logicNode(operator: 'and' | 'or', conditions: readonly ExpressionNode[]): ExpressionNode {
  if (conditions.length === 1) return conditions[0]!;
  const items: ExpressionNode[] = [];
  let dropped = 0;
  for (const condition of conditions) {
    if (condition === DROPPED) dropped++;
    else if (condition.kind !== 'logic' || condition.operator !== operator) items.push(condition);
    else for (let i = 0; i < condition.items.length; i++) items.push(condition.items[i]!);
  }
  if (dropped > 0 && dropped === conditions.length) return DROPPED;
  if (items.length === 0) return operator === 'and' ? TRUE : FALSE;
  return items.length === 1 ? items[0]! : node({ kind: 'logic', operator, items: list(items) });
}

export function notNode(operand: ExpressionNode): ExpressionNode {
  return operand === DROPPED ? DROPPED : node({ kind: 'not', operand });
}

/** The clauses of a select that a change may replace. */
export type SelectChanges = Partial<Omit<SelectNode, 'kind'>>;

const EMPTY_SELECT: SelectNode = node({
  kind: 'select',
  with: NONE,
  from: null,
  joins: NONE,
  columns: null,
  distinct: null,
  pinned: NONE,
  where: null,
  group: NONE,
  having: null,
  order: NONE,
  limit: null,
  offset: null,
  lock: null,
});

/** A select with a limit that cuts nothing, unless it has one. A planner then runs it by itself, and in its order. */
export function withSomeLimit(query: SelectNode): SelectNode {
  return query.limit ? query : revise(query, { limit: valueNode(Number.MAX_SAFE_INTEGER) });
}

/** A select with some clauses replaced. */
export function revise(base: SelectNode, changes: SelectChanges): SelectNode {
  // Written out, because spreading a frozen object is several times slower.
  const next = {
    kind: base.kind,
    with: base.with,
    from: base.from,
    joins: base.joins,
    columns: base.columns,
    distinct: base.distinct,
    pinned: base.pinned,
    where: base.where,
    group: base.group,
    having: base.having,
    order: base.order,
    limit: base.limit,
    offset: base.offset,
    lock: base.lock,
  };
  for (const clause in changes) {
    const value = changes[clause as keyof SelectChanges];
    if (value !== undefined)
      (next as Record<string, unknown>)[clause] = Array.isArray(value) ? list(value) : value;
  }
  return node(next);
}

/** A select from one source. */
export function selectNode(from: SourceNode | null, clauses?: SelectChanges): SelectNode {
  return revise(EMPTY_SELECT, clauses ? { ...clauses, from } : { from });
}

/** Whether a select is its source and nothing more. */
export function isBare(select: SelectNode): boolean {
  return select.with.length === 0 && clausesOf(select).length === 0;
}

/** The names of the clauses that a select has, besides FROM and WITH. */
export function clausesOf(select: SelectNode): string[] {
  const clauses: string[] = [];
  if (select.columns) clauses.push('select');
  if (select.distinct) clauses.push('distinct');
  if (select.joins.length > 0) clauses.push('join');
  if (select.where || select.pinned.length > 0) clauses.push('where');
  if (select.group.length > 0) clauses.push('group');
  if (select.having) clauses.push('having');
  if (select.order.length > 0) clauses.push('order');
  if (select.limit) clauses.push('limit');
  if (select.offset) clauses.push('offset');
  if (select.lock) clauses.push('lock');
  return clauses;
}
