import type { Database } from '@relset/dataset';
import type { UntypedDataset } from '@relset/dataset/plugin';
import type { TableDefinition, TableNode } from '@relset/sql-ast/plugin';
import type { AnyModel } from './any-model.js';

/** What a model is made of: a table and its database. */
export interface ModelTable {
  readonly db: Database;
  readonly definition: TableDefinition;
}

/** @deprecated Use `ModelTable`. */
export type ModelBasis = ModelTable;

/** One model class, as plugins see it. A subclass has its own. */
export interface ModelInfo extends ModelTable {
  readonly class: AnyModel;
  /** The class's name, for messages. One that may be a minifier's is followed by the table, as in `t(albums)`. */
  readonly name: string;
  /** What the class stands for in FROM and in joins: its table, with the scopes of plugins. */
  readonly source: TableNode;
  /** What `query()` gives. */
  readonly dataset: UntypedDataset;
  /** Every row of the table, plain, without any scope or setting of a plugin. */
  readonly rows: UntypedDataset;
}
