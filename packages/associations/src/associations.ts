import { inspect } from 'node:util';
import type { UntypedDataset } from '@relset/dataset/plugin';
import type { Instance, ModelPlugin, ModelPluginParts } from '@relset/model/plugin';
import { checkOptions, type MethodTable } from '@relset/sql-ast/plugin';
import { lifecycle } from './changing/lifecycle/hooks.js';
import { createGraph } from './changing/nested.js';
import { updateGraph } from './changing/nested-update.js';
import { related } from './changing/related.js';
import { eagerGraph } from './graph/eager-graph.js';
import { prune } from './instances/cache.js';
import { inspected, serialize } from './instances/presentation.js';
import { noteSiblings } from './loading/batch.js';
import { eager, eagerLoad } from './loading/eager.js';
import { isLoaded, linkTo, load } from './loading/lazy.js';
import { selectRelated, withCount } from './querying/aggregates.js';
import { excludeRelated, whereRelated } from './querying/filters.js';
import { joinRelated } from './querying/joins.js';
import { reflect } from './reflection.js';
import { PLUGIN, registerIfLoaded } from './registry.js';
import { relations } from './relations.js';
import { graphJoin } from './sql/target-methods.js';
import type {
  AssociationDatasetMethods,
  AssociationInstanceMethods,
  AssociationStatics,
} from './types/methods.js';

/** The options of `associations`. */
export interface AssociationsOptions {
  /** Makes a `load` on one row of a result load for all its rows, in one query. */
  readonly batch?: boolean | undefined;
}

/** Their declared types are `never` until a model is known, so only the names can be checked. `update` is a hook. */
type InstanceMethods = Record<
  Exclude<keyof AssociationInstanceMethods, 'update'> | typeof inspect.custom,
  (...args: never) => unknown
>;

const parts: ModelPluginParts = {
  instance: { load, isLoaded, related, linkTo, [inspect.custom]: inspected } satisfies MethodTable<
    InstanceMethods,
    Instance
  >,
  dataset: {
    eager,
    eagerGraph,
    graphJoin,
    whereRelated,
    excludeRelated,
    joinRelated,
    selectRelated,
    withCount,
  } satisfies MethodTable<AssociationDatasetMethods, UntypedDataset>,
  statics: { eagerLoad, reflect } satisfies MethodTable<AssociationStatics, object>,
  relations,
  initialize: registerIfLoaded,
  create: createGraph,
  update: updateGraph,
  ...lifecycle,
  stored: (instance, event) => prune(instance, event === 'reloaded'),
  serialize,
};

/**
 * Gives a model associations, which it declares in a getter.
 *
 * @example
 * class Artist extends model(db, artists).use(associations()) {
 *   get associations() { return { albums: oneToMany(Album, { key: 'artistId' }) }; }
 * }
 */
export function associations(
  options: AssociationsOptions = {},
): ModelPlugin<unknown, AssociationDatasetMethods, AssociationInstanceMethods, AssociationStatics> {
  checkOptions('associations()', options, ['batch']);
  const instantiate: ModelPluginParts['instantiate'] = (rows, next, { model }) => {
    registerIfLoaded(model);
    const instances = next(rows);
    if (options.batch) noteSiblings(instances);
    return instances;
  };
  return { name: PLUGIN, setup: () => ({ ...parts, instantiate }) };
}
