export {
  type CachedInstance,
  cachedModel,
  type CachedModelOptions,
  type CachedModelPlugin,
} from './cached-model.js';
export type { QueryCacheDataset } from './dataset-methods.js';
export type { Serializer } from './entries/serializers.js';
export type { CacheEvent, CacheStats, CacheStep } from './monitor.js';
export type { CacheByDefault, CacheCandidate, CachedOptions, QueryCacheOptions } from './options.js';
export { queryCache, type QueryCacheDatabase } from './query-cache.js';
export type { CacheExplanation, UncachedReason } from './reading/reasons.js';
export { memoryStore, type MemoryStoreOptions } from './stores/memory.js';
export type { Awaitable, CacheStore } from './stores/store.js';
export type { CatalogueFact, KeyAction, QueryCachePart } from './tables/part.js';
