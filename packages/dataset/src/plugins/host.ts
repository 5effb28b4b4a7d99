import { UnsupportedError, UsageError } from '@relset/sql-ast';
import { kindOf, type StatementNode } from '@relset/sql-ast/plugin';
import type { Result } from '../adapter/contract.js';
import type { Core } from '../database/core.js';
import type { DatabaseBase } from '../database/database.js';
import type { Database } from '../database/types.js';
import { type DatasetClass, type DatasetState, initialState } from '../dataset/state.js';
import { extendClass } from './methods.js';
import type { DatabasePlugin, DdlEvent, PluginParts, Request, Settings } from './types.js';

export const HOST: unique symbol = Symbol.for('relset.host');

interface Installed {
  readonly name: string;
  readonly parts: PluginParts;
}

/** One list of plugins over a core: its classes, and its hooks, each kind joined into one function. */
export class Host {
  readonly database: DatabaseBase;
  readonly initialState: DatasetState;
  readonly rewrite: ((statement: StatementNode, settings: Settings) => StatementNode) | undefined;
  /** Gives a promise only if a plugin does. */
  readonly authorize: ((request: Request) => void | Promise<void>) | undefined;
  readonly execute: (request: Request) => Promise<Result>;
  /** The `name` of requests. It is a method, so that a hook's changed copy of a request is named by its own text. */
  readonly nameRequest: Request['name'];
  readonly afterDdl: (event: DdlEvent) => Promise<void>;

  constructor(
    readonly core: Core,
    readonly plugins: readonly Installed[],
    readonly databaseClass: typeof DatabaseBase,
    readonly datasetClass: DatasetClass,
  ) {
    this.execute = (request) => core.execute(request);
    this.afterDdl = async () => {};
    for (const { parts } of plugins.toReversed()) {
      const { rewrite, authorize, execute, nameRequest, afterDdl } = this;
      if (parts.rewrite) {
        this.rewrite = (statement, settings) =>
          parts.rewrite!(statement, (changed) => rewrite?.(changed, settings) ?? changed, settings);
      }
      if (parts.authorize) {
        this.authorize = (request) => {
          const pending = parts.authorize!(request);
          return pending ? pending.then(() => authorize?.(request)) : authorize?.(request);
        };
      }
      if (parts.execute) this.execute = (request) => parts.execute!(request, execute);
      if (parts.statementName) {
        this.nameRequest = function (this: Request, connection) {
          return parts.statementName!(this, connection, () => nameRequest?.call(this, connection));
        };
      }
      if (parts.afterDdl) this.afterDdl = (event) => parts.afterDdl!(event, () => afterDdl(event));
    }
    this.database = new databaseClass(this);
    this.initialState = initialState(this);
  }
}

export function withPlugin(host: Host, plugin: DatabasePlugin): Host {
  const { core } = host;
  if (typeof plugin?.setup !== 'function') {
    const advice = typeof plugin === 'function' ? ' Call it first, as in use(plugin()).' : '';
    throw new UsageError(`use() takes a database plugin, but got ${kindOf(plugin)}.${advice}`);
  }
  const owner = `The plugin ${plugin.name}`;
  if (plugin.dialects && !plugin.dialects.includes(core.dialect.name)) {
    throw new UnsupportedError(`the plugin ${plugin.name}`, core.dialect.title);
  }
  if (host.plugins.some(({ name }) => name === plugin.name))
    throw new UsageError(`${owner} is already in use.`);
  const parts = plugin.setup(host.database as unknown as Database);
  const databaseClass = extendClass(host.databaseClass, parts.database, owner, 'the database');
  const datasetClass = extendClass(host.datasetClass, parts.dataset, owner, 'datasets');
  if (parts.executeShared) {
    const next = core.execute;
    core.execute = (request) => parts.executeShared!(request, next);
  }
  if (parts.close) core.closers.push(() => parts.close!());
  return new Host(core, [...host.plugins, { name: plugin.name, parts }], databaseClass, datasetClass);
}

export function hostOf(db: unknown): Host {
  const host = (db as Partial<DatabaseBase> | undefined)?.[HOST];
  if (host) return host;
  throw new UsageError(`Expected a database from connect(), but got ${kindOf(db)}.`);
}
