export { redisStore, type RedisStoreOptions } from './stores/redis.js';
