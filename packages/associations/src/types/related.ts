import type { Changes, Dataset, Facts } from '@relset/dataset';
import type { AnyModel, KeyValue } from '@relset/model';
import type { HiddenOf } from '@relset/sql-ast';
import type { AnyDeclaration, AssociationsOf, RecordOf, TargetOf } from './declarations.js';
import type { Needed, Requiring } from './demands.js';
import type { FilledBy, ParentKeys, RowOfInstance } from './foreign-keys.js';

/** The values of a new row of an instance type, without associations. */
export type NewColumns<I> = I extends { readonly '~new': infer Values } ? Values : never;

/** The values of a new target of an association, whose key an owner with the columns `OwnerRow` gives. */
export type NewTarget<A, OwnerRow = unknown> = A extends { readonly '~filled': infer Filled }
  ? NewGraph<InstanceType<TargetOf<A>>, FilledBy<OwnerRow, InstanceType<TargetOf<A>>, Filled> & PropertyKey>
  : never;

/** A primary key as one value, or as the list of a composite key's values. With several models there is none. */
export type BareKey<M extends AnyModel, All = M> = M extends unknown
  ? [All] extends [M]
    ? | (M['~row'] extends { readonly id: infer Id } ? Id : KeyValue)
      | readonly [KeyValue, KeyValue, ...KeyValue[]]
    : never
  : never;

/** An instance of an association's target, or its primary key in any form that `find` takes. */
export type RecordOrKey<A, M extends AnyModel = TargetOf<A>> =
  | InstanceType<M>
  | BareKey<M>
  | ([BareKey<M>] extends [never]
      ? never
      : Readonly<Partial<M['~row']> & Pick<M['~row'], 'id' & keyof M['~row']>> & {
          readonly '~values'?: never;
        });

/** An instance of an association's target, the values of a new one, or the key of a parent or of a row to link to. */
export type NestedRecord<A, OwnerRow = unknown> =
  | InstanceType<TargetOf<A>>
  | NewTarget<A, OwnerRow>
  | (A extends { readonly '~filled': never } ? BareKey<TargetOf<A>> : never);

/** What an association takes among nested values, where one row is an `Item`. */
export type NestedAs<A, Item> = A extends { readonly '~shape': 'many' }
  ? readonly Item[]
  : A extends { readonly '~required': true }
    ? Item
    : Item | null;

/** What may be nested in the values of a new row with the columns `Row`. */
export type NestedValues<Associations, Row = unknown> = {
  readonly [K in keyof Associations]?:
    NestedAs<Associations[K], NestedRecord<Associations[K], Row>> | undefined;
};

/** @deprecated `NewGraph` asks for each key or its parent. */
export type WithParent<Associations> = {
  [K in keyof Associations]: Associations[K] extends { readonly '~shape': 'parent' }
    ? Readonly<Record<K, object>>
    : never;
}[keyof Associations];

/**
 * The values of a new row with its nested associations. It needs each column without a default, a key as itself or
 * as its parent. `Filled` is the columns that it gets from its owner.
 */
export type NewGraph<I, Filled extends PropertyKey = never> = I extends unknown
  ? Requiring<
      Exclude<Needed<NewColumns<I>, AssociationsOf<I>, RowOfInstance<I>>, Filled>,
      NewColumns<I>,
      NestedValues<AssociationsOf<I>, RowOfInstance<I>>,
      ParentKeys<AssociationsOf<I>, RowOfInstance<I>>
    >
  : never;

/** The changes to a stored row, with its `id` if it has that column. */
export type ChangedRecord<I, Row = RowOfInstance<I>> = Changes<Row> &
  Readonly<Pick<Row, 'id' & keyof Row>> &
  NestedChanges<AssociationsOf<I>, Row> & { readonly '~values'?: never };

/** What may be nested in the values of an `update`: all that `create` takes, and changes to the owner's rows. */
export type NestedChanges<Associations, Row> = {
  readonly [K in keyof Associations]?:
    | NestedAs<
        Associations[K],
        NestedRecord<Associations[K], Row> | ChangedRecord<InstanceType<TargetOf<Associations[K]>>>
      >
    | undefined;
};

/** Values for the other columns of a join table. */
export type LinkValues<A extends AnyDeclaration> = [A['~link']] extends [never] ? never : Changes<A['~link']>;

/** What changes the links of an association over a join table. */
export interface LinkChanges<A extends AnyDeclaration> {
  /**
   * Gives the links to these rows new values, and returns their number. `which` chooses among the links of a pair.
   *
   * @example playlist.related('tracks').updateLink(track, { position: 2 })
   */
  updateLink(
    records: RecordOrKey<A> | readonly RecordOrKey<A>[],
    values: LinkValues<A>,
    which?: LinkValues<A>,
  ): Promise<number>;
}

/** What changes an association that holds a list. Each call is atomic, and keeps the caches true. */
export interface ManyChanges<A extends AnyDeclaration, OwnerRow = unknown> {
  /** Ties rows to the owner, and saves those that are new. It throws NotFound for a key that finds no row. */
  add(records: RecordOrKey<A> | readonly RecordOrKey<A>[], values?: LinkValues<A>): Promise<void>;
  /**
   * Cuts rows loose, and destroys none. With `values` it cuts only the links that have them. It throws NotFound for a
   * row that is not the owner's.
   */
  remove(records: RecordOrKey<A> | readonly RecordOrKey<A>[], values?: LinkValues<A>): Promise<void>;
  /** Cuts loose the rows that this dataset finds, and gives their number. */
  removeAll(): Promise<number>;
  /** Makes these the owner's rows: adds those that it lacks, and removes the others. */
  set(records: readonly RecordOrKey<A>[], values?: LinkValues<A>): Promise<void>;
  /** Creates a row, with all that its values nest, and adds it. */
  create(values: NewTarget<A, OwnerRow>, link?: LinkValues<A>): Promise<InstanceType<TargetOf<A>>>;
}

/** What changes an association that holds one row. Each call is atomic, and keeps the caches true. */
export interface OneChanges<A extends AnyDeclaration, OwnerRow = unknown> {
  /** Replaces the owner's partner, given as an instance or a key, or with null leaves it none. */
  set(
    record: RecordOrKey<A> | (A['~required'] extends true ? never : null),
    values?: LinkValues<A>,
  ): Promise<void>;
  /** Creates a row, with all that its values nest, and sets it. */
  create(values: NewTarget<A, OwnerRow>, link?: LinkValues<A>): Promise<InstanceType<TargetOf<A>>>;
}

/** The dataset that `related` gives. */
export type RelatedDataset<
  Owner,
  A,
  M extends AnyModel = TargetOf<A>,
  OwnerRow = unknown,
> = A extends AnyDeclaration
  ? Dataset<
      M['~row'],
      RecordOf<A>,
      M['~added'] &
        (A['~shape'] extends 'many' ? ManyChanges<A, OwnerRow> : OneChanges<A, OwnerRow>) &
        ([A['~link']] extends [never]
          ? unknown
          : 'updateLink' extends keyof A['~methods']
            ? unknown
            : LinkChanges<A>) &
        A['~methods'] & { readonly owner: Owner },
      Facts<M['~row'], M['~optional'], Exclude<keyof M['~row'], HiddenOf<M['~optional']>>, M['~alias']>
    >
  : never;
