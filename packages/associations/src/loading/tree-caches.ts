import { isDeepStrictEqual } from 'node:util';
import type { Instance, ModelInfo } from '@relset/model/plugin';
import { isPlainObject, type OrderNode } from '@relset/sql-ast/plugin';
import type { Association, Request } from '../contract.js';
import { remember } from '../instances/cache.js';
import { type KeyPair, sameKey } from '../keys/inference.js';
import { definitionsOf } from '../keys/pairing.js';
import { keyReader } from '../keys/tokens.js';
import { isWhole } from '../kinds/settings.js';
import { canStandIn, isKindOf } from '../models.js';
import { associationNames, associationOf, declarationOf } from '../registry.js';
import { sameColumn } from '../sql/references.js';
import { targetsOf } from '../sql/targets.js';
import { DEPTH } from '../sql/tree-walk.js';

/** The associations of one kind that go from a model to itself over a tree's keys, and hold all that these find. */
function neighbours(model: ModelInfo, kind: 'manyToOne' | 'oneToMany', pair: KeyPair): Association[] {
  return associationNames(model)
    .filter((name) => declarationOf(model, name).kind === kind)
    .map((name) => associationOf(model, name))
    .filter(
      ({ targets, inferred, options }) =>
        isKindOf(model, targets[0]!) &&
        isWhole(options) &&
        options.as === undefined &&
        sameKey(inferred.key as string[], pair.key) &&
        sameKey(inferred.primaryKey as string[], pair.primaryKey),
    );
}

const found = new WeakMap<KeyPair, { parents: Association[]; children: Association[] }>();

function neighboursOf(model: ModelInfo, pair: KeyPair): { parents: Association[]; children: Association[] } {
  let both = found.get(pair);
  if (both) return both;
  both = { parents: neighbours(model, 'manyToOne', pair), children: neighbours(model, 'oneToMany', pair) };
  found.set(pair, both);
  return both;
}

export function childrenOf(model: ModelInfo, pair: KeyPair): Association[] {
  return neighboursOf(model, pair).children;
}

/** The order in which an association gives rows that have one parent. */
function siblingOrder(association: Association): OrderNode[] {
  const { order } = targetsOf(association, association.routes[0]!).query;
  return order.filter(({ value }) => value.kind !== 'column' || value.property !== DEPTH);
}

function sameTerm(a: OrderNode, b: OrderNode | undefined): boolean {
  if (a.descending !== b?.descending || a.nulls !== b.nulls) return false;
  return sameColumn(a.value, b.value) || isDeepStrictEqual(a.value, b.value);
}

const alike = new WeakMap<Association, Association[]>();

/** Those of the children's associations that have no order, or the one in which the descendants come. */
function sortedAlike(descendants: Association, children: readonly Association[]): Association[] {
  if (!alike.has(descendants)) {
    const order = siblingOrder(descendants);
    const fitting = children.filter((each) =>
      siblingOrder(each).every((term, i) => sameTerm(term, order[i])),
    );
    alike.set(descendants, fitting);
  }
  return alike.get(descendants)!;
}

/** The owner and its descendants before the last level, whose children a walk to that depth has not seen. */
function above(depth: number, owner: Instance, next: (member: Instance) => Instance[]): Instance[] {
  const seen = new Set<Instance>();
  let level = [owner];
  for (let left = depth; left > 0 && level.length > 0; left--) {
    for (const member of level) seen.add(member);
    level = level.flatMap(next).filter((member) => !seen.has(member));
  }
  return [...seen];
}

/** Fills the parent and children caches from all ancestors or all descendants of an owner. */
export function fillTree(
  association: Association,
  pair: KeyPair,
  owner: Instance,
  records: readonly Instance[],
  { specs, partial, joinedOn }: Request,
): void {
  const { kind, options, targets, routes } = association;
  // A callback may have left out rows or columns, and what is left would pass for a whole tree.
  if (!specs.every((spec) => spec === true || isPlainObject(spec)) || options.scope || partial || joinedOn)
    return;
  const { parents, children } = neighboursOf(targets[0]!, pair);
  const { pairing } = routes[0]!;
  const types = definitionsOf(kind === 'ancestors' ? pairing.sought : pairing.given);
  const idOf = keyReader(pairing.dialect, pair.primaryKey, types);
  const parentOf = keyReader(pairing.dialect, pair.key, types);
  const isMember = (instance: Instance): boolean => instance instanceof targets[0]!.class;
  const members = isMember(owner) ? [...records, owner] : records;
  const byId = new Map(members.map((member) => [idOf(member), member]));
  // A row that spells its parent's key in another way would be missing from that parent's children.
  const spelledAlike = records.every(
    (record) => byId.has(parentOf(record)) || parentOf(record) === idOf(owner),
  );
  if (!canStandIn(association.owner, owner)) byId.delete(idOf(owner));
  for (const member of members) {
    const key = parentOf(member);
    const parent = key === null ? null : byId.get(key);
    if (parent !== undefined && key !== undefined) for (const each of parents) remember(member, each, parent);
  }
  const whole = options.limit === undefined && !options.offset && (spelledAlike || !pairing.isLoose);
  // A hidden key is not read, so nothing says whose child a row is.
  if (kind !== 'descendants' || !whole || records.some((record) => parentOf(record) === undefined)) return;
  const below = new Map<unknown, Instance[]>();
  for (const record of records) {
    const siblings = below.get(parentOf(record));
    if (siblings) siblings.push(record);
    else below.set(parentOf(record), [record]);
  }
  const childrenOfMember = (member: Instance): Instance[] => below.get(idOf(member)) ?? [];
  const { maxDepth } = options;
  const explored =
    maxDepth === undefined ? members : above(maxDepth, owner, childrenOfMember).filter(isMember);
  for (const each of sortedAlike(association, children))
    for (const member of explored) remember(member, each, childrenOfMember(member).slice());
}
