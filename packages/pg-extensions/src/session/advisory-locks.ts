import { createHash } from 'node:crypto';
import { clientOf } from '@relset/adapter-pg/plugin';
import { ConnectionError, type Database, LockTimeout, StatementTimeout } from '@relset/dataset';
import { type Connection, forCleanUp, type Result, type TimeLimits } from '@relset/dataset/adapter';
import { execute, placeOf, requestOf } from '@relset/dataset/plugin';
import { type AnyExpression, sql, UsageError } from '@relset/sql-ast';
import { checkOptions, kindOf } from '@relset/sql-ast/plugin';
import { checkFunction } from '../arguments.js';
import { ask, type Methods } from '../ask.js';
import { hangUp } from './listener.js';

/** A 64-bit integer, two of 32 bits, or text, which stands for the first 8 bytes of its SHA-256. */
export type AdvisoryKey = number | bigint | string | readonly [number, number];

/** The options of an advisory lock. */
export interface AdvisoryLockOptions {
  /** Others may hold it shared as well. */
  readonly shared?: boolean | undefined;
  /** Fails with a LockTimeout rather than wait. */
  readonly nowait?: boolean | undefined;
  /** Fails with a LockTimeout after this many milliseconds. */
  readonly timeout?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** Locks whose meaning is the application's. A connection never waits for a lock of its own. */
export interface AdvisoryLockMethods {
  /** Runs a function on one connection, which holds the lock meanwhile. In a transaction, it holds it to the end. */
  withAdvisoryLock<T>(key: AdvisoryKey, work: () => T, options?: AdvisoryLockOptions): Promise<Awaited<T>>;
  /** Takes the lock until the open transaction ends. */
  advisoryLock(key: AdvisoryKey, options?: AdvisoryLockOptions): Promise<void>;
  /** Takes the lock until the open transaction ends if it is free, and says whether it was. */
  tryAdvisoryLock(key: AdvisoryKey, options?: Pick<AdvisoryLockOptions, 'shared'>): Promise<boolean>;
}

const OPTIONS = ['shared', 'nowait', 'timeout', 'signal'];

export const advisoryLockMethods: Methods<AdvisoryLockMethods> = {
  async withAdvisoryLock<T>(
    key: AdvisoryKey,
    work: () => T,
    options: AdvisoryLockOptions = {},
  ): Promise<Awaited<T>> {
    checkOptions('withAdvisoryLock()', options, OPTIONS);
    checkFunction('The work of withAdvisoryLock()', work);
    // A failed transaction could not unlock, and the pool would get a connection that still holds the lock.
    if (this.inTransaction) {
      await take(this, 'advisory_xact_lock', key, options);
      return await work();
    }
    const { signal } = options;
    const nested = placeOf(this).held;
    signal?.throwIfAborted();
    return await new Promise((resolve, reject) => {
      // Until there is a connection, no statement hears the signal.
      const abort = (): void => reject(signal!.reason as Error);
      const heard = (): void => signal?.removeEventListener('abort', abort);
      signal?.addEventListener('abort', abort);
      const locked = (): Promise<Awaited<T>> => (heard(), holding(this, key, work, options, nested));
      this.withConnection(locked).finally(heard).then(resolve, reject);
    });
  },
  async advisoryLock(key, options = {}) {
    checkOptions('advisoryLock()', options, OPTIONS);
    await take(inTransaction(this, 'advisoryLock'), 'advisory_xact_lock', key, options);
  },
  async tryAdvisoryLock(key, options = {}) {
    checkOptions('tryAdvisoryLock()', options, ['shared']);
    return await call(inTransaction(this, 'tryAdvisoryLock'), 'try_advisory_xact_lock', key, options);
  },
};

/** Runs work under a session's lock, on the connection that is held. With `nested`, that may have the lock already. */
async function holding<T>(
  db: Database,
  key: AdvisoryKey,
  work: () => T,
  options: AdvisoryLockOptions,
  nested: boolean,
): Promise<Awaited<T>> {
  options.signal?.throwIfAborted();
  const { shared } = options;
  // Taking it again does not wait. That must not be cancelled, since an unlock could then take the outer call's.
  if (nested && (await isHeld(db, key, options))) await take(db, 'advisory_lock', key, { shared });
  else {
    await take(db, 'advisory_lock', key, options).catch(async (error: unknown) => {
      // The server may have granted the lock just as the wait was cancelled.
      if (!options.nowait && !(error instanceof UsageError)) await unlock(db, key, options).catch(() => {});
      throw error;
    });
  }
  let result: Awaited<T>;
  try {
    result = await work();
  } catch (error) {
    await unlock(db, key, options).catch(() => {});
    throw error;
  }
  if (await unlock(db, key, options)) return result;
  throw new UsageError(
    'The advisory lock was lost during the work. Behind a pooler, take it inside a transaction.',
  );
}

/** Gives whether it was held. If that fails the connection is closed, which also ends its locks. */
async function unlock(db: Database, key: AdvisoryKey, options: AdvisoryLockOptions): Promise<boolean> {
  try {
    return await call(db, 'advisory_unlock', key, { shared: options.shared, ...forCleanUp(options) });
  } catch (error) {
    const perform = async (connection: Connection): Promise<Result> => {
      hangUp(clientOf(connection));
      return { rows: [], count: 0 };
    };
    if (!(error instanceof ConnectionError))
      await execute(db, { ...requestOf(db.query(sql`select`)), perform }).catch(() => {});
    throw error;
  }
}

async function isHeld(db: Database, key: AdvisoryKey, options: AdvisoryLockOptions): Promise<boolean> {
  const same = Array.isArray(key)
    ? sql`objsubid = 2 and (classid::integer, objid::integer) = (${keySql(key)})`
    : sql`objsubid = 1 and (classid::bigint << 32 | objid::bigint) = ${keySql(key)}`;
  const query = sql`select from pg_catalog.pg_locks where locktype = 'advisory' and pid = pg_catalog.pg_backend_pid()
    and mode = ${options.shared ? 'ShareLock' : 'ExclusiveLock'} and ${same} and granted`;
  return (await ask(db, sql`select 1 as held where exists (${query})`, forCleanUp(options))).length > 0;
}

function inTransaction(db: Database, method: string): Database {
  if (db.inTransaction) return db;
  throw new UsageError(
    `${method}() locks until the transaction ends, and none is open. Use withAdvisoryLock().`,
  );
}

async function take(
  db: Database,
  name: string,
  key: AdvisoryKey,
  options: AdvisoryLockOptions,
): Promise<void> {
  if (options.nowait) {
    if (await call(db, `try_${name}`, key, options)) return;
    throw new LockTimeout('Another connection holds the advisory lock. Try again later.');
  }
  try {
    await call(db, name, key, options);
  } catch (error) {
    if (!(error instanceof StatementTimeout)) throw error;
    const { cause, sql } = error;
    throw new LockTimeout('The wait for an advisory lock took too long. Try again later.', { cause, sql });
  }
}

async function call(
  db: Database,
  name: string,
  key: AdvisoryKey,
  options: TimeLimits & { readonly shared?: boolean | undefined },
): Promise<boolean> {
  const routine = sql.raw(`pg_catalog.pg_${name}${options.shared ? '_shared' : ''}`);
  const [row] = await ask(db, sql`select ${routine}(${keySql(key)})::text as done`, options);
  return row!.done === 'true';
}

function keySql(key: unknown): AnyExpression {
  if (typeof key === 'string')
    return sql`${createHash('sha256').update(key).digest().readBigInt64BE()}::bigint`;
  if (Number.isSafeInteger(key) || (typeof key === 'bigint' && BigInt.asIntN(64, key) === key))
    return sql`${key}::bigint`;
  if (
    Array.isArray(key) &&
    key.length === 2 &&
    key.every((half) => typeof half === 'number' && half === (half | 0))
  ) {
    return sql`${key[0]}::integer, ${key[1]}::integer`;
  }
  throw new UsageError(
    `An advisory key is text, a 64-bit integer or two of 32 bits, but got ${kindOf(key)}.`,
  );
}
