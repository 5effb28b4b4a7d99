import type { Row } from '@relset/dataset';
import type { Viewpoint } from '@relset/dataset/plugin';
import { NONE } from '@relset/sql-ast/plugin';

// A Symbol.for key survives two installed copies of this package.
export const STATE: unique symbol = Symbol.for('relset.model.state');

/** What goes on from the read of a row to its saves and loads. */
export type Origin = Pick<Viewpoint, 'searchPath' | 'following' | 'facets'>;

/** What an instance keeps of the viewpoint from which it was read, if there is anything to keep. */
export function originOf({ searchPath, following, facets }: Viewpoint): Origin | undefined {
  const plain = searchPath === undefined && following.size === 0;
  return plain && ![...facets.values()].some(({ value }) => value != null)
    ? undefined
    : { searchPath, following, facets };
}

/** All that an instance holds besides its values. One that was only read has none until it is asked. */
export class State {
  status: 'new' | 'stored' | 'destroyed' = 'stored';
  /** Where the row is: `primary` or a shard's name. */
  server = 'primary';
  origin: Origin | undefined = undefined;
  inserting = false;
  /** The saves that are under way, by the place that they were called from. */
  saves: Map<unknown, Promise<void>> | undefined = undefined;
  /** Whether something else was selected under the name of a key column. */
  keyless = false;
  /** The JSON columns that were given null since the last save. It is replaced, never changed. */
  nulled: readonly string[] = NONE;
  /** The notes of plugins. */
  [note: symbol]: unknown;

  /** `kept` is what the trackers made of the stored values. It is replaced, never changed. */
  constructor(public kept: Readonly<Row>) {}
}

/** What the root class of every model gives its instances. */
export interface Stateful {
  readonly [STATE]: State;
}

export function stateOf(instance: object): State {
  return (instance as Stateful)[STATE];
}

export function keptOf(instance: object): Readonly<Row> {
  return stateOf(instance).kept;
}
