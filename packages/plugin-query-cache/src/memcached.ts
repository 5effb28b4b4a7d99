export { type MemcachedClient, memcachedStore, type MemcachedStoreOptions } from './stores/memcached.js';
