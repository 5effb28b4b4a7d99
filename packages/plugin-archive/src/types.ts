import type { AnyDatabase, Dataset, Facts } from '@relset/dataset';
import type { AnyModel, Key } from '@relset/model';
import type { VisibleRow } from '@relset/sql-ast';

/** The options of `archive`. */
export interface ArchiveOptions {
  /** The database that takes the copies. It may be of the other kind. */
  readonly to: AnyDatabase;
  /** The archive table's name. The default is that of the model's table, after `schema_` if it has a schema. */
  readonly table?: string | undefined;
  /** With `continue`, a row is destroyed even if it could not be archived. The default is `abort`. */
  readonly onFailure?: 'abort' | 'continue' | undefined;
  /** Hears of each failure that `continue` passes over. The default emits a process warning. */
  readonly onError?: ((error: unknown, instance: object) => void) | undefined;
}

/** The columns that an archive table has besides those of the model. */
export interface ArchiveColumns {
  /** Rises with each copy. */
  archiveId: number;
  archivedAt: Date;
  /** Where the row was: `primary` or a shard's name. */
  archiveServer: string;
}

/** What `archive` adds to a model class. */
export interface ArchiveStatics {
  /** Creates the archive table, or adds the columns that it lacks. */
  createArchiveTable(): Promise<void>;
  /** The archived rows, as a dataset of the archive's database. */
  archived<M extends AnyModel>(
    this: M,
  ): Dataset<
    M['~row'] & ArchiveColumns,
    VisibleRow<M['~row'], M['~optional']> & ArchiveColumns,
    unknown,
    Facts<never, never, M['~visible'] | keyof ArchiveColumns>
  >;
  /** Moves the latest copy of a row, or the one with an `archiveId`, back to its table. No hooks run. */
  restoreArchived<M extends AnyModel>(
    this: M,
    key: Key<M['~row']>,
    options?: { readonly archiveId?: number | undefined },
  ): Promise<InstanceType<M>>;
}
