import type { AnyDataset, Changes, Dataset, Facts, Joining, Selecting, WithResult } from '@relset/dataset';
import type { AnyModel, Nesting } from '@relset/model';
import type { AnyExpression, Source } from '@relset/sql-ast';
import type {
  AssociationName,
  AssociationsOf,
  EagerSpec,
  Held,
  KnownNames,
  Loaded,
  Reflection,
  TargetDataset,
  TargetOf,
} from './declarations.js';
import type { NestedChanges, NewGraph, RelatedDataset } from './related.js';
import type { TargetMethods } from './targets.js';

/** How `joinRelated` joins. */
export interface RelatedJoin<Type = 'inner' | 'left', Alias = string> {
  /** The default is `inner`. */
  readonly type?: Type | undefined;
  /** The table's alias. The default is its name or, if the query has that already, the association's. */
  readonly as?: Alias | undefined;
}

/** The association of a dataset's rows with this name. */
export type AssociationOf<
  D extends AnyDataset,
  K extends keyof AssociationsOf<D['~result']>,
> = AssociationsOf<D['~result']>[K];

/** Which rows of an association a filter asks about. */
export type RelatedChoice<A> =
  | InstanceType<TargetOf<A>>
  | readonly InstanceType<TargetOf<A>>[]
  | AnyDataset
  | ((dataset: TargetDataset<A>) => AnyDataset);

/** A dataset whose rows have associations loaded. The index keeps `S` from being inferred from what the result is assigned to. */
export type WithLoaded<D extends AnyDataset, S> = WithResult<
  D,
  Loaded<D['~result'], [S][S extends unknown ? 0 : never]>
>;

/** A dataset whose rows have more values. */
export type WithValues<D extends AnyDataset, Values> = Dataset<
  D['~source'],
  D['~result'] & Values,
  D['~added'],
  Selecting<D['~facts'], D['~facts']['selected'] | keyof Values>
>;

/** What `associations()` adds to a model's datasets. */
export interface AssociationDatasetMethods extends Pick<TargetMethods, 'graphJoin'> {
  /**
   * Loads associations with one more query each. A callback's limit applies to each owner.
   *
   * @example Artist.query().eager({ albums: (ds) => ds.limit(3).eager({ tracks: true }) })
   */
  eager<D extends AnyDataset, const S extends EagerSpec<D['~result']>>(
    this: D,
    spec: S & KnownNames<D['~result'], S>,
  ): WithLoaded<D, S>;
  /** Loads associations in the same query, whose filter and order may name their columns. A limit counts parents. */
  eagerGraph<D extends AnyDataset, const S extends EagerSpec<D['~result']>>(
    this: D,
    spec: S & KnownNames<D['~result'], S>,
  ): WithLoaded<D, S>;

  /** Keeps the rows whose association holds a row: any, or one of those chosen. */
  whereRelated<D extends AnyDataset, K extends AssociationName<D['~result']>>(
    this: D,
    name: K,
    ...chosen: [] | [RelatedChoice<AssociationOf<D, K>>]
  ): D;
  /** Keeps just the rows that `whereRelated` would drop. */
  excludeRelated<D extends AnyDataset, K extends AssociationName<D['~result']>>(
    this: D,
    name: K,
    ...chosen: [] | [RelatedChoice<AssociationOf<D, K>>]
  ): D;

  /** Joins an association's table, and loads nothing. As in any join, an owner comes once for each of its rows. */
  joinRelated<
    D extends AnyDataset,
    K extends AssociationName<D['~result']>,
    Type extends 'inner' | 'left' = 'inner',
    const Alias extends string = TargetOf<AssociationOf<D, K>>['~alias'] | K,
  >(
    this: D,
    name: K,
    options?: RelatedJoin<Type, Alias> & {
      readonly scope?: ((dataset: TargetDataset<AssociationOf<D, K>>) => AnyDataset) | undefined;
    },
  ): Joining<
    D['~source'],
    D['~result'],
    D['~added'],
    D['~facts'],
    Source<TargetOf<AssociationOf<D, K>>['~row'], Exclude<Alias, D['~facts']['alias']>>,
    Type extends 'left' ? 'joined' : never
  >;
  /** Joins several associations, to any depth. Name their columns by their tables. */
  joinRelated<
    D extends AnyDataset,
    const S extends EagerSpec<D['~result']>,
    Type extends 'inner' | 'left' = 'inner',
  >(
    this: D,
    spec: S & KnownNames<D['~result'], S>,
    options?: { readonly type?: Type | undefined },
  ): Dataset<
    D['~source'],
    D['~result'],
    D['~added'],
    Facts<
      D['~facts']['row'],
      D['~facts']['optional'],
      D['~facts']['selected'],
      D['~facts']['alias'],
      string,
      Type extends 'left' ? string : D['~facts']['outer'],
      D['~facts']['mode']
    >
  >;

  /**
   * Also selects aggregates over an association, each by a subquery.
   *
   * @example Artist.query().selectRelated('albums', { sold: sum(albums.sold) }).order('sold')
   */
  selectRelated<
    D extends AnyDataset,
    K extends AssociationName<D['~result']>,
    Values extends Readonly<Record<string, AnyExpression>>,
  >(
    this: D,
    name: K,
    aggregates: Values,
    refine?: (dataset: TargetDataset<AssociationOf<D, K>>) => AnyDataset,
  ): WithValues<D, { [P in keyof Values]: Values[P]['~value'] }>;
  /** Also selects the number of an association's rows: `albumsCount` for `albums`. */
  withCount<D extends AnyDataset, K extends AssociationName<D['~result']>>(
    this: D,
    name: K,
    refine?: (dataset: TargetDataset<AssociationOf<D, K>>) => AnyDataset,
  ): WithValues<D, Record<`${K}Count`, number>>;
}

/** The columns of a join table that an association reads. */
export type LinkOf<A> = A extends { readonly '~link': infer Link; readonly '~read': infer Read }
  ? Pick<Link, Read & keyof Link>
  : never;

/** An instance with the associations `A`. Inferred in this way, they are known inside the class's own methods too. */
export interface Declaring<A> {
  readonly associations: A;
}

/** What `associations()` adds to a model's instances. */
export interface AssociationInstanceMethods {
  readonly '~create': NewGraph<this>;

  /** An association's rows: from the cache, or else from the database and into the cache. */
  load<A, K extends keyof A>(
    this: Declaring<A>,
    name: K,
    options?: { readonly reload?: boolean | undefined },
  ): Promise<Held<A[K]>>;
  /** Loads an association through a callback that refines its dataset. The result replaces the cache. */
  load<A, K extends keyof A, R extends AnyDataset>(
    this: Declaring<A>,
    name: K,
    refine: (dataset: TargetDataset<A[K]>) => R,
  ): Promise<Held<A[K], R['~result']>>;
  /** Whether an association is in the cache. */
  isLoaded<A, K extends keyof A>(
    this: Declaring<A>,
    name: K,
  ): this is { readonly [P in K]: Held<A[P]> } & Nesting<A>;
  /** The dataset of an association's rows, with the methods that change it. It caches nothing. */
  related<A, K extends keyof A, Row = unknown>(
    this: Declaring<A> & { readonly '~values'?: Row },
    name: K,
  ): RelatedDataset<this, A[K], TargetOf<A[K]>, Row>;
  /**
   * Sets columns, saves, and writes the nested associations, all or nothing. Values with a key update that row if it
   * is the owner's, others make a new row, and rows that a list leaves out stay.
   *
   * @example artist.update({ name: 'Nina', albums: [{ id: 7, title: 'Baltimore' }, { title: 'New' }] })
   */
  update<A, Row>(
    this: Declaring<A> & { readonly '~values': Row },
    // As a condition it waits for a call, and is not worked out for each class that extends a model.
    values: unknown extends A ? never : NoInfer<Changes<Row> & NestedChanges<A, Row>>,
  ): Promise<this>;
  /** The `throughColumns` of the link to one of a loaded association's rows, given as the instance or its index. */
  linkTo<A, K extends keyof A>(this: Declaring<A>, name: K, record: object | number): LinkOf<A[K]>;
}

/** What `associations()` adds to a model class. */
export interface AssociationStatics {
  /** As `eager`, for instances that you have already. */
  eagerLoad<M extends AnyModel, I extends InstanceType<M>, const S extends EagerSpec<InstanceType<M>>>(
    this: M,
    instances: readonly I[],
    spec: S & KnownNames<InstanceType<M>, S>,
  ): Promise<Loaded<I, S>[]>;
  /** The model's associations, with their resolved options. */
  reflect(): Reflection[];
  reflect(name: string): Reflection;
}
