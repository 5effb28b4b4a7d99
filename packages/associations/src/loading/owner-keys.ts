import type { Instance } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import type { Association, Route } from '../contract.js';

/** Throws unless a column is missing only because its owner is not saved yet. */
export function checkSelected({ title, dependsOn }: Association, owner: Instance): void {
  const missing = dependsOn.filter((name) => owner[name] === undefined);
  if (missing.length === 0 || owner.isNew) return;
  throw new UsageError(
    `${title} needs "${missing.join('" and "')}", which the query did not select. Select it too.`,
  );
}

/** The route that an owner takes; none if it is polymorphic and has no type. */
export function routeOf(association: Association, owner: Instance): Route | undefined {
  const { routes } = association;
  const column = routes[0]?.ownerType?.column;
  if (column === undefined) return routes[0];
  const type = owner[column];
  if (type === undefined) checkSelected(association, owner);
  if (type === undefined || type === null) return undefined;
  for (const route of routes) if (route.ownerType!.value === String(type)) return route;
  const known = routes.map((route) => route.ownerType!.value).join(', ');
  throw new UsageError(
    `A row's "${column}" is none of the types of ${association.title} (${known}). Add its model, or filter it out.`,
  );
}

/** The values of an owner's key, or null if a part is NULL, since such a key matches nothing. */
export function keyValues(
  association: Association,
  owner: Instance,
  key: readonly string[],
): unknown[] | null {
  const values = key.map((name) => owner[name]);
  if (values.includes(undefined)) checkSelected(association, owner);
  return values.includes(null) || values.includes(undefined) ? null : values;
}
