import type { AnyDataset } from '@relset/dataset';
import type { AnyModel, ModelDataset, Nesting } from '@relset/model';
import type { TargetMethods } from './targets.js';

/** The function that declared an association. */
export type AssociationKind =
  | 'manyToOne'
  | 'oneToMany'
  | 'oneToOne'
  | 'manyToMany'
  | 'oneThroughOne'
  | 'manyThroughMany'
  | 'oneThroughMany'
  | 'polymorphic'
  | 'ancestors'
  | 'descendants'
  | 'custom'
  | 'computed';

/** What an association holds: a list, one row, one row whose key the owner has, or a plain value. */
export type Shape = 'many' | 'one' | 'parent' | 'value';

/** An association as its model declares it. Its members exist in the types alone. */
export interface Declaration<
  Target = unknown,
  Holds extends Shape = Shape,
  Filled = never,
  Methods = unknown,
  Eager = unknown,
  Link = never,
  Read = never,
  Key = string,
  Required = boolean,
> {
  /** The target's class, or the type of a value. */
  readonly '~target': Target;
  readonly '~shape': Holds;
  /** The target's columns that `create` fills from the owner. */
  readonly '~filled': Filled;
  readonly '~methods': Methods;
  readonly '~eager': Eager;
  /** The join table's row, and those of its columns that are read. */
  readonly '~link': Link;
  readonly '~read': Read;
  /** The owner's columns that refer to a parent; `string` where the declaration does not name them. */
  readonly '~key': Key;
  readonly '~required': Required;
}

/** Any association. */
export type AnyDeclaration = Declaration<unknown, Shape, unknown, unknown, unknown, unknown, unknown>;

/** What `reflect` says of an association. */
export interface Reflection {
  readonly name: string;
  readonly kind: AssociationKind;
  readonly many: boolean;
  /** One class; several for a polymorphic association, and none for a computed one. */
  readonly targets: readonly AnyModel[];
  /** The name of the target's association that leads back. */
  readonly reciprocal: string | undefined;
  readonly readOnly: boolean;
  /** Its options, with those that were copied or worked out. Every key is a list of columns. */
  readonly options: Readonly<Record<string, unknown>>;
}

/** The name of a column of a model or a table. */
export type ColumnOf<M extends { readonly '~row': unknown }> = keyof M['~row'] & string;

/** The associations of an instance type, by name. */
export type AssociationsOf<I> = I extends { readonly associations: infer A } ? A : unknown;

/** The name of an association of an instance type. */
export type AssociationName<I> = keyof AssociationsOf<I> & string;

/** The class that an association leads to. */
export type TargetOf<A> = A extends { readonly '~target': infer M extends AnyModel } ? M : never;

/** An instance that an association gives, with what its default `eager` loads. */
export type RecordOf<A> = A extends { readonly '~target': infer M; readonly '~eager': infer Eager }
  ? M extends AnyModel
    ? unknown extends Eager
      ? InstanceType<M>
      : Loaded<InstanceType<M>, Eager>
    : never
  : never;

/** The dataset that a callback for an association gets. */
export type TargetDataset<A> = ModelDataset<TargetOf<A>, TargetMethods>;

/** What an association holds when its rows are `R`. */
export type Held<A, R = RecordOf<A>> = A extends { readonly '~shape': 'many' }
  ? R[]
  : A extends { readonly '~shape': 'value'; readonly '~target': infer Value }
    ? Value
    : A extends { readonly '~required': true }
      ? R
      : R | null;

/** What to load for an instance type: true, a nested spec or a callback for each association. */
export type EagerSpec<I> = {
  readonly [K in keyof AssociationsOf<I>]?: EagerSpecOf<AssociationsOf<I>[K]>;
};

/** What a spec may say of one association. */
export type EagerSpecOf<A> =
  true | EagerSpec<InstanceType<TargetOf<A>>> | ((dataset: TargetDataset<A>) => AnyDataset);

/** A spec with `never` for each name, at any depth, that is no association. */
export type KnownNames<I, S> = {
  readonly [K in keyof S]: K extends keyof AssociationsOf<I>
    ? S[K] extends true | ((dataset: never) => unknown)
      ? unknown
      : KnownNames<InstanceType<TargetOf<AssociationsOf<I>[K]>>, S[K]>
    : never;
};

/** The rows that one entry of a spec gives. */
export type LoadedAs<A, S> = S extends true
  ? RecordOf<A>
  : S extends (dataset: never) => { readonly '~result': infer R }
    ? R
    : Loaded<RecordOf<A>, S>;

/** The properties that a spec loads. */
export type LoadedProperties<Associations, S> = {
  readonly [K in keyof S & keyof Associations]: Held<Associations[K], LoadedAs<Associations[K], S[K]>>;
};

/**
 * An instance with associations loaded.
 *
 * @example function titles(artist: Loaded<Artist, { albums: true }>) { ... }
 */
export type Loaded<I, S> = I extends unknown
  ? I & LoadedProperties<AssociationsOf<I>, S> & Nesting<AssociationsOf<I>>
  : never;
