import type { AnyDataset, Row } from '@relset/dataset';
import type { UntypedDataset, Viewpoint } from '@relset/dataset/plugin';
import type { TableNode } from '@relset/sql-ast/plugin';
import type { ModelInfo, ModelTable } from '../class/model-info.js';
import type { Instance } from '../instance/types.js';
import type { FieldErrors } from '../validation/errors.js';
import type { Relations } from './relations.js';

/** One read of rows. */
export interface Load {
  readonly model: ModelInfo;
  /** The dataset that read them, if one did. */
  readonly dataset: AnyDataset | undefined;
  /** `primary` or a shard's name. */
  readonly server: string;
  /** Who was looking. */
  readonly viewpoint: Viewpoint;
  /**
   * False if the rows are not what another read would give: something else was selected under a column's name, or a
   * hidden column was.
   */
  readonly faithful: boolean;
}

/** One save or destroy. */
export interface Write {
  readonly model: ModelInfo;
  readonly instance: Instance;
  readonly action: 'create' | 'update' | 'destroy';
  /** `primary` or a shard's name. */
  readonly server: string;
  /** What the caller of `destroyInstance` passed. */
  readonly note?: symbol | undefined;
  /** Work that takes the place of a destroy's statement and of its `send` hooks. The model's hooks still run. */
  readonly instead?: (() => Promise<void>) | undefined;
}

/** The statement of a write. */
export interface Statement extends Write {
  /** The values to insert or to set. The instance gets them as the database has stored them. */
  readonly values: Readonly<Row>;
  /** The dataset of the instance's row, or for a create of the table. If it finds no row, `next` throws NotFound. */
  readonly target: UntypedDataset;
}

/** One UPDATE that stands for the saves of several instances with the same changes. It runs in a transaction. */
export interface BulkUpdate {
  readonly model: ModelInfo;
  readonly instances: readonly Instance[];
  /** The values to set. The instances get them as the database has stored them. */
  readonly values: Readonly<Row>;
}

/** Why an instance's stored state has changed. */
export type StoreEvent = 'saved' | 'destroyed' | 'reloaded' | 'rolledBack';

/**
 * What a plugin adds. Hooks run in the order of `use`, the first outermost, and may pass on a changed copy. Type each
 * object of methods as a `MethodTable`, so that the compiler checks it against the plugin's interface.
 */
export interface ModelPluginParts {
  /** Methods and getters for instances, which are their `this`. */
  readonly instance?: object | undefined;
  /** Methods and getters for the model's datasets, which are their `this`. */
  readonly dataset?: object | undefined;
  /** Methods and getters for the class, which is their `this`. */
  readonly statics?: object | undefined;
  /** The column in which the plugin keeps the time of a row's last change. Others read it with `updatedColumnOf`. */
  readonly updatedColumn?: string | undefined;

  /** The columns to which `send` gives a value in a create that has none, so that no validation demands one. */
  readonly fills?: readonly string[] | undefined;

  /** Called once for each class, subclasses too, on its first use: when every module has loaded. */
  initialize?(model: ModelInfo): void;
  /** Changes the table that the class stands for everywhere, as by `withScope`. Called once for each class. */
  source?(table: TableNode, model: ModelInfo): TableNode;
  /** Whether the scope that `source` added leaves out this instance's row, going by its stored values. In doubt it says true. */
  hides?(instance: Instance): boolean;
  /** Changes what `query()` gives. Called once for each class, after `initialize`. */
  query?(dataset: UntypedDataset, model: ModelInfo): UntypedDataset;
  /** Gives a class's relations, which other plugins read with `relationsOf`. Only one plugin of a model may. */
  relations?(model: ModelInfo): Relations;

  /** Turns rows into instances, one for each. */
  instantiate?(rows: Row[], next: (rows: Row[]) => Instance[], load: Load): Instance[];
  /** Wraps `find`. The key is a list of its values. */
  find?(
    key: readonly unknown[],
    next: (key: readonly unknown[]) => Promise<Instance | null>,
    model: ModelInfo,
  ): Promise<Instance | null>;
  /** Wraps `create`, and may take keys that are no columns out of the values. */
  create?(values: Row, next: (values: Row) => Promise<Instance>, model: ModelInfo): Promise<Instance>;
  /** Wraps an instance's `update`, and may take keys that are no columns out of the values. `next` assigns and saves. */
  update?(values: Row, next: (values: Row) => Promise<void>, instance: Instance): Promise<void>;

  /** Whether a write needs a transaction. One is opened only for this, or for a hook of the model's own. */
  needsTransaction?(write: Write): boolean;
  /** Adds to what the model's own `validate` has found. `write` is the save that asks, if one does. */
  validate?(errors: FieldErrors, instance: Instance, write: Write | undefined): Promise<FieldErrors>;
  /** Wraps a save with its validation and hooks, inside the transaction if there is one. */
  save?(write: Write, next: (write: Write) => Promise<void>): Promise<void>;
  /** Wraps a destroy with its hooks, inside the transaction if there is one. */
  destroy?(write: Write, next: (write: Write) => Promise<void>): Promise<void>;
  /** Wraps the statement of a save that has changes, of `updateRow` or of a destroy. */
  send?(statement: Statement, next: (statement: Statement) => Promise<void>): Promise<void>;
  /**
   * Wraps a statement of `saveInstances`, in place of the plugin's `validate`, `save` and `send`. If a plugin has one of
   * those and lacks this, each instance is saved on its own.
   */
  sendMany?(update: BulkUpdate, next: (update: BulkUpdate) => Promise<void>): Promise<void>;
  /** Hears that what an instance knows of its row has changed, by any path. */
  stored?(instance: Instance, event: StoreEvent): void;
  /** Changes what `toJSON` gives. */
  serialize?(data: Row, instance: Instance): Row;
}

/**
 * A plugin for a model's `use`. `Needs` is the columns that the table must have. The other type arguments are what
 * it adds to datasets, instances and the class.
 */
export interface ModelPlugin<Needs = unknown, OnDataset = unknown, OnInstance = unknown, OnClass = unknown> {
  readonly name: string;
  /** Whether a model may use it more than once. Its methods are then those of the first use. */
  readonly repeatable?: boolean | undefined;
  /** Called once for each `use`. It throws if it cannot serve the model. */
  setup(model: ModelTable): ModelPluginParts;
  readonly '~needs'?: (row: Needs) => void;
  readonly '~dataset'?: OnDataset;
  readonly '~instance'?: OnInstance;
  readonly '~class'?: OnClass;
}
