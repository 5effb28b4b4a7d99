import type { Row } from '@relset/dataset';
import { queryOf, withQuery } from '@relset/dataset/plugin';
import type { AnyModel } from '@relset/model';
import { type ModelInfo, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import type { Resolution, Route } from '../contract.js';
import { keysAre } from '../keys/conditions.js';
import { isUnique, keyPair } from '../keys/inference.js';
import { pairingOf } from '../keys/pair-keys.js';
import { isKindOf, sharesConnections } from '../models.js';
import { associationOf } from '../registry.js';
import { columnsOf, pin } from '../sql/queries.js';
import type { ColumnOf, Declaration } from '../types/declarations.js';
import type {
  LifecycleOptions,
  ManyOptions,
  ManyToOneOptions,
  OneOptions,
  TargetKeys,
} from '../types/options.js';
import { declare } from './declare.js';
import { commonOptions, LIFECYCLE, type Settings } from './settings.js';

const NAMES = ['key', 'primaryKey'] as const;

/** The route to the rows of a model that have the owner's key in some columns, and `values` in others. */
export function directRoute(
  owner: ModelInfo,
  target: ModelInfo,
  targetKey: readonly string[],
  ownerKey: readonly string[],
  referenced: 'sought' | 'given',
  values: Readonly<Row> = {},
): Route {
  const { source } = target;
  const fixed = Object.keys(values);
  const condition = keysAre(columnsOf(source, fixed), Object.values(values));
  return {
    target,
    ownerKey,
    keys: columnsOf(source, targetKey),
    pairing: pairingOf(
      target.db,
      { table: source, key: targetKey },
      { table: owner.source, key: ownerKey },
      { referenced, joinable: sharesConnections(owner, target) },
    ),
    single: isUnique(target.definition, [...targetKey, ...fixed]),
    open: () =>
      fixed.length === 0
        ? target.dataset
        : withQuery(target.dataset, pin(queryOf(target.dataset), condition)),
  };
}

function keyInOwner(owner: ModelInfo, target: ModelInfo, options: Settings): Resolution {
  const pair = keyPair(owner.definition, target.definition, {
    names: NAMES,
    key: options.key,
    primaryKey: options.primaryKey,
  });
  const route = directRoute(owner, target, pair.primaryKey, pair.key, 'sought');
  return {
    routes: [route],
    dependsOn: pair.key,
    tie: { in: 'owner', targetKeys: new Map([[route, pair.primaryKey]]) },
    inferred: { ...pair },
  };
}

/** The keys and the type by which a polymorphic association of the target finds this owner. */
function polymorphicKeys(owner: ModelInfo, target: ModelInfo, options: Settings): Settings & { values: Row } {
  if (options.key !== undefined || options.primaryKey !== undefined)
    throw new UsageError('With "as", the keys are those of the polymorphic association. Leave them out.');
  const { title, routes, tie } = associationOf(target, options.as);
  const route =
    routes.find((each) => each.target === owner) ?? routes.find((each) => isKindOf(owner, each.target));
  if (!route?.ownerType || tie?.in !== 'owner')
    throw new UsageError(
      `"as" needs a polymorphic association that lists ${owner.name}, and ${title} is none.`,
    );
  const { column, value } = route.ownerType;
  return { key: route.ownerKey, primaryKey: tie.targetKeys.get(route), values: { [column]: value } };
}

function keyInTarget(owner: ModelInfo, target: ModelInfo, options: Settings): Resolution {
  const given =
    options.as === undefined ? { ...options, values: {} } : polymorphicKeys(owner, target, options);
  const { key, primaryKey, values } = given as Settings & { values: Row };
  const pair = keyPair(target.definition, owner.definition, { names: NAMES, key, primaryKey });
  return {
    routes: [directRoute(owner, target, pair.key, pair.primaryKey, 'given', values)],
    dependsOn: pair.primaryKey,
    tie: { in: 'target', key: pair.key, values },
    inferred: { ...pair },
  };
}

function direct<D>(kind: 'manyToOne' | 'oneToMany' | 'oneToOne', target: AnyModel, options?: object): D {
  const many = kind === 'oneToMany';
  const [resolve, own] =
    kind === 'manyToOne' ? [keyInOwner, [...NAMES, 'required']] : [keyInTarget, [...NAMES, 'as']];
  return declare(
    {
      kind,
      many,
      targets: [target],
      known: [...own, ...LIFECYCLE, ...commonOptions(many)],
      resolve: (owner, settings) => resolve(owner, modelOf(target), settings),
    },
    options,
  );
}

/**
 * The row that the owner's `key` refers to.
 *
 * @example artist: manyToOne(Artist, { key: 'artistId' })
 */
export function manyToOne<
  M extends AnyModel,
  Methods = unknown,
  const Eager = unknown,
  Key extends string = string,
  Required extends boolean = boolean,
>(
  target: M,
  options?: ManyToOneOptions<M, Methods, Eager, Key, Required>,
): Declaration<M, 'parent', never, Methods, Eager, never, never, Key, Required> {
  return direct('manyToOne', target, options);
}

/**
 * The rows whose `key` refers to the owner.
 *
 * @example albums: oneToMany(Album, { key: 'artistId', order: ['title'] })
 */
export function oneToMany<
  M extends AnyModel,
  Key extends ColumnOf<M> = ColumnOf<M>,
  Methods = unknown,
  const Eager = unknown,
>(
  target: M,
  options?: TargetKeys<Key> & LifecycleOptions<M> & ManyOptions<M, Methods, Eager>,
): Declaration<M, 'many', Key, Methods, Eager> {
  return direct('oneToMany', target, options);
}

/**
 * The row whose `key` refers to the owner; of several, the first in its `order`.
 *
 * @example latestAlbum: oneToOne(Album, { key: 'artistId', order: [albums.year.desc()] })
 */
export function oneToOne<
  M extends AnyModel,
  Key extends ColumnOf<M> = ColumnOf<M>,
  Methods = unknown,
  const Eager = unknown,
>(
  target: M,
  options?: TargetKeys<Key> & LifecycleOptions<M> & OneOptions<M, Methods, Eager>,
): Declaration<M, 'one', Key, Methods, Eager> {
  return direct('oneToOne', target, options);
}
