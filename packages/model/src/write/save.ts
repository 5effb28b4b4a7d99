import type { Row } from '@relset/dataset';
import type { Filter } from '@relset/sql-ast';
import { checkOptions, NONE } from '@relset/sql-ast/plugin';
import { infoOf } from '../class/info.js';
import { requireKey } from '../class/keys.js';
import { changedValues } from '../instance/changes.js';
import { stateOf } from '../instance/state.js';
import { homeOf } from '../instance/stored.js';
import { throughHooks } from '../plugins/chain.js';
import type { Instance, Write } from '../plugins/types.js';
import { ValidationError } from '../validation/errors.js';
import { runValidation } from '../validation/run.js';
import { jsonNullsToWrite } from './json-nulls.js';
import { requireStored, sendWrite } from './statements.js';
import { HOOKS, overrides, runWrite } from './transaction.js';
import { afterSaves, takeTurn } from './turns.js';

/** The options of `save`. */
export interface SaveOptions {
  /** false skips validation and its two hooks. */
  readonly validate?: boolean;
}

export function saveInstance(instance: Instance, options?: SaveOptions): Promise<void> {
  checkOptions('save()', options, ['validate']);
  return afterSaves(instance, () => saveNow(instance, options));
}

async function saveNow(instance: Instance, options: SaveOptions | undefined): Promise<void> {
  const model = infoOf(instance);
  const action = stateOf(instance).status === 'new' ? 'create' : 'update';
  if (action === 'update') {
    requireStored(instance, 'save');
    requireKey(instance, 'save');
  }
  const write: Write = { model, instance, action, server: homeOf(instance) };
  const hooked = overrides(instance, 'validate') || HOOKS[action].some((hook) => overrides(instance, hook));
  const steps = hooked ? (passed: Write) => withHooks(passed, options?.validate !== false) : sendChanges;
  const endTurn = takeTurn(instance);
  try {
    await runWrite(write, hooked, () => throughHooks(model.plugins, 'save', write, steps), endTurn);
  } finally {
    endTurn();
  }
}

async function withHooks(write: Write, validate: boolean): Promise<void> {
  const { model, instance, action } = write;
  if (validate) {
    const errors = await runValidation(instance);
    if (errors) throw new ValidationError(model.name, errors);
  }
  await instance.beforeSave();
  await (action === 'create' ? instance.beforeCreate() : instance.beforeUpdate());
  await sendChanges(write);
  await (action === 'create' ? instance.afterCreate() : instance.afterUpdate());
  await instance.afterSave();
}

async function sendChanges(write: Write): Promise<void> {
  const state = stateOf(write.instance);
  const { nulled } = state;
  let values = changedValues(write.instance);
  // The values are read again, since the instance may change while the row is asked.
  if (nulled.length > 0)
    values = { ...(await jsonNullsToWrite(write, values)), ...changedValues(write.instance) };
  if (write.action === 'create' || Object.keys(values).length > 0) await sendWrite(write, values);
  if (state.nulled === nulled) state.nulled = NONE;
}

/**
 * Writes just these values to an instance's row, and gives them to the instance. It skips validation and the
 * model's hooks, but not the `send` hooks of plugins. `call` is for errors. A row that fails `filter`
 * counts as missing.
 */
export async function updateRow(instance: object, values: Row, call: string, filter?: Filter): Promise<void> {
  requireStored(instance, call);
  requireKey(instance, call);
  const model = infoOf(instance);
  const write: Write = { model, instance: instance as Instance, action: 'update', server: homeOf(instance) };
  await runWrite(write, false, () => sendWrite(write, values, filter));
}
