import { NotFound, type Row, UniqueViolation } from '@relset/dataset';
import {
  echoesWrites,
  selfUpdatingColumns,
  type UntypedDataset,
  viewpointOf,
  withRequestContext,
} from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { isPromise } from '@relset/sql-ast/plugin';
import { requireKey, whereKey } from '../class/keys.js';
import type { Info } from '../class/recipe.js';
import { snapshot } from '../instance/changes.js';
import { isShown } from '../instance/hidden.js';
import { onOwnShard, rowGone } from '../instance/location.js';
import { originOf, stateOf } from '../instance/state.js';
import { announce, takeStored } from '../instance/stored.js';
import type { Statement } from '../plugins/types.js';
import { atomically, type Own } from './transaction.js';

/** The insert that each violation of a unique key has refused. */
export const refusedInserts: WeakMap<object, Statement> = new WeakMap();

/** Inserts an instance's row, and gives it the stored values. */
export async function insert(statement: Own<Statement>): Promise<void> {
  const { model, instance, server, values, target } = statement;
  const state = stateOf(instance);
  if (state.inserting || state.status !== 'new') {
    throw new UsageError(`This ${model.name} is already being inserted. Await one save() before the next.`);
  }
  const sent = snapshot(model, instance);
  state.inserting = true;
  try {
    const echoes = model.definition.primaryKey.length > 0 && echoesWrites(target);
    const row: Row | null | undefined = await ((isPromise(echoes) ? await echoes : echoes)
      ? atomically(model.db, server, () => insertAndRead(statement))
      : target.insert(values));
    if (!row)
      throw new NotFound(`The database stored no row for this ${model.name}. A trigger may have skipped it.`);
    takeStored(model, instance, withHidden(model, values, row), sent);
  } catch (error) {
    if (error instanceof UniqueViolation) refusedInserts.set(error, statement);
    throw error;
  } finally {
    state.inserting = false;
  }
  state.status = 'stored';
  state.server = server;
  state.origin = originOf(viewpointOf(target));
  announce(model, instance, 'saved');
}

/** For a table whose writes only repeat what they were given. It runs in a transaction, so a refusal undoes it. */
async function insertAndRead({ model, values, target }: Own<Statement>): Promise<Row | undefined> {
  const echo: Row | null = await target.insert(values);
  if (!echo) return undefined;
  const { primaryKey, name } = model.definition;
  const lacking = primaryKey.find((property) => echo[property] === null);
  if (lacking === undefined)
    return await readByKey(
      model,
      target,
      primaryKey.map((property) => echo[property]),
    );
  throw new UsageError(
    `"${name}" is a view, and the database does not say which "${lacking}" its trigger gave the new ${model.name}. ` +
      `Nothing was written. Give "${lacking}" a value, or write with query().insertMany().`,
  );
}

/** Updates an instance's row, and gives it the stored values of the columns that may have changed. */
export async function update({ model, instance, values, target }: Own<Statement>): Promise<void> {
  const { primaryKey } = model.definition;
  const sent = snapshot(model, instance);
  const asking = selfUpdatingColumns(target);
  const readBack = changingColumns(model, instance, values, asking && (await asking));
  let [row]: (Row | undefined)[] = await target.returning(...readBack).update(values);
  if (!row) throw rowGone(model, 'save');
  const echoes = echoesWrites(target);
  if (isPromise(echoes) ? await echoes : echoes) {
    const key = requireKey(model, instance, 'save').map((old, i) => row![primaryKey[i]!] ?? old);
    // The write may have taken the row out of the view.
    row = (await readByKey(model, onOwnShard(model, instance, model.rows).select(...readBack), key)) ?? row;
  }
  takeStored(model, instance, withHidden(model, values, row), sent);
  announce(model, instance, 'saved');
}

/** The columns that an update may change and the instance may show. With none, the key says that the row was there. */
export function changingColumns(
  { definition }: Info,
  instance: object,
  values: Readonly<Row>,
  selfUpdating: readonly string[] = [],
): readonly string[] {
  const changing = new Set(Object.keys(values));
  for (const { property, name, generated, onUpdate, hidden } of definition.columns.values()) {
    if (hidden && !isShown(instance, property)) changing.delete(property);
    else if (generated || onUpdate) changing.add(property);
    else if (
      Object.hasOwn(instance, property) &&
      selfUpdating.some((each) => each.toLowerCase() === name.toLowerCase())
    )
      changing.add(property);
  }
  return changing.size > 0 ? [...changing] : definition.primaryKey;
}

/** A hidden column is not read back, and counts as stored with the value that was sent. */
export function withHidden({ recipe }: Info, values: Readonly<Row>, row: Row): Row {
  if (recipe.hidden.length === 0) return row;
  return { ...Object.fromEntries(recipe.hidden.map((property) => [property, values[property]])), ...row };
}

async function readByKey(
  model: Info,
  rows: UntypedDataset,
  key: readonly unknown[],
): Promise<Row | undefined> {
  return (await withRequestContext(whereKey(model, rows, key), { current: true, followUp: true }).all())[0];
}
