import type { Adapter } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { PostgresAdapter } from './adapter.js';
import { checkPostgresOptions, type PostgresOptions, type PostgresPoolOptions } from './options.js';
import { Endpoint } from './pool/endpoint.js';

/**
 * A PostgreSQL database, for `connect`. Nothing is opened before the first statement.
 *
 * @example connect(postgres({ url: 'postgres://app@localhost/shop', max: 20 }))
 */
export function postgres(target: string | PostgresOptions | PostgresPoolOptions): Adapter;
export function postgres(target: string | PostgresOptions | PostgresPoolOptions, extra?: unknown): Adapter {
  if (extra !== undefined)
    throw new UsageError('postgres() takes one argument. Write postgres({ url, ...options }).');
  const options: PostgresOptions & Partial<PostgresPoolOptions> =
    typeof target === 'string' ? { url: target } : target;
  const limits = checkPostgresOptions(options);
  const { pool } = options;
  return new PostgresAdapter(pool ? Endpoint.fromPool(pool) : Endpoint.fromOptions(options), limits, options);
}
