import { UsageError } from '@relset/sql-ast';
import {
  type ExpressionNode,
  node,
  NONE,
  type OutputNode,
  revise,
  selectNode,
  type SelectNode,
  supports,
  type TableNode,
} from '@relset/sql-ast/plugin';
import type { Row } from '../../adapter/contract.js';
import { requestFor, type RunState, send } from '../../database/execute.js';

/** The table that is written, and the query for what RETURNING would give. */
export interface Output {
  readonly table: TableNode;
  readonly query: SelectNode;
}

/** Without the table's own scopes, since a write such as a soft delete takes its row out of them. */
export function outputFor(
  table: TableNode,
  ctes: SelectNode['with'],
  columns: readonly OutputNode[],
): Output {
  return { table, query: selectNode(node({ ...table, scopes: NONE }), { columns, with: ctes }) };
}

export async function readBack(
  state: RunState,
  { table, query }: Output,
  where: ExpressionNode,
  count?: number,
): Promise<Row[]> {
  const rows = await read(state, revise(query, { where, lock: latest(state) }));
  return checked(table, rows, count ?? rows.length);
}

/** A lock makes a read see the latest rows, and not those of the transaction's snapshot. */
export function latest({ host }: RunState): SelectNode['lock'] {
  return supports(host.core.dialect, 'row locks') ? { strength: 'update' } : null;
}

export async function read(state: RunState, query: SelectNode): Promise<Row[]> {
  return (await send(state.host, { ...requestFor(state, query), fresh: true, context: { followUp: true } }))
    .rows;
}

export function checked(table: TableNode, rows: Row[], count: number): Row[] {
  if (rows.length === count) return rows;
  throw new UsageError(
    `The write to "${table.name}" was undone: it changed ${count} rows, but their keys find ${rows.length}. ` +
      'A trigger may change the key, or the column may round it.',
  );
}
