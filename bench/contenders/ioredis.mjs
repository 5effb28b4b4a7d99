import { Redis } from 'ioredis';
import pg from 'pg';
import { trackId } from './inputs.mjs';

export default async function ({ url, urls }) {
  const redis = new Redis(urls.redis);
  const { rows } = await new pg.Pool({ connectionString: url }).query('select * from tracks');
  await redis.mset(rows.flatMap((row) => [`track:${row.id}`, JSON.stringify(row)]));
  return { byKey: { run: (n) => redis.get(`track:${trackId(n)}`), data: JSON.parse } };
}
