import type { ConnectionOptions as TlsOptions } from 'node:tls';
import { UsageError } from '@relset/sql-ast';
import { checkCount, checkOptions, kindOf } from '@relset/sql-ast/plugin';
import type { Pool } from 'mysql2';
import type { Pool as PromisePool } from 'mysql2/promise';

/** Where to connect, and how to pool. Times are milliseconds. */
export interface MysqlOptions {
  /** Such as `mysql://user:password@host:3306/database`. The other options override its parts. */
  readonly url?: string | undefined;
  /** The default is `localhost`. */
  readonly host?: string | undefined;
  /** The default is 3306. */
  readonly port?: number | undefined;
  /** A Unix socket, in place of the host and the port. */
  readonly socketPath?: string | undefined;
  /** The database in which unqualified names are looked up. */
  readonly database?: string | undefined;
  /** The name of the account. */
  readonly user?: string | undefined;
  /** A function is called for each new connection, which suits tokens that expire. */
  readonly password?: string | (() => string | Promise<string>) | undefined;
  /** `true` for TLS with a verified certificate and host name, or TLS options such as `ca`. */
  readonly ssl?:
    | boolean
    | Pick<TlsOptions, 'ca' | 'cert' | 'key' | 'passphrase' | 'ciphers' | 'minVersion' | 'rejectUnauthorized'>
    | undefined;
  /** The server's RSA key, with which a password is sent where there is no TLS. */
  readonly serverPublicKey?: string | undefined;
  /** Asks the server for that key, which lets whoever is in between read the password. The default is true only for loopback. */
  readonly allowPublicKeyRetrieval?: boolean | undefined;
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
  /** When a statement is cancelled. The default, 0, is never. */
  readonly statementTimeout?: number | undefined;
}

/** Runs on a pool of your own. Its other users keep their settings, and `close` does not end it. */
export interface MysqlPoolOptions extends Pick<
  MysqlOptions,
  'acquireTimeout' | 'closeTimeout' | 'statementTimeout'
> {
  /** A pool of `mysql2` or of `mysql2/promise`. */
  readonly pool: Pool | PromisePool;
}

export type Limits = Readonly<Record<keyof typeof LIMITS, number>>;

/** The default of each, and its least value. */
const LIMITS = {
  max: [10, 1],
  acquireTimeout: [10_000, 1],
  connectTimeout: [10_000, 1],
  idleTimeout: [30_000, 0],
  closeTimeout: [5_000, 0],
  statementTimeout: [0, 0],
} as const;

const KINDS: Readonly<Record<string, readonly string[]>> = {
  url: ['string'],
  host: ['string'],
  port: ['number'],
  socketPath: ['string'],
  database: ['string'],
  user: ['string'],
  password: ['string', 'function'],
  ssl: ['boolean', 'object'],
  serverPublicKey: ['string'],
  allowPublicKeyRetrieval: ['boolean'],
};

const WITH_POOL = ['pool', 'acquireTimeout', 'closeTimeout', 'statementTimeout'];

/** The callback pool that a value is or wraps. */
export function poolOf(value: unknown): Pool | undefined {
  const given = value as Partial<PromisePool> | null | undefined;
  if (typeof given?.getConnection !== 'function') return undefined;
  const pool = (given.pool ?? given) as Pool;
  return pool.config && 'connectionConfig' in pool.config ? pool : undefined;
}

export function checkMysqlOptions(options: MysqlOptions & Partial<MysqlPoolOptions>): Limits {
  if (typeof options !== 'object' || options === null)
    throw new UsageError(
      `mysql() takes a URL or options, but got ${kindOf(options)}. If the URL comes from an environment variable, check that it is set.`,
    );
  if (poolOf(options)) throw new UsageError('To use your own pool, pass it as mysql({ pool }).');
  checkOptions('mysql()', options, [...Object.keys(KINDS), ...Object.keys(LIMITS), 'pool']);
  if ('pool' in options && !poolOf(options.pool))
    throw new UsageError(`The option "pool" must be a pool of mysql2, but got ${kindOf(options.pool)}.`);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (options.pool && !WITH_POOL.includes(name))
      throw new UsageError(`mysql({ pool }) cannot honour "${name}". Set that on the pool.`);
    if (KINDS[name] && (value === null || !KINDS[name].includes(typeof value)))
      throw new UsageError(
        `The option "${name}" must be of type ${KINDS[name].join(' or ')}, but got ${kindOf(value)}.`,
      );
  }
  // An unset DATABASE_URL must not lead to whatever server the defaults name.
  if (
    !options.pool &&
    (options.url ?? options.host ?? options.socketPath ?? options.port ?? options.database) === undefined
  )
    throw new UsageError(
      'mysql() needs a "url", a "host" or a "socketPath". If it comes from an environment variable, check that it is set.',
    );
  const entries = Object.entries(LIMITS).map(([name, [usual, least]]) => [
    name,
    // A longer delay makes a timer fire at once.
    Math.min(checkCount(`The option "${name}"`, options[name as keyof Limits] ?? usual, least), 2 ** 31 - 1),
  ]);
  return Object.fromEntries(entries) as Limits;
}
