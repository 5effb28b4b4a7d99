import type { Adapter, Row } from '@relset/dataset/adapter';
import { type Change, EVERY_CHANGE, EVERYTHING, versionKey } from './versions.js';

/** A change `on` the table `from` that `gives` a change to another. */
interface Cause {
  readonly from: string;
  readonly on: Change;
  readonly gives: Change;
}

/** What a foreign key does when its parent row is deleted or updated. */
export type Action = 'cascade' | 'set' | 'none';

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
  readonly #sources = new Map<string, string[]>();
  readonly #causes = new Map<string, Cause[]>();

  /** To read `reader` is also to read `source`. */
  addSource(reader: string, source: string): void {
    append(this.#sources, reader, source);
  }

  /** A view or a parent table, through which the rows of `inner` are both read and written. */
  addCover(outer: string, inner: string): void {
    this.addSource(outer, inner);
    for (const change of EVERY_CHANGE) this.addCause(inner, { from: outer, on: change, gives: change });
  }

  addForeignKey(child: string, parent: string, onDelete: Action, onUpdate: Action): void {
    if (onDelete !== 'none') {
      this.addCause(child, {
        from: parent,
        on: 'delete',
        gives: onDelete === 'cascade' ? 'delete' : 'update',
      });
    }
    if (onUpdate !== 'none') this.addCause(child, { from: parent, on: 'update', gives: 'update' });
  }

  addCause(table: string, cause: Cause): void {
    append(this.#causes, table, cause);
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
    // Sorted, so that all processes agree whatever order their catalogues came in.
    return { keys: [EVERYTHING, ...needed.map(([key]) => key).sort()], read };
  }
}

/** Runs a query on the adapter itself, unseen by hooks and the log. */
export async function ask<R>(adapter: Adapter, text: string, values: readonly string[] = []): Promise<R[]> {
  const { rows } = await adapter.query({ text, values, shape: { columns: [], open: true } });
  return rows as (Row & R)[];
}

function append<T>(map: Map<string, T[]>, key: string, item: T): void {
  const items = map.get(key);
  if (items) items.push(item);
  else map.set(key, [item]);
}
