import { randomBytes, randomUUID } from 'node:crypto';
import { type CacheEvent, type CacheStore, memoryStore, queryCache } from '@relset/plugin-query-cache';
import { memcachedStore } from '@relset/plugin-query-cache/memcached';
import { redisStore } from '@relset/plugin-query-cache/redis';
import { sqliteTarget } from '@relset/testing';
import {
  type RedisCluster,
  type Server,
  startMemcached,
  startRedis,
  startRedisCluster,
} from '@relset/testing/servers';
import { Cluster, Redis } from 'ioredis';
import memjs from 'memjs';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { cachedDb, holdingFirstSet, items, priceOf, sent, setPrice, shop, visits } from './setup.js';

const target = sqliteTarget();
const slowly = { timeout: 15_000 };
const quiet = { log() {} };
let servers: { redis: Server; memcached: Server; cluster: RedisCluster };
let clients: { redis: Redis; memcached: memjs.Client; cluster: Cluster };

beforeAll(async () => {
  const [redis, memcached, cluster] = await Promise.all([
    startRedis(),
    startMemcached(),
    startRedisCluster(),
  ]);
  servers = { redis, memcached, cluster };
  clients = {
    redis: new Redis(redis.url, { retryStrategy: () => 50 }).on('error', () => {}),
    memcached: memjs.Client.create(memcached.url, { timeout: 10, logger: quiet }),
    cluster: new Cluster(cluster.nodes),
  };
});

afterAll(async () => {
  clients.redis.disconnect();
  clients.cluster.disconnect();
  clients.memcached.close();
  await Promise.all(Object.values(servers).map((server) => server.stop()));
});

const fresh = () => ({ prefix: `${randomUUID()}:` });
const STORES: Record<string, () => CacheStore> = {
  memory: () => memoryStore(),
  Redis: () => redisStore(clients.redis, fresh()),
  'Redis Cluster': () => redisStore(clients.cluster, fresh()),
  Memcached: () => memcachedStore(clients.memcached, fresh()),
};
const texts = async (store: CacheStore, ...keys: string[]) =>
  (await store.get(keys)).map((value) => value && Buffer.from(value).toString());
const bytes = (text: string) => new TextEncoder().encode(text);

describe.each(Object.entries(STORES))('the store contract: %s', (_, make) => {
  it('gives values in the order of their keys, with null for none, until they are deleted', async () => {
    const store = make();
    expect(await store.set('a', bytes('1'), 60)).toBe(true);
    await store.set('b', bytes('old'), 60);
    await store.set('b', bytes('xx2').subarray(2), 60);
    expect(await texts(store, 'b', 'c', 'a')).toEqual(['2', null, '1']);
    await store.delete('a');
    await store.delete('c');
    expect(await texts(store, 'a', 'b')).toEqual([null, '2']);
  });

  it('takes any key and any bytes', async () => {
    const store = make();
    const keys = ['a b\r\nflush_all', '{x}', '__proto__', '表', 'k'.repeat(300), `${'k'.repeat(300)}2`, '\0'];
    const values = keys.map((_, i) => randomBytes(1 + i * 20_000));
    for (const [i, key] of keys.entries()) await store.set(key, values[i], 60);
    expect((await store.get(keys)).map((value, i) => values[i].equals(value!))).toEqual(keys.map(() => true));
  });

  it('adds only to an empty key, and loses no increment', async () => {
    const store = make();
    await store.add('n', bytes('1000000000000000'), 60);
    await store.add('n', bytes('5'), 60);
    await store.add('m', bytes('9'), 60);
    await Promise.all(Array.from({ length: 20 }, () => store.increment(['n', 'm'])));
    expect(await texts(store, 'n', 'm')).toEqual(['1000000000000020', '29']);
  });

  it('does not start an empty counter at a fixed number, or leave a broken one as it is', async () => {
    const store = make();
    await store.set('broken', bytes('junk'), 60);
    await store.increment(['a', 'b', 'broken']);
    const [a, b, broken] = await texts(store, 'a', 'b', 'broken');
    expect(a === null || a !== b).toBe(true);
    expect(broken).not.toBe('junk');
  });

  it('forgets a value after its ttl, and keeps one whose ttl is months or centuries', async () => {
    const store = make();
    for (const ttl of [1, 1e7, 1e10]) await store.set(String(ttl), bytes('x'), ttl);
    await expect.poll(() => texts(store, '1', String(1e7), String(1e10)), slowly).toEqual([null, 'x', 'x']);
  });

  it('shares entries and invalidations between two databases', async () => {
    const store = make();
    const [one, two] = [await shop(target, { store }), cachedDb(target, { store })];
    const read = (db) => db.from(items).join(visits, visits.item.eq(items.id)).cached().count();
    expect(await read(one)).toBe(0);
    expect(await sent(target, () => read(two))).toBe(0);
    await two.from(visits).insert({ id: 1, item: 1 });
    expect(await read(one)).toBe(1);
    await two.from(items).everyRow().delete();
    expect(await read(one)).toBe(0);
    expect([one.cacheStats().errors, two.cacheStats().errors]).toEqual([0, 0]);
  });

  it('does not serve old rows that are stored after the invalidation', async () => {
    const { store, held } = holdingFirstSet(make());
    const [reader, writer] = [await shop(target, { store }), cachedDb(target, { store })];
    const early = priceOf(reader);
    await held.reached;
    await setPrice(writer, 6);
    held.open();
    expect([await early, await priceOf(reader), await priceOf(writer)]).toEqual([5, 6, 6]);
  });

  it('does not revive entries when a version is evicted, before or after a write', async () => {
    const store = make();
    const db = await shop(target, { store });
    const evict = () => store.delete('#w:items');
    for (let price = 10; price < 16; price++) {
      await priceOf(db);
      expect(await store.get(['#w:items'])).not.toEqual([null]);
      if (price < 13) await evict();
      await setPrice(db, price);
      if (price >= 13) await evict();
      expect(await priceOf(db)).toBe(price);
    }
  });
});

describe('the memory store', () => {
  it('keeps within its bounds, and forgets the least recently used', async () => {
    for (const store of [memoryStore({ maxEntries: 2 }), memoryStore({ maxBytes: 250 })]) {
      for (const key of ['a', 'b', 'c']) {
        await store.set(key, new Uint8Array(100), 60);
        await store.get(['a']);
      }
      expect((await store.get(['a', 'b', 'c'])).map(Boolean)).toEqual([true, false, true]);
    }
    expect(await memoryStore({ maxBytes: 250 }).set('a', new Uint8Array(300), 60)).toBe(false);
  });
});

describe('the Redis store', () => {
  it('spreads entries over the three nodes of a cluster', async () => {
    const options = fresh();
    const db = await shop(target, { store: redisStore(clients.cluster, options) });
    const read = () => Promise.all(Array.from({ length: 60 }, (_, id) => priceOf(db, id)));
    await read();
    expect(await sent(target, read)).toBe(0);
    const held = await Promise.all(
      clients.cluster.nodes('master').map((node) => node.keys(`${options.prefix}#q:*`)),
    );
    expect(held.map((keys) => keys.length > 0)).toEqual([true, true, true]);
  });

  it("works with the client's keyPrefix and auto-pipelining", async () => {
    const options = { keyPrefix: 'app:', enableAutoPipelining: true };
    for (const client of [
      new Redis(servers.redis.url, options),
      new Cluster(servers.cluster.nodes, options),
    ]) {
      onTestFinished(() => client.disconnect());
      const db = await shop(await target.another(), { store: redisStore(client, fresh()) });
      expect([await priceOf(db), await priceOf(db), await setPrice(db, 6), await priceOf(db)]).toEqual([
        5, 5, 1, 6,
      ]);
      expect(db.cacheStats()).toMatchObject({ hits: 1, errors: 0 });
    }
  });

  it('still invalidates when Redis is full', async () => {
    const db = await shop(target, { store: STORES.Redis(), ...quiet });
    await priceOf(db);
    await clients.redis.config('SET', 'maxmemory', '1');
    onTestFinished(async () => void (await clients.redis.config('SET', 'maxmemory', '0')));
    await setPrice(db, 6);
    expect(db.cacheStats().errors).toBe(0);
    expect(await priceOf(db)).toBe(6);
  });

  it('refuses what is no client, and one that reads from replicas', () => {
    expect(() => redisStore('redis://' as never)).toThrow('takes an ioredis client');
    const lagging = new Cluster(servers.cluster.nodes, { scaleReads: 'slave', lazyConnect: true });
    expect(() => redisStore(lagging)).toThrow('replicas');
  });
});

describe('the Memcached store', () => {
  it('stores up to the item limit, and passes over more without an error', async () => {
    const store = STORES.Memcached();
    const key = 'k'.repeat(210);
    expect(await store.set(key, Buffer.alloc(2 ** 20 - 512), 60)).toBe(true);
    expect(await store.set(key, Buffer.alloc(2 ** 20), 60)).toBe(false);
    expect(await store.get([key])).toEqual([null]);
  });

  it('is not misled by half an answer from a lost connection', async () => {
    const store = STORES.Memcached();
    await store.set('a', bytes('1'), 60);
    const [server] = (clients.memcached as any).servers;
    const closed = new Promise((resolve) => server._socket.once('close', resolve));
    server.responseHandler(Buffer.from([0x81, 0, 0, 0, 0, 0, 0, 0, 0, 1]));
    server.error(new Error('reset'));
    await closed;
    expect(await texts(store, 'a')).toEqual(['1']);
  });

  it('refuses a client with failover, and a client in the place of a store', () => {
    expect(() => memcachedStore(memjs.Client.create(servers.memcached.url, { failover: true }))).toThrow(
      'failover',
    );
    expect(() => memcachedStore({} as never)).toThrow('takes a memjs client');
    expect(() => queryCache({ store: clients.memcached as never })).toThrow('needs a store');
  });
});

describe('an outage', () => {
  it.each([
    ['Redis', 'redis', 'shutdown', 'start'],
    ['Redis', 'redis', 'pause', 'resume'],
    ['Memcached', 'memcached', 'shutdown', 'start'],
    ['Memcached', 'memcached', 'pause', 'resume'],
  ] as const)(
    'of %s (%s, %s) stops neither reads nor writes, and leaves nothing stale',
    async (name, server, stop, start) => {
      const store = STORES[name]();
      const events: CacheEvent[] = [];
      const patient = await shop(target, { store, ...quiet });
      const db = cachedDb(target, { store, timeout: 200, log: (event) => events.push(event) });
      await priceOf(patient);
      await servers[server][stop]();
      try {
        expect([await priceOf(db), await setPrice(db, 6), await priceOf(db)]).toEqual([5, 1, 6]);
        expect(events).toContainEqual({ type: 'error', during: 'get', error: expect.any(Error) });
        expect(events).toContainEqual({
          type: 'error',
          during: 'invalidate',
          error: expect.any(Error),
          tables: ['items'],
        });
      } finally {
        await servers[server][start]();
      }
      await vi.waitFor(async () => {
        expect(await priceOf(db)).toBe(6);
        expect(db.cacheStats().hits).toBeGreaterThan(0);
      }, slowly);
      expect(await priceOf(patient)).toBe(6);
    },
  );

  function failing() {
    const store = memoryStore();
    const state = { down: false };
    const increment: CacheStore['increment'] = (keys) => {
      if (state.down) throw new Error('refused');
      return store.increment(keys);
    };
    return { state, store: { ...store, increment } };
  }

  it('warns of a failed invalidation, keeps this process off the cache, and retries until it gets through', async () => {
    const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warning.mockRestore());
    const { state, store } = failing();
    const [db, other] = [await shop(target, { store }), cachedDb(target, { store })];
    await priceOf(db);
    state.down = true;
    await setPrice(db, 6);
    await expect.poll(() => db.cacheStats().errors, slowly).toBeGreaterThan(2);
    expect([await priceOf(db), await priceOf(other)]).toEqual([6, 5]);
    expect(warning.mock.calls).toEqual([[expect.stringContaining('could not invalidate'), 'RelsetWarning']]);
    state.down = false;
    await expect.poll(() => priceOf(other), slowly).toBe(6);
  });

  it('makes a last try when the database closes', async () => {
    const { state, store } = failing();
    const [db, other] = [await shop(target, { store, ...quiet }), cachedDb(target, { store })];
    await priceOf(other);
    state.down = true;
    await setPrice(db, 6);
    state.down = false;
    await db.close();
    expect(await priceOf(other)).toBe(6);
  });

  it('gives the rows although the serializer throws', async () => {
    const fail = () => {
      throw new Error('no');
    };
    const db = await shop(target, {
      serializer: { name: 'x', serialize: fail, deserialize: fail },
      ...quiet,
    });
    expect(await priceOf(db)).toBe(5);
    expect(db.cacheStats()).toMatchObject({ sets: 0, errors: 1 });
  });
});
