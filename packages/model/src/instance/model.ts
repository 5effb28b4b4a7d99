import type { Changes, NewRow, Row as AnyRow } from '@relset/dataset';
import { checkOptions } from '@relset/sql-ast/plugin';
import { infoOf } from '../class/info.js';
import type { AllowList } from '../class/types.js';
import type { Instance } from '../plugins/types.js';
import type { FieldErrors } from '../validation/errors.js';
import { runValidation } from '../validation/run.js';
import type { Validator } from '../validation/types.js';
import { deleteInstance, destroyInstance } from '../write/destroy.js';
import { saveInstance, type SaveOptions } from '../write/save.js';
import { requireStored, rowGone } from '../write/statements.js';
import { HOOKS, IDLE } from '../write/transaction.js';
import { afterSaves } from '../write/turns.js';
import { allowedValues, assignValues } from './assign.js';
import { changedColumns, isChanged, storedValue } from './changes.js';
import { stateOf } from './state.js';
import { rowOf, takeRestorably } from './stored.js';

/** The columns that differ from the stored row. `from` is undefined where no stored value is known. */
export type PendingChanges<Row> = { [K in keyof Row]?: { from: Row[K] | undefined; to: Row[K] } };

/** What a transaction did to an instance. */
export type WriteAction = 'create' | 'update' | 'destroy';

/** The methods and hooks of every instance. To make a model, extend `model(db, table)`. */
export abstract class Model<Row = unknown, Optional = unknown> {
  declare readonly '~values': Row;
  declare readonly '~new': NewRow<Row, Optional>;

  /** Whether it has not been saved yet. */
  get isNew(): boolean {
    return stateOf(this).status === 'new';
  }

  /** Whether `destroy` or `delete` has removed its row. */
  get isDestroyed(): boolean {
    return stateOf(this).status === 'destroyed';
  }

  /** Whether a column, or without one any column, differs from the stored row. */
  isChanged(column?: keyof Row & string): boolean {
    return column === undefined ? changedColumns(this).length > 0 : isChanged(this, column);
  }

  /** What `save` would write, with the stored values. */
  pendingChanges(): PendingChanges<Row> {
    const change = (key: string): unknown => ({ from: storedValue(this, key), to: (this as AnyRow)[key] });
    return Object.fromEntries(changedColumns(this).map((key) => [key, change(key)])) as PendingChanges<Row>;
  }

  /** Sets the listed keys of values from outside, without saving. */
  assign(values: unknown, options: AllowList<Row>): this;
  /** Sets columns without saving. A key that is no column throws. */
  assign(values: Changes<Row>): this;
  assign(values: unknown, options?: AllowList<Row>): this {
    const model = infoOf(this);
    assignValues(model, this, allowedValues(model, 'assign()', values, options));
    return this;
  }

  /** Validates, and inserts the row or writes the columns that have changed. */
  async save(options?: SaveOptions): Promise<this> {
    await saveInstance(this as unknown as Instance, options);
    return this;
  }

  /** Sets the listed keys of values from outside, and saves. */
  update(values: unknown, options: AllowList<Row>): Promise<this>;
  /** Sets columns and saves. A value may be an expression. A key that is no column throws. */
  update(values: Changes<Row>): Promise<this>;
  async update(values: unknown, options?: AllowList<Row>): Promise<this> {
    const model = infoOf(this);
    const allowed = { ...allowedValues(model, 'update()', values, options) };
    // Set any earlier, an expression such as `sold + 1` could be overwritten by that of the next call.
    return await afterSaves(this, () => {
      assignValues(model, this, allowed);
      return this.save();
    });
  }

  /** Deletes the row, with hooks. */
  destroy(): Promise<void> {
    return destroyInstance(this);
  }

  /** Deletes the row, without hooks or plugins. */
  delete(): Promise<void> {
    return deleteInstance(this);
  }

  /** Reads every column again, and drops unsaved changes. `lock` adds FOR UPDATE. */
  async reload(options?: { readonly lock?: boolean }): Promise<this> {
    checkOptions('reload()', options, ['lock']);
    requireStored(this, 'reload');
    const dataset = rowOf(this, 'reload');
    const [row] = await (options?.lock ? dataset.forUpdate() : dataset).all();
    if (!row) throw rowGone(infoOf(this), 'reload');
    takeRestorably(this, row, 'reloaded');
    return this;
  }

  /** Validates without saving. Gives the messages for each field, or null if there are none. */
  validationErrors(): Promise<FieldErrors | null> {
    return runValidation(this as unknown as Instance);
  }

  /** The instance's data as a plain object. */
  toJSON(): Row {
    const instance = this as unknown as Instance;
    const { keepers, plugins } = infoOf(this);
    let data: AnyRow = {};
    for (const key of Object.keys(instance)) {
      if (keepers.has(key)) data[key] = instance[key];
      else {
        // An own getter is a plugin's, which knows better how to serialise it.
        const held = Object.getOwnPropertyDescriptor(instance, key)!;
        if ('value' in held) Object.defineProperty(data, key, held);
      }
    }
    for (const parts of plugins) data = parts.serialize?.(data, instance) ?? data;
    return data as Row;
  }

  /** Override it to state the rules that a save checks. */
  validate(_check: Validator<this>): void | Promise<void> {}

  // Hooks, to override. They run inside the write's transaction, in this order, and cancel it by throwing.
  beforeValidation(): void | Promise<void> {}
  afterValidation(): void | Promise<void> {}
  beforeSave(): void | Promise<void> {}
  beforeCreate(): void | Promise<void> {}
  beforeUpdate(): void | Promise<void> {}
  afterCreate(): void | Promise<void> {}
  afterUpdate(): void | Promise<void> {}
  afterSave(): void | Promise<void> {}
  beforeDestroy(): void | Promise<void> {}
  afterDestroy(): void | Promise<void> {}

  /** Runs for each save or destroy, once the outermost transaction has committed. */
  afterCommit(_action: WriteAction): void | Promise<void> {}
  /** Runs for each save or destroy that was rolled back, once the instance is as it was before. */
  afterRollback(_action: WriteAction): void | Promise<void> {}
}

/** Marks the empty hooks, so that a write can tell whether it needs a transaction. */
export function markIdleHooks(): void {
  const prototype = Model.prototype as unknown as Record<string, object>;
  for (const hook of ['validate', ...Object.values(HOOKS).flat()])
    Object.assign(prototype[hook]!, { [IDLE]: true });
}
