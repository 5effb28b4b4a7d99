import { row, UnsupportedError, UsageError } from '@relset/sql-ast';
import {
  type ColumnNode,
  columnOf,
  type DeleteNode,
  type ExpressionNode,
  expression,
  FALSE,
  type InsertNode,
  logicNode,
  node,
  nodeOf,
  NONE,
  rawNode,
  resolveDeferred,
  revise,
  selectionNode,
  selectNode,
  type SelectNode,
  supports,
  type TableNode,
  type UpdateNode,
} from '@relset/sql-ast/plugin';
import type { Result, Row } from '../../adapter/contract.js';
import { optionsOf, requestFor, type RunState, send } from '../../database/execute.js';
import type { Request } from '../../plugins/types.js';
import { runTransaction } from '../../transaction/transaction.js';

/** A write that is compiled, and ready to be sent. `part` numbers the statements of a bulk insert. */
export interface PlannedWrite {
  readonly request: Request;
  send(part?: number): Promise<Result>;
}

/** A statement that gives the rows it wrote: by RETURNING, or else by their keys, in the same transaction. */
export function planWrite(state: RunState, statement: InsertNode | UpdateNode | DeleteNode): PlannedWrite {
  const { host } = state;
  const { returning } = statement;
  if (!returning || supports(host.core.dialect, 'RETURNING')) {
    const request = requestFor(state, statement);
    return { request, send: (part) => send(host, part === undefined ? request : { ...request, part }) };
  }
  const plain = node({ ...resolveDeferred(statement, state.bindings, state.dataset), returning: null });
  const request = requestFor(state, plain);
  // Without the table's own scopes, since a write such as a soft delete takes its row out of them.
  const output = (table: TableNode, ctes: SelectNode['with']): Output => ({
    table,
    query: selectNode(node({ ...table, scopes: NONE }), { columns: returning, with: ctes }),
  });
  const work =
    plain.kind === 'insert'
      ? insertAndRead(state, request, output(plain.table, plain.with))
      : changeAndRead(state, plain, output(plain.rows.from as TableNode, plain.rows.with));
  return { request, send: (part) => runTransaction(host.core, () => work(part), optionsOf(state)) };
}

/** Sends the statements of a bulk write in their order, and joins their results. */
export async function sendEach(writes: readonly PlannedWrite[]): Promise<Result> {
  const results: Result[] = [];
  for (const [part, write] of writes.entries()) results.push(await write.send(part));
  return {
    rows: results.flatMap((result) => result.rows),
    count: results.reduce((sum, result) => sum + result.count, 0),
  };
}

/** The table that is written, and the query for what RETURNING would give. */
interface Output {
  readonly table: TableNode;
  readonly query: SelectNode;
}

type Work = (part: number | undefined) => Promise<Result>;

function insertAndRead(state: RunState, request: Request, output: Output): Work {
  const { table } = output;
  // A rewrite may have added a column of the key, such as a tenant's id.
  const { columns, rows, conflict } = request.statement as InsertNode;
  const { lastInsertId } = state.host.core.dialect;
  const updates = conflict?.set.length ? conflict : undefined;
  const changed = updates?.set.filter(({ column, value }) => !isNewValue(value, column));
  if (changed?.some(({ column }) => updates!.target.some((term) => isColumn(term, column))))
    throw refusal(state, table, 'the upsert changes its own target');
  const key = updates?.target.length ? updates.target : keyOf(state, table);
  const terms = key.map((term) => {
    const index = columns.findIndex((column) => isColumn(term, column));
    const cell = rows?.kind === 'values' ? rows.rows[0]![index] : undefined;
    const value =
      rows?.kind === 'data' ? rows.columns[index]?.[0] : cell?.kind === 'value' ? cell.value : cell;
    if (value != null && (!cell || cell.kind === 'value')) return nodeOf(expression(term).eq(value))!;
    const generated = term.kind === 'column' && table.definition?.columns.get(term.property)?.autoIncrement;
    if (value == null && generated && lastInsertId && !updates)
      return nodeOf(expression(term).eq(expression(rawNode(lastInsertId))))!;
    throw refusal(state, table, 'a part of its key is not given as a plain value');
  }) as ExpressionNode[];
  const where = logicNode('and', updates?.where ? [...terms, updates.where] : terms);
  return async (part) => {
    const result = await send(state.host, { ...request, part });
    return result.count === 0 ? result : { count: 1, rows: await readBack(state, output, where, 1) };
  };
}

function changeAndRead(state: RunState, change: UpdateNode | DeleteNode, output: Output): Work {
  const { rows, only } = change;
  const { table } = output;
  const key = keyOf(state, table);
  const set = change.kind === 'update' ? change.set : NONE;
  const newKey = key.map((term) => set.find(({ column }) => isColumn(term, column))?.value);
  if (newKey.some((value) => value && value.kind !== 'value'))
    throw refusal(state, table, 'the update computes its key');
  const readsJoined = rows.joins.length > 0 && set.some(({ value }) => value.kind !== 'value');
  const locks = supports(state.host.core.dialect, 'row locks');
  const picking = revise(rows, {
    columns: [...key, ...(only ? [only] : [])].map((term, index) => selectionNode(`_k${index}`, term)),
    lock: rows.lock ?? (locks ? { strength: 'update', of: [table.alias] } : null),
  });
  return async () => {
    const found = (await read(state, picking)).filter((each) => !only || each[`_k${key.length}`]);
    const keys = found.map((each) => key.map((_, index) => each[`_k${index}`]));
    const picked = among(key, keys);
    const before = change.kind === 'delete' ? await readBack(state, output, picked) : undefined;
    // The filter runs once, unless it has to choose, with its order and limit, the joined rows that give the values.
    const narrowed = readsJoined
      ? { only: picked }
      : { rows: selectNode(table, { with: rows.with, pinned: [picked] }), only: undefined };
    const { count } = await send(state.host, requestFor(state, node({ ...change, ...narrowed })));
    if (before) return { count, rows: checked(table, before, count) };
    const after = keys.map((old) =>
      newKey.map((value, i) => (value?.kind === 'value' ? value.value : old[i])),
    );
    return { count, rows: await readBack(state, output, among(key, after), count) };
  };
}

async function readBack(
  state: RunState,
  { table, query }: Output,
  where: ExpressionNode,
  count?: number,
): Promise<Row[]> {
  // A lock makes the read see the latest rows, and not those of the transaction's snapshot.
  const lock = supports(state.host.core.dialect, 'row locks') ? ({ strength: 'update' } as const) : null;
  const rows = await read(state, revise(query, { where, lock }));
  return checked(table, rows, count ?? rows.length);
}

async function read(state: RunState, query: SelectNode): Promise<Row[]> {
  return (await send(state.host, { ...requestFor(state, query), context: { followUp: true } })).rows;
}

function checked(table: TableNode, rows: Row[], count: number): Row[] {
  if (rows.length === count) return rows;
  throw new UsageError(
    `The write to "${table.name}" was undone: it changed ${count} rows, but their keys find ${rows.length}. ` +
      'A trigger may change the key, or the column may round it.',
  );
}

function among(key: readonly ColumnNode[], keys: readonly unknown[][]): ExpressionNode {
  if (keys.length === 0) return FALSE;
  const [first, ...others] = key.map((column) => expression(column));
  return nodeOf(
    others.length > 0 ? row(first!, ...others).in(keys) : first!.in(keys.flat()),
  ) as ExpressionNode;
}

function isColumn(term: ExpressionNode, { property }: ColumnNode): boolean {
  return (term.kind === 'column' || term.kind === 'name') && term.property === property;
}

/** Whether it is `excluded(column)`, which leaves a column of the conflict's target equal to what it was. */
function isNewValue(value: ExpressionNode, column: ColumnNode): boolean {
  return isColumn(value, column) && 'table' in value && value.table === 'excluded';
}

function keyOf(state: RunState, table: TableNode): ColumnNode[] {
  const key = table.definition?.primaryKey ?? NONE;
  if (key.length === 0) throw refusal(state, table, 'it has no definition with a primary key');
  return key.map((property) => columnOf(table, property));
}

function refusal({ host }: RunState, table: TableNode, reason: string): UnsupportedError {
  const advice = `A row of "${table.name}" cannot be read back by its key, because ${reason}. Without returning(), insertMany(), update() and delete() give a count.`;
  return new UnsupportedError('RETURNING', host.core.dialect.title, advice);
}
