import type { AnyDatabase } from '@relset/dataset';
import {
  afterTransaction,
  execute,
  hasPlugin,
  placeOf,
  readingOf,
  requestOf,
  type UntypedDataset,
  viewpointOf,
  withSetting,
} from '@relset/dataset/plugin';
import type * as Models from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkOptions, kindOf, type MethodTable } from '@relset/sql-ast/plugin';
import type { QueryCacheDataset } from './dataset-methods.js';
import { warn } from './monitor.js';
import { type CacheByDefault, checkTtl, type Policy, policyOf } from './options.js';
import { PLUGIN_NAME } from './query-cache.js';
import { DEFAULTS, type Defaults } from './reading/choice.js';
import { fold } from './tables/versions.js';

/** The options of `cachedModel`. */
export interface CachedModelOptions {
  /** In seconds. The default is the database's. */
  readonly ttl?: number | undefined;
  /** Takes the place of the database's for this model. The default is `{ ifLimit: 1 }`. */
  readonly cacheByDefault?: CacheByDefault | undefined;
  /** Whether a save reads its row into the cache once it commits, at the price of a query. The default is true. */
  readonly cacheOnSave?: boolean | undefined;
}

/** The methods that `cachedModel` adds to instances. */
export interface CachedInstance {
  /** Reads the stored row into the entry that `find` uses. In a transaction, once that has committed. */
  cache(): Promise<this>;
  /** Removes the entry that `find` uses for this row. */
  uncache(): Promise<this>;
}

/** A `ModelPlugin`, spelt out so that this package's types do without `@relset/model`. */
export interface CachedModelPlugin {
  readonly name: string;
  setup(model: { readonly db: AnyDatabase }): object;
  readonly '~instance'?: CachedInstance;
}

/** Caches a model's `find` and `first`. Its database must use `queryCache`. */
export function cachedModel(options: CachedModelOptions = {}): CachedModelPlugin {
  checkOptions('cachedModel()', options, ['ttl', 'cacheByDefault', 'cacheOnSave']);
  const { ttl, cacheByDefault = { ifLimit: 1 }, cacheOnSave = true } = options;
  if (typeof cacheOnSave !== 'boolean') {
    throw new UsageError(`cacheOnSave is true or false, but got ${kindOf(cacheOnSave)}.`);
  }
  const defaults: Defaults = {
    policy: policyOf(cacheByDefault),
    ttl: ttl === undefined ? ttl : checkTtl(ttl),
  };
  return {
    name: 'cachedModel',
    setup({ db }): Models.ModelPluginParts {
      if (!hasPlugin(db, PLUGIN_NAME)) {
        throw new UsageError(
          'cachedModel() needs a database with the cache. Make the model from db.use(queryCache({ store })).',
        );
      }
      const send: Models.ModelPluginParts['send'] = async (statement, next) => {
        await next(statement);
        const finder = statement.action === 'destroy' ? undefined : await finderOf(statement.instance);
        if (!finder) return;
        const { key } = viewpointOf(finder.dataset);
        // The row is saved, and the save must not seem to have failed.
        await onceCommitted(finder, async () => {
          // Settings that ended with the transaction may be what let the row be read.
          if (viewpointOf(finder.dataset).key !== key) return;
          await load(finder, defaults.policy).catch((error) =>
            warn('A saved row could not be cached', error),
          );
        });
      };
      return {
        query: (dataset) => withSetting(dataset, DEFAULTS, defaults),
        instance: {
          async cache(): Promise<object> {
            const finder = await requireFinder(this, 'cache');
            await onceCommitted(finder, () => load({ ...finder, dataset: finder.dataset.cached() }));
            return this;
          },
          async uncache(): Promise<object> {
            await (await requireFinder(this, 'uncache')).dataset.uncache();
            return this;
          },
        } satisfies MethodTable<CachedInstance, object>,
        ...(cacheOnSave && { send }),
      };
    },
  };
}

/** The query that `find` sends for one instance. */
interface Finder {
  readonly model: Models.ModelInfo;
  readonly server: string;
  readonly dataset: UntypedDataset & QueryCacheDataset;
}

let models: Promise<typeof Models> | undefined;

async function finderOf(instance: object): Promise<Finder | undefined> {
  // Loaded on first use, since the package is an optional peer. Bundlers accept a missing import that has a catch.
  const { modelOf, keyOf, shardOf, runningLikeInstance, whereKey } = await (models ??=
    import('@relset/model/plugin').catch((cause: unknown) => {
      throw new Error('cachedModel() could not load @relset/model.', { cause });
    }));
  const key = keyOf(instance);
  if (!key) return undefined;
  const model = modelOf(instance);
  const server = shardOf(instance);
  const dataset = whereKey(model, model.dataset, key).server(server).limit(1);
  return { model, server, dataset: runningLikeInstance(dataset, instance) as Finder['dataset'] };
}

async function requireFinder(instance: object, call: string): Promise<Finder> {
  const finder = await finderOf(instance);
  if (finder) return finder;
  throw new UsageError(`${call}() needs an instance that is saved and has its primary key.`);
}

/** Sends the query, and makes no instance of its row. With a policy, only if that would cache it. */
async function load({ model, server, dataset }: Finder, policy?: Policy): Promise<void> {
  if (placeOf(model.db, server).held) return;
  const request = requestOf(dataset, (await readingOf(dataset)).query);
  if (policy && !policy({ text: request.text, tables: [fold(model.definition.name)], limit: 1 })) return;
  // It belongs to the call that asked for it, and is no query of the user's that could repeat.
  await execute(model.db, { ...request, context: { followUp: true } });
}

async function onceCommitted({ model, server }: Finder, work: () => Promise<void>): Promise<void> {
  if (!afterTransaction(model.db, (outcome) => outcome === 'committed' && work(), server)) await work();
}
