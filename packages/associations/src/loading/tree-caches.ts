import type { Instance, ModelInfo } from '@relset/model/plugin';
import { isHidden } from '@relset/model/plugin';
import { isPlainObject } from '@relset/sql-ast/plugin';
import type { Association, Request } from '../contract.js';
import { remember } from '../instances/cache.js';
import { type KeyPair, sameKey } from '../keys/inference.js';
import { definitionsOf } from '../keys/pairing.js';
import { keyReader } from '../keys/tokens.js';
import { isWhole } from '../kinds/settings.js';
import { isKindOf } from '../models.js';
import { associationNames, associationOf, declarationOf } from '../registry.js';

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

/** Fills the parent and children caches from all ancestors or all descendants of an owner. */
export function fillTree(
  { kind, options, targets, routes }: Association,
  pair: KeyPair,
  owner: Instance,
  records: readonly Instance[],
  { specs }: Request,
): void {
  // A callback may have left out rows or columns, and what is left would pass for a whole tree.
  if (!specs.every((spec) => spec === true || isPlainObject(spec)) || options.scope) return;
  const { parents, children } = neighboursOf(targets[0]!, pair);
  const { pairing } = routes[0]!;
  const types = definitionsOf(kind === 'ancestors' ? pairing.sought : pairing.given);
  const idOf = keyReader(pairing.dialect, pair.primaryKey, types);
  const parentOf = keyReader(pairing.dialect, pair.key, types);
  const members = owner instanceof targets[0]!.class ? [...records, owner] : records;
  const byId = new Map(members.map((member) => [idOf(member), member]));
  // A row that spells its parent's key in another way would be missing from that parent's children.
  const spelledAlike = records.every(
    (record) => byId.has(parentOf(record)) || parentOf(record) === idOf(owner),
  );
  if (isHidden(owner)) byId.delete(idOf(owner));
  for (const member of members) {
    const key = parentOf(member);
    const parent = key === null ? null : byId.get(key);
    if (parent !== undefined && key !== undefined) for (const each of parents) remember(member, each, parent);
  }
  const whole = options.limit === undefined && !options.offset && (spelledAlike || !pairing.isLoose);
  if (kind !== 'descendants' || !whole) return;
  const below = new Map<unknown, Instance[]>();
  for (const record of records) {
    const siblings = below.get(parentOf(record));
    if (siblings) siblings.push(record);
    else below.set(parentOf(record), [record]);
  }
  children.forEach((each, index) => {
    // Only the first one's order is that of the query.
    if (each.options.order && (index > 0 || options.order)) return;
    for (const member of members) remember(member, each, below.get(idOf(member))?.slice() ?? []);
  });
}
