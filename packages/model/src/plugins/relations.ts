import type { UntypedDataset } from '@relset/dataset/plugin';
import type { ModelInfo } from '../class/model-info.js';
import type { Instance } from '../instance/types.js';

/** A named way from the rows of one model, its owners, to other rows. */
export interface Relation {
  readonly name: string;
  /** The models that it can lead to: mostly one, and none if it holds a plain value. */
  readonly targets: readonly ModelInfo[];
  /** The owner's columns on which its rows depend. */
  readonly ownerKey: readonly string[];
  /** The target's columns that refer to `ownerKey`, if the relation is a list of every row in which they do. */
  readonly foreignKey: readonly string[] | undefined;
  /** The dataset of one owner's rows. It goes by the owner's present values, saved or not. */
  datasetOf(owner: Instance): UntypedDataset;
  /** Joins its rows under an alias to a dataset of owners. `refine` gets their dataset first. */
  join(
    owners: UntypedDataset,
    alias: string,
    refine?: (rows: UntypedDataset) => UntypedDataset,
  ): UntypedDataset;
  /** The instances that were loaded for an owner, without a query. */
  loadedBy(owner: Instance): readonly Instance[];
}

/** The relations of one model class. They may be read once every model has been defined. */
export interface Relations {
  names(): string[];
  /** Throws a UsageError if there is none of that name. */
  get(name: string): Relation;
}
