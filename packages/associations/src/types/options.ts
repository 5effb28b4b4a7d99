import type { AnyModel, ModelDataset } from '@relset/model';
import type { ColumnsOf, Orderable, Source } from '@relset/sql-ast';
import type { ColumnOf, Reflection } from './declarations.js';
import type { LimitStrategy } from './targets.js';

// Callbacks return void here, although their results count. TypeScript then does not look into them while it
// works out a model's associations, and so models can refer to each other. Those that take the owner are methods,
// which lets a user annotate it with their class.

/** One column, or those of a composite key. */
export type OneOrMore<Name> = Name | readonly Name[];

/** A function that is called with an association's owner and a value. It may be async. */
export type AssociationCallback<Value, Owner = unknown> = { call(owner: Owner, value: Value): void }['call'];

/** A callback, or a list of them that run in order, each after the one before has finished. */
export type AssociationCallbacks<Value, Owner = unknown> =
  | AssociationCallback<Value, Owner>
  | readonly AssociationCallback<Value, Owner>[]
  // With a tuple here, TypeScript does not compare the items of a list, for which it would look into them.
  | readonly [];

/** How `eagerGraph` joins an association, unless a callback's `graphJoin` says otherwise. */
export interface DeclaredGraphJoin<Row> {
  /** `inner` leaves out the owners that have no such row. The default is `left`. */
  readonly type?: 'left' | 'inner' | undefined;
  /** Returns one more condition, from the columns of the target and of the owner. */
  on?(target: ColumnsOf<Row, string>, owner: ColumnsOf<Record<string, unknown>, string>): void;
  /** Makes `on` the only condition, in place of the keys. */
  readonly replace?: boolean | undefined;
}

/** What an `eagerLoader` is given. */
export interface EagerLoad<Owner = unknown, Value = unknown> {
  /** The owners. */
  readonly rows: readonly Owner[];
  /** The owners by their `key`: a value or, for several columns, an array. Null keys are left out. */
  readonly keyMap: ReadonlyMap<unknown, readonly Owner[]>;
  /** The spec of the associations to load below this one. */
  readonly nested: object;
  /** The caller's callback, if there is one. */
  readonly callback: (<D>(dataset: D) => D) | undefined;
  /** Applies both to a dataset of the target, and makes it run as the owners' query did. */
  refine<D>(this: void, dataset: D): D;
  /** Gives an owner one more row, or its value. */
  attach(this: void, owner: Owner, value: Value): void;
}

/** The options of every association that has a target. */
export interface CommonOptions<M extends AnyModel, Methods, Eager> {
  readonly order?: readonly Orderable<ColumnOf<M>>[] | undefined;
  /** How many rows to skip for each owner. */
  readonly offset?: number | undefined;
  readonly distinct?: boolean | undefined;
  /** Refines the target's dataset, and returns it. */
  readonly scope?: ((dataset: ModelDataset<M>) => void) | undefined;
  /** What is loaded with the targets, always. */
  readonly eager?: Eager | undefined;
  /** How a limit is applied to many owners, unless a callback's `limitStrategy` says otherwise. */
  readonly strategy?: LimitStrategy | undefined;
  /** How `eagerGraph` joins it. No other way of loading reads this. */
  readonly graphJoin?: DeclaredGraphJoin<M['~row']> | undefined;
  /** The target's association that leads back, where it is not found by itself; or false for none. */
  readonly reciprocal?: string | false | undefined;
  readonly readOnly?: boolean | undefined;
  /** More methods for `related`. Their `this` is the dataset, with its `owner` and the association's `reflection`. */
  readonly methods?:
    | (Methods & ThisType<ModelDataset<M> & { readonly owner: unknown; readonly reflection: Reflection }>)
    | undefined;
  /** Another association of this model, whose options apply where this one has none. */
  readonly copy?: string | undefined;
  /** Takes the place of the query that loads for many owners. */
  eagerLoader?(load: EagerLoad): void;
}

/** The options of an association that holds one row. */
export interface OneOptions<M extends AnyModel, Methods = unknown, Eager = unknown> extends CommonOptions<
  M,
  Methods,
  Eager
> {
  /** Called with the row or null, however it was loaded. */
  readonly afterLoad?: AssociationCallbacks<InstanceType<M> | null> | undefined;
  /** Called with the new row or null. It cancels the change by throwing. */
  readonly beforeSet?: AssociationCallbacks<InstanceType<M> | null> | undefined;
  /** Called with the new row or null, inside the change's transaction. */
  readonly afterSet?: AssociationCallbacks<InstanceType<M> | null> | undefined;
  /** Takes the place of the writes of `set`. */
  setter?(owner: unknown, record: InstanceType<M> | null, values?: Readonly<Record<string, unknown>>): void;
}

/** The options of an association that holds a list. */
export interface ManyOptions<M extends AnyModel, Methods = unknown, Eager = unknown> extends CommonOptions<
  M,
  Methods,
  Eager
> {
  /** How many rows each owner gets at most. */
  readonly limit?: number | undefined;
  /** Called with the rows, however they were loaded. */
  readonly afterLoad?: AssociationCallbacks<InstanceType<M>[]> | undefined;
  /** Called with each row to add. It cancels the change by throwing. */
  readonly beforeAdd?: AssociationCallbacks<InstanceType<M>> | undefined;
  /** Called with each added row, inside the change's transaction. */
  readonly afterAdd?: AssociationCallbacks<InstanceType<M>> | undefined;
  /** Called with each row to remove. It cancels the change by throwing. */
  readonly beforeRemove?: AssociationCallbacks<InstanceType<M>> | undefined;
  /** Called with each removed row, inside the change's transaction. */
  readonly afterRemove?: AssociationCallbacks<InstanceType<M>> | undefined;
  /** Takes the place of the writes that add one row. */
  adder?(
    owner: unknown,
    record: InstanceType<M>,
    values: Readonly<Record<string, unknown>> | undefined,
  ): void;
  /** Takes the place of the writes that remove one row. */
  remover?(owner: unknown, record: InstanceType<M>, values?: Readonly<Record<string, unknown>>): void;
  /** Takes the place of the writes of `removeAll`. */
  clearer?(owner: unknown): void;
}

/** What destroying an owner does to the rows of an association. */
export type Dependent = 'destroy' | 'delete' | 'nullify' | 'restrict';

/** What a write to the owner does to the association's rows, in the same transaction. */
export interface LifecycleOptions<M extends AnyModel, Allowed extends Dependent = Dependent> {
  /**
   * When the owner is destroyed: `destroy` destroys each row with its hooks, `delete` deletes them in one statement,
   * `nullify` unlinks them, and `restrict` throws a ForeignKeyViolation if there are any.
   */
  readonly dependent?: Allowed | undefined;
  /** Sets a timestamp of the rows when the owner is created, changed or destroyed: their `updatedAt`, or this column. */
  readonly touch?: boolean | ColumnOf<M> | undefined;
}

/** The options of an association whose owner refers to the target. */
export interface ParentOptions<
  M extends AnyModel,
  Required extends boolean = boolean,
> extends LifecycleOptions<M, 'destroy' | 'delete'> {
  /** Makes the association non-null in the type. A load that finds no row throws, and so does a save without the key. */
  readonly required?: Required | undefined;
}

/** The keys of an association whose owner refers to the target. */
export interface OwnKeys<M extends AnyModel, Key = string> {
  /** The owner's foreign key. */
  readonly key?: OneOrMore<Key> | undefined;
  /** The target's columns that it equals. */
  readonly primaryKey?: OneOrMore<ColumnOf<M>> | undefined;
}

/** The options of `ancestors` and `descendants` alone. */
export interface TreeOptions {
  /** How many levels to go from the owner at most: 1 is the parent, or the children. */
  readonly maxDepth?: number | undefined;
}

/** The options of `manyToOne`. As one interface they cost the compiler less than their intersection. */
export interface ManyToOneOptions<M extends AnyModel, Methods, Eager, Key, Required extends boolean>
  extends OwnKeys<M, Key>, ParentOptions<M, Required>, OneOptions<M, Methods, Eager> {}

/** The keys of an association whose target refers to the owner. */
export interface TargetKeys<Key> {
  /** The target's foreign key. */
  readonly key?: OneOrMore<Key> | undefined;
  /** The owner's columns that it equals. */
  readonly primaryKey?: OneOrMore<string> | undefined;
  /** In place of the keys, the target's polymorphic association. */
  readonly as?: string | undefined;
}

/** The keys of a polymorphic association. */
export interface PolymorphicKeys<Key = string, TypeKey = string> {
  readonly key?: OneOrMore<Key> | undefined;
  /** The owner's column that holds the type's name. */
  readonly typeKey?: TypeKey | undefined;
  /** The columns of every target that `key` equals. */
  readonly primaryKey?: OneOrMore<string> | undefined;
}

/** A table on the way from owner to target. */
export interface ThroughStep<Link extends Source = Source, Name = string> {
  /** A table, or a model class, whose scopes and hooks then apply. */
  readonly through?: Link | undefined;
  /** Its columns on the owner's side. */
  readonly leftKey?: OneOrMore<Name> | undefined;
  /** Its columns on the target's side. */
  readonly rightKey?: OneOrMore<Name> | undefined;
  /** Values that a link must have, and that `add` gives it. */
  readonly throughValues?: Readonly<Partial<Link['~row']>> | undefined;
}

/** The ends of a path. */
export interface EndKeys<M extends AnyModel> {
  /** The owner's columns that the first `leftKey` equals. */
  readonly leftPrimaryKey?: OneOrMore<string> | undefined;
  /** The target's columns that the last `rightKey` equals. */
  readonly rightPrimaryKey?: OneOrMore<ColumnOf<M>> | undefined;
}

/** The keys of an association over one join table. */
export interface LinkKeys<M extends AnyModel, Link extends Source, Read>
  extends ThroughStep<Link, NoInfer<ColumnOf<Link>>>, EndKeys<M> {
  /** Columns of the join table that are read with the targets; see `linkTo`. */
  readonly throughColumns?: readonly Read[] | undefined;
}

/** The keys of an association over several tables. */
export interface PathKeys<M extends AnyModel> extends EndKeys<M> {
  /** The steps from owner to target. A table alone takes its keys from `references`. */
  readonly through?: readonly (Source | ThroughStep)[] | undefined;
}

/** What `custom` needs. */
export interface CustomOptions<Many extends boolean> {
  readonly many: Many;
  /** The owner's columns on which the rows depend. The default is its primary key. */
  readonly key?: OneOrMore<string> | undefined;
  /** Returns the dataset of one owner's rows. */
  dataset(owner: unknown): void;
}

/** The options of `computed`. */
export interface ComputedOptions<Value, Owner> {
  /** The owner's columns on which the value depends. The default is its primary key. */
  readonly key?: OneOrMore<string> | undefined;
  /** The value of an owner to which the loader attaches none. */
  readonly default: Value;
  eagerLoader(load: EagerLoad<Owner, Value>): void;
  /** Called with the value, however it was loaded. */
  readonly afterLoad?: AssociationCallbacks<Value, Owner> | undefined;
}
