import { UsageError } from '@relset/sql-ast';
import {
  type AssignmentNode,
  clausesOf,
  DEFAULT,
  type InsertNode,
  kindOf,
  list,
  node,
  nodeOf,
  NONE,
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
import { type Conflict, type DatasetBase, QUERY, runStateOf, STATE } from '../state.js';
import { assignments, checkRow, definedColumns, heldRow, reportedColumns } from './assignments.js';
import {
  assignmentFiller,
  checkNoneComputed,
  needsStoredDefaults,
  defaultsFiller,
  withStoredDefaults,
} from './computed-values.js';
import { fitting, limitsSize } from './fitting-writes.js';
import { type Batch, insertBatches } from './insert-batches.js';
import { type PlannedWrite, planWrite, sendEach } from './read-back.js';
import { asksForKeys, checkTarget } from './row-keys.js';
import { upsertGroups } from './upsert-groups.js';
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
  { columns, rows }: Pick<InsertNode, 'columns' | 'rows'>,
  set: readonly AssignmentNode[],
  returning: readonly OutputNode[] | null,
): InsertNode {
  const { conflict: pending, overriding } = dataset[STATE];
  const conflict = pending && node({ ...pending.clause, set });
  return node({
    kind: 'insert',
    with: dataset[QUERY].with,
    table,
    columns,
    rows,
    overriding,
    conflict,
    returning,
  });
}

async function insertRows(
  dataset: DatasetBase,
  table: TableNode,
  passed: readonly Row[],
  returning: readonly OutputNode[] | null,
): Promise<unknown[] | number> {
  const { host, conflict } = dataset[STATE];
  const state = runStateOf(dataset);
  const { dialect } = host.core;
  const measures = passed.length > 1 && limitsSize(state);
  const readsBack = returning !== null && !supports(dialect, 'RETURNING');
  // The caller may change its objects while the catalogue is read.
  const given =
    table.definition && !asksForDefault(conflict) && !measures && !(readsBack && passed.length > 1)
      ? passed
      : passed.map(heldRow);
  const fill = defaultsFiller(table.definition);
  const rows = fill ? given.map(fill) : given;
  const columnFor = table.definition ? definedColumns(table) : await reportedColumns(state, table);
  const groups = conflict?.update
    ? upsertGroups(table, conflict, assignments('onConflict', conflict.update, columnFor), given, rows)
    : [{ positions: undefined, set: NONE }];
  // All are compiled first, so that a bad value in the last row stops the first from being sent.
  const writes: PlannedWrite[] = [];
  for (const { positions, set: asked } of groups) {
    const set = needsStoredDefaults(state, asked) ? await withStoredDefaults(state, table, asked) : asked;
    const own = positions?.map((position) => rows[position]!) ?? rows;
    const batchesOf = (part: readonly Row[]): Batch[] =>
      insertBatches(dialect, part, columnFor, host.rewrite ? SPARE_COLUMNS : 0);
    const planBatch = (batch: Batch): PlannedWrite =>
      planWrite(
        state,
        insertNode(dataset, table, batch, set, returning),
        readsBack && batch.given.length > 1
          ? () => batch.given.flatMap((row) => batchesOf([row]).map(planBatch))
          : undefined,
      );
    const planFitting = async (part: readonly Row[]): Promise<void> => {
      for (const batch of batchesOf(part))
        await fitting(state, planBatch(batch), batch.given, planFitting, writes);
    };
    // Without RETURNING or the table's keys, a generated key is known only for a statement of one row.
    for (const part of readsBack && !asksForKeys(state) ? own.map((row) => [row]) : [own]) {
      if (measures) await planFitting(part);
      else for (const batch of batchesOf(part)) writes.push(planBatch(batch));
    }
  }
  const first = writes[0]!;
  const sent = first.request.statement as InsertNode;
  const statement = returning && !sent.returning ? node({ ...sent, returning }) : sent;
  // An upsert leaves a row outside the scope of a rewrite alone, and the caller must not take its own for stored.
  const scoped =
    conflict?.update && !conflict.clause.updateWhere && addedScopes(table, statement.table).length > 0;
  const checked = (result: Result): Result => {
    if (!scoped || result.count >= rows.length) return result;
    throw new UniqueViolation(
      `A row has the same key as one in "${table.name}" that a plugin's scope hides, such as another tenant's. Nothing was written.`,
      { table: table.name, sql: first.request.text },
    );
  };
  if (writes.length === 1 && (!scoped || rows.length === 1))
    return written(dataset, statement, checked(await first.send()));
  const sendAll = async (): Promise<Result> => checked(await sendEach(writes));
  const { rows: stored, count } = await runTransaction(host.core, sendAll, optionsOf(state));
  const ordered = [...stored];
  if (stored.length === rows.length)
    groups
      .flatMap(({ positions }) => positions ?? NONE)
      .forEach((position, index) => (ordered[position] = stored[index]!));
  return written(dataset, statement, { rows: ordered, count });
}

function asksForDefault(conflict: Conflict | null): boolean {
  return (
    conflict?.update !== undefined &&
    Object.values(conflict.update).some((value) => nodeOf(value) === DEFAULT)
  );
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
  const state = runStateOf(this);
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
  checkNoneComputed(
    table,
    columns.map(({ property }) => property),
  );
  const { conflict, returning } = this[STATE];
  if (conflict?.keepOmitted)
    throw new UsageError('insertFrom() has no rows that leave a column out, so keepOmitted does not apply.');
  let set = conflict?.update
    ? assignmentFiller(table)(assignments('onConflict', conflict.update, columnFor))
    : NONE;
  if (needsStoredDefaults(state, set)) set = await withStoredDefaults(state, table, set);
  const statement = insertNode(this, table, { columns, rows }, set, returning);
  const request = requestFor(state, statement);
  if (conflict && asksForKeys(state)) await checkTarget(state, request.statement as InsertNode);
  return written(this, statement, await send(state.host, request));
}
