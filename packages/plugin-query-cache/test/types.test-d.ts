import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import { model } from '@relset/model';
import { cachedModel, memoryStore, queryCache } from '@relset/plugin-query-cache';
import { memcachedStore } from '@relset/plugin-query-cache/memcached';
import { redisStore } from '@relset/plugin-query-cache/redis';
import { t, table } from '@relset/sql-ast';
import { Cluster, Redis } from 'ioredis';
import memjs from 'memjs';
import { expectTypeOf } from 'vitest';

const items = table('items', { id: t.id(), price: t.integer() });
const plain = connect(sqlite());
const db = plain.use(queryCache({ store: memoryStore(), cacheByDefault: ({ limit }) => limit === 1 }));

const prices = db
  .from(items)
  .cached({ tables: [items, 'other'] })
  .select('price')
  .uncached();
expectTypeOf(prices.defaultCached().all()).resolves.toEqualTypeOf<{ price: number }[]>();
expectTypeOf(prices.cacheKey()).toEqualTypeOf<string>();
const why = await prices.explainCache();
if (why.cacheable) expectTypeOf(why.key).toEqualTypeOf<string>();
// @ts-expect-error There is no such reason.
else if (why.reason === 'transaction') throw new Error(why.message);
// @ts-expect-error The database from before use() has no cache.
plain.from(items).cached();
// @ts-expect-error There is no such serializer.
queryCache({ store: memoryStore(), serializer: 'yaml' });

class Item extends model(db, items).use(cachedModel()) {}
expectTypeOf(Item.query().cached().first()).resolves.toEqualTypeOf<Item | null>();
expectTypeOf((await new Item().cache()).price).toEqualTypeOf<number>();

redisStore(new Redis());
redisStore(new Cluster([]));
memcachedStore(memjs.Client.create());
