import { compile, type Compiled, type Dialect, type StatementNode } from '@relset/sql-ast/plugin';
import type { Adapter, Result, RunSql } from '../adapter/contract.js';
import type { TimeLimits } from '../adapter/limits.js';
import { adapterSql } from '../database/catalogue.js';
import { noteDoubts } from '../database/doubts.js';
import { compileFor, NO_SETTINGS, send } from '../database/execute.js';
import type { AnyDatabase, DdlEvent, TransactionOptions } from '../database/types.js';
import { transactionFrame } from '../transaction/after.js';
import type { Outcome } from '../transaction/callbacks.js';
import { runTransaction } from '../transaction/transaction.js';
import { keepingFacets, type Place, placeIn } from '../viewpoint/viewpoint.js';
import { hostOf } from './host.js';
import type { Request } from './types.js';

export function dialectOf(db: AnyDatabase): Dialect {
  return hostOf(db).core.dialect;
}

/** Where a statement would run now, by the ambient server or the named one. */
export function placeOf(db: AnyDatabase, server?: string): Place {
  const { core } = hostOf(db);
  const group = core.group(server);
  return placeIn(group, core.frame(group));
}

/** Every adapter of a database: primaries and replicas. */
export function adaptersOf(db: AnyDatabase): Adapter[] {
  return hostOf(db).core.servers.adapters.slice();
}

/** Whether a database has the plugin of this name. */
export function hasPlugin(db: AnyDatabase, name: string): boolean {
  return hostOf(db).plugins.some((plugin) => plugin.name === name);
}

/** Runs a plugin's questions to the catalogue where a request would run. Hooks and the log do not see them. */
export function catalogueSql(db: AnyDatabase, { server, settings, signal, timeout }: Request): RunSql {
  return adapterSql({ host: hostOf(db), server, settings, signal, timeout });
}

/** Rewrites and compiles a statement. With `inline` its values become literals, as a view's must. */
export function compileStatement(
  db: AnyDatabase,
  statement: StatementNode,
  options?: { readonly inline?: boolean | undefined },
): Compiled {
  return compileFor({ host: hostOf(db), settings: NO_SETTINGS }, statement, options?.inline);
}

/** For an execute hook: a request with another statement, which gives the same rows. No rewrite sees it again. */
export function withStatement(db: AnyDatabase, request: Request, statement: StatementNode): Request {
  const { dialect, emptyListNulls } = hostOf(db).core;
  const { text, values } = noteDoubts(compile(statement, dialect, { emptyListNulls }));
  return { ...request, text, values, statement };
}

/** Runs the `authorize` hooks for a statement that will reach the database as a part of other SQL. */
export async function authorize(db: AnyDatabase, compiled: Compiled): Promise<void> {
  await hostOf(db).authorize?.({ ...compiled, settings: NO_SETTINGS });
}

/** Runs a request through the execute hooks, in the open transaction if there is one. */
export function execute(db: AnyDatabase, request: Request): Promise<Result> {
  return send(hostOf(db), request);
}

/**
 * Calls a function when the open transaction has ended, before the user's callbacks; or when the open savepoint
 * rolls back. Gives false, and does nothing, outside a transaction.
 */
export function afterTransaction(
  db: AnyDatabase,
  callback: (outcome: Outcome) => unknown,
  server?: string,
): boolean {
  const frame = transactionFrame(hostOf(db).core, server);
  frame?.callbacks.settled.push(keepingFacets(hostOf(db).core, callback));
  return frame !== undefined;
}

/**
 * As `db.transaction`, on a chosen `server`. `end` is SQL that takes the place of COMMIT and leaves the
 * transaction's fate open, as PREPARE TRANSACTION does. `settings` are session settings that end with it, and
 * `limits` bound its own steps.
 */
export function transactionOn<T>(
  db: AnyDatabase,
  work: () => T,
  options: TransactionOptions & {
    readonly server?: string | undefined;
    readonly end?: string | undefined;
    readonly limits?: TimeLimits | undefined;
    readonly settings?: Readonly<Record<string, string>> | undefined;
  },
): Promise<Awaited<T>> {
  return runTransaction(hostOf(db).core, work, options);
}

/** Runs the `afterDdl` hooks of the event's database. */
export function announceDdl(event: DdlEvent): Promise<void> {
  return hostOf(event.db).afterDdl(event);
}
