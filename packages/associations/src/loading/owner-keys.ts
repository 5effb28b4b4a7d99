import { placeOf, serverOf, type UntypedDataset } from '@relset/dataset/plugin';
import { shardOf, type Instance } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import type { Association, Route } from '../contract.js';
import { converter } from '../keys/numbers.js';
import { identityReader } from '../keys/tokens.js';

/** Throws unless a column is missing only because its owner is not saved yet. */
export function checkSelected({ title, dependsOn, owner: model }: Association, owner: Instance): void {
  const missing = dependsOn.filter((name) => owner[name] === undefined);
  if (missing.length === 0 || owner.isNew) return;
  const hidden = missing.find((name) => model.definition.columns.get(name)!.hidden);
  if (hidden !== undefined) {
    throw new UsageError(
      `${title} needs "${hidden}", which is hidden. Read the ${model.name} with selectAppend('${hidden}').`,
    );
  }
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

/** A route as it is where `dataset` runs. Another server than the owner's need not have the owner's table. */
export function routeOn(dataset: UntypedDataset, route: Route, owner: Instance): Route {
  const { pairing, target } = route;
  if (!pairing.isLoose || !pairing.joinable) return route;
  if (placeOf(target.db, serverOf(dataset)).server === shardOf(owner)) return route;
  return { ...route, pairing: { ...pairing, joinable: false, givenLeads: false } };
}

/** The values of an owner's key, or null if it can match nothing, as where a part is NULL. */
export function keyValues(association: Association, owner: Instance, route: Route): unknown[] | null {
  const row = converter(route.pairing)(owner);
  const values = route.ownerKey.map((name) => row[name]);
  if (values.includes(undefined)) checkSelected(association, owner);
  return values.includes(null) || values.includes(undefined) ? null : values;
}

/** A unique key can still match twice, if the other column finds equal what its own index tells apart. */
export function checkSingle({ title, many }: Association, route: Route, records: readonly Instance[]): void {
  if (many || records.length < 2 || !route.single || !route.pairing.isLoose) return;
  const { primaryKey } = route.target.definition;
  if (new Set(records.map(identityReader(primaryKey))).size < 2) return;
  throw new UsageError(
    `${title} holds one row, but the database matches several rows of ${route.target.name} with one key. Give both key columns the same type and collation.`,
  );
}
