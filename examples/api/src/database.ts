import { mysql } from '@relset/adapter-mysql';
import { postgres } from '@relset/adapter-pg';
import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import { memoryStore, queryCache } from '@relset/plugin-query-cache';
import { redisStore } from '@relset/plugin-query-cache/redis';
import { Redis } from 'ioredis';

const url = process.env.DATABASE_URL || 'sqlite:blog.db';
const redis = process.env.REDIS_URL ? new Redis(process.env.REDIS_URL) : undefined;

const server = url.startsWith('mysql:') ? mysql : postgres;
const adapter = url.startsWith('sqlite:') ? sqlite(url.slice('sqlite:'.length)) : server(url);
const store = redis ? redisStore(redis, { prefix: 'blog:' }) : memoryStore();

export const db = connect(adapter).use(queryCache({ store }));

export async function disconnect(): Promise<void> {
  await db.close();
  redis?.disconnect();
}
