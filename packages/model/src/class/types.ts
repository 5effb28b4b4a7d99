import type { AnyDataset } from '@relset/dataset';
import type { Source, VisibleRow } from '@relset/sql-ast';
import type { AllowList } from '../instance/types.js';
import type { ModelPlugin } from '../plugins/types.js';
import type { AnyModel, Key, ModelDataset, QueryableModel } from './any-model.js';

/** What the datasets of every model have besides the methods of all datasets. */
export interface ModelDatasetMethods {
  /** Loads the rows and destroys each, with its hooks, in one transaction. Gives their number. */
  destroy(): Promise<number>;
}

/** What `create` takes for an instance type. A plugin widens it by giving instances a `'~create'`. */
export type CreateValues<I> = I extends { readonly '~create': infer Values }
  ? Values
  : I extends { readonly '~new': infer Values }
    ? Values
    : never;

/**
 * Nothing in a call. Where the compiler compares a subclass's static with overloads, it takes `M` to be anything, and
 * then so is this. A class that had a static of the same name before the method came thus still compiles.
 */
type Overridable<M> = 0 extends 1 & M ? M : never;

/** What a create needs besides the columns `Keys`. */
export type ValuesBesides<Values, Keys extends PropertyKey> = Values extends unknown
  ? Omit<Values, Keys>
  : never;

/** The dataset methods that `scopes` makes of some functions over the dataset `Base`. */
export type ScopeMethods<Base extends AnyDataset, Scopes> = {
  [K in keyof Scopes]: Scopes[K] extends (dataset: never, ...args: infer Args) => infer Result
    ? Result extends Pick<Base, '~result' | '~facts'>
      ? keyof Result['~result'] extends keyof Base['~result']
        ? <D>(this: D, ...args: Args) => D
        : (...args: Args) => Result
      : Result extends AnyDataset
        ? [Result['~result'], Base['~result']] extends [Base['~result'], Result['~result']]
          ? <D>(this: D, ...args: Args) => D
          : (...args: Args) => Result
        : (...args: Args) => Result
    : never;
};

/** The static members that plugins and subclasses have added to a model class. */
export type AddedStatics<M> = [Exclude<keyof M, StaticName>] extends [never] ? unknown : Omit<M, StaticName>;

/** The names of the static members that every model class has. */
export type StaticName = keyof ModelClass<unknown, string, unknown, unknown, unknown> | 'prototype';

/** A model class. It stands for its table wherever a table can: in `from`, in joins and in `alias`. */
export interface ModelClass<Row, Name extends string, Optional, Instance, Added>
  extends Source<Row, Name, Optional>, QueryableModel {
  /** An instance that is not stored yet. */
  new (values?: { readonly [K in keyof Row]?: Row[K] | undefined }): Instance;
  readonly '~added': Added;
  /** The columns of its rows, worked out once for the class and not in each of its queries. */
  readonly '~visible': keyof VisibleRow<Row, Optional>;

  /** A subclass with a plugin's methods and hooks. */
  use<M extends AnyModel, OnDataset, OnInstance, OnClass>(
    this: M,
    plugin: ModelPlugin<Row, OnDataset, OnInstance, OnClass>,
  ): ModelClass<Row, Name, Optional, InstanceType<M> & OnInstance, Added & OnDataset> &
    OnClass &
    AddedStatics<M>;
  /**
   * A subclass whose datasets have more methods. Each function gets the dataset, and then the call's arguments.
   *
   * @example model(db, albums).scopes({ hits: (ds, least: number) => ds.where({ sold: gte(least) }) })
   */
  scopes<
    M extends AnyModel,
    Scopes extends Record<string, (dataset: ModelDataset<M>, ...args: never[]) => unknown>,
  >(
    this: M,
    scopes: Scopes,
  ): ModelClass<Row, Name, Optional, InstanceType<M>, Added & ScopeMethods<ModelDataset<M>, Scopes>> &
    AddedStatics<M>;

  /** The instance with a primary key, or null. */
  find<M extends AnyModel>(this: M, key: Key<Row>): Promise<InstanceType<M> | null>;
  /** The instance with a primary key, or a NotFound error. */
  findOrThrow<M extends AnyModel>(this: M, key: Key<Row>): Promise<InstanceType<M>>;
  /** Makes an instance from the listed keys of values from outside, and saves it. */
  create<M extends AnyModel>(this: M, values: unknown, options: AllowList<Row>): Promise<InstanceType<M>>;
  /** Makes an instance and saves it. A key that is no column throws. */
  create<M extends AnyModel>(this: M, values: CreateValues<InstanceType<M>>): Promise<InstanceType<M>>;
  /** As the other form, with the listed keys of values from outside. */
  findOrCreate<M extends AnyModel>(
    this: M,
    keys: Readonly<Partial<Row>> | Overridable<M>,
    values: unknown,
    options: AllowList<Row>,
  ): Promise<InstanceType<M>>;
  /**
   * The instance whose columns equal `keys`, or else a new one from `keys` and `values`. Concurrent calls get the same row.
   *
   * @example await User.findOrCreate({ email }, { name })
   */
  findOrCreate<M extends AnyModel, Keys extends keyof Row>(
    this: M,
    keys: Readonly<Pick<Row, Keys>> | Overridable<M>,
    ...values: Record<never, never> extends ValuesBesides<CreateValues<InstanceType<M>>, Keys>
      ? [values?: ValuesBesides<CreateValues<InstanceType<M>>, NoInfer<Keys>>]
      : [values: ValuesBesides<CreateValues<InstanceType<M>>, NoInfer<Keys>>]
  ): Promise<InstanceType<M>>;
  /** As the other form, with the listed keys of values from outside. */
  updateOrCreate<M extends AnyModel>(
    this: M,
    keys: Readonly<Partial<Row>> | Overridable<M>,
    values: unknown,
    options: AllowList<Row>,
  ): Promise<InstanceType<M>>;
  /**
   * Locks the row whose columns equal `keys` and updates it with `values`, or else creates one from both.
   *
   * @example await Setting.updateOrCreate({ userId, name: 'theme' }, { value: 'dark' })
   */
  updateOrCreate<M extends AnyModel, Keys extends keyof Row>(
    this: M,
    keys: Readonly<Pick<Row, Keys>> | Overridable<M>,
    values: ValuesBesides<CreateValues<InstanceType<M>>, NoInfer<Keys>>,
  ): Promise<InstanceType<M>>;
}
