import { randomUUID } from 'node:crypto';
import { postgres } from '@relset/adapter-pg';
import { connect, OutcomeUnknown } from '@relset/dataset';
import { execute, requestOf, transactionOn } from '@relset/dataset/plugin';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { fn, sql } from '@relset/sql-ast';
import { rawNode } from '@relset/sql-ast/plugin';
import { postgresTarget } from '@relset/testing';
import { startPostgres } from '@relset/testing/servers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { cachedDb, items, priceOf, sent, setPrice, shop, SHOP, visits } from './setup.js';

describe('the cache on PostgreSQL', () => {
  const target = postgresTarget();

  it('sends every locking read to the database', async () => {
    const db = await shop(target);
    const ds = db.from(items).cached();
    for (const locking of [
      ds.forUpdate(),
      ds.forShare(),
      ds.where(sql`id in (select id from items for update)`),
      db.query(sql`select * from items for no key update`).cached({ tables: [items] }),
    ]) {
      expect(await sent(target, () => locking.all().then(() => locking.all()))).toBe(2);
    }
    expect(db.cacheStats()).toMatchObject({ misses: 0, invalidations: 1 });
  });

  it('gives other connections the committed value while a transaction is open', async () => {
    const db = await shop(target);
    await db.transaction(async () => {
      await setPrice(db, 0);
      expect(await db.outsideTransaction(() => priceOf(db))).toBe(5);
    });
    expect(await priceOf(db)).toBe(0);
  });

  it('keeps search paths apart, and hears of writes across them and across users', async () => {
    const store = memoryStore();
    const admin = await shop(target, { store });
    const user = `reader_${randomUUID().slice(0, 8)}`;
    await admin.run(`create schema other; create table other.items as select 1 as id, 50 as price;
      create role ${user} login in role pg_read_all_data`);
    const url = Object.assign(new URL(target.url), { username: user }).href;
    const reader = cachedDb(target, { store }, { url, searchPath: 'other' });
    expect([await priceOf(admin), await priceOf(reader)]).toEqual([5, 50]);
    await admin.from({ schema: 'other', name: 'items' }).everyRow().update({ price: 51 });
    expect([await priceOf(admin), await priceOf(reader)]).toEqual([5, 51]);
  });

  it('follows partitions and inheritance both ways, but not to siblings', async () => {
    const db = cachedDb(target);
    await db.run(`create table logs (n int) partition by range (n);
      create table low partition of logs for values from (0) to (10);
      create table high partition of logs for values from (10) to (20);
      create table animals (n int); create table cats () inherits (animals)`);
    const counts = (...tables: string[]) => Promise.all(tables.map((name) => db.from(name).cached().count()));
    expect(await counts('logs', 'low', 'high', 'animals', 'cats')).toEqual([0, 0, 0, 0, 0]);
    await db.from('low').insert({ n: 1 });
    await db.from('cats').insert({ n: 1 });
    expect(await sent(target, () => counts('high'))).toBe(0);
    expect(await counts('logs', 'low', 'animals', 'cats')).toEqual([1, 1, 1, 1]);
    await db.from('logs').everyRow().update({ n: 11 });
    await db.from('animals').everyRow().delete();
    expect(await counts('low', 'high', 'cats')).toEqual([0, 1, 0]);
  });

  it('follows a write through a view to its table, and on through a cascade', async () => {
    const db = await shop(target);
    await db.run(`create view cheap as select * from items where price < 6;
      create table tags (item int references items on delete cascade); insert into tags values (1)`);
    const read = () => Promise.all([priceOf(db), db.from('tags').cached().count()]);
    expect(await read()).toEqual([5, 1]);
    await db.from('cheap').everyRow().delete();
    expect(await read()).toEqual([null, 0]);
  });

  it('sees the refresh of a materialized view', async () => {
    const db = await shop(target);
    await db.run('create materialized view total as select sum(price)::int from items');
    await setPrice(db, 6);
    expect(await db.from('total').cached().get()).toBe(12);
    await db.run('refresh materialized view total');
    expect(await db.from('total').cached().get()).toBe(13);
  });

  it('follows the tables that a row security policy reads', async () => {
    const store = memoryStore();
    const admin = await shop(target, { store });
    await admin.run(`alter table items enable row level security;
      create policy seen on items using (id in (select item from visits))`);
    const url = `${target.url}?options=${encodeURIComponent('-c role=pg_read_all_data')}`;
    const reader = cachedDb(target, { store }, { url });
    expect(await priceOf(reader)).toBe(null);
    await admin.from(visits).insert({ id: 1, item: 1 });
    expect(await priceOf(reader)).toBe(5);
  });

  it('takes a data-modifying CTE for a write', async () => {
    const db = await shop(target, { cacheByDefault: { always: true } });
    const raise = db.query(sql`update items set price = price + 1 where id = 1 returning price`, {
      tables: [items],
    });
    await priceOf(db);
    expect(await db.with('raised', raise).get('price')).toBe(6);
    expect(await db.with('raised', raise).get('price')).toBe(7);
    expect(await priceOf(db)).toBe(7);
    await db.query(sql`with gone as (delete from items returning 1) select count(*) from gone`).all();
    expect(await priceOf(db)).toBe(null);
  });

  it("wants the tables of the user's functions declared, also behind a view", async () => {
    const db = await shop(target, { cacheByDefault: { always: true } });
    await db.run(`create function seen(int) returns int stable language sql as 'select count(*)::int from visits where item = $1';
      create view popular as select seen(id) from items where id = 1`);
    const direct = db
      .from(items)
      .where({ id: 1 })
      .select({ seen: fn('seen', items.id) });
    for (const [id, ds] of [direct, db.from('popular')].entries()) {
      await expect(ds.cached().get()).rejects.toThrow('calls the function seen()');
      expect([await ds.get(), await ds.cached({ tables: [visits] }).get()]).toEqual([id, id]);
      await db.from(visits).insert({ id, item: 1 });
      expect([await ds.get(), await ds.cached({ tables: [visits] }).get()]).toEqual([id + 1, id + 1]);
    }
  });

  it('hears of work that takes over the connection, as COPY does', async () => {
    const db = await shop(target);
    await priceOf(db);
    await execute(db, {
      ...requestOf(db.from(items), rawNode('copy items from stdin')),
      shape: null,
      perform: (connection) =>
        connection.query({ text: 'update items set price = 6', values: [], shape: null }),
    });
    expect(await priceOf(db)).toBe(6);
  });

  it('sees the writes of a prepared transaction when it is committed', async () => {
    const db = await shop(target);
    const id = randomUUID();
    await transactionOn(db, () => setPrice(db, 6), { end: `prepare transaction '${id}'` });
    const before = await priceOf(db);
    await db.run(`commit prepared '${id}'`, { tables: [] });
    expect([before, await priceOf(db)]).toEqual([5, 6]);
  });

  it('invalidates a write whose outcome is unknown, and again in case it commits late', async () => {
    const adapter = target.adapter();
    const db = connect(adapter).use(queryCache({ store: memoryStore() }));
    onTestFinished(() => db.close());
    await db.run(SHOP);
    await priceOf(db);
    vi.spyOn(adapter, 'query').mockRejectedValueOnce(new OutcomeUnknown('The connection was lost.'));
    await expect(setPrice(db, 6)).rejects.toThrow(OutcomeUnknown);
    expect(await priceOf(db)).toBe(5);
    expect(db.cacheStats().misses).toBe(2);
    await target.connect().run('update items set price = 6');
    await expect.poll(() => priceOf(db), { timeout: 10_000 }).toBe(6);
  });

  it('reads the catalogue while a migration holds its locks', async () => {
    const db = await shop(target);
    await db.run('create view recent as select * from visits');
    await db.transaction(async () => {
      await db.run('lock table recent, visits');
      expect(await db.outsideTransaction(() => priceOf(db))).toBe(5);
    });
    expect(db.cacheStats().sets).toBe(1);
  });
});

it('never fills the cache from a lagging replica', async () => {
  const primary = await startPostgres();
  onTestFinished(() => primary.stop());
  const setup = connect(postgres(primary.url));
  await setup.run(SHOP);
  await setup.close();
  const replica = await primary.startReplica();
  onTestFinished(() => replica.stop());
  await using db = connect(postgres(primary.url), { replicas: [postgres(replica.url)] }).use(
    queryCache({ store: memoryStore() }),
  );
  const onReplica = (query) => db.query(query).server('replica').get();
  await onReplica(sql`select pg_wal_replay_pause()::text`);
  await expect
    .poll(() => onReplica(sql`select pg_get_wal_replay_pause_state()`), { timeout: 10_000 })
    .toBe('paused');
  await setPrice(db, 6);
  expect(await db.from(items).where({ id: 1 }).get('price')).toBe(5);
  expect(await db.withServer('replica', () => priceOf(db))).toBe(6);
  expect(await priceOf(db)).toBe(6);
  expect(db.cacheStats().hits).toBe(1);
});
