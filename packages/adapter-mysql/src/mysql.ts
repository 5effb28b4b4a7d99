import type { Adapter } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { MysqlAdapter } from './adapter.js';
import { addressIn } from './address.js';
import { checkMysqlOptions, type MysqlOptions, type MysqlPoolOptions, poolOf } from './options.js';
import { borrowedSource } from './pool/borrowed.js';
import { serverSource } from './pool/server.js';

/**
 * A MySQL database, for `connect`. Nothing is opened before the first statement.
 *
 * @example connect(mysql({ url: 'mysql://app@localhost/shop', max: 20 }))
 */
export function mysql(target: string | MysqlOptions | MysqlPoolOptions): Adapter;
export function mysql(target: string | MysqlOptions | MysqlPoolOptions, extra?: unknown): Adapter {
  if (extra !== undefined)
    throw new UsageError('mysql() takes one argument. Write mysql({ url, ...options }).');
  const options: MysqlOptions & Partial<MysqlPoolOptions> =
    typeof target === 'string' ? { url: target } : target;
  const limits = checkMysqlOptions(options);
  const pool = poolOf(options.pool);
  if (pool) return new MysqlAdapter(borrowedSource(pool, limits), limits);
  const { config, password } = addressIn(options);
  return new MysqlAdapter(serverSource(config, password, limits), limits);
}
