import { type CacheStore, memoryStore, queryCache, type QueryCacheOptions } from '@relset/plugin-query-cache';
import { t, table } from '@relset/sql-ast';
import type { Target } from '@relset/testing';

export const items = table('items', { id: t.integer().primaryKey(), price: t.integer() });
export const visits = table('visits', { id: t.integer().primaryKey(), item: t.integer() });

export const SHOP = `
  create table items (id integer primary key, price integer not null);
  create table visits (id integer primary key, item integer not null);
  insert into items values (1, 5), (2, 7)`;

/** One table of each database's catalogue. */
export const SYSTEM_TABLES = {
  postgres: 'pg_am',
  sqlite: 'sqlite_schema',
  mysql: { schema: 'information_schema', name: 'engines' },
};

/** Long enough for a busy machine. */
export const timeout = 10_000;

export function cachedDb(target: Target, options: Partial<QueryCacheOptions> = {}, adapterOptions?: object) {
  return target.connect({}, adapterOptions).use(queryCache({ store: memoryStore(), timeout, ...options }));
}

export async function shop(target: Target, options: Partial<QueryCacheOptions> = {}) {
  const db = cachedDb(target, options);
  await db.run(SHOP);
  target.log.length = 0;
  return db;
}

export type Db = ReturnType<typeof cachedDb>;

export const priceOf = (db: Db, id = 1) => db.from(items).where({ id }).cached().get('price');
export const setPrice = (db: Db, price: number, id = 1) => db.from(items).where({ id }).update({ price });

/** How many statements some work sent. */
export async function sent(target: Target, work: () => Promise<unknown>) {
  const before = target.log.length;
  await work();
  return target.log.length - before;
}

/** A point that work stops at until the test opens it. */
export function gate() {
  let open!: () => void;
  let arrive!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  const reached = new Promise<void>((resolve) => (arrive = resolve));
  return { open, reached, pass: () => (arrive(), opened) };
}

/** A store whose first `set` waits at a gate. */
export function holdingFirstSet(store: CacheStore) {
  const held = gate();
  let sets = 0;
  const set: CacheStore['set'] = async (...args) => {
    if (sets++ === 0) await held.pass();
    return store.set(...args);
  };
  return { held, store: { ...store, set } };
}
