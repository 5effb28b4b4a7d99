import { type Instance, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import type { Association, Route, ThroughTable } from '../contract.js';
import { sameKey, sameTable } from '../keys/inference.js';
import { definitionsOf } from '../keys/pairing.js';
import { keyReader } from '../keys/tokens.js';
import { isKindOf } from '../models.js';
import { associationNames, associationOf, declarationOf } from '../registry.js';
import { isWhole } from './settings.js';

const found = new WeakMap<Route | Association, Association | null>();

function sameValues(a: ThroughTable['values'], b: ThroughTable['values']): boolean {
  return Object.keys({ ...a, ...b }).every((name) => a[name] === b[name]);
}

/** Whether `holder` keeps, by `route`, the key through which `other` finds it. */
function holdsKeyOf(holder: Association, route: Route, other: Association): boolean {
  const [mine, theirs] = [holder.tie, other.tie];
  if (mine?.in !== 'owner' || theirs?.in !== 'target') return false;
  const { ownerType } = route;
  return (
    sameKey(route.ownerKey, theirs.key) &&
    sameKey(mine.targetKeys.get(route)!, other.dependsOn) &&
    sameValues(ownerType ? { [ownerType.column]: ownerType.value } : {}, theirs.values)
  );
}

function sharesLink(a: Association, b: Association): boolean {
  if (a.tie?.in !== 'link' || b.tie?.in !== 'link') return false;
  const [mine, theirs] = [a.tie.step, b.tie.step];
  return (
    mine.model === theirs.model &&
    sameTable(mine.table.definition!, theirs.table.definition!) &&
    sameKey(mine.leftKey, theirs.rightKey) &&
    sameKey(mine.rightKey, theirs.leftKey) &&
    sameKey(a.tie.targetKey, b.dependsOn) &&
    sameKey(b.tie.targetKey, a.dependsOn) &&
    sameValues(mine.values, theirs.values)
  );
}

function isInverse(association: Association, route: Route | undefined, other: Association): boolean {
  // No keys describe a custom association, so any that leads to the owner's model may be its way back.
  if (!route || other.kind === 'custom')
    return other.targets.some((back) => isKindOf(association.owner, back));
  return other.routes.some(
    (back) =>
      isKindOf(association.owner, back.target) &&
      (holdsKeyOf(association, route, other) ||
        holdsKeyOf(other, back, association) ||
        sharesLink(association, other)),
  );
}

function find(association: Association, route: Route | undefined): Association | null {
  const { options, owner, title, tie } = association;
  const target = route?.target ?? association.targets[0];
  if (!target || options.reciprocal === false) return null;
  if (options.reciprocal !== undefined) {
    const named = associationOf(target, options.reciprocal);
    if (isInverse(association, route, named)) return named;
    const way = route ? 'over the same keys' : `to ${owner.name}`;
    throw new UsageError(
      `${named.title} cannot be the reciprocal of ${title}: it does not lead back ${way}.`,
    );
  }
  if (!tie) return null;
  const candidates = associationNames(target)
    .filter((name) =>
      declarationOf(target, name).targets.some(
        (Class) => Class === owner.class || (owner.class.prototype as object) instanceof Class,
      ),
    )
    .map((name) => associationOf(target, name))
    .filter((other) => other.tie && isWhole(other.options) && isInverse(association, route, other));
  // Of several, one that may leave out the owner is of least use.
  return candidates.find((other) => other.many || other.routes[0]!.single) ?? candidates[0] ?? null;
}

/** The target's association that leads back to the owner over the same keys, if there is one. A custom one has no route. */
export function reciprocalOf(association: Association, route: Route | undefined): Association | null {
  let reciprocal = found.get(route ?? association);
  if (reciprocal === undefined) found.set(route ?? association, (reciprocal = find(association, route)));
  return reciprocal;
}

/** The reciprocal, if the owner is all that it can hold. */
export function wayBack(association: Association, route: Route | undefined): Association | null {
  const reciprocal = reciprocalOf(association, route);
  if (!reciprocal || reciprocal.many) return null;
  const named = association.options.reciprocal !== undefined;
  return named || reciprocal.routes.every((back) => back.single) ? reciprocal : null;
}

/** Those of a custom association's rows whose own key, if the way back has one, does not point past the owner. */
export function leadingBack(
  back: Association,
  owner: Instance,
  records: readonly Instance[],
): readonly Instance[] {
  const { tie } = back;
  if (tie?.in !== 'owner') return records;
  const model = modelOf(owner);
  const route =
    back.routes.find(({ target }) => target === model) ??
    back.routes.find(({ target }) => isKindOf(model, target))!;
  const { pairing, ownerKey, ownerType } = route;
  const types = definitionsOf(pairing.sought);
  const key = keyReader(pairing.dialect, tie.targetKeys.get(route)!, types)(owner);
  if (key === undefined || key === null) return [];
  const keyOf = keyReader(pairing.dialect, ownerKey, types);
  return records.filter(
    (record) => keyOf(record) === key && (!ownerType || String(record[ownerType.column]) === ownerType.value),
  );
}
