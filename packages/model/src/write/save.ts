// The way of a save, from the call down to the statement. What lets saves wait for each other is at the end.
import type { Row } from '@relset/dataset';
import { placeOf } from '@relset/dataset/plugin';
import type { Filter } from '@relset/sql-ast';
import { checkOptions, NONE } from '@relset/sql-ast/plugin';
import { infoOf } from '../class/info.js';
import type { Info } from '../class/recipe.js';
import { changedValues } from '../instance/changes.js';
import { dropConcealed } from '../instance/hidden.js';
import { ownRow, ownShard } from '../instance/location.js';
import { stateOf } from '../instance/state.js';
import type { Instance, SaveOptions } from '../instance/types.js';
import { throughHooks } from '../plugins/chain.js';
import type { Write } from '../plugins/types.js';
import { ValidationError } from '../validation/errors.js';
import { runValidation } from '../validation/rules.js';
import { jsonNullsToWrite } from './json-nulls.js';
import { insert, update } from './statements.js';
import { HOOKS, overrides, type Own, runWrite, writeOf } from './transaction.js';

/** Waits for the instance's earlier saves, opens a transaction if one is needed, and enters the `save` hooks of plugins. */
export function saveInstance(model: Info, instance: Instance, options?: SaveOptions): Promise<void> {
  checkOptions('save()', options, ['validate', 'overridingSystemValue']);
  return afterSaves(model, instance, async () => {
    const action = stateOf(instance).status === 'new' ? 'create' : 'update';
    const write = writeOf(model, instance, action, 'save');
    const validates = overrides(instance, 'validate') || model.plugins.some((parts) => parts.validate);
    const hooked = validates || HOOKS[action].some((hook) => overrides(instance, hook));
    const inner = (passed: Own<Write>): Promise<void> => (hooked ? withHooks : sendChanges)(passed, options);
    const work = async (): Promise<void> => {
      await throughHooks(model.plugins, 'save', write, inner);
      dropConcealed(model, instance);
    };
    const unblock = blockLaterSaves(model, instance);
    try {
      await runWrite(write, hooked, work, unblock);
    } finally {
      unblock();
    }
  });
}

/** Validates, and runs the model's own hooks round the statement. */
async function withHooks(write: Own<Write>, options: SaveOptions | undefined): Promise<void> {
  const { model, instance, action } = write;
  const errors = options?.validate !== false && (await runValidation(model, instance, write));
  if (errors) throw new ValidationError(model.name, errors);
  await instance.beforeSave();
  await (action === 'create' ? instance.beforeCreate() : instance.beforeUpdate());
  await sendChanges(write, options);
  await (action === 'create' ? instance.afterCreate() : instance.afterUpdate());
  await instance.afterSave();
}

/** Finds what has changed. An update without a change sends nothing. */
async function sendChanges(write: Own<Write>, options: SaveOptions | undefined): Promise<void> {
  const { model, instance, action } = write;
  const state = stateOf(instance);
  const { nulled } = state;
  let values = changedValues(model, instance);
  // The values are read again, since the instance may change while the row is asked.
  if (nulled.length > 0)
    values = { ...(await jsonNullsToWrite(model, instance, values)), ...changedValues(model, instance) };
  if (action === 'create' || Object.keys(values).length > 0) await send(write, values, options);
  if (state.nulled === nulled) state.nulled = NONE;
}

/** Passes the statement through the `send` hooks of plugins, to `insert` or `update`. */
function send(
  write: Own<Write>,
  values: Row,
  options?: SaveOptions & { filter?: Filter | undefined },
): Promise<void> {
  const { model, instance, action, server } = write;
  let target = action === 'create' ? model.rows.server(server) : ownRow(model, instance, 'save');
  if (options?.filter) target = target.where(options.filter);
  if (options?.overridingSystemValue && action === 'create') target = target.overridingSystemValue();
  const statement = { ...write, values, target };
  return throughHooks(model.plugins, 'send', statement, action === 'create' ? insert : update);
}

/**
 * Writes just these values to an instance's row, and gives them to the instance. It skips validation and the
 * model's hooks, but not the `send` hooks of plugins. `call` is for errors. A row that fails `filter`
 * counts as missing.
 */
export async function updateRow(instance: object, values: Row, call: string, filter?: Filter): Promise<void> {
  const write = writeOf(infoOf(instance), instance, 'update', call);
  await runWrite(write, false, async () => {
    await send(write, values, { filter });
    dropConcealed(write.model, instance);
  });
}

/**
 * Only saves from the same place wait for each other. One in a transaction could otherwise wait for one outside,
 * which waits for that transaction's locks; and a hook that saves again would wait for its own save.
 */
function callerOf(model: Info, instance: object): unknown {
  const { transaction, held } = placeOf(model.db, ownShard(model, instance));
  return transaction ?? held;
}

/** Starts work as soon as no earlier save of the instance is under way: at once, if there is none. */
export async function afterSaves<T>(model: Info, instance: object, work: () => Promise<T>): Promise<T> {
  const state = stateOf(instance);
  for (let earlier; (earlier = state.saves?.get(callerOf(model, instance)));) await earlier;
  return await work();
}

/** Makes later saves of the instance wait until the result is called. */
function blockLaterSaves(model: Info, instance: object): () => void {
  const state = stateOf(instance);
  const saves = (state.saves ??= new Map());
  const caller = callerOf(model, instance);
  let wake!: () => void;
  const finished = new Promise<void>((resolve) => (wake = resolve));
  saves.set(caller, finished);
  return () => {
    if (saves.get(caller) !== finished) return;
    saves.delete(caller);
    if (saves.size === 0) state.saves = undefined;
    wake();
  };
}
