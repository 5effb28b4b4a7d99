import { UsageError } from '@relset/sql-ast';
import {
  checkOptions,
  clausesOf,
  type DeleteNode,
  type ExpressionNode,
  NODE,
  node,
  type SelectNode,
  type UpdateNode,
} from '@relset/sql-ast/plugin';
import type { Result } from '../../adapter/contract.js';
import { adapterSql } from '../../database/catalogue.js';
import { requestFor, send } from '../../database/execute.js';
import { runTransaction } from '../../transaction/transaction.js';
import { targetOf } from '../clauses/writing.js';
import { change, type DatasetBase, QUERY, STATE } from '../state.js';
import { assignments, checkRow, definedColumns, heldRow, reportedColumns } from './assignments.js';
import { written } from './written.js';

/** The rows that a write would change. It throws unless the user has filtered or limited them, or said `everyRow()`. */
export function rowsToChange(call: string, dataset: DatasetBase): SelectNode {
  const { where, pinned, limit } = dataset[QUERY];
  const { everyRow, conflict } = dataset[STATE];
  if (conflict) throw new UsageError(`onConflict() belongs to an insert, not to ${call}().`);
  if (where || pinned.length > 0 || limit || everyRow) return dataset[NODE];
  throw new UsageError(
    `${call}() has no filter, and would change every row. Add where(), or say everyRow() if you mean it.`,
  );
}

/** The value of a condition that tests nothing, as one made of empty pairs does. */
function constantOf(condition: ExpressionNode): boolean | undefined {
  if (condition.kind === 'not') {
    const inner = constantOf(condition.operand);
    return inner === undefined ? undefined : !inner;
  }
  if (condition.kind !== 'logic') return undefined;
  const decisive = condition.operator === 'or';
  const values = condition.items.map(constantOf);
  return values.includes(decisive) ? decisive : values.includes(undefined) ? undefined : !decisive;
}

async function apply(dataset: DatasetBase, statement: UpdateNode | DeleteNode): Promise<unknown> {
  const state = dataset[STATE];
  const request = requestFor(state, statement);
  // A delayed filter is known only now, and may have turned out to be none.
  const { rows } = request.statement as typeof statement;
  if (rows.where && constantOf(rows.where) === true)
    rowsToChange(statement.kind, change(dataset, { where: null }));
  return written(dataset, statement, await send(state.host, request));
}

export async function update(this: DatasetBase, values: unknown): Promise<unknown> {
  const state = this[STATE];
  const table = targetOf('update', this[QUERY]);
  const rows = rowsToChange('update', this);
  const given = checkRow('update', values);
  const row = table.definition ? given : heldRow(given);
  const columns = table.definition ? definedColumns(table) : await reportedColumns(state, table);
  return await apply(
    this,
    node({ kind: 'update', rows, set: assignments('update', row, columns), returning: state.returning }),
  );
}

export async function remove(this: DatasetBase, argument?: unknown): Promise<unknown> {
  if (argument !== undefined) throw new UsageError('delete() takes no argument. Filter with where() first.');
  targetOf('delete', this[QUERY]);
  return await apply(
    this,
    node({ kind: 'delete', rows: rowsToChange('delete', this), returning: this[STATE].returning }),
  );
}

export async function truncate(
  this: DatasetBase,
  options: { cascade?: boolean; restartIdentity?: boolean } = {},
): Promise<void> {
  checkOptions('truncate()', options, ['cascade', 'restartIdentity']);
  const state = this[STATE];
  const { host, server } = state;
  const table = targetOf('truncate', this[QUERY]);
  const clauses = [...clausesOf(this[QUERY]), ...(state.returning ? ['returning'] : [])];
  if (clauses.length > 0)
    throw new UsageError(
      `truncate() empties the table, and cannot honour ${clauses.join(' or ')}. Use delete().`,
    );
  const statement = node({
    kind: 'truncate',
    table,
    cascade: options.cascade === true,
    restartIdentity: options.restartIdentity === true,
  });
  const adapter = host.core.group(server).primary;
  const work = async (): Promise<Result> => {
    await adapter.prepareTruncate?.(statement, adapterSql(state));
    return await send(host, requestFor(state, statement));
  };
  written(
    this,
    statement,
    await (adapter.prepareTruncate ? runTransaction(host.core, work, { server }) : work()),
  );
}
