import { NotFound } from '@relset/dataset';
import type { Viewpoint } from '@relset/dataset/plugin';
import type { Instance } from '@relset/model/plugin';
import type { Association, Group, Request } from '../contract.js';
import { rememberAll, store } from '../instances/cache.js';
import { linksOf } from '../instances/links.js';
import { leadingBack, wayBack } from '../kinds/reciprocal.js';
import { canStandIn, viewpointOn } from '../models.js';
import { routeOf } from './owner-keys.js';

/** One load of an association for some owners. */
export interface Delivery {
  readonly association: Association;
  readonly owners: readonly Instance[];
  /** Each owner's key from before the query, so that a change meanwhile voids the result. */
  readonly stamps: readonly unknown[];
  readonly request: Request;
  readonly shown: boolean;
  /** Gives the object that is to stand for a loaded row. */
  readonly swap?: ((record: Instance) => Instance) | undefined;
}

export function delivery(
  association: Association,
  owners: readonly Instance[],
  request: Request,
  shown = true,
  swap?: Delivery['swap'],
): Delivery {
  return { association, owners, stamps: owners.map(association.stampOf), request, shown, swap };
}

export function newGroup({ options }: Association): Group {
  return { records: [], links: options.throughColumns && [], taken: false };
}

/** Lets an owner's targets know it, and what follows from them. */
export function introduce(
  association: Association,
  owner: Instance,
  records: Instance[],
  request: Request,
  viewpoint?: Viewpoint,
): void {
  const route = routeOf(association, owner);
  const custom = association.kind === 'custom';
  const byKeys = request.joinedOn !== 'other';
  const back = (route || custom) && byKeys && records.length > 0 && wayBack(association, route);
  if (back && canStandIn(association.owner, owner)) {
    const same = viewpoint && back.owner.db === association.owner.db;
    rememberAll(
      custom ? leadingBack(back, owner, records) : records,
      back,
      owner,
      same ? viewpoint : viewpointOn(back, records[0]!),
    );
  }
  association.spread?.(association, owner, records, request);
}

function recordsFor({ association, swap }: Delivery, group: Group | undefined): Instance[] {
  if (!group) return [];
  let { records } = group;
  if (!association.many && records.length > 1) records = records.slice(0, 1);
  else if (association.many && group.taken) records = records.slice();
  group.taken = true;
  if (!swap) return records;
  const swapped = records.map(swap);
  if (!group.links) return swapped;
  // Each link to one row keeps an object of its own, by which `linkTo` knows it.
  const free = new Set(swapped);
  return swapped.map((record, at) => (free.delete(record) ? record : records[at]!));
}

function missingParent({ name, title, dependsOn, owner, targets }: Association): NotFound {
  return new NotFound(
    `${title} is required, but "${dependsOn.join('", "')}" of one ${owner.name} finds no row: the key is empty, or the row is gone or hidden by a scope or a filter. ` +
      `Leave such rows out with whereRelated('${name}'), or do without required.`,
    { table: targets.length === 1 ? targets[0]!.definition.name : undefined },
  );
}

/** Caches each owner's group, and gives the values: as a promise only where callbacks follow. */
export function deliver(
  load: Delivery,
  groups: readonly (Group | undefined)[],
): unknown[] | Promise<unknown[]> {
  const { association, owners, stamps, request, shown } = load;
  const { many, kind, options } = association;
  const values = new Array<unknown>(owners.length);
  const viewpoint = owners[0] && viewpointOn(association, owners[0]);
  for (let i = 0; i < owners.length; i++) {
    const group = groups[i];
    const records = recordsFor(load, group);
    if (options.required && records.length === 0) {
      if (shown) throw missingParent(association);
      // A batch leaves this owner unloaded, so that it fails its own load and not those of its siblings.
      continue;
    }
    const none = kind === 'computed' && 'default' in options ? options.default : null;
    const value = (values[i] = many ? records : records.length > 0 ? records[0] : none);
    const links = group?.links && linksOf(records, group.links);
    store(owners[i]!, {
      association,
      value,
      stamp: stamps[i],
      viewpoint: viewpoint!,
      shown,
      request,
      links,
      next: undefined,
    });
    introduce(association, owners[i]!, records, request, viewpoint);
  }
  return options.afterLoad ? afterLoad(load, values) : values;
}

async function afterLoad(
  { association: { options }, owners }: Delivery,
  values: unknown[],
): Promise<unknown[]> {
  const each = new Map(owners.map((owner, i) => [owner, values[i]]));
  for (const [owner, value] of each)
    if (value !== undefined || !options.required) await options.afterLoad!(owner, value);
  return values;
}
