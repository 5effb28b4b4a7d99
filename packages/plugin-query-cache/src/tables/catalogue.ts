import type { Adapter, RunSql } from '@relset/dataset/adapter';
import type { CatalogueFact } from './part.js';
import { type Change, EVERY_CHANGE, EVERYTHING, fold, rolledBackKey, versionKey } from './versions.js';

/** A change `on` the table `from` that `gives` a change to another. */
interface Cause {
  readonly from: string;
  readonly on: Change;
  readonly gives: Change;
}

/** What a read depends on. */
export interface Dependencies {
  /** The versions, with `EVERYTHING` first. */
  readonly keys: readonly string[];
  /** The tables and views whose rows it reads. */
  readonly read: ReadonlySet<string>;
}

/** How the tables of one database bear on each other. All names are folded. */
export class Catalogue {
  /** Tables and views. */
  readonly relations = new Set<string>();
  /** Tables that only this process sees. */
  readonly temporary = new Set<string>();
  /** The user's functions that may read tables. The database does not record which. */
  readonly functions = new Set<string>();
  /** For a view, one such function that it calls. */
  readonly callers = new Map<string, string>();
  readonly #nontransactional = new Set<string>();
  readonly #sources = new Map<string, string[]>();
  readonly #causes = new Map<string, Cause[]>();

  constructor(facts: readonly CatalogueFact[]) {
    for (const fact of facts) this.#add(fact, fold(fact.name), fold(fact.other ?? ''));
  }

  #add({ kind, onDelete = 'none', onUpdate = 'none' }: CatalogueFact, name: string, other: string): void {
    const cause = (table: string, from: string, on: Change, gives: Change): void =>
      append(this.#causes, table, { from, on, gives });
    if (kind === 'relation' || kind === 'temporary') this.relations.add(name);
    if (kind === 'temporary') this.temporary.add(name);
    if (kind === 'nontransactional') this.#nontransactional.add(name);
    if (kind === 'function') this.functions.add(name);
    if (kind === 'calls') this.callers.set(name, other);
    if (kind === 'replaces') cause(name, name, 'write', 'delete');
    if (kind === 'policy' || kind === 'view' || kind === 'partition') append(this.#sources, name, other);
    if (kind === 'view' || kind === 'partition')
      for (const change of EVERY_CHANGE) cause(other, name, change, change);
    // An update that moves a row to another partition deletes it from this one.
    if (kind === 'partition') cause(other, name, 'update', 'delete');
    if (onDelete !== 'none') cause(name, other, 'delete', onDelete === 'cascade' ? 'delete' : 'update');
    if (onUpdate !== 'none') cause(name, other, 'update', 'update');
  }

  /**
   * Every change that could alter a read of these tables. Readers do all the following of views and cascades, so
   * a writer needs no catalogue, and cannot have an old one.
   */
  dependenciesOf(tables: Iterable<string>): Dependencies {
    // Sets and Maps visit what is added during a loop, once, which also ends cycles.
    const read = new Set(tables);
    for (const table of read) for (const source of this.#sources.get(table) ?? []) read.add(source);
    const watched = new Map<string, readonly [string, Change]>();
    for (const table of read) watched.set(versionKey(table, 'write'), [table, 'write']);
    for (const [table, change] of watched.values()) {
      for (const { from, on, gives } of this.#causes.get(table) ?? []) {
        if (change === 'write' || change === gives) watched.set(versionKey(from, on), [from, on]);
      }
    }
    const needed = [...watched].filter(
      ([, [table, change]]) => change === 'write' || !watched.has(versionKey(table, 'write')),
    );
    const keys = needed.map(([key]) => key);
    if ([...read].some((table) => this.#nontransactional.has(table)))
      keys.push(...new Set(keys.map(rolledBackKey)));
    // Sorted, so that all processes agree whatever order their catalogues came in.
    return { keys: [EVERYTHING, ...keys.sort()], read };
  }
}

/** Runs queries on the adapter itself, unseen by hooks and the log. */
export function sqlOn(adapter: Adapter): RunSql {
  return async (text, values = []) =>
    (await adapter.query({ text, values, shape: { columns: [], open: true } })).rows;
}

function append<T>(map: Map<string, T[]>, key: string, item: T): void {
  const items = map.get(key);
  if (items) items.push(item);
  else map.set(key, [item]);
}
