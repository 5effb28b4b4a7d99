import { UsageError } from '@relset/sql-ast';
import {
  clausesOf,
  type InsertNode,
  kindOf,
  list,
  node,
  type OutputNode,
  outputOf,
  supports,
  type TableNode,
} from '@relset/sql-ast/plugin';
import type { Result, Row } from '../../adapter/contract.js';
import { optionsOf, requestFor, send } from '../../database/execute.js';
import { addedScopes } from '../../database/write-scopes.js';
import { UniqueViolation } from '../../errors.js';
import { runTransaction } from '../../transaction/transaction.js';
import { targetOf } from '../clauses/writing.js';
import { queryOperand } from '../operands.js';
import { type DatasetBase, QUERY, STATE } from '../state.js';
import {
  assignments,
  checkRow,
  definedColumns,
  heldRow,
  reportedColumns,
  type StoredColumns,
} from './assignments.js';
import { insertBatches } from './insert-batches.js';
import { planWrite } from './read-back.js';
import { written } from './written.js';

/** A rewrite may add a column to each row, such as a tenant's id, and the statement must still fit. */
const SPARE_COLUMNS = 2;

function insertTarget(call: string, dataset: DatasetBase): TableNode {
  const table = targetOf(call, dataset[QUERY]);
  const clauses = clausesOf(dataset[QUERY]);
  if (clauses.length > 0) {
    throw new UsageError(
      `${call}() cannot honour ${clauses.join(' or ')}. Insert through a dataset of the whole table.`,
    );
  }
  return table;
}

function insertNode(
  dataset: DatasetBase,
  table: TableNode,
  columnFor: StoredColumns,
  { columns, rows }: Pick<InsertNode, 'columns' | 'rows'>,
  returning: readonly OutputNode[] | null,
): InsertNode {
  const pending = dataset[STATE].conflict;
  let conflict: InsertNode['conflict'] = null;
  if (pending) {
    const { update, ...rest } = pending;
    conflict = node({ ...rest, set: update ? assignments('onConflict', update, columnFor) : [] });
  }
  return node({ kind: 'insert', with: dataset[QUERY].with, table, columns, rows, conflict, returning });
}

async function insertRows(
  dataset: DatasetBase,
  table: TableNode,
  given: readonly Row[],
  returning: readonly OutputNode[] | null,
): Promise<unknown[] | number> {
  const state = dataset[STATE];
  const { host } = state;
  const rows = table.definition ? given : given.map(heldRow);
  const columnFor = table.definition ? definedColumns(table) : await reportedColumns(state, table);
  // All are compiled first, so that a bad value in the last row stops the first from being sent.
  const { dialect } = host.core;
  // Without RETURNING, a generated key is known only for a statement of one row.
  const groups = returning && !supports(dialect, 'RETURNING') ? rows.map((row) => [row]) : [rows];
  const writes = groups
    .flatMap((group) => insertBatches(dialect, group, columnFor, host.rewrite ? SPARE_COLUMNS : 0))
    .map((batch) => planWrite(state, insertNode(dataset, table, columnFor, batch, returning)));
  const first = writes[0]!;
  const sent = first.request.statement as InsertNode;
  const statement = returning && !sent.returning ? node({ ...sent, returning }) : sent;
  // An upsert leaves a row outside the scope of a rewrite alone, and the caller must not take its own for stored.
  const scoped =
    state.conflict?.update && !state.conflict.updateWhere && addedScopes(table, statement.table).length > 0;
  const checked = (result: Result): Result => {
    if (!scoped || result.count >= rows.length) return result;
    throw new UniqueViolation(
      `A row has the same key as one in "${table.name}" that a plugin's scope hides, such as another tenant's. Nothing was written.`,
      { table: table.name, sql: first.request.text },
    );
  };
  if (writes.length === 1 && (!scoped || rows.length === 1))
    return written(dataset, statement, checked(await first.send()));
  const sendAll = async (): Promise<Result> => {
    const results: Result[] = [];
    for (const [part, write] of writes.entries()) results.push(await write.send(part));
    return checked({
      rows: results.flatMap((result) => result.rows),
      count: results.reduce((sum, result) => sum + result.count, 0),
    });
  };
  return written(dataset, statement, await runTransaction(host.core, sendAll, optionsOf(state)));
}

export async function insert(this: DatasetBase, row: unknown): Promise<unknown> {
  if (Array.isArray(row)) throw new UsageError('insert() takes one row. For a list, use insertMany().');
  const table = insertTarget('insert', this);
  const returning = this[STATE].returning ?? [node({ kind: 'star', table: table.alias })];
  const results = await insertRows(this, table, [checkRow('insert', row)], returning);
  return (results as unknown[])[0] ?? null;
}

export async function insertMany(this: DatasetBase, rows: unknown): Promise<unknown> {
  if (!Array.isArray(rows))
    throw new UsageError(`insertMany() takes a list of rows, but got ${kindOf(rows)}.`);
  const table = insertTarget('insertMany', this);
  const { returning } = this[STATE];
  if (rows.length === 0) return returning ? [] : 0;
  for (let i = 0; i < rows.length; i++) checkRow('insertMany', rows[i]);
  return await insertRows(this, table, rows as Row[], returning);
}

export async function insertFrom(
  this: DatasetBase,
  source: unknown,
  names?: readonly string[],
): Promise<unknown> {
  const state = this[STATE];
  const table = insertTarget('insertFrom', this);
  const rows = queryOperand('insertFrom', source);
  const shape = outputOf(rows);
  if (!names && shape.open) {
    throw new UsageError(
      "insertFrom() must know the dataset's columns. Select them, or list them as the second argument.",
    );
  }
  const columnFor = definedColumns(table);
  const columns = list((names ?? shape.columns.map(({ name }) => name)).map(columnFor));
  const statement = insertNode(this, table, columnFor, { columns, rows }, state.returning);
  return written(this, statement, await send(state.host, requestFor(state, statement)));
}
