import { redisStore } from '@relset/plugin-query-cache/redis';
import { Redis } from 'ioredis';
import { readThrough } from './cache.js';
import { job } from './database.js';

const client = new Redis(process.env.REDIS_URL!);
job(() => readThrough(redisStore(client)).finally(() => client.quit()));
