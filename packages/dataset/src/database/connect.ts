import { checkCount, checkOptions } from '@relset/sql-ast/plugin';
import type { Adapter } from '../adapter/contract.js';
import { datasetClass } from '../dataset/dataset.js';
import { Host } from '../plugins/host.js';
import { checkFunction } from '../transaction/connection.js';
import { Core } from './core.js';
import { DatabaseBase } from './database.js';
import { dispatchForNativeTypes } from './native-types.js';
import { Servers } from './servers.js';
import type { ConnectOptions, Database } from './types.js';

/**
 * Makes a database. It connects when the first statement runs.
 *
 * @example const db = connect(sqlite('app.db'), { log: (event) => console.log(event.text) });
 */
export function connect(adapter: Adapter, options: ConnectOptions = {}): Database {
  checkOptions('connect()', options, [
    'log',
    'replicas',
    'shards',
    'emptyListNulls',
    'planCache',
    'waitTimeout',
  ]);
  if (options.log !== undefined) checkFunction('The option log of connect', options.log);
  if (options.waitTimeout !== undefined) checkCount('waitTimeout', options.waitTimeout, 1);
  const core = new Core(
    new Servers(adapter, options.replicas, options.shards),
    options,
    dispatchForNativeTypes,
  );
  return new Host(core, [], DatabaseBase, datasetClass).database;
}
