import type { Dataset, Facts } from '@relset/dataset';

/** `query`, which every model class and `AnyModel` inherit, so that the compiler need not compare the two. */
export interface QueryableModel {
  /** The dataset of all rows, which gives instances. */
  query<M extends AnyModel>(this: M): ModelDataset<M>;
}

/**
 * Any model class. It names little, which keeps models that refer to each other from being circular.
 *
 * @example const load = <M extends AnyModel>(model: M, id: number) => model.findOrThrow(id);
 */
export interface AnyModel extends QueryableModel {
  new (...args: never[]): unknown;
  readonly '~row': unknown;
  readonly '~alias': string;
  readonly '~optional': unknown;
  readonly '~added': unknown;
  readonly '~visible': PropertyKey;
  /** The instance with a primary key, or null. */
  find<M extends AnyModel>(this: M, key: KeyValue | object | null): Promise<InstanceType<M> | null>;
  /** The instance with a primary key, or a NotFound error. */
  findOrThrow<M extends AnyModel>(this: M, key: KeyValue | object | null): Promise<InstanceType<M>>;
}

/** The dataset that `query()` gives for a model class. `More` is methods that it has besides. */
export type ModelDataset<M extends AnyModel, More = unknown> = Dataset<
  M['~row'],
  InstanceType<M>,
  M['~added'] & More,
  Facts<
    M['~row'],
    M['~optional'],
    M['~visible'],
    M['~alias'],
    never,
    never,
    never,
    M['~added'] extends { '~families'?(families: infer Families): void } ? Families : unknown
  >
>;

/** The value of one column of a primary key. */
export type KeyValue = string | number | bigint | boolean | Date | Uint8Array;

/** A primary key: its value, a list of its values, or an object of its columns. */
export type Key<Row> =
  (Row extends { id: infer Id } ? Id : KeyValue) | readonly KeyValue[] | Readonly<Partial<Row>>;
