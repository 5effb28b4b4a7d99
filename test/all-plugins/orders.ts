import { randomUUID } from 'node:crypto';
import { memoryStore } from '@relset/plugin-query-cache';
import { redisStore } from '@relset/plugin-query-cache/redis';
import { inOneGo, startRedis, targetOf } from '@relset/testing';
import fc from 'fast-check';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, beforeEach, describe } from 'vitest';
import { application } from './application.js';
import { albums, albumTags, artists, tags } from './tables.js';

const shuffle = (list, seed) =>
  fc.sample(fc.shuffledSubarray(list, { minLength: list.length }), { seed, numRuns: 1 })[0];

// With each shuffle comes its reverse, so every two plugins meet in both orders.
const ORDERS = [7, 1959].flatMap((seed) => [
  { title: `order ${seed}`, arrange: (list) => shuffle(list, seed) },
  { title: `order ${seed} reversed`, arrange: (list) => shuffle(list, seed).toReversed() },
]);

/**
 * Declares the tests for each database and each order of the plugins. They get `shop`, and `other`: a second process
 * on the same database and cache, with the opposite order, that caches every read by default. PostgreSQL caches in
 * Redis, and the others in memory.
 */
export function eachOrder(title, kinds, declareTests) {
  for (const kind of kinds) {
    describe(`${title} (${kind})`, () => {
      const target = targetOf(kind);
      const archive = targetOf('sqlite');
      const newStore = kind === 'postgres' ? redisStores() : memoryStore;

      describe.each(ORDERS)('$title', ({ arrange }) => {
        const [shop, other] = [{}, {}];
        beforeEach(async () => {
          const shared = { target, store: newStore(), cold: archive.connect() };
          Object.assign(shop, application({ ...shared, arrange }));
          const opposite = (list) => arrange(list).toReversed();
          Object.assign(
            other,
            application({ ...shared, arrange: opposite, cacheByDefault: { always: true } }),
          );
          await stock(shop);
        });
        declareTests({ shop, other, target, sent: (work) => sent(target, work) });
      });
    });
  }
}

function redisStores() {
  let server, client;
  beforeAll(async () => {
    server = await startRedis();
    client = new Redis(server.url);
  });
  afterAll(async () => {
    client?.disconnect();
    await server?.stop();
  });
  return () => redisStore(client, { prefix: `${randomUUID()}:` });
}

/** The statements that reach the database during `work`. */
async function sent(target, work) {
  const before = target.log.length;
  await work();
  return target.log.slice(before).map((event) => event.text);
}

async function stock({ db, Album }) {
  await inOneGo(db, async () => {
    for (const table of [artists, albums, tags, albumTags]) await db.createTable(table);
    await db.from(artists).insertMany([{ name: 'Ada' }, { name: 'Bo' }]);
    await db.from(albums).insertMany([
      { artistId: 1, title: 'Dawn', notes: { sides: ['A', 'B'] } },
      { artistId: 1, title: 'Dusk', notes: null },
      { artistId: 2, title: 'Echo', notes: null },
    ]);
    await db.from(tags).insertMany([{ label: 'folk' }, { label: 'live' }]);
    await db.from(albumTags).insertMany([
      { albumId: 1, tagId: 1 },
      { albumId: 3, tagId: 2 },
    ]);
  });
  await Album.createArchiveTable();
}
