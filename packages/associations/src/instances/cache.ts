import { canReuse, type Viewpoint } from '@relset/dataset/plugin';
import { type Instance, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import { shared } from '@relset/sql-ast/plugin';
import { AS_DECLARED, type Association, type Request } from '../contract.js';
import { viewpointOn } from '../models.js';
import type { Links } from './links.js';

/** One loaded association, in an instance's list of them. Entries never change, so instances can share one. */
export interface Entry {
  readonly association: Association;
  readonly value: unknown;
  /** The owner's key when the value was asked for. The entry counts while the key is the same. */
  readonly stamp: unknown;
  /** Who was looking when it was loaded. */
  readonly viewpoint: Viewpoint;
  /** Whether it took the place of another tenant's, who must not get it once outside its own function. */
  readonly contested?: boolean | undefined;
  /** Whether the user asked for it. Then it prints, spreads and serialises, as a reciprocal must not. */
  readonly shown: boolean;
  readonly request: Request;
  readonly links: Links | undefined;
  readonly next: Entry | undefined;
}

class Passing {
  constructor(instance: object) {
    return instance;
  }
}

/** Puts a private field on an instance of any class. It is much quicker than a WeakMap, and as well hidden. */
class FirstEntry extends Passing {
  #first: Entry | undefined;

  constructor(instance: object, first: Entry | undefined) {
    super(instance);
    this.#first = first;
  }

  static get(instance: object): Entry | undefined {
    return #first in instance ? instance.#first : undefined;
  }

  static set(instance: object, first: Entry | undefined): void {
    if (#first in instance) instance.#first = first;
    else new FirstEntry(instance, first);
  }
}

/** Copies of this package must share the class, since only it can read its field. */
const Loaded = shared('relset.associations.loaded', () => FirstEntry);

function find(instance: object, name: string): Entry | undefined {
  let entry = Loaded.get(instance);
  while (entry && entry.association.name !== name) entry = entry.next;
  return entry;
}

function isCurrent(instance: Instance, entry: Entry): boolean {
  return Object.is(entry.association.stampOf(instance), entry.stamp) && !isAnothers(instance, entry);
}

/** Whether it was loaded for another tenant, say. After the function that chose the tenant has returned, it still counts. */
function isAnothers(instance: Instance, { association, viewpoint, contested }: Entry): boolean {
  if (viewpoint.key === '') return false;
  const now = viewpointOn(association, instance);
  return contested ? differ(viewpoint, now, '') : differ(viewpoint, now);
}

/** Whether a trait of one viewpoint has another value in a second. Where that lacks it, it counts as `missing`. */
function differ(one: Viewpoint, other: Viewpoint, missing?: string): boolean {
  for (const [name, value] of one.traits)
    if ((other.traits.get(name) ?? missing ?? value) !== value) return true;
  return false;
}

function without(entry: Entry | undefined, name: string): Entry | undefined {
  if (!entry) return undefined;
  if (entry.association.name === name) return entry.next;
  const next = without(entry.next, name);
  return next === entry.next ? entry : { ...entry, next };
}

function notLoaded(instance: Instance, name: string): UsageError {
  const stale = find(instance, name);
  let state = 'not loaded';
  if (stale && isAnothers(instance, stale))
    state = 'loaded for another tenant, or under other session settings';
  else if (stale) state = `no longer loaded, since ${stale.association.dependsOn.join(' or ')} has changed`;
  return new UsageError(
    `${modelOf(instance).name}.${name} is ${state}. Await load('${name}'), or add eager({ ${name}: true }) to the query.`,
  );
}

function accessors(name: string, enumerable: boolean): PropertyDescriptor {
  return {
    enumerable,
    configurable: true,
    get(this: Instance): unknown {
      const entry = entryOf(this, name);
      if (entry) return entry.value;
      throw notLoaded(this, name);
    },
    set(this: Instance): void {
      throw new UsageError(
        `${modelOf(this).name}.${name} cannot be assigned, since nothing would be saved. Await related('${name}').set(...).`,
      );
    },
  };
}

/** One for each association, so that the instances that have it loaded share a hidden class. */
const ownProperties = new WeakMap<Association, PropertyDescriptor>();

function show(instance: Instance, association: Association): void {
  let property = ownProperties.get(association);
  if (!property) ownProperties.set(association, (property = accessors(association.name, true)));
  Object.defineProperty(instance, association.name, property);
}

/** Gives a prototype a property for each association, which throws until it is loaded. */
export function defineProperties(prototype: object, names: Iterable<string>): void {
  for (const name of names) Object.defineProperty(prototype, name, accessors(name, false));
}

/** What is loaded under a name, unless its key has changed since. */
export function entryOf(instance: Instance, name: string): Entry | undefined {
  const entry = find(instance, name);
  return entry && isCurrent(instance, entry) ? entry : undefined;
}

/** As `entryOf`, but only what a load from this viewpoint would give too. */
export function entryFor(instance: Instance, name: string, now: Viewpoint): Entry | undefined {
  const entry = entryOf(instance, name);
  return entry && canReuse(entry.viewpoint, now) ? entry : undefined;
}

/** Whether the user has loaded it for the present key, from any viewpoint. */
export function holdsShown(instance: Instance, name: string): boolean {
  const entry = find(instance, name);
  return entry?.shown === true && Object.is(entry.association.stampOf(instance), entry.stamp);
}

/** All that is loaded and still counts, oldest first. */
export function entriesOf(instance: Instance): Entry[] {
  const entries: Entry[] = [];
  for (let entry = Loaded.get(instance); entry; entry = entry.next) {
    if (isCurrent(instance, entry)) entries.push(entry);
  }
  return entries.reverse();
}

/** Stores an entry that is in no list yet. What was shown stays shown. */
export function store(instance: Instance, entry: Entry): void {
  const { association } = entry;
  const first = Loaded.get(instance);
  const before = first && find(instance, association.name);
  const wasShown = before?.shown === true;
  if (!first && !entry.next) Loaded.set(instance, entry);
  else
    Loaded.set(instance, {
      ...entry,
      shown: entry.shown || wasShown,
      contested: before !== undefined && (before.contested || differ(before.viewpoint, entry.viewpoint)),
      next: without(first, association.name),
    });
  if (entry.shown && !wasShown) show(instance, association);
}

/** An entry for a value that is known without having been asked for. */
export function knownEntry(
  association: Association,
  owner: Instance,
  value: unknown,
  viewpoint = viewpointOn(association, owner),
): Entry {
  const stamp = association.stampOf(owner);
  return {
    association,
    value,
    stamp,
    viewpoint,
    shown: false,
    request: AS_DECLARED,
    links: undefined,
    next: undefined,
  };
}

/** Stores a value that is known by the way, unless the user has loaded one. */
export function remember(instance: Instance, association: Association, value: unknown): void {
  if (entryOf(instance, association.name)?.shown || (value === null && association.options.required)) return;
  store(instance, knownEntry(association, instance, value));
}

/** As `remember`, for many instances. Those that have nothing else share one entry. */
export function rememberAll(
  instances: readonly Instance[],
  association: Association,
  value: unknown,
  viewpoint: Viewpoint,
): void {
  let shared: Entry | undefined;
  for (let i = 0; i < instances.length; i++) {
    const instance = instances[i]!;
    const stamp = association.stampOf(instance);
    if (!shared || shared.stamp !== stamp) shared = knownEntry(association, instance, value, viewpoint);
    if (!Loaded.get(instance)) Loaded.set(instance, shared);
    else if (!entryOf(instance, association.name)?.shown) store(instance, shared);
  }
}

export function forget(instance: Instance, name: string): void {
  if (find(instance, name)?.shown) delete instance[name];
  Loaded.set(instance, without(Loaded.get(instance), name));
}

/** Forgets what depended on a key that has changed, or with `all` everything. */
export function prune(instance: Instance, all = false): void {
  for (let entry = Loaded.get(instance); entry; entry = entry.next) {
    if (all || !isCurrent(instance, entry)) forget(instance, entry.association.name);
  }
}

/** Gives a function that puts back what is loaded now. */
export function checkpoint(instance: Instance): () => void {
  const first = Loaded.get(instance);
  return () => {
    prune(instance, true);
    Loaded.set(instance, first);
    for (let entry = first; entry; entry = entry.next) if (entry.shown) show(instance, entry.association);
  };
}
