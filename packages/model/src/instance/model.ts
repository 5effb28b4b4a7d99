import type { Changes, NewRow, Row as AnyRow } from '@relset/dataset';
import type { VisibleRow } from '@relset/sql-ast';
import { checkOptions } from '@relset/sql-ast/plugin';
import { infoOf } from '../class/info.js';
import { throughHooks } from '../plugins/chain.js';
import type { FieldErrors } from '../validation/errors.js';
import { runValidation } from '../validation/rules.js';
import type { Validator } from '../validation/types.js';
import { deleteInstance, destroyInstance } from '../write/destroy.js';
import { afterSaves, saveInstance } from '../write/save.js';
import { HOOKS, IDLE } from '../write/transaction.js';
import { allowedValues, assignValues } from './assign.js';
import { changedColumns, isChanged, storedValue } from './changes.js';
import { shownColumns } from './hidden.js';
import { dataOf, forCaller, STRINGIFIES } from './json.js';
import type { NestedJson, Nesting } from './json-types.js';
import { ownRow, requireStored, rowGone } from './location.js';
import { stateOf } from './state.js';
import { takeRestorably } from './stored.js';
import type { AllowList, Instance, ModelMembers, PendingChanges, SaveOptions, WriteAction } from './types.js';

/** The methods and hooks of every instance. To make a model, extend `model(db, table)`. */
export abstract class Model<Row = unknown, Optional = unknown> implements ModelMembers<Row, Optional> {
  declare readonly '~values': Row;
  declare readonly '~new': NewRow<Row, Optional>;

  get isNew(): boolean {
    return stateOf(this).status === 'new';
  }

  get isDestroyed(): boolean {
    return stateOf(this).status === 'destroyed';
  }

  isChanged(column?: keyof Row & string): boolean {
    return column === undefined ? changedColumns(infoOf(this), this).length > 0 : isChanged(this, column);
  }

  pendingChanges(): PendingChanges<Row> {
    const change = (key: string): unknown => ({ from: storedValue(this, key), to: (this as AnyRow)[key] });
    const changed = changedColumns(infoOf(this), this);
    return Object.fromEntries(changed.map((key) => [key, change(key)])) as PendingChanges<Row>;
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

  async save(options?: SaveOptions): Promise<this> {
    await saveInstance(infoOf(this), this as unknown as Instance, options);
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
    const save = (columns: AnyRow): Promise<void> =>
      afterSaves(model, this, async () => {
        assignValues(model, this, columns);
        await this.save();
      });
    await throughHooks(model.plugins, 'update', allowed, save, this);
    return this;
  }

  destroy(): Promise<void> {
    return destroyInstance(this);
  }

  delete(): Promise<void> {
    return deleteInstance(this);
  }

  async reload(options?: { readonly lock?: boolean | undefined }): Promise<this> {
    checkOptions('reload()', options, ['lock']);
    const model = infoOf(this);
    requireStored(model, this, 'reload');
    const own = ownRow(model, this, 'reload');
    const shown = shownColumns(model, this);
    const dataset = shown.length > 0 ? own.selectAppend(...shown) : own;
    const [row] = await (options?.lock ? dataset.forUpdate() : dataset).all();
    if (!row) throw rowGone(model, 'reload');
    takeRestorably(model, this, row, 'reloaded');
    return this;
  }

  validationErrors(): Promise<FieldErrors | null> {
    return runValidation(infoOf(this), this as unknown as Instance);
  }

  toJSON<I extends Nesting>(this: I): NestedJson<VisibleRow<Row, Optional>, I>;
  toJSON(): VisibleRow<Row, Optional>;
  toJSON(key?: unknown): unknown {
    return forCaller(dataOf(infoOf(this), this as unknown as Instance), key);
  }

  validate(_check: Validator<this>): void | Promise<void> {}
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
  afterCommit(_action: WriteAction): void | Promise<void> {}
  afterRollback(_action: WriteAction): void | Promise<void> {}
}

/** Marks the methods that no class has overridden. By the empty hooks a write can tell that it needs no transaction. */
export function markOwnMethods(): void {
  Object.assign(Model.prototype.toJSON, { [STRINGIFIES]: true });
  for (const hook of ['validate' as const, ...Object.values(HOOKS).flat()])
    Object.assign(Model.prototype[hook], { [IDLE]: true });
}
