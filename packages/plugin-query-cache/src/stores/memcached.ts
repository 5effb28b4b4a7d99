import { hash, randomInt } from 'node:crypto';
import type { Socket } from 'node:net';
import { UsageError } from '@relset/sql-ast';
import { checkCount, checkOptions, kindOf } from '@relset/sql-ast/plugin';
import { type CacheStore, checkPrefix, newVersion, VERSION_TTL } from './store.js';

/** What `memcachedStore` uses of a memjs client. memjs has no types of its own. */
export interface MemcachedClient {
  get(key: string): Promise<{ value: Uint8Array | null }>;
  set(key: string, value: Buffer, options: { expires?: number | undefined }): Promise<unknown>;
  add(key: string, value: Buffer, options: { expires?: number | undefined }): Promise<unknown>;
  increment(
    key: string,
    amount: number,
    options: { initial?: number | undefined; expires?: number | undefined },
  ): Promise<unknown>;
  delete(key: string): Promise<unknown>;
}

/** The options of `memcachedStore`. */
export interface MemcachedStoreOptions {
  /** Goes before every key. The default is `relset:`. */
  readonly prefix?: string | undefined;
  /** The server's limit on an item (`-I`), in bytes. Larger results are not cached. The default is 1 MiB. */
  readonly maxItemBytes?: number | undefined;
}

/** The insides of memjs. Each part is optional, so that a change there costs only the care taken with it. */
interface Insides {
  readonly options?: { readonly failover?: boolean | undefined } | undefined;
  readonly servers?:
    | readonly {
        connected?: boolean | undefined;
        responseBuffer?: Buffer | undefined;
        _socket?: Socket | undefined;
      }[]
    | undefined;
}

const PLAIN_KEY = /^[!-~]{1,250}$/;
/** The most that Memcached adds to a value: the key and a header. */
const ITEM_OVERHEAD = 512;
const LONGEST_RELATIVE_TTL = 30 * 24 * 3600;

/** A store on a memjs client. The client stays yours to close. */
export function memcachedStore(client: MemcachedClient, options: MemcachedStoreOptions = {}): CacheStore {
  checkOptions('memcachedStore()', options, ['prefix', 'maxItemBytes']);
  const prefix = checkPrefix(options.prefix);
  const largest = checkCount('maxItemBytes', options.maxItemBytes ?? 2 ** 20, 1024) - ITEM_OVERHEAD;
  if (typeof client?.increment !== 'function' || typeof client.add !== 'function') {
    throw new UsageError(`memcachedStore() takes a memjs client, but got ${kindOf(client)}.`);
  }
  const insides = client as Insides;
  if (insides.options?.failover) {
    throw new UsageError(
      'memcachedStore() cannot use a client with failover: a server that comes back would have missed ' +
        'invalidations. Turn failover off.',
    );
  }
  const full = (key: string): string =>
    PLAIN_KEY.test(prefix + key) ? prefix + key : `relset#${hash('sha256', prefix + key, 'base64url')}`;
  const increment = async (key: string): Promise<void> => {
    // memjs can start a counter only from 32 bits, so `add` goes first with a wider number.
    await Promise.all([
      client.add(key, newVersion(), { expires: VERSION_TTL }),
      client.increment(key, 1, { initial: randomInt(2 ** 32), expires: VERSION_TTL }),
    ]).catch(() => client.delete(key));
  };
  return {
    get: (keys) =>
      together(insides, () => Promise.all(keys.map(async (key) => (await client.get(full(key))).value))),
    async set(key, value, ttl) {
      const fits = value.length <= largest;
      await (fits ? client.set(full(key), Buffer.from(value), expiry(ttl)) : client.delete(full(key)));
      return fits;
    },
    add: (key, value, ttl) => client.add(full(key), Buffer.from(value), expiry(ttl)),
    increment: (keys) => together(insides, () => Promise.all(keys.map(full).map(increment))),
    delete: (key) => client.delete(full(key)),
  };
}

/** Memcached takes a number above 30 days for a Unix time, of 31 bits. */
function expiry(ttl: number): { expires: number } {
  if (ttl <= LONGEST_RELATIVE_TTL) return { expires: ttl };
  return { expires: Math.min(Math.floor(Date.now() / 1000) + ttl, 2 ** 31 - 1) };
}

/** Sends several commands as one packet. memjs leaves Nagle's algorithm on, which would cost a second round trip. */
function together<T>({ servers = [] }: Insides, send: () => T): T {
  const sockets = servers.map((server) => {
    // memjs keeps half an answer from a lost connection, and would misread every answer on the next.
    if (server.connected === false && server.responseBuffer?.length) server.responseBuffer = Buffer.alloc(0);
    server._socket?.cork();
    return server._socket;
  });
  try {
    return send();
  } finally {
    for (const socket of sockets) socket?.uncork();
  }
}
