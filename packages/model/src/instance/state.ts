import type { Row } from '@relset/dataset';

// Symbol.for keys survive two installed copies of this package.
export const STATE: unique symbol = Symbol.for('relset.model.state');
export const UNPACK: unique symbol = Symbol.for('relset.model.unpack');

/** All that an instance holds besides its values. One that was only read has none until it is asked. */
export class State {
  status: 'new' | 'stored' | 'destroyed' = 'stored';
  /** What the keepers made of the stored values. It is replaced, never changed. */
  kept: Readonly<Row> | undefined = undefined;
  /** Where the row is: `primary` or a shard's name. */
  server = 'primary';
  inserting = false;
  /** The saves that are under way, by the place that they were called from. */
  saves: Map<unknown, Promise<void>> | undefined = undefined;
  /** Whether something else was selected under the name of a key column. */
  keyless = false;
  /** The notes of plugins. */
  [note: symbol]: unknown;
}

/** What the root class of every model gives its instances. */
export interface Stateful {
  readonly [STATE]: State;
  [UNPACK](): Row;
}

export function stateOf(instance: object): State {
  return (instance as Stateful)[STATE];
}

export function keptOf(instance: object): Readonly<Row> {
  return (stateOf(instance).kept ??= (instance as Stateful)[UNPACK]());
}
