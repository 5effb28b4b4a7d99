import { UsageError } from '@relset/sql-ast';
import {
  columnOf,
  type ExpressionNode,
  list,
  node,
  NONE,
  type OrderNode,
  orderNode,
  type QueryNode,
  revise,
  selectionNode,
  selectNode,
  type SelectNode,
  subqueryNode,
  transform,
  valueTypes,
} from '@relset/sql-ast/plugin';
import { keyName, keySelections } from '../keys/conditions.js';
import { columnsOf, isAggregate, selectionsOf } from './queries.js';
import { sameColumn } from './references.js';
import type { Targets } from './targets.js';

/** The name of a row's number among the rows of its owner. */
export const POSITION = '_rn';

/** The targets of several owners in one query, with the expressions that say whose each row is. */
export interface Slice {
  readonly query: SelectNode;
  readonly keys: readonly ExpressionNode[];
  /** A row's number among those of its owner, if the query has it already. */
  readonly position?: ExpressionNode | undefined;
}

/** A query that is written for one owner, with its groups, windows and DISTINCT ON made for each of many. */
export function forEachOwner({ association }: Targets, { query, keys }: Slice): Slice {
  if (isAggregate(query)) {
    throw new UsageError(
      `${association.title} cannot be loaded as one aggregate row for many owners. Use selectRelated(), or add group().`,
    );
  }
  const grouped = query.group.length > 0;
  if (
    !grouped &&
    !query.distinct &&
    !query.columns &&
    query.order.every(({ value }) => value.kind === 'column')
  )
    return { query, keys };
  const partitioned = <N extends OrderNode | NonNullable<SelectNode['columns']>[number]>(item: N): N =>
    transform(item, (each, descend) => {
      if (each.kind === 'select') return each;
      if (each.kind === 'window') return node({ ...each, partition: list([...keys, ...each.partition]) });
      return descend(each);
    });
  const on = query.distinct?.length ? [...keys, ...query.distinct] : undefined;
  const order = query.order.map(partitioned);
  return {
    keys,
    query: revise(query, {
      columns: query.columns?.map(partitioned),
      group: grouped ? [...keys, ...query.group] : undefined,
      distinct: on,
      order: on ? [...keys.map((key) => orderNode(key)), ...order] : order,
    }),
  };
}

/** A slice that also selects its keys and the terms of its order, to be read from outside. */
export function exposed({ query, keys }: Slice): SelectNode {
  const own = selectionsOf(query);
  if (query.distinct?.length === 0) {
    for (const { value } of query.order) {
      if (value.kind !== 'column' || own.some((item) => sameColumn(item.value, value))) continue;
      throw new UsageError(
        `A distinct association can only be ordered by the columns that it selects, and "${value.property}" is none.`,
      );
    }
  }
  const terms = query.order.map(({ value }, index) => selectionNode(`_ro${index}`, value));
  return revise(query, { columns: [...own, ...keySelections(keys), ...terms] });
}

/** Reads `inner`, which has the columns of `exposed(slice)`, as that slice. The table's columns still find it. */
export function around({ query, keys }: Slice, inner: QueryNode): Slice {
  const source = subqueryNode(inner, query.from!.alias);
  const columns = selectionsOf(query).map(({ name }) => selectionNode(name, columnOf(source, name)));
  const order = query.order.map(({ descending, nulls }, index) =>
    orderNode(columnOf(source, `_ro${index}`), descending, nulls),
  );
  return {
    query: selectNode(source, { columns, order }),
    keys: columnsOf(
      source,
      keys.map((_, index) => keyName(index)),
    ),
  };
}

/** A slice as a query that also selects its keys and each row's `POSITION`. */
export function numbered(slice: Slice): SelectNode {
  const computed = ({ value }: OrderNode): boolean => value.kind !== 'column';
  // A window sees the rows before DISTINCT, cannot be locked, and cannot be ordered by another window.
  const apart = slice.query.distinct || slice.query.lock || slice.query.order.some(computed);
  const { query, keys, position } = apart ? around(slice, exposed(slice)) : slice;
  const over = node({ kind: 'window', partition: list(keys), order: query.order, frame: undefined });
  const number =
    position ?? node({ kind: 'call', name: 'row_number', args: NONE, returns: valueTypes.integer, over });
  return revise(query, {
    columns: [...selectionsOf(query), ...keySelections(keys), selectionNode(POSITION, number)],
    order: NONE,
  });
}
