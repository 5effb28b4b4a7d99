import { UsageError } from '@relset/sql-ast';
import {
  checkOptions,
  clausesOf,
  type DeleteNode,
  type Dialect,
  node,
  requireFeature,
  type TruncateNode,
  type UpdateNode,
} from '@relset/sql-ast/plugin';
import type { Result } from '../../adapter/contract.js';
import { adapterSql, located } from '../../database/catalogue.js';
import { optionsOf, requestFor, send } from '../../database/execute.js';
import { DatabaseError } from '../../errors.js';
import { runTransaction } from '../../transaction/transaction.js';
import { targetOf } from '../clauses/writing.js';
import { type DatasetBase, QUERY, runStateOf, STATE } from '../state.js';
import { assignments, checkRow, definedColumns, heldRow, reportedColumns } from './assignments.js';
import { assignmentFiller, needsStoredDefaults, withStoredDefaults } from './computed-values.js';
import { deleteOf, throughGate, updateOf } from './gate.js';
import { planWrite } from './read-back.js';
import { written } from './written.js';

async function apply(dataset: DatasetBase, statement: UpdateNode | DeleteNode): Promise<unknown> {
  const state = dataset[STATE];
  const write = planWrite(runStateOf(dataset), statement);
  let result: Result;
  try {
    result = await write.send();
  } catch (error) {
    throw withoutRowIdentity(error, statement, state.host.core.dialect) ?? error;
  }
  return written(dataset, statement, result);
}

/** Without a key, rows are picked by a hidden column. Only the database knows whether the table has it. */
function withoutRowIdentity(
  error: unknown,
  { kind, rows }: UpdateNode | DeleteNode,
  { rowIdentity }: Dialect,
): UsageError | undefined {
  const table = targetOf(kind, rows);
  if (!(error instanceof DatabaseError) || table.definition?.primaryKey.length) return undefined;
  if (!rowIdentity.some((name) => error.message.includes(`.${name}`))) return undefined;
  return new UsageError(
    `${kind}() with a limit, a join or a lock cannot tell the rows of "${table.name}" apart, since it is a view or ` +
      'has no row ids. Give it a definition with a primary key.',
    { cause: error },
  );
}

export async function update(this: DatasetBase, values: unknown): Promise<unknown> {
  const table = targetOf('update', this[QUERY]);
  const given = checkRow('update', values);
  const state = this[STATE];
  // The filter and the values are taken as they are now, before any wait for the catalogue.
  const [row, passed] = table.definition ? [given, this] : [heldRow(given), throughGate('update', this)];
  const columns = table.definition ? definedColumns(table) : await reportedColumns(state, table);
  let statement = updateOf(passed, assignmentFiller(table)(assignments('update', row, columns)));
  if (needsStoredDefaults(state, statement.set))
    statement = node({ ...statement, set: await withStoredDefaults(state, table, statement.set) });
  return await apply(this, statement);
}

export async function remove(this: DatasetBase, argument?: unknown): Promise<unknown> {
  if (argument !== undefined) throw new UsageError('delete() takes no argument. Filter with where() first.');
  targetOf('delete', this[QUERY]);
  return await apply(this, deleteOf(this));
}

export async function truncate(
  this: DatasetBase,
  options: { cascade?: boolean | undefined; restartIdentity?: boolean | undefined } = {},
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
  const request = requestFor(state, statement);
  const restarts = statement.restartIdentity && adapter.restartIdentity !== undefined;
  const frame = host.core.frame(host.core.group(server));
  if (restarts && frame && frame.kind !== 'connection')
    requireFeature(host.core.dialect, 'transactional DDL');
  const rewritten = request.statement as TruncateNode;
  const placed = node({ ...rewritten, table: await located(state, rewritten.table) });
  const work = async (): Promise<Result> => {
    await adapter.prepareTruncate?.(placed, adapterSql(state));
    return await send(host, request);
  };
  written(
    this,
    statement,
    await (adapter.prepareTruncate ? runTransaction(host.core, work, optionsOf(state)) : work()),
  );
  if (restarts) await adapter.restartIdentity!(placed, adapterSql(state));
}
