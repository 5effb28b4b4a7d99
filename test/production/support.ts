import { postgres } from '@relset/adapter-pg';
import { connect } from '@relset/dataset';
import { pgExtensions } from '@relset/pg-extensions';
import { startProxy } from '@relset/testing';
import pg from 'pg';
import { onTestFinished } from 'vitest';

export const POOLS = ['its own pool', 'a pg.Pool'];
export const PIPELINE = 'its own pool, with the pipeline';

export function open(kind, url, { max = 10, config = {}, ...options } = {}) {
  const pool =
    kind === 'a pg.Pool'
      ? new pg.Pool({ connectionString: url, max, ...config }).on('error', () => {})
      : undefined;
  const db = connect(
    postgres({
      closeTimeout: 100,
      pipeline: kind === PIPELINE,
      ...options,
      ...(pool ? { pool } : { url, max }),
    }),
  ).use(pgExtensions());
  onTestFinished(async () => {
    await db.close();
    // A client on a silent network would wait for the server's goodbye.
    void pool?.end();
  });
  return db;
}

export async function proxyTo(url) {
  const proxy = await startProxy(url);
  onTestFinished(() => proxy.stop());
  return proxy;
}

/** The name of the error that a promise rejects with, or 'resolved'. */
export function fate(promise) {
  return promise.then(
    () => 'resolved',
    (error) => error.name,
  );
}

/** Replaces a method until the test ends. `make` gets the original. */
export function patch(object, name, make) {
  const original = object[name];
  object[name] = make(original);
  onTestFinished(() => void (object[name] = original));
}
