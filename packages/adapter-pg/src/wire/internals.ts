import type { Socket } from 'node:net';
import { UsageError } from '@relset/sql-ast';
import type pg from 'pg';

// Only this folder uses what pg does not document. `greet` checks it on each new connection.

/** What the server gave a session, with which to cancel its statements. */
export interface BackendKey {
  readonly processID: number;
  readonly secretKey: unknown;
}

interface ClientInternals extends Partial<BackendKey> {
  readonly connectionParameters?: { readonly options?: string | undefined } | undefined;
  readonly readyForQuery?: boolean | undefined;
  readonly pipeline?: boolean | undefined;
  readonly _queryQueue?: pg.Submittable[] | undefined;
  getStartupConf?(): Record<string, string>;
}

function inside(client: pg.Client): ClientInternals {
  return client as unknown as ClientInternals;
}

export function socketOf(client: pg.Client): Socket {
  return client.connection.stream as Socket;
}

/** Fails whatever a new client is waiting for, unless the timer is cleared first. */
export function connectDeadline(client: pg.Client, timeout: number): NodeJS.Timeout {
  return setTimeout(() => {
    socketOf(client).destroy(new Error(`no answer came within the connectTimeout of ${timeout} ms`));
  }, timeout);
}

/** The `options` that a client sends at start-up, from its settings or from PGOPTIONS. */
export function startupOptionsOf(client: pg.Client): string | undefined {
  return inside(client).connectionParameters?.options;
}

/** Adds start-up parameters, for which pg has no option. Whether they arrived is checked once connected. */
export function withStartupSettings(
  client: pg.Client,
  settings: Readonly<Record<string, string>>,
): pg.Client {
  const usual = inside(client).getStartupConf;
  if (usual) inside(client).getStartupConf = () => ({ ...usual.call(client), ...settings });
  return client;
}

export function keyOf(client: pg.Client): BackendKey | undefined {
  const { processID, secretKey } = inside(client);
  return typeof processID === 'number' && secretKey != null ? { processID, secretKey } : undefined;
}

/** Whether pg waits for an answer, also to what was sent past Relset. */
export function isBusy(client: pg.Client): boolean {
  return inside(client).readyForQuery === false;
}

/** What pg submits next, each when the answer before it has ended. */
export function queueOf(client: pg.Client): pg.Submittable[] | undefined {
  return inside(client)._queryQueue;
}

/** Makes clients as a pool does. They are never part of it. */
export function clientsLike(pool: pg.Pool, Usual: typeof pg.Client): () => pg.Client {
  const { Client = Usual } = pool as { Client?: typeof pg.Client };
  return () => {
    const client = new Client(pool.options);
    if (client.connection && !inside(client).pipeline) return client;
    throw new UsageError('postgres({ pool }) needs a pool that uses neither pg-native nor pipeline mode.');
  };
}

export function hasOwnStream(pool: pg.Pool): boolean {
  return pool.options.stream !== undefined;
}
