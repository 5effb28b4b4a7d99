import { UsageError } from '@relset/sql-ast';
import { checkCount, checkOptions } from '@relset/sql-ast/plugin';
import { requestFor, send, withCallerStack } from '../../database/execute.js';
import { NotFound } from '../../errors.js';
import { firstOnly } from '../query-traits.js';
import { changeState, type DatasetBase, QUERY, STATE } from '../state.js';
import { finishRead, planRead, readRows } from './read.js';

/** `first({ id })` would otherwise give the first row of the whole table. */
function checkNoFilter(call: string, argument: unknown): void {
  if (argument !== undefined) throw new UsageError(`${call}() takes no argument. Filter with where() first.`);
}

export async function all(this: DatasetBase, argument?: unknown): Promise<unknown[]> {
  checkNoFilter('all', argument);
  return await readRows(this, this[QUERY]);
}

export async function first(this: DatasetBase, argument?: unknown): Promise<unknown> {
  checkNoFilter('first', argument);
  return (await readRows(this, firstOnly(this[QUERY], this[STATE].host.core.dialect)))[0] ?? null;
}

export async function firstOrThrow(this: DatasetBase, argument?: unknown): Promise<unknown> {
  const result = await first.call(this, argument);
  if (result !== null) return result;
  const { from } = this[QUERY];
  const table = from?.kind === 'table' ? from.name : undefined;
  const message = `${table === undefined ? 'The query gave no row' : `No row of "${table}" matches`}. Use first() where there may be none.`;
  throw new NotFound(message, {
    table,
    sql: requestFor(this[STATE], firstOnly(this[QUERY], this[STATE].host.core.dialect)).text,
  });
}

export function stream(
  this: DatasetBase,
  options: { batchSize?: number } = {},
): AsyncGenerator<unknown, void, undefined> {
  // A generator starts when it is first read, which may be after withServer() has returned.
  const { host, server } = this[STATE];
  const ambient = server === undefined ? host.core.context.getStore()?.server : undefined;
  return streamed.call(ambient === undefined ? this : changeState(this, { server: ambient }), options);
}

async function* streamed(
  this: DatasetBase,
  options: { batchSize?: number },
): AsyncGenerator<unknown, void, undefined> {
  checkOptions('stream()', options, ['batchSize']);
  const size = checkCount('batchSize', options.batchSize ?? 500, 1);
  const state = this[STATE];
  const plan = await planRead(this, this[QUERY]);
  for (const { unstreamable } of plan.steps) if (unstreamable) throw new UsageError(unstreamable);
  const { cursor } = await send(state.host, {
    ...requestFor(state, plan.query),
    name: undefined,
    cursor: true,
  });
  try {
    for (let more = true; more;) {
      state.signal?.throwIfAborted();
      const rows = await cursor!.read(size);
      more = rows.length >= size;
      // The connection is free as soon as the last batch is here.
      if (!more) await cursor!.close();
      for (const result of await finishRead(this, plan, rows)) yield result;
    }
  } catch (error) {
    throw withCallerStack(error);
  } finally {
    await cursor!.close();
  }
}
