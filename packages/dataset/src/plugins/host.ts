import { UnsupportedError, UsageError } from '@relset/sql-ast';
import { kindOf, type MethodTable } from '@relset/sql-ast/plugin';
import type { Core } from '../database/core.js';
import type { Database, DatabasePlugin, PluginParts } from '../database/types.js';
import { type DatasetClass, type DatasetHost, type DatasetState, initialState } from '../dataset/state.js';
import { Hooks } from './hooks.js';
import { extendClass } from './methods.js';

export const HOST: unique symbol = Symbol.for('relset.host');

interface Installed {
  readonly name: string;
  readonly parts: PluginParts;
}

/** One list of plugins over a core: their hooks, and the classes that have their methods. */
export class Host extends Hooks implements DatasetHost {
  readonly database: Database;
  readonly initialState: DatasetState;
  constructor(
    core: Core,
    readonly plugins: readonly Installed[],
    readonly databaseClass: new (host: Host) => MethodTable<Database>,
    readonly datasetClass: DatasetClass,
  ) {
    super(core, plugins);
    this.database = new databaseClass(this) as Database;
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
  const parts = plugin.setup(host.database);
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
  const host = (db as { readonly [HOST]?: Host } | undefined)?.[HOST];
  if (host) return host;
  throw new UsageError(`Expected a database from connect(), but got ${kindOf(db)}.`);
}
