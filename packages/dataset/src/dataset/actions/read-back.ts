import {
  type DeleteNode,
  type InsertNode,
  node,
  NONE,
  resolveDeferred,
  revise,
  selectionNode,
  selectNode,
  supports,
  type TableNode,
  type UpdateNode,
} from '@relset/sql-ast/plugin';
import type { Result } from '../../adapter/contract.js';
import { reportedKeys } from '../../database/catalogue.js';
import { optionsOf, requestFor, type RunState, send } from '../../database/execute.js';
import { Rollback } from '../../errors.js';
import type { Request } from '../../plugins/types.js';
import { runTransaction } from '../../transaction/transaction.js';
import { bulkInsertAndRead, insertAndRead } from './read-inserted.js';
import { checked, type Output, outputFor, read, readBack } from './read-written.js';
import { among, asksForKeys, checkTarget, isColumn, NO_KEY, refusal, rowKeyOf } from './row-keys.js';

type Write = InsertNode | UpdateNode | DeleteNode;

/** A write that is compiled, and ready to be sent. `part` numbers the statements of a bulk insert. */
export interface PlannedWrite {
  readonly request: Request;
  send(part?: number): Promise<Result>;
}

/**
 * A statement that gives the rows it wrote: by RETURNING, or else by their keys, in the same transaction. An insert of
 * several rows then needs `oneByOne`, for when they cannot be found at once.
 */
export function planWrite(state: RunState, statement: Write, oneByOne?: () => PlannedWrite[]): PlannedWrite {
  const { host } = state;
  const { returning } = statement;
  if (!returning || supports(host.core.dialect, 'RETURNING')) return planAlone(state, statement);
  const plain = node({ ...resolveDeferred(statement, state.bindings, state.dataset), returning: null });
  const request = requestFor(state, plain);
  const options = { ...optionsOf(state), asStatement: true };
  const work = async (part: number | undefined): Promise<Result> => {
    if (plain.kind !== 'insert')
      return await changeAndRead(
        state,
        plain,
        outputFor(plain.rows.from as TableNode, plain.rows.with, returning),
      );
    const output = outputFor(plain.table, plain.with, returning);
    const insert = request.statement as InsertNode;
    await checkTarget(state, insert);
    if (!oneByOne) return await insertAndRead(state, { ...request, part }, output);
    const undoable = (await reportedKeys(state, insert.table))?.transactional;
    const atOnce = undoable && (await bulkInsertAndRead(state, { ...request, part }, output));
    const attempt = atOnce && (async () => (await atOnce()) ?? Promise.reject(new Rollback()));
    return (attempt && (await runTransaction(host.core, attempt, options))) || (await sendEach(oneByOne()));
  };
  return { request, send: (part) => runTransaction(host.core, () => work(part), options) };
}

function planAlone(state: RunState, given: Write): PlannedWrite {
  const { host } = state;
  const table = given.kind === 'insert' ? given.table : (given.rows.from as TableNode);
  const asks =
    asksForKeys(state) && (given.kind === 'insert' ? given.conflict : !table.definition?.primaryKey.length);
  const statement = asks ? resolveDeferred(given, state.bindings, state.dataset) : given;
  const request = requestFor(state, statement);
  const sendAs = (sent: Request, part: number | undefined): Promise<Result> =>
    send(host, part === undefined ? sent : { ...sent, part });
  if (!asks) return { request, send: (part) => sendAs(request, part) };
  return {
    request,
    async send(part) {
      if (statement.kind === 'insert') await checkTarget(state, request.statement as InsertNode);
      // The rows are picked by a hidden column, which the table may lack. Its real key is better.
      else if (host.core.dialect.rowIdentity.some((name) => request.text.includes(name)))
        return await sendAs(
          requestFor(state, node({ ...statement, key: (await rowKeyOf(state, table)).columns })),
          part,
        );
      return await sendAs(request, part);
    },
  };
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

async function changeAndRead(
  state: RunState,
  change: UpdateNode | DeleteNode,
  output: Output,
): Promise<Result> {
  const { rows, only } = change;
  const { table } = output;
  const key = (await rowKeyOf(state, table)).columns;
  if (key.length === 0) throw refusal(state, table, NO_KEY);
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
  const found = (await read(state, picking)).filter((each) => !only || each[`_k${key.length}`]);
  const keys = found.map((each) => key.map((_, index) => each[`_k${index}`]));
  const picked = among(key, keys);
  const before = change.kind === 'delete' ? await readBack(state, output, picked) : undefined;
  // The filter runs once, unless it has to choose, with its order and limit, the joined rows that give the values.
  const narrowed = readsJoined
    ? { only: picked }
    : { rows: selectNode(table, { with: rows.with, pinned: [picked] }), only: undefined };
  const { count } = await send(state.host, requestFor(state, node({ ...change, ...narrowed, key })));
  // A key that is read rounded finds too few rows or too many.
  if (count > keys.length || (count === 0 && keys.length > 0 && !readsJoined)) checked(table, found, count);
  if (before) return { count, rows: checked(table, before, count) };
  const after = keys.map((old) => newKey.map((value, i) => (value?.kind === 'value' ? value.value : old[i])));
  return { count, rows: await readBack(state, output, among(key, after), count) };
}
