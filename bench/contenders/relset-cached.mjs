import { postgres } from '@relset/adapter-pg';
import { connect } from '@relset/dataset';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { redisStore } from '@relset/plugin-query-cache/redis';
import { Redis } from 'ioredis';
import { TRACKS } from '../data.mjs';
import { trackId } from './inputs.mjs';
import { tracks } from './relset-tables.mjs';

export default async function ({ url, urls, store }) {
  const db = connect(postgres(url)).use(
    queryCache({ store: store === 'redis' ? redisStore(new Redis(urls.redis)) : memoryStore() }),
  );
  const byKey = (n) =>
    db
      .from(tracks)
      .where({ id: trackId(n) })
      .cached()
      .first();
  for (let n = 0; n < TRACKS; n++) await byKey(n);
  return { byKey };
}
