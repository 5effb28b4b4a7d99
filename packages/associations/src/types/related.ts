import type { Changes, Dataset, Facts } from '@relset/dataset';
import type { AnyModel } from '@relset/model';
import type { HiddenOf } from '@relset/sql-ast';
import type { AnyDeclaration, AssociationsOf, RecordOf, TargetOf } from './declarations.js';

/** The values of a new row of an instance type, without associations. */
export type NewColumns<I> = I extends { readonly '~new': infer Values } ? Values : never;

/** The values of a new target of an association, whose key the owner gives. */
export type NewTarget<A> = A extends { readonly '~filled': infer Filled extends PropertyKey }
  ? NewGraph<InstanceType<TargetOf<A>>, Filled>
  : never;

/** An instance of an association's target, or the values of a new one. */
export type NestedRecord<A> = InstanceType<TargetOf<A>> | NewTarget<A>;

/** What may be nested in the values of a new row. */
export type NestedValues<Associations> = {
  readonly [K in keyof Associations]?:
    | (Associations[K] extends { readonly '~shape': 'many' }
        ? readonly NestedRecord<Associations[K]>[]
        : NestedRecord<Associations[K]> | null)
    | undefined;
};

/** Values that nest a row which the new one refers to, and so need not have its key. */
export type WithParent<Associations> = {
  [K in keyof Associations]: Associations[K] extends { readonly '~shape': 'parent' }
    ? Readonly<Record<K, object>>
    : never;
}[keyof Associations];

/** The values of a new row with its nested associations. `Filled` is the columns that it gets from its owner. */
export type NewGraph<I, Filled extends PropertyKey = never> = NestedValues<AssociationsOf<I>> &
  (
    | ([Filled] extends [never] ? NewColumns<I> : Omit<NewColumns<I>, Filled> & Partial<NewColumns<I>>)
    | (Partial<NewColumns<I>> & WithParent<AssociationsOf<I>>)
  );

/** Values for the other columns of a join table. */
export type LinkValues<A extends AnyDeclaration> = [A['~link']] extends [never] ? never : Changes<A['~link']>;

/** What changes an association that holds a list. Each call is atomic, and keeps the caches true. */
export interface ManyChanges<A extends AnyDeclaration> {
  /** Ties rows to the owner, and saves those that are new. */
  add(
    records: InstanceType<TargetOf<A>> | readonly InstanceType<TargetOf<A>>[],
    values?: LinkValues<A>,
  ): Promise<void>;
  /** Cuts rows loose, and destroys none. It throws NotFound for one that is not the owner's. */
  remove(records: InstanceType<TargetOf<A>> | readonly InstanceType<TargetOf<A>>[]): Promise<void>;
  /** Cuts loose the rows that this dataset finds, and gives their number. */
  removeAll(): Promise<number>;
  /** Makes these the owner's rows: adds those that it lacks, and removes the others. */
  set(records: readonly InstanceType<TargetOf<A>>[], values?: LinkValues<A>): Promise<void>;
  /** Creates a row, with all that its values nest, and adds it. */
  create(values: NewTarget<A>, link?: LinkValues<A>): Promise<InstanceType<TargetOf<A>>>;
}

/** What changes an association that holds one row. Each call is atomic, and keeps the caches true. */
export interface OneChanges<A extends AnyDeclaration> {
  /** Replaces the owner's partner, or with null leaves it none. */
  set(record: InstanceType<TargetOf<A>> | null, values?: LinkValues<A>): Promise<void>;
  /** Creates a row, with all that its values nest, and sets it. */
  create(values: NewTarget<A>, link?: LinkValues<A>): Promise<InstanceType<TargetOf<A>>>;
}

/** The dataset that `related` gives. */
export type RelatedDataset<Owner, A, M extends AnyModel = TargetOf<A>> = A extends AnyDeclaration
  ? Dataset<
      M['~row'],
      RecordOf<A>,
      M['~added'] &
        (A['~shape'] extends 'many' ? ManyChanges<A> : OneChanges<A>) &
        A['~methods'] & { readonly owner: Owner },
      Facts<M['~row'], M['~optional'], Exclude<keyof M['~row'], HiddenOf<M['~optional']>>, M['~alias']>
    >
  : never;
