import type { UntypedDataset } from '@relset/dataset/plugin';
import type { CopyColumns } from '../instance/copy-columns.js';
import type { ChangeTracker } from '../instance/trackers.js';
import type { ModelPluginParts } from '../plugins/types.js';
import type { ModelInfo, ModelTable } from './model-info.js';
import type { Constructor, Root } from './root.js';

/** What `model` and each `use` leave on a class, for it and its subclasses. */
export interface Recipe extends ModelTable {
  readonly trackers: ReadonlyMap<string, ChangeTracker>;
  /** The properties of the hidden columns. */
  readonly hidden: readonly string[];
  readonly root: Root;
  /** The table's rows. */
  readonly rows: UntypedDataset;
  /** The same, with the dataset methods of the plugins. */
  readonly withMethods: UntypedDataset;
  readonly names: readonly string[];
  readonly plugins: readonly ModelPluginParts[];
  readonly classes: WeakMap<object, Info>;
}

/** All that is known about one class. It is made on the class's first use. */
export interface Info extends ModelInfo, Pick<Recipe, 'trackers' | 'plugins'> {
  readonly recipe: Recipe;
  readonly construct: Constructor;
  readonly copyColumns: CopyColumns;
  /** The names of the class's fields. */
  fields: readonly string[];
}
