import type { ConnectionOptions } from 'node:tls';
import { UsageError } from '@relset/sql-ast';
import { checkCount, checkOptions, kindOf } from '@relset/sql-ast/plugin';
import type pg from 'pg';

/** Where to connect, and how to pool. Times are milliseconds. What is left out comes from PGHOST and its kin. */
export interface PostgresOptions {
  /** Such as `postgres://user:password@host:5432/database`. The other options override its parts, also `?schema=`. */
  readonly url?: string | undefined;
  readonly host?: string | undefined;
  readonly port?: number | undefined;
  readonly database?: string | undefined;
  readonly user?: string | undefined;
  /** A function is called for each new connection, which suits tokens that expire. */
  readonly password?: string | (() => string | Promise<string>) | undefined;
  /** `true` for TLS with a verified certificate, or the options of `tls.connect`, such as `ca`. */
  readonly ssl?: boolean | ConnectionOptions | undefined;
  /** The most connections at once. The default is 10. */
  readonly max?: number | undefined;
  /** How long the queue for a connection may stand still. The default is 10,000. */
  readonly acquireTimeout?: number | undefined;
  /** How long opening a connection may take. The default is 10,000. */
  readonly connectTimeout?: number | undefined;
  /** When an unused connection is closed. The default is 30,000, and 0 is never. */
  readonly idleTimeout?: number | undefined;
  /** How long `close` lets running work go on. The default is 5,000. */
  readonly closeTimeout?: number | undefined;
  /** When a statement is cancelled. The default, 0, leaves that to the server's setting. */
  readonly statementTimeout?: number | undefined;
  /** The schemas in which unqualified names are looked up: a list, or names with commas between them. */
  readonly searchPath?: string | readonly string[] | undefined;
  /** Shown in `pg_stat_activity`. */
  readonly applicationName?: string | undefined;
  /**
   * Sends a plain read that finds no free connection behind other reads, and sends it again if its connection is lost.
   * Reads in a transaction, or with a timeout, a signal or session settings, never share. The default is false.
   */
  readonly pipeline?: boolean | undefined;
}

/** Runs on a pool of your own. Its settings stay as they are, and `close` does not end it. */
export interface PostgresPoolOptions extends Pick<
  PostgresOptions,
  'acquireTimeout' | 'closeTimeout' | 'statementTimeout'
> {
  readonly pool: pg.Pool;
}

export type Limits = { readonly [Name in keyof typeof DEFAULTS]: number };

const DEFAULTS = {
  max: 10,
  acquireTimeout: 10_000,
  connectTimeout: 10_000,
  idleTimeout: 30_000,
  closeTimeout: 5_000,
  statementTimeout: 0,
};
const POSITIVE = ['max', 'acquireTimeout', 'connectTimeout'];
const TEXTS = ['url', 'host', 'database', 'user', 'applicationName'] as const;
const WITH_POOL = ['pool', 'pipeline', 'acquireTimeout', 'closeTimeout', 'statementTimeout'];
const ALL = [...TEXTS, ...Object.keys(DEFAULTS), 'port', 'password', 'ssl', 'searchPath', 'pipeline', 'pool'];

/** A longer delay makes a timer fire at once. */
export const LONGEST_DELAY = 2 ** 31 - 1;

export function checkPostgresOptions(options: PostgresOptions & Partial<PostgresPoolOptions>): Limits {
  if (typeof options !== 'object' || options === null) {
    throw new UsageError(
      `postgres() takes a URL or an object of options, but got ${kindOf(options)}. ` +
        'If the URL comes from an environment variable, check that it is set.',
    );
  }
  if (isPool(options)) throw new UsageError('To use your own pg.Pool, pass it as postgres({ pool }).');
  if ('connectionString' in options) {
    throw new UsageError('postgres() has no option "connectionString". Did you mean "url"?');
  }
  checkOptions('postgres()', options, ALL);
  if (options.pipeline !== undefined && typeof options.pipeline !== 'boolean')
    throw mistyped('pipeline', 'true or false', options.pipeline);
  if ('pool' in options) checkPool(options);
  else checkAddress(options);
  const limits = { ...DEFAULTS };
  for (const name of Object.keys(DEFAULTS) as (keyof Limits)[]) {
    const value = checkCount(`The option "${name}"`, options[name] ?? limits[name], +POSITIVE.includes(name));
    limits[name] = Math.min(value, LONGEST_DELAY);
  }
  return limits;
}

function isPool(value: unknown): boolean {
  const pool = value as Partial<pg.Pool> | undefined;
  return typeof pool?.connect === 'function' && typeof pool.totalCount === 'number';
}

function checkPool(options: PostgresOptions & Partial<PostgresPoolOptions>): void {
  if (!isPool(options.pool)) throw mistyped('pool', 'a pg.Pool', options.pool);
  if (options.pipeline) {
    throw new UsageError(
      'postgres({ pool }) cannot honour "pipeline", since shared connections would be kept from the other users of the pool. ' +
        'Pass "url" in place of "pool".',
    );
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || WITH_POOL.includes(name)) continue;
    throw new UsageError(
      `postgres({ pool }) leaves the pool as it is, so it cannot honour "${name}". Set that on the pool.`,
    );
  }
}

function checkAddress(options: PostgresOptions): void {
  const { url, host, database, port, password, ssl } = options;
  // An unset DATABASE_URL must not lead to whatever database the defaults name.
  if ('url' in options && url === undefined && host === undefined && database === undefined) {
    throw new UsageError(
      'The option "url" is undefined. If it comes from an environment variable, set that.',
    );
  }
  for (const name of TEXTS) {
    const value = options[name];
    if (value !== undefined && (typeof value !== 'string' || value.includes('\0'))) {
      throw mistyped(name, 'text without NUL', value);
    }
  }
  if (port !== undefined && checkCount('The option "port"', port, 1) > 65535) {
    throw new UsageError(`The option "port" must be at most 65535, but got ${port}.`);
  }
  if (!['undefined', 'string', 'function'].includes(typeof password)) {
    throw mistyped('password', 'text or a function', password);
  }
  if (ssl === null || !['undefined', 'boolean', 'object'].includes(typeof ssl)) {
    throw mistyped('ssl', 'a boolean or TLS options', ssl);
  }
}

function mistyped(name: string, wanted: string, value: unknown): UsageError {
  return new UsageError(`The option "${name}" must be ${wanted}, but got ${kindOf(value)}.`);
}
