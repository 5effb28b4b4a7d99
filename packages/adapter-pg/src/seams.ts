import type { DatabaseError } from '@relset/dataset';
import type { Adapter, Connection, Query } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { checkCount, isError, kindOf } from '@relset/sql-ast/plugin';
import type pg from 'pg';
import { PostgresAdapter } from './adapter.js';
import { lostAfter } from './errors/connection.js';
import { statementFailure } from './errors/statement.js';
import { Lease } from './pool/lease.js';
import { type Embedded, PostgresEngine } from './postgres-engine.js';
import { Session } from './session.js';
import { socketOf } from './wire/internals.js';

/** The named statements of one connection, for a plugin that chooses names. */
export interface PreparedStatements {
  /** Whether the connection has ended, and its statements with it. */
  readonly closed: boolean;
  /** Whether the server has accepted a statement under this name. */
  has(name: string): boolean;
  /** Drops a statement. The server is told along with the connection's next one, at no extra round trip. */
  deallocate(name: string): void;
  /** Tells the server now, if the connection lies idle in the adapter's own pool. */
  flush(): Promise<void>;
}

/** The pg client of a connection that you hold, for COPY and the like. Finish with it before the connection's next use. */
export function clientOf(connection: Connection): pg.Client {
  return sessionOf(connection).link.client;
}

/**
 * Runs a COPY through a stream of pg-copy-streams, on a connection that you hold. It is timed, cancelled and traced as
 * any statement is, and settles once the connection is free. `interrupt` gets the reason when a limit ends it, and must
 * then stop feeding the stream, or read it to its end.
 */
export function runCopy(
  connection: Connection,
  stream: pg.Submittable,
  query: Pick<Query, 'text' | 'signal' | 'timeout'>,
  interrupt: (reason: unknown) => void,
): Promise<void> {
  return sessionOf(connection).copy({ ...query, values: [], shape: null }, stream, interrupt);
}

/** The portable error for one that a pg client gave while it ran `sql`. */
export function portableError(error: unknown, sql: string): DatabaseError {
  const refused =
    isError(error) && 'severity' in error && error.severity !== 'FATAL' && error.severity !== 'PANIC';
  return refused
    ? statementFailure(error as pg.DatabaseError, { text: sql, values: [], shape: null })
    : lostAfter(error, sql);
}

/** Asks the server to cancel what the connection's client is running. After false, drop the connection. */
export function cancelStatement(connection: Connection): Promise<boolean> {
  return sessionOf(connection).link.cancel();
}

/** Opens a connection outside the pool, with the same login, TLS and search path. It is yours to end. */
export async function openClient(adapter: Adapter): Promise<pg.Client> {
  if (adapter instanceof PostgresAdapter) return adapter.openClient();
  throw new UsageError('This needs an adapter that postgres() made.');
}

/** Sets how one adapter reads a type, by its OID, in columns without a declared type. NULL stays null. */
export function setDecoder(adapter: Adapter, oid: number, decode: (text: string) => unknown): void {
  if (typeof decode !== 'function')
    throw new UsageError(`A decoder is a function, but got ${kindOf(decode)}.`);
  if (!(adapter instanceof PostgresEngine))
    throw new UsageError('This needs an adapter that postgres() made, or one built on PostgresEngine.');
  adapter.setDecoder(checkCount('The OID of a type', oid, 1), decode);
}

/** The means of a PostgreSQL inside this process, or undefined for a server. Such a one has no pg client. */
export function embeddedOf(adapter: Adapter): Embedded | undefined {
  return adapter instanceof PostgresEngine ? adapter.embedded : undefined;
}

/** The named statements of a connection. The result stays valid after the connection is released. */
export function preparedStatements(connection: Connection): PreparedStatements {
  const session = sessionOf(connection);
  const { prepared } = session;
  return {
    get closed(): boolean {
      return socketOf(session.link.client).destroyed;
    },
    has: (name) => prepared.has(name),
    deallocate: (name) => void ((prepared.has(name) || prepared.isParsing(name)) && prepared.discard(name)),
    flush: () => session.pool.flush(session),
  };
}

function sessionOf(connection: Connection): Session {
  if (connection instanceof Session) return connection;
  if (connection instanceof Lease) return connection.session;
  throw new UsageError('This needs a connection of an adapter that postgres() made.');
}
