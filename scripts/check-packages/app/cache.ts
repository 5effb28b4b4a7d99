import assert from 'node:assert/strict';
import { type CacheStore, queryCache } from '@relset/plugin-query-cache';
import { db } from './database.js';
import { artists } from './tables.js';

export async function readThrough(store: CacheStore): Promise<void> {
  // A busy machine must not turn a hit into a miss.
  const caching = db.use(queryCache({ store, timeout: 20_000 }));
  await caching.createTable(artists);
  const all = caching.from(artists).order('id').cached();

  const ada = await caching.from(artists).insert({ name: 'Ada' });
  assert.deepEqual(await all.all(), [ada]);
  assert.deepEqual(await all.all(), [ada]);
  assert.equal(caching.cacheStats().hits, 1);

  const bo = await caching.from(artists).insert({ name: 'Bo' });
  assert.deepEqual(await all.all(), [ada, bo]);
}
