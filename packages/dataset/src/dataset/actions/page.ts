import { type DriverValue, UsageError } from '@relset/sql-ast';
import {
  checkCount,
  checkOptions,
  columnOf,
  type ExpressionNode,
  inferType,
  node,
  NONE,
  orderNode,
  revise,
  selectionNode,
  selectNode,
  type SelectNode,
  subqueryNode,
  valueNode,
  valueTypes,
} from '@relset/sql-ast/plugin';
import { listedColumns } from '../clauses/selection.js';
import { isPerRow, isUngrouped } from '../query-traits.js';
import { type DatasetBase, QUERY, STATE } from '../state.js';
import type { OffsetPage, Page } from '../options.js';
import { count } from './aggregates.js';
import { comesAfter, totalOrder } from './keyset.js';
import { fingerprintOf, readCursor, writeCursor } from './page-cursor.js';
import { readRows } from './read.js';

function ordered(call: string, query: SelectNode): SelectNode {
  if (query.limit || query.offset)
    throw new UsageError(`${call}() sets the limit itself. Call unlimited() or fromSelf() first.`);
  const order = totalOrder(query);
  if (order.length === 0) throw new UsageError(`${call}() needs an order. Call order() first.`);
  return revise(query, { order });
}

/** The query with the values of its order as further columns, exactly as they are stored. */
function withKeys(query: SelectNode, names: readonly string[]): SelectNode {
  const keys = query.order.map(({ value }, index) =>
    selectionNode(names[index]!, node({ kind: 'typed', operand: value, type: valueTypes.stored })),
  );
  const keyed = revise(query, { columns: [...listedColumns(query), ...keys] });
  if (isUngrouped(query) && query.order.every((term) => isPerRow(term.value))) return keyed;
  // Groups and windows must be made from all rows, before the earlier pages are cut away.
  const source = subqueryNode(
    query.distinct?.length ? keyed : revise(keyed, { order: NONE }),
    query.from?.alias ?? 'page',
  );
  const order = query.order.map((term, index) => {
    const operand = columnOf(source, names[index]!);
    // Some stored forms do not sort as they are.
    const type = inferType(term.value, query);
    return orderNode(
      type?.storedAs ? node({ kind: 'typed', operand, type }) : operand,
      term.descending,
      term.nulls,
    );
  });
  return selectNode(source, { order });
}

export async function page(
  this: DatasetBase,
  options: { size: number; after?: string | null | undefined },
): Promise<Page<unknown>> {
  checkOptions('page()', options, ['size', 'after']);
  const size = checkCount('The size of a page', options?.size, 1);
  const whole = ordered('page', this[QUERY]);
  const fingerprint = fingerprintOf(whole.order);
  const names = whole.order.map((_, index) => `relset_key${index}`);
  let query = revise(withKeys(whole, names), { limit: valueNode(size + 1) });
  if (options.after !== undefined && options.after !== null) {
    const values = readCursor(options.after, fingerprint, names.length);
    const nullable = (term: ExpressionNode): boolean =>
      whole.joins.length > 0 ||
      term.kind !== 'column' ||
      term.table !== whole.from?.alias ||
      !term.owner ||
      term.type?.nullable !== false;
    query = revise(query, {
      pinned: [...query.pinned, comesAfter(this[STATE].host.core.dialect, query.order, values, nullable)],
    });
  }
  let next: string | null = null;
  const rows = await readRows(this, query, (plain) => {
    if (plain.length > size) {
      const [last, following] = plain.slice(size - 1).map((row) =>
        writeCursor(
          fingerprint,
          names.map((name) => row[name] as DriverValue),
        ),
      );
      if (last === following) {
        throw new UsageError(
          'Two rows have the same place in the order, so the next page would skip one. End the order with a unique column.',
        );
      }
      next = last!;
      plain.length = size;
    }
    for (const row of plain) for (const name of names.toReversed()) delete row[name];
  });
  return { rows, next };
}

export async function offsetPage(
  this: DatasetBase,
  options: { page: number; size: number },
): Promise<OffsetPage<unknown>> {
  checkOptions('offsetPage()', options, ['page', 'size']);
  const size = checkCount('The size of a page', options?.size, 1);
  const skipped = checkCount('The offset', (checkCount('The number of a page', options.page, 1) - 1) * size);
  const rows = await readRows(
    this,
    revise(ordered('offsetPage', this[QUERY]), { limit: valueNode(size), offset: valueNode(skipped) }),
  );
  // A page that is not full is the last, so the total is known.
  const known = rows.length < size && (rows.length > 0 || skipped === 0);
  const total = known ? skipped + rows.length : ((await count.call(this)) as number);
  return { rows, total, pages: Math.ceil(total / size) };
}
