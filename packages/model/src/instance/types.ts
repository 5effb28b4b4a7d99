import type { Changes, NewRow, Row as AnyRow } from '@relset/dataset';
import type { VisibleRow } from '@relset/sql-ast';
import type { FieldErrors } from '../validation/errors.js';
import type { Validator } from '../validation/types.js';
import type { NestedJson, Nesting } from './json-types.js';

/** The allow-list for values from outside, such as a request's body. Keys that are not listed are passed over. */
export interface AllowList<Row> {
  readonly only: readonly (keyof Row & string)[];
}

/** The columns that differ from the stored row. `from` is undefined where no stored value is known. */
export type PendingChanges<Row> = { [K in keyof Row]?: { from: Row[K] | undefined; to: Row[K] } };

/** What a transaction did to an instance. */
export type WriteAction = 'create' | 'update' | 'destroy';

/** The options of `save`. */
export interface SaveOptions {
  /** false skips validation and its two hooks. */
  readonly validate?: boolean | undefined;
  /** true lets a new row set an identity column that is GENERATED ALWAYS. */
  readonly overridingSystemValue?: boolean | undefined;
}

/** The methods and hooks of every instance, which the class `Model` implements. */
export interface ModelMembers<Row = unknown, Optional = unknown> {
  readonly '~values': Row;
  readonly '~new': NewRow<Row, Optional>;
  /** Whether it has not been saved yet. */
  readonly isNew: boolean;
  /** Whether `destroy` or `delete` has removed its row. */
  readonly isDestroyed: boolean;
  /** Whether a column, or without one any column, differs from the stored row. */
  isChanged(column?: keyof Row & string): boolean;
  /** What `save` would write, with the stored values. */
  pendingChanges(): PendingChanges<Row>;
  assign(values: unknown, options: AllowList<Row>): this;
  assign(values: Changes<Row>): this;
  /** Validates, and inserts the row or writes the columns that have changed. */
  save(options?: SaveOptions): Promise<this>;
  update(values: unknown, options: AllowList<Row>): Promise<this>;
  update(values: Changes<Row>): Promise<this>;
  /** Deletes the row, with hooks. */
  destroy(): Promise<void>;
  /** Deletes the row, without hooks or plugins. */
  delete(): Promise<void>;
  /** Reads every column again, and drops unsaved changes. `lock` adds FOR UPDATE. */
  reload(options?: { readonly lock?: boolean | undefined }): Promise<this>;
  /** Validates without saving. Gives the messages for each field, or null if there are none. */
  validationErrors(): Promise<FieldErrors | null>;
  /** The instance's data as a plain object, with that of its loaded associations. */
  toJSON<I extends Nesting>(this: I): NestedJson<VisibleRow<Row, Optional>, I>;
  /** The instance's data as a plain object. For `JSON.stringify`, each bigint in it is a decimal string. */
  toJSON(): VisibleRow<Row, Optional>;

  /** Override it to state the rules that a save checks. */
  validate(check: Validator<this>): void | Promise<void>;
  // Hooks, to override. They run inside the write's transaction, in this order, and cancel it by throwing.
  beforeValidation(): void | Promise<void>;
  afterValidation(): void | Promise<void>;
  beforeSave(): void | Promise<void>;
  beforeCreate(): void | Promise<void>;
  beforeUpdate(): void | Promise<void>;
  afterCreate(): void | Promise<void>;
  afterUpdate(): void | Promise<void>;
  afterSave(): void | Promise<void>;
  beforeDestroy(): void | Promise<void>;
  afterDestroy(): void | Promise<void>;
  /** Runs for each save or destroy, once the outermost transaction has committed. */
  afterCommit(action: WriteAction): void | Promise<void>;
  /** Runs for each save or destroy that was rolled back, once the instance is as it was before. */
  afterRollback(action: WriteAction): void | Promise<void>;
}

/** An instance of which the types know nothing, for the inside of a plugin. */
export type Instance = ModelMembers<AnyRow> & AnyRow;
