import { UsageError } from '@relset/sql-ast';
import { checkOptions, kindOf } from '@relset/sql-ast/plugin';
import type { Cluster, Redis } from 'ioredis';
import { type CacheStore, checkPrefix } from './store.js';

/** The options of `redisStore`. */
export interface RedisStoreOptions {
  /** Goes before every key. The default is `relset:`. */
  readonly prefix?: string | undefined;
}

// A bare INCR would restart an evicted version at 1. A Redis that is full refuses INCR, but still takes DEL.
const INCREMENT = `for _, key in ipairs(KEYS) do
  if redis.call('exists', key) == 1 and type(redis.pcall('incr', key)) ~= 'number' then redis.call('del', key) end
end`;

/** A store on an ioredis client, `Redis` or `Cluster`. The client stays yours to close. */
export function redisStore(client: Redis | Cluster, options: RedisStoreOptions = {}): CacheStore {
  checkOptions('redisStore()', options, ['prefix']);
  const prefix = checkPrefix(options.prefix);
  if (typeof client?.mgetBuffer !== 'function') {
    throw new UsageError(`redisStore() takes an ioredis client, but got ${kindOf(client)}.`);
  }
  const { scaleReads = 'master', role } = client.options as { scaleReads?: unknown; role?: string };
  if (scaleReads !== 'master' || role === 'slave') {
    throw new UsageError(
      'redisStore() cannot read from Redis replicas, which lag behind invalidations. ' +
        "Give it a client without scaleReads or role: 'slave'.",
    );
  }
  const full = (key: string): string => prefix + key;
  const increment = (keys: readonly string[]): Promise<unknown> =>
    client.eval(INCREMENT, keys.length, ...keys.map(full));
  // A cluster takes no command across slots. One command a key, all sent at once, lets keys spread over its nodes.
  const { isCluster } = client;
  return {
    get: (keys) =>
      isCluster
        ? Promise.all(keys.map((key) => client.getBuffer(full(key))))
        : client.mgetBuffer(keys.map(full)),
    set: (key, value, ttl) => client.set(full(key), asBuffer(value), 'EX', ttl).then(() => true),
    add: (key, value, ttl) => client.set(full(key), asBuffer(value), 'EX', ttl, 'NX'),
    increment: (keys) => (isCluster ? Promise.all(keys.map((key) => increment([key]))) : increment(keys)),
    delete: (key) => client.del(full(key)),
  };
}

/** ioredis would send any other Uint8Array as the text of its numbers. */
function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
