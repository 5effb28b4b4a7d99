import { randomUUID } from 'node:crypto';
import { shared } from '@relset/sql-ast/plugin';
import type { Adapter } from '../adapter/contract.js';
import type { Context, Core } from '../database/core.js';
import type { Group } from '../database/servers.js';
import type { Settings } from '../plugins/types.js';
import type { Frame } from '../transaction/frame.js';
import { type Facet, keyOf, NO_TEXTS, SEARCH_PATH, settingFacets, type Texts } from './facets.js';

/** Where a statement would run now. */
export interface Place {
  /** `primary` or a shard's name. */
  readonly server: string;
  /** The adapter that takes that server's writes. */
  readonly adapter: Adapter;
  /** Whether it would run on a held connection, in a transaction or in `withConnection`. */
  readonly held: boolean;
  /** An object that is the same throughout the open transaction or savepoint, if there is one. */
  readonly transaction: object | undefined;
  /** An object that is the same throughout the outermost transaction, its savepoints included. */
  readonly root: object | undefined;
}

/** Who is looking: all that decides which rows a statement sees. Whatever remembers or defers work goes by it. */
export interface Viewpoint extends Place {
  /** The search path, where it is not the one that the connections start with. */
  readonly searchPath: string | undefined;
  /** The session settings that Relset applies, such as `role`, by their names in lower case. */
  readonly settings: ReadonlyMap<string, string>;
  /** What plugins have added with `withFacet`, by name. */
  readonly facets: ReadonlyMap<string, Facet>;
  /** The dataset's settings that were marked with `follows`. */
  readonly following: Settings;
  /** The four above as text, without settings such as timeouts that cannot change what is seen. */
  readonly traits: ReadonlyMap<string, string>;
  /** Once hand-written SQL has changed settings of the held connection: a token that differs after each change. */
  readonly byHand: string | undefined;
  /** The traits and that token. It is equal for equal traits, also in other processes, and empty where there are none. */
  readonly key: string;
}

/** What a dataset or a request chooses for itself. */
export interface Choices {
  readonly server?: string | undefined;
  readonly settings?: Settings | undefined;
}

/** The setting that holds the settings which follow. */
export const FOLLOWING: unique symbol = Symbol.for('relset.following');
/** The setting that holds a dataset's own search path, or null for the one that the connections start with. */
export const OWN_SEARCH_PATH: unique symbol = Symbol.for('relset.searchPath');

const NOTHING: Settings = new Map();
const objectIds = shared('relset.objectIds', () => new WeakMap<object, string>());

function textOf(value: unknown): string {
  if (Object(value) !== value) return `${typeof value} ${String(value)}`;
  if (!objectIds.has(value as object)) objectIds.set(value as object, randomUUID());
  return objectIds.get(value as object)!;
}

/** The session settings that a request needs on its connection. */
export function settingsFor(context: Context | undefined, frame: Frame | undefined, own?: Settings): Texts {
  const settings = context?.facets?.settings ?? NO_TEXTS;
  const chosen = own?.get(OWN_SEARCH_PATH) as string | null | undefined;
  if (chosen === undefined) return settings;
  const byHand = frame?.settings.byHand;
  const path = chosen ?? byHand?.original;
  const changed = new Map(settings);
  if (path === undefined || (path === byHand?.searchPath && !settings.has(SEARCH_PATH)))
    changed.delete(SEARCH_PATH);
  else changed.set(SEARCH_PATH, path);
  return changed.size > 0 ? changed : NO_TEXTS;
}

/** A dataset's settings, with those that follow from the code around it. */
export function withFollowed(context: Context | undefined, own: Settings): Settings {
  if (!context?.following) return own;
  const following = new Map([...context.following, ...((own.get(FOLLOWING) as Settings) ?? NOTHING)]);
  return new Map([...following, ...own, [FOLLOWING, following]]);
}

export function placeIn({ name, primary }: Group, frame: Frame | undefined): Place {
  const transaction = frame?.kind === 'connection' ? undefined : frame;
  return { server: name, adapter: primary, held: frame !== undefined, transaction, root: transaction?.root };
}

export function viewpointIn(core: Core, choices?: Choices): Viewpoint {
  const context = core.context.getStore();
  const group = core.servers.group(choices?.server ?? context?.server);
  const frame = context && core.frame(group);
  const facets = context?.facets ?? core.noFacets;
  const own = withFollowed(context, choices?.settings ?? NOTHING);
  const following = (own.get(FOLLOWING) as Settings | undefined) ?? NOTHING;
  const chosen = own.get(OWN_SEARCH_PATH) as string | null | undefined;
  const byHand = frame?.settings.byHand;
  let { traits, key } = facets;
  let searchPath = facets.settings.get(SEARCH_PATH);
  if (chosen !== undefined || byHand || following.size > 0) {
    const observed = byHand?.searchPath === byHand?.original ? undefined : byHand?.searchPath;
    searchPath = chosen === undefined ? (searchPath ?? observed) : (chosen ?? undefined);
    const all = new Map(traits);
    if (searchPath === undefined) all.delete(SEARCH_PATH);
    else all.set(SEARCH_PATH, searchPath);
    for (const [name, value] of following) all.set(`following ${name.description}`, textOf(value));
    [traits, key] = [all, keyOf(all) + (byHand?.id ?? '')];
  }
  const { server, adapter, held, transaction, root } = placeIn(group, frame);
  return {
    server,
    adapter,
    held,
    transaction,
    root,
    byHand: byHand?.id,
    searchPath,
    settings: settingsFor(context, frame, own),
    facets: facets.byName,
    following,
    traits,
    key,
  };
}

/** The present context, with the facets, the search path and the following settings of a viewpoint. */
export function contextWith(core: Core, { facets, searchPath, following }: Viewpoint): Context {
  const context = core.context.getStore();
  let all = (context?.facets ?? core.noFacets).with(facets);
  const present = all.settings.get(SEARCH_PATH) ?? core.frame(core.group())?.settings.byHand?.searchPath;
  if (searchPath !== undefined && searchPath !== present)
    all = all.with(settingFacets({ [SEARCH_PATH]: searchPath }));
  return {
    server: undefined,
    frames: [],
    ...context,
    facets: all,
    following: following.size > 0 ? following : context?.following,
  };
}

/** A function that will run with the present facets, after the transaction that it waits for has ended. */
export function keepingFacets<Args extends unknown[]>(
  core: Core,
  callback: (...args: Args) => unknown,
): (...args: Args) => unknown {
  const lasting = core.context.getStore()?.facets?.withoutLocal();
  if (!lasting?.byName.size) return callback;
  return (...args) => core.withFacets(lasting.byName, () => callback(...args));
}

/** Whether what was read from one viewpoint is what another would read, later writes aside. */
export function canReuse(earlier: Viewpoint, now: Viewpoint): boolean {
  if (earlier.key !== now.key || earlier.adapter !== now.adapter) return false;
  // A savepoint that was released shares the fate of what is around it.
  for (let frame = earlier.transaction as Frame | undefined; frame; frame = frame.parent) {
    if (frame.outcome === undefined) return frame.root === now.root;
    if (frame.outcome !== 'committed') return false;
    if (frame.kind === 'transaction') break;
  }
  return true;
}
