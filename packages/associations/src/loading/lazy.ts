import type { Row } from '@relset/dataset';
import { type UntypedDataset, withQuery, withRequestContext } from '@relset/dataset/plugin';
import { type Instance, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkOptions } from '@relset/sql-ast/plugin';
import { AS_DECLARED, type Association, type Request } from '../contract.js';
import { entryFor, entryOf, store } from '../instances/cache.js';
import { onShardOf, viewpointOn } from '../models.js';
import { associationOf } from '../registry.js';
import { takeLinks } from '../sql/links.js';
import { targetsOf } from '../sql/targets.js';
import { loadWithSiblings } from './batch.js';
import { deliver, delivery } from './deliver.js';
import { loadEagerly } from './eager.js';
import { watched } from './fetch.js';
import { besideOwner, customDataset, forKey } from './owned.js';
import { checkSelected, checkSingle, keyValues, routeOf, routeOn } from './owner-keys.js';
import { refinement } from './specs.js';

const RELOAD: Request = { specs: [] };

/** The dataset of one owner's targets, or nothing if its key can match none. */
function datasetFor(
  association: Association,
  owner: Instance,
  { specs }: Request,
): UntypedDataset | undefined {
  const refine = refinement(association, specs);
  if (association.options.dataset) {
    checkSelected(association, owner);
    return owner.isNew && association.stampOf(owner) === undefined
      ? undefined
      : customDataset(association, owner, refine);
  }
  const route = routeOf(association, owner);
  const key = route && keyValues(association, owner, route);
  if (!key) return undefined;
  const { dataset, query } = targetsOf(association, route, refine);
  const placed = besideOwner(association, owner, dataset, route);
  return withQuery(placed, forKey(routeOn(placed, route, owner), query, key));
}

/** Loads an association for one owner, whatever is cached. */
export async function loadAlone(
  association: Association,
  owner: Instance,
  request: Request,
  swap?: (record: Instance) => Instance,
): Promise<unknown> {
  const { name, title, options } = association;
  if (association.kind === 'computed') {
    const leader = onShardOf(owner, association.owner, association.owner.dataset);
    return (await loadEagerly(delivery(association, [owner], { ...request, leader })))[0];
  }
  const load = delivery(association, [owner], request, true, swap);
  let dataset = datasetFor(association, owner, request);
  let links: Row[] | undefined;
  if (!dataset) return (await deliver(load, []))[0];
  if (options.throughColumns)
    dataset = watched(dataset, (rows) => ((links = takeLinks(association, rows)), rows));
  if (request === RELOAD) dataset = withRequestContext(dataset, { current: true });
  const advice = `${title} is loaded row by row. Add eager({ ${name}: true }) to the query of ${association.owner.name}.`;
  const records = (await withRequestContext(dataset, { advice }).all()) as Instance[];
  const route = routeOf(association, owner);
  if (route && !options.dataset) checkSingle(association, route, records);
  return (await deliver(load, [{ records, links, taken: false }]))[0];
}

export async function load(this: Instance, name: unknown, how?: unknown): Promise<unknown> {
  const association = associationOf(modelOf(this), name);
  if (typeof how === 'function') {
    if (association.kind === 'computed')
      throw new UsageError(`${association.title} is a value, and takes no callback.`);
    return await loadAlone(association, this, { specs: [how] });
  }
  checkOptions('load()', how as object | undefined, ['reload']);
  if ((how as { reload?: boolean } | undefined)?.reload) return await loadAlone(association, this, RELOAD);
  const now = viewpointOn(association, this);
  const batch = entryFor(this, association.name, now) ? undefined : loadWithSiblings(association, this, now);
  if (batch) await batch;
  const entry = entryFor(this, association.name, now);
  if (!entry) return await loadAlone(association, this, AS_DECLARED);
  if (!entry.shown) store(this, { ...entry, shown: true });
  return entry.value;
}

export function isLoaded(this: Instance, name: unknown): boolean {
  return entryOf(this, associationOf(modelOf(this), name).name) !== undefined;
}

export function linkTo(this: Instance, name: unknown, which: Instance | number): Row {
  const { title, options } = associationOf(modelOf(this), name);
  if (!options.throughColumns)
    throw new UsageError(`${title} reads no columns of a join table. List them in throughColumns.`);
  const entry = entryOf(this, name as string);
  if (!entry) throw new UsageError(`${title} is not loaded. Await load('${name as string}').`);
  const link = typeof which === 'number' ? entry.links?.rows[which] : entry.links?.byRecord.get(which);
  if (link) return link;
  throw new UsageError(
    link === null
      ? `${title} holds this instance for several links. Give linkTo() its index in the list, as in linkTo('${name as string}', 0).`
      : `linkTo() takes one of the instances that ${title} holds, or its index.`,
  );
}
