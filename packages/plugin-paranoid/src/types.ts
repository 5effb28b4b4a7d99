import type { AnyDataset, Written } from '@relset/dataset';

/** The options of `paranoid`. */
export interface ParanoidOptions<Column extends string = string, By extends string = string> {
  /** The timestamp column that holds the time of deletion. The default is `deletedAt`. */
  readonly column?: Column | undefined;
  /** A nullable column for who deleted the row. Recovery clears it. */
  readonly deletedBy?: By | undefined;
  /** A time that means "not deleted" in place of NULL, so that the column can be part of a unique constraint. */
  readonly liveValue?: Date | string | undefined;
  /** The associations whose rows are deleted and recovered with their owner. */
  readonly cascade?: readonly string[] | undefined;
  /** Hides deleted rows wherever the model is used. */
  readonly defaultScope?: boolean | undefined;
  /** Makes `destroy` soft-delete, with its hooks. `hardDestroy` still removes the row. */
  readonly softDeleteOnDestroy?: boolean | undefined;
}

/** The options of `softDelete`. */
export interface SoftDeleteOptions<Row, By> {
  /** The value for the `deletedBy` column. */
  readonly by?: Row[By & keyof Row] | undefined;
}

/** What `paranoid` adds to instances. */
export interface ParanoidInstance<By> {
  readonly isDeleted: boolean;
  /** Marks the row as deleted, without validation or hooks. Gives false if it already was. */
  softDelete<Row>(
    this: { readonly '~values': Row },
    options?: SoftDeleteOptions<NoInfer<Row>, By>,
  ): Promise<boolean>;
  /** Brings the row back, with those that its deletion cascaded to. Gives false if it was not deleted. */
  recover(): Promise<boolean>;
  /** Removes the row for good, with hooks. */
  hardDestroy(): Promise<void>;
}

/** What `paranoid` adds to datasets. */
export interface ParanoidDataset<By> {
  /** Keeps the live rows. */
  notDeleted<D>(this: D): D;
  /** Keeps the deleted rows. */
  deleted<D>(this: D): D;
  /** Shows this dataset's deleted rows too. Other models in the query keep their scopes. */
  withDeleted<D>(this: D): D;
  /** Marks the dataset's live rows as deleted, and gives their number. */
  softDelete<D extends AnyDataset>(
    this: D,
    options?: SoftDeleteOptions<D['~facts']['row'], By>,
  ): Promise<Written<D['~result'], D['~facts']>>;
  /** Brings back the deleted rows that meet the dataset's filter, and gives their number. */
  recover<D extends AnyDataset>(this: D): Promise<Written<D['~result'], D['~facts']>>;
  /** Removes the dataset's rows for good, each with its hooks, and gives their number. */
  hardDestroy(): Promise<number>;
}
