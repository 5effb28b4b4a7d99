import type { Row } from '@relset/dataset';
import {
  queryOf,
  type UntypedDataset,
  withQuery,
  withRequestContext,
  withRowsMapper,
} from '@relset/dataset/plugin';
import {
  type Instance,
  isInstance,
  keyOf,
  keyText,
  type ModelInfo,
  modelOf,
  shardOf,
  storedValue,
} from '@relset/model/plugin';
import { node, NONE, revise, selectNode, type TableNode } from '@relset/sql-ast/plugin';
import type { Association } from '../../contract.js';
import { entriesOf } from '../../instances/cache.js';
import { besideOwner, forKey } from '../../loading/owned.js';
import { keyValues, routeOf, routeOn } from '../../loading/owner-keys.js';
import { onShardOf } from '../../models.js';
import { isLimited } from '../../sql/queries.js';
import { capped, declared, withoutTies } from '../../sql/targets.js';
import { amongRows } from '../stale.js';

/** Text that is equal for all instances of one row, whatever their model; undefined without a key. */
export function rowId(instance: Instance): string | undefined {
  const { schema, name } = modelOf(instance).definition;
  const key = keyOf(instance);
  return key && JSON.stringify([shardOf(instance), schema, name, keyText(key)]);
}

/** Finds, for a row, its objects among some instances. */
export function copiesAmong(instances: Iterable<Instance>): (record: Instance) => readonly Instance[] {
  const byId = new Map<string | undefined, Instance[]>();
  for (const each of new Set(instances)) {
    const id = rowId(each);
    if (id !== undefined) byId.set(id, [...(byId.get(id) ?? []), each]);
  }
  return (record) => byId.get(rowId(record)) ?? [];
}

/** The instances that an owner has loaded, under any association. */
export function loadedBy(owner: Instance): Instance[] {
  return entriesOf(owner).flatMap(({ value }) => [value].flat().filter(isInstance));
}

/** The model's dataset of just these stored rows, which no scope of the model hides. */
export function justRows(model: ModelInfo, records: readonly Instance[]): UntypedDataset {
  const from = queryOf(model.rows).from!;
  const dataset = withQuery(model.dataset, selectNode(from, { pinned: [amongRows(model, from, records)] }));
  return withRequestContext(onShardOf(records[0]!, model, dataset), { current: true });
}

/** The distinct keys that some owners' rows have. An instance's own may be changed, out of date, hidden or not selected. */
export async function storedKeys(association: Association, owners: readonly Instance[]): Promise<Row[]> {
  const { dependsOn, owner: model } = association;
  const rows = dependsOn.every((name) => model.definition.primaryKey.includes(name))
    ? owners.map((owner) => Object.fromEntries(dependsOn.map((name) => [name, storedValue(owner, name)])))
    : await withRowsMapper(justRows(model, owners), undefined)
        .select(...dependsOn)
        .all();
  return [...new Map(rows.map((row) => [association.stampOf(row as Instance), row])).values()];
}

/** A dataset without the scopes of its own model, such as soft delete. Those of the database, such as a tenant's, stay. */
export function withHiddenRows(dataset: UntypedDataset): UntypedDataset {
  const query = queryOf(dataset);
  return withQuery(dataset, revise(query, { from: node({ ...(query.from as TableNode), scopes: NONE }) }));
}

/** The rows that an association holds for a stored key, where `owner` has its row; undefined if the key is empty. */
export function rowsReached(
  association: Association,
  owner: Instance,
  stored: Row,
): UntypedDataset | undefined {
  const route = routeOf(association, stored as Instance);
  const key = route && keyValues(association, stored as Instance, route);
  if (!key) return undefined;
  const dataset = besideOwner(association, owner, declared(association, route.open()), route);
  let query = revise(queryOf(dataset), { columns: null });
  // Without an order nothing says which row is the one, so all count, as they do for `set`.
  if (query.order.length > 0) query = capped(association, route, query);
  query = isLimited(query) ? withoutTies(query) : query;
  const own = forKey(routeOn(dataset, route, owner), query, key);
  return withRequestContext(withQuery(dataset, own), { current: true });
}
