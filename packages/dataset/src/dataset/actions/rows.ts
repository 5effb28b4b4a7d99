import { UsageError } from '@relset/sql-ast';
import { requestFor } from '../../database/execute.js';
import { NotFound } from '../../errors.js';
import { firstOnly } from '../query-traits.js';
import { type DatasetBase, QUERY, runStateOf, STATE } from '../state.js';
import { readRows } from './read.js';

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
  const { host, bindings } = this[STATE];
  const { plans, dialect } = host.core;
  const query = bindings && plans ? plans.firstOf(this[QUERY], firstOnly) : firstOnly(this[QUERY], dialect);
  return (await readRows(this, query))[0] ?? null;
}

export async function firstOrThrow(this: DatasetBase, argument?: unknown): Promise<unknown> {
  const result = await first.call(this, argument);
  if (result !== null) return result;
  const { from } = this[QUERY];
  const table = from?.kind === 'table' ? from.name : undefined;
  const message = `${table === undefined ? 'The query gave no row' : `No row of "${table}" matches`}. Use first() where there may be none.`;
  throw new NotFound(message, {
    table,
    sql: requestFor(runStateOf(this), firstOnly(this[QUERY], this[STATE].host.core.dialect)).text,
  });
}
