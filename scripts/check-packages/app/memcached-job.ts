import { memcachedStore } from '@relset/plugin-query-cache/memcached';
import memjs from 'memjs';
import { readThrough } from './cache.js';
import { job } from './database.js';

const client = memjs.Client.create(process.env.MEMCACHED_URL!, {
  timeout: 20,
  conntimeout: 20,
});
job(() => readThrough(memcachedStore(client)).finally(() => client.close()));
