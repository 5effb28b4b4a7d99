import { inspect } from 'node:util';
import {
  type ColumnNode,
  compareNode,
  encode,
  expression,
  type ExpressionNode,
  FALSE,
  type InsertNode,
  logicNode,
  nodeOf,
  orderNode,
  rawNode,
  revise,
  selectionNode,
  valueNode,
} from '@relset/sql-ast/plugin';
import type { Result, Row } from '../../adapter/contract.js';
import { reportedKeys } from '../../database/catalogue.js';
import { type RunState, send } from '../../database/execute.js';
import type { Request } from '../../plugins/types.js';
import { checked, latest, type Output, read, readBack } from './read-written.js';
import { among, asksForKeys, isColumn, NO_KEY, refusal, type RowKey, rowKeyOf } from './row-keys.js';

/** Stands for a cell that SQL computes. */
const COMPUTED = Symbol('computed');

/** A column of these families holds just what it was given. */
const EXACT = new Set(['integer', 'bigint', 'text', 'uuid', 'enum', 'boolean', 'date']);

/** What each row gives a column: a value, `COMPUTED`, or undefined for its default. */
function cellsOf({ columns, rows }: InsertNode, term: ExpressionNode): readonly unknown[] {
  const index = columns.findIndex((column) => isColumn(term, column));
  if (rows?.kind === 'data') return rows.columns[index] ?? rows.columns[0]!.map(() => undefined);
  if (rows?.kind !== 'values') return [undefined];
  return rows.rows.map(({ [index]: cell }) => (cell?.kind === 'value' ? cell.value : cell && COMPUTED));
}

function isGiven(cell: unknown): boolean {
  return cell != null && cell !== COMPUTED;
}

function equals(term: ExpressionNode, value: unknown): ExpressionNode {
  return nodeOf(expression(term).eq(value)) as ExpressionNode;
}

/** The target of an upsert that may update a row, which then has a primary key of its own. */
function updatedBy(
  state: RunState,
  insert: InsertNode,
  { generated }: RowKey,
): readonly ExpressionNode[] | undefined {
  const { conflict, table } = insert;
  if (!conflict?.set.length) return undefined;
  const changed = conflict.set.filter(({ column, value }) => !isNewValue(value, column));
  if (changed.some(({ column }) => conflict.target.some((term) => isColumn(term, column))))
    throw refusal(state, table, 'the upsert changes its own target');
  // A key that is yet to be generated conflicts with none, and neither does NULL.
  const isNew = (term: ExpressionNode): boolean =>
    cellsOf(insert, term).every(
      (cell) =>
        (cell === null && asksForKeys(state)) || (cell == null && generated && isColumn(term, generated)),
    );
  return conflict.target.some(isNew) ? undefined : conflict.target;
}

/** Whether it is `excluded(column)`, which leaves a column of the conflict's target equal to what it was. */
function isNewValue(value: ExpressionNode, column: ColumnNode): boolean {
  return isColumn(value, column) && 'table' in value && value.table === 'excluded';
}

/** Sends an insert of one row, and reads that row. */
export async function insertAndRead(state: RunState, request: Request, output: Output): Promise<Result> {
  const { table } = output;
  // A rewrite may have added a column of the key, such as a tenant's id.
  const insert = request.statement as InsertNode;
  const { lastInsertId } = state.host.core.dialect;
  const rowKey = await rowKeyOf(state, table);
  const target = updatedBy(state, insert, rowKey);
  const key = target?.length ? target : rowKey.columns;
  const cells = key.map((term) => cellsOf(insert, term)[0]);
  const generates = (index: number): boolean =>
    !target && !!lastInsertId && cells[index] == null && key[index] === rowKey.generated;
  if (key.length === 0 || !cells.every((cell, index) => isGiven(cell) || generates(index))) {
    if (!target && asksForKeys(state)) return await insertAndCompare(state, request, output, rowKey);
    throw refusal(
      state,
      table,
      key.length === 0 ? NO_KEY : 'a part of its key is not given as a plain value',
    );
  }
  const taken =
    !target &&
    cells.every(isGiven) &&
    (await reportedKeys(state, table))?.rewritesInserts &&
    (await exists(
      state,
      output,
      logicNode(
        'and',
        key.map((term, index) => equals(term, cells[index])),
      ),
    ));
  const result = await send(state.host, request);
  if (result.count === 0) return result;
  // A trigger has changed the key, and the given one would find another row.
  if (taken) checked(table, [], 1);
  const terms = key.map((term, index) => {
    if (!generates(index)) return equals(term, cells[index]);
    const { generatedKey = expression(rawNode(lastInsertId!)) } = result;
    return generatedKey === null ? FALSE : equals(term, generatedKey);
  });
  const partial = target && insert.conflict!.where;
  return {
    count: 1,
    rows: await readBack(state, output, logicNode('and', partial ? [...terms, partial] : terms), 1),
  };
}

/** Asks without a lock first, since one on a missing key holds up other inserts. */
async function exists(state: RunState, output: Output, where: ExpressionNode): Promise<boolean> {
  const seen = await read(state, revise(output.query, { where }));
  return seen.length > 0 && (await readBack(state, output, where)).length > 0;
}

/** Finds a row whose key is not known: of those that have the given values, it is the one that was not there before. */
async function insertAndCompare(
  state: RunState,
  request: Request,
  output: Output,
  { columns: key }: RowKey,
): Promise<Result> {
  const insert = request.statement as InsertNode;
  const given = insert.columns.filter(
    (column) => EXACT.has(column.type?.family ?? '') && isGiven(cellsOf(insert, column)[0]),
  );
  const where = logicNode(
    'and',
    given.map((column) => equals(column, cellsOf(insert, column)[0])),
  );
  const query = revise(output.query, key.length > 0 ? { where, columns: keySelections(key) } : { where });
  const textOf = (row: Row): string =>
    inspect(row, { depth: Infinity, maxArrayLength: null, maxStringLength: null });
  const before = new Map<string, number>();
  for (const text of (await read(state, query)).map(textOf)) before.set(text, (before.get(text) ?? 0) + 1);
  const result = await send(state.host, request);
  if (result.count === 0) return result;
  const added = (await read(state, query)).filter((row) => {
    const text = textOf(row);
    const left = before.get(text) ?? 0;
    before.set(text, left - 1);
    return left <= 0;
  });
  const rows = checked(output.table, added, 1);
  return {
    count: 1,
    rows: key.length > 0 ? await readBack(state, output, among(key, rows.map(Object.values)), 1) : rows,
  };
}

function keySelections(key: readonly ExpressionNode[]): ReturnType<typeof selectionNode>[] {
  return key.map((term, index) => selectionNode(`relset_key_${index}`, term));
}

/**
 * How to send an insert of many rows and read them at once, if their keys allow that. The function gives undefined
 * if the rows that it found are not surely the insert's own, which must then be undone.
 */
export async function bulkInsertAndRead(
  state: RunState,
  request: Request,
  output: Output,
): Promise<(() => Promise<Result | undefined>) | undefined> {
  const insert = request.statement as InsertNode;
  const { conflict } = insert;
  const rowKey = await rowKeyOf(state, output.table);
  const target = updatedBy(state, insert, rowKey);
  const { generated } = rowKey;
  const key = (target ?? rowKey.columns).flatMap(
    (term) => insert.columns.find((column) => isColumn(term, column)) ?? [],
  );
  const cells = key.map((column) => cellsOf(insert, column));
  if (conflict && (!target || conflict.where || conflict.updateWhere)) return undefined;

  if (!target && generated && cellsOf(insert, generated).every((cell) => cell == null)) {
    return async () => {
      const { count, generatedKey } = await send(state.host, request);
      if (generatedKey == null) return undefined;
      // The keys rise, though others may lie between them. If no more rows are found than were written, none does.
      const where = compareNode('>=', generated, generatedKey);
      const rows = await read(
        state,
        revise(output.query, { where, order: [orderNode(generated)], limit: valueNode(count + 1) }),
      );
      return rows.length === count ? { count, rows } : undefined;
    };
  }
  if (
    key.length === 0 ||
    key.length < (target ?? rowKey.columns).length ||
    !cells.every((column) => column.every(isGiven))
  )
    return undefined;
  return async () => {
    const { count } = await send(state.host, request);
    const keys = cells[0]!.map((_, row) => cells.map((column) => column[row]));
    const textOf = (values: readonly unknown[]): string =>
      JSON.stringify(
        values.map((value, index) =>
          spelling(encode(state.host.core.dialect, value, key[index]!.type, 'compare')),
        ),
      );
    const selections = keySelections(key);
    const columns = [...output.query.columns!, ...selections];
    const found = new Map<string, Row>();
    for (const row of await read(
      state,
      revise(output.query, { columns, where: among(key, keys), lock: latest(state) }),
    )) {
      const own = Object.entries(row).filter(
        ([name]) => !selections.some((selection) => selection.name === name),
      );
      found.set(textOf(selections.map(({ name }) => row[name])), Object.fromEntries(own));
    }
    const rows = keys.map((values) => found.get(textOf(values))).filter((row) => row !== undefined);
    return rows.length === count && found.size === count ? { count, rows } : undefined;
  };
}

function spelling(value: ReturnType<typeof encode>): string {
  return typeof value === 'object' && value !== null ? Buffer.from(value).toString('hex') : String(value);
}
