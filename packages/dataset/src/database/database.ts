import { inspect } from 'node:util';
import { type DialectName, type Table, UsageError } from '@relset/sql-ast';
import {
  checkOptions,
  type MethodTable,
  rawNode,
  selectNode,
  sourceOf,
  subqueryNode,
} from '@relset/sql-ast/plugin';
import { cteNode, recursiveCte } from '../dataset/clauses/ctes.js';
import { selectItems } from '../dataset/clauses/selection.js';
import { rawQuery, templateOf, valuesQuery } from '../dataset/literal-queries.js';
import { serverOf } from '../dataset/operands.js';
import { changeState, checkRunOptions, type DatasetBase, newDataset } from '../dataset/state.js';
import { HOST, type Host, withPlugin } from '../plugins/host.js';
import { addCallback } from '../transaction/after.js';
import { checkFunction, withConnection } from '../transaction/connection.js';
import { runTransaction } from '../transaction/transaction.js';
import type { CteOptions } from '../dataset/options.js';
import type { Core } from './core.js';
import { needsLiterals } from './ddl.js';
import { NO_SETTINGS, requestFor, send } from './execute.js';
import type { Database, DatabasePlugin, QueryOptions, RunOptions, TransactionOptions } from './types.js';

/** The exact types of these methods are in `DatabaseMethods`. */
export class DatabaseBase implements MethodTable<Database> {
  declare readonly [HOST]: Host;

  constructor(host: Host) {
    Object.freeze(Object.defineProperty(this, HOST, { value: host }));
  }

  get dialect(): DialectName {
    return this[HOST].core.dialect.name;
  }

  get inTransaction(): boolean {
    const { core } = this[HOST];
    const frame = core.frame(core.group());
    return frame !== undefined && frame.kind !== 'connection' && frame.alive;
  }

  use(plugin: DatabasePlugin): Database {
    return withPlugin(this[HOST], plugin).database;
  }

  from(source: unknown): DatasetBase {
    const dataset = newDataset(this[HOST], selectNode(sourceOf(source)));
    const server = serverOf(source);
    return server === undefined ? dataset : changeState(dataset, { server });
  }

  select(...items: unknown[]): DatasetBase {
    const empty = selectNode(null);
    return newDataset(this[HOST], selectNode(null, { columns: selectItems(empty, items) }));
  }

  query(query: unknown, options?: QueryOptions): DatasetBase {
    checkOptions('query()', options, ['tables']);
    return newDataset(
      this[HOST],
      selectNode(subqueryNode(rawQuery('query', templateOf(query), query, options?.tables), 'query')),
    );
  }

  values(rows: unknown): DatasetBase {
    return newDataset(this[HOST], selectNode(subqueryNode(valuesQuery(rows), 'values')));
  }

  with(name: string, dataset: unknown, options?: CteOptions): DatasetBase {
    return newDataset(this[HOST], selectNode(sourceOf(name), { with: [cteNode(name, dataset, options)] }));
  }

  withRecursive(
    name: string,
    start: unknown,
    step: (self: Table<object>) => unknown,
    options?: object,
  ): DatasetBase {
    return newDataset(
      this[HOST],
      selectNode(sourceOf(name), { with: [recursiveCte(name, start, step, options)] }),
    );
  }

  async run(statement: unknown, options: RunOptions = {}): Promise<number> {
    checkOptions('run()', options, ['tables', 'signal', 'timeout']);
    const host = this[HOST];
    const raw = rawQuery(
      'run',
      typeof statement === 'string' ? rawNode(statement) : templateOf(statement),
      statement,
      options.tables,
    );
    const request = requestFor(
      { host, settings: NO_SETTINGS, ...checkRunOptions(options) },
      raw,
      needsLiterals(raw, host.core.dialect),
    );
    return (
      await send(host, { ...request, shape: null, name: undefined, script: request.values.length === 0 })
    ).count;
  }

  async transaction(work: () => unknown, options?: TransactionOptions): Promise<unknown> {
    checkOptions('transaction()', options, ['isolation', 'readOnly', 'retry']);
    return await runTransaction(this[HOST].core, work, { ...options });
  }

  afterCommit(callback: () => unknown): void {
    addCallback(this[HOST].core, 'committed', checkFunction('afterCommit', callback));
  }

  afterRollback(callback: () => unknown): void {
    addCallback(this[HOST].core, 'rolledBack', checkFunction('afterRollback', callback));
  }

  outsideTransaction<T>(work: () => T): T {
    const { context } = this[HOST].core;
    const outer = context.getStore();
    return context.run(
      { server: undefined, ...outer, frames: [], facets: outer?.facets?.withoutLocal() },
      checkFunction('outsideTransaction', work),
    );
  }

  withRollback(work: () => unknown): Promise<unknown> {
    return runTransaction(this[HOST].core, work, { sandbox: true });
  }

  withConnection(work: () => unknown): Promise<unknown> {
    return withConnection(this[HOST].core, work);
  }

  withServer<T>(name: string, work: () => T): T {
    const { context, servers } = this[HOST].core;
    return context.run(
      { frames: [], ...context.getStore(), server: servers.check(name) },
      checkFunction('withServer', work),
    );
  }

  async close(): Promise<void> {
    const { core } = this[HOST];
    if (core.context.getStore()?.frames.some((frame) => frame.alive)) {
      throw new UsageError('close() cannot be called inside a transaction, for which it would have to wait.');
    }
    await (core.closing ??= closeAll(core));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  [inspect.custom](): string {
    return `Database { dialect: '${this.dialect}', plugins: ${inspect(this[HOST].plugins.map(({ name }) => name))} }`;
  }
}

async function closeAll(core: Core): Promise<void> {
  // Plugins go first and together, since they may hold connections for which the adapters would wait.
  const plugins = await Promise.allSettled(core.closers.map(async (close) => close()));
  const adapters = await Promise.allSettled(core.servers.adapters.map((adapter) => adapter.close()));
  for (const outcome of [...plugins, ...adapters]) if (outcome.status === 'rejected') throw outcome.reason;
}
