import type { AnyDataset } from '@relset/dataset';
import type { ColumnsOf, Filter } from '@relset/sql-ast';

/** How a limit is applied to each owner. All give the same rows. */
export type LimitStrategy = 'window' | 'unionAll' | 'distinctOn' | 'correlated' | 'lateral' | 'memory';

/** How `eagerGraph` joins an association. */
export interface GraphJoin<Row> {
  /** `inner` leaves out the owners that have no such row. The default is `left`. */
  readonly type?: 'left' | 'inner' | undefined;
  /** One more condition, from the columns of the target and of the owner. */
  on?(target: ColumnsOf<Row, string>, owner: ColumnsOf<Record<string, unknown>, string>): Filter<Row>;
  /** Makes `on` the only condition, in place of the keys. */
  readonly replace?: boolean | undefined;
}

/** What the dataset in an association's callback has, whether or not the target's model has associations. */
export interface TargetMethods {
  /** In a callback of `eagerGraph`, says how the association is joined. Each option overrides the declared one. */
  graphJoin<D extends AnyDataset>(this: D, options: GraphJoin<D['~facts']['row']>): D;
  /**
   * Chooses how this call applies a limit to each owner, in place of the association's `strategy`.
   *
   * @example Artist.query().eager({ albums: (ds) => ds.limit(3).limitStrategy('lateral') })
   */
  limitStrategy<D extends AnyDataset>(this: D, strategy: LimitStrategy): D;
  /**
   * Keeps the ancestors or descendants that are at most this many levels away. A declared `maxDepth` still holds.
   *
   * @example folder.load('descendants', (ds) => ds.maxDepth(2))
   */
  maxDepth<D extends AnyDataset>(this: D, levels: number): D;
}
