import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { postgres, type PostgresOptions, type PostgresPoolOptions } from '@relset/adapter-pg';
import type { Query, Queryable } from '@relset/dataset/adapter';
import pg from 'pg';
import { expect, onTestFinished } from 'vitest';

export function open(options: PostgresOptions | PostgresPoolOptions) {
  const adapter = postgres(options);
  onTestFinished(() => adapter.close());
  return adapter;
}

export function ownPgPool(config: pg.PoolConfig) {
  const pool = new pg.Pool(config).on('error', () => {});
  onTestFinished(() => (pool.ended ? undefined : pool.end()));
  return pool;
}

export function statement(text: string, values: Query['values'] = [], more: Partial<Query> = {}): Query {
  return { text, values, shape: { open: true, columns: [] }, ...more };
}

export async function rows(on: Queryable, ...query: Parameters<typeof statement>) {
  return (await on.query(statement(...query))).rows;
}

export async function value(on: Queryable, ...query: Parameters<typeof statement>) {
  return Object.values((await rows(on, ...query))[0]!)[0];
}

export function script(on: Queryable, text: string) {
  return on.query({ text, values: [], shape: null, script: true });
}

export function failure(promise: Promise<unknown>): Promise<any> {
  return promise.then(
    () => expect.unreachable('It should have failed.'),
    (error) => error,
  );
}

export function eventually<T>(look: () => T) {
  return expect.poll(look, { timeout: 15_000, interval: 10 });
}

/** How many other sessions of this database meet a condition. */
export function sessions(admin: Queryable, condition = 'true') {
  return value(
    admin,
    `select count(*) from pg_stat_activity where datname = current_database()
     and backend_type = 'client backend' and pid <> pg_backend_pid() and ${condition}`,
  );
}

export const SLEEPING = "wait_event = 'PgSleep'";

/** A TCP relay in front of the test's server, to play a bad network. `delay` holds up new connections, `resets` ends some. */
export async function relay(url: string) {
  const upstream = new URL(url);
  const pairs: [client: Socket, server: Socket][] = [];
  const listener = createServer((client) => {
    if (control.resets-- > 0) return void client.once('data', () => client.resetAndDestroy());
    const server = connect(Number(upstream.port), upstream.hostname);
    pairs.push([client, server]);
    for (const socket of [client, server]) socket.on('error', () => {});
    setTimeout(() => client.pipe(server).pipe(client), control.delay).unref();
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const relayed = new URL(url);
  relayed.port = String((listener.address() as AddressInfo).port);
  const control = {
    url: relayed.href,
    delay: 0,
    resets: 0,
    pairs,
    cut: () => pairs.flat().forEach((socket) => socket.destroy()),
  };
  onTestFinished(() => {
    control.cut();
    listener.close();
  });
  return control;
}
