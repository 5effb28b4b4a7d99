import { queryOf, withQuery } from '@relset/dataset/plugin';
import type { AnyModel } from '@relset/model';
import { type ModelInfo, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { columnOf, node, orderNode, revise, subqueryNode, toOrder } from '@relset/sql-ast/plugin';
import type { Resolution, Route } from '../contract.js';
import { keysEqual } from '../keys/conditions.js';
import { isUnique, keyPair, sameTable } from '../keys/inference.js';
import { pairingOf } from '../keys/pair-keys.js';
import { childrenOf, fillTree } from '../loading/tree-caches.js';
import { columnsOf, joinNode, pin } from '../sql/queries.js';
import { DEPTH, depthOf, partNames, walkDown, walkUp, withinDepth } from '../sql/tree-walk.js';
import type { Declaration } from '../types/declarations.js';
import type { ManyOptions, OwnKeys, TreeOptions } from '../types/options.js';
import { declare } from './declare.js';
import { commonOptions, type Settings } from './settings.js';

type TreeKind = 'ancestors' | 'descendants';

function resolve(kind: TreeKind, owner: ModelInfo, target: ModelInfo, options: Settings): Resolution {
  const { definition, source } = target;
  if (!sameTable(owner.definition, definition))
    throw new UsageError(`${kind}() takes a model of the owner's own table, and ${target.name} is not.`);
  const { key, primaryKey, maxDepth } = options;
  const pair = keyPair(definition, definition, { names: ['key', 'primaryKey'], key, primaryKey });
  if (!isUnique(definition, pair.primaryKey))
    throw new UsageError(
      `In a tree a row has one parent, so ${pair.primaryKey.join(', ')} must be declared unique.`,
    );
  const [parent, id] = [
    { table: source, key: pair.key },
    { table: source, key: pair.primaryKey },
  ];
  const [walk, pairing] =
    kind === 'ancestors'
      ? [walkUp, pairingOf(target.db, id, parent, { referenced: 'sought' })]
      : [walkDown, pairingOf(target.db, parent, id, { referenced: 'given' })];
  const tree = subqueryNode(walk(source, pair, pairing, undefined), '_rtree');
  const on = keysEqual(columnsOf(source, pair.primaryKey), columnsOf(tree, partNames('i', pair)));
  const keys = columnsOf(tree, partNames('k', pair));
  const route: Route = {
    target,
    ownerKey: kind === 'ancestors' ? pair.key : pair.primaryKey,
    keys,
    pairing,
    single: false,
    open() {
      const query = queryOf(target.dataset);
      // Siblings come in the order of the association whose cache they fill.
      const siblings = kind === 'descendants' ? (childrenOf(target, pair)[0]?.options.order ?? []) : [];
      const order = siblings.map((term) => toOrder(term, (name) => columnOf(source, name)));
      const all = revise(query, {
        joins: [joinNode('inner', tree, on), ...query.joins],
        order: [orderNode(columnOf(tree, DEPTH)), ...order],
      });
      return withQuery(target.dataset, maxDepth === undefined ? all : withinDepth(all, maxDepth));
    },
    // The walk starts from the owners, and sees the table as the query does: with deleted rows, for one.
    restrict(query, match) {
      const [join, ...others] = query.joins;
      const walked = subqueryNode(
        walk(query.from!, pair, pairing, match, depthOf(query)),
        join!.source.alias,
      );
      const narrowed = revise(query, { joins: [node({ ...join!, source: walked }), ...others] });
      // A write asks for a condition, and the join alone is none.
      return pin(narrowed, node({ kind: 'is', left: columnOf(walked, DEPTH), value: null, negated: true }));
    },
  };
  return {
    routes: [route],
    dependsOn: route.ownerKey,
    inferred: { ...pair },
    spread: (association, instance, records, request) =>
      fillTree(association, pair, instance, records, request),
  };
}

function tree<D>(kind: TreeKind, target: AnyModel, options?: object): D {
  return declare(
    {
      kind,
      many: true,
      targets: [target],
      known: ['key', 'primaryKey', 'maxDepth', ...commonOptions(true)],
      resolve: (owner, settings) => resolve(kind, owner, modelOf(target), settings),
    },
    options,
  );
}

/**
 * The owner's parent, its parent and so on, nearest first, in one recursive query.
 *
 * @example bosses: ancestors(Employee, { key: 'managerId' })
 */
export function ancestors<M extends AnyModel, Methods = unknown, const Eager = unknown>(
  target: M,
  options?: OwnKeys<M> & TreeOptions & ManyOptions<M, Methods, Eager>,
): Declaration<M, 'many', never, Methods, Eager> {
  return tree('ancestors', target, options);
}

/**
 * The owner's children, their children and so on, level by level, in one recursive query.
 *
 * @example staff: descendants(Employee, { key: 'managerId' })
 */
export function descendants<M extends AnyModel, Methods = unknown, const Eager = unknown>(
  target: M,
  options?: OwnKeys<M> & TreeOptions & ManyOptions<M, Methods, Eager>,
): Declaration<M, 'many', never, Methods, Eager> {
  return tree('descendants', target, options);
}
