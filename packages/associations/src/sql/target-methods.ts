import type { AnyDataset } from '@relset/dataset';
import {
  queryOf,
  settingOf,
  type UntypedDataset,
  withPlainQuery,
  withQuery,
  withReader,
  withSetting,
} from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkCount, type MethodTable } from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { checkGraphJoin, checkStrategy } from '../kinds/settings.js';
import { withSpareMethods } from '../spare-methods.js';
import type { GraphJoin, LimitStrategy, TargetMethods } from '../types/targets.js';
import { withinDepth } from './tree-walk.js';

const ASSOCIATION = Symbol.for('relset.associations.association');
const JOIN = Symbol.for('relset.associations.join');
const REPEATED = Symbol.for('relset.associations.repeated');
const STRATEGY = Symbol.for('relset.associations.strategy');

function misplacedJoin(): never {
  throw new UsageError(
    'graphJoin() belongs in a callback of eagerGraph(). A declaration takes the option graphJoin.',
  );
}

export function graphJoin(this: UntypedDataset, options: GraphJoin<unknown>): UntypedDataset {
  checkGraphJoin('graphJoin()', options, settingOf<Association>(this, ASSOCIATION)?.options.graphJoin);
  if (settingOf(this, REPEATED)) return this;
  return withPlainQuery(withReader(withSetting(this, JOIN, options), JOIN, misplacedJoin), misplacedJoin);
}

function limitStrategy(this: UntypedDataset, strategy: unknown): UntypedDataset {
  return withSetting(this, STRATEGY, checkStrategy(strategy));
}

function maxDepth(this: UntypedDataset, levels: unknown): UntypedDataset {
  const { kind, title } = settingOf<Association>(this, ASSOCIATION)!;
  if (kind !== 'ancestors' && kind !== 'descendants')
    throw new UsageError(
      `maxDepth() is for ancestors and descendants, and ${title} is a ${kind} association.`,
    );
  return withQuery(this, withinDepth(queryOf(this), checkCount('The maxDepth', levels)));
}

const methods: MethodTable<TargetMethods, UntypedDataset> = { graphJoin, limitStrategy, maxDepth };

/** A dataset of targets as a callback gets it, whether or not their model has associations. */
export function withTargetMethods(association: Association, dataset: UntypedDataset): UntypedDataset {
  return withSpareMethods(withSetting(dataset, ASSOCIATION, association), methods);
}

/** The limit strategy that a callback has chosen, or else the declared one. */
export function strategyOf({ options }: Association, dataset: AnyDataset): LimitStrategy | undefined {
  return settingOf<LimitStrategy>(dataset, STRATEGY) ?? options.strategy;
}

/** Each option of the join as a callback has given it, or else as it is declared. */
export function joinOf(
  { options: { graphJoin: declared } }: Association,
  dataset: AnyDataset,
): GraphJoin<unknown> {
  const given = Object.entries(settingOf<GraphJoin<unknown>>(dataset, JOIN) ?? {});
  return { ...declared, ...Object.fromEntries(given.filter(([, value]) => value !== undefined)) };
}

/** The dataset of a branch, which the graph reads now that it has seen to the `graphJoin`. */
export function withoutJoin(dataset: UntypedDataset): UntypedDataset {
  return withPlainQuery(withReader(dataset, JOIN, undefined), undefined);
}

/** A dataset for the callbacks of a branch to run on again outside its graph, where no owner is left to drop. */
export function ignoringJoin(dataset: UntypedDataset): UntypedDataset {
  return withSetting(dataset, REPEATED, true);
}
