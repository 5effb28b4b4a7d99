import { NotFound, type Row } from '@relset/dataset';
import { viewpointOf } from '@relset/dataset/plugin';
import { type Filter, UsageError } from '@relset/sql-ast';
import { infoOf } from '../class/info.js';
import { snapshot } from '../instance/changes.js';
import { originOf } from '../instance/origin.js';
import { stateOf } from '../instance/state.js';
import { announce, markDestroyed, rowOf, takeStored } from '../instance/stored.js';
import { throughHooks } from '../plugins/chain.js';
import type { ModelInfo, Statement, Write } from '../plugins/types.js';

export function rowGone(model: ModelInfo, call: string): NotFound {
  return new NotFound(
    `${call}() found no row for this ${model.name}: it has been deleted, or its key has changed, since it was read.`,
    { table: model.definition.name },
  );
}

/** Throws unless the instance has a row. */
export function requireStored(instance: object, call: string): void {
  const { status } = stateOf(instance);
  if (status === 'stored') return;
  const reason = status === 'new' ? 'is not saved yet. Call save() first' : 'has been destroyed';
  throw new UsageError(`${call}() needs a stored row, but this ${infoOf(instance).name} ${reason}.`);
}

/** Sends a write's statement through the hooks of plugins. */
export function sendWrite(write: Write, values: Row, filter?: Filter): Promise<void> {
  const { model, instance, action, server } = write;
  const target =
    action === 'create' ? model.rows.server(server) : rowOf(instance, action === 'update' ? 'save' : action);
  const statement: Statement = { ...write, values, target: filter ? target.where(filter) : target };
  return throughHooks(infoOf(instance).plugins, 'send', statement, SENDERS[action]);
}

const SENDERS = { create: insert, update, destroy: remove };

async function insert({ model, instance, server, values, target }: Statement): Promise<void> {
  const state = stateOf(instance);
  if (state.inserting || state.status !== 'new') {
    throw new UsageError(`This ${model.name} is already being inserted. Await one save() before the next.`);
  }
  const sent = snapshot(instance);
  state.inserting = true;
  try {
    const row: Row | null = await target.insert(values);
    if (!row)
      throw new NotFound(`The database stored no row for this ${model.name}. A trigger may have skipped it.`);
    takeStored(instance, row, sent);
  } finally {
    state.inserting = false;
  }
  state.status = 'stored';
  state.server = server;
  state.origin = originOf(viewpointOf(target));
  announce(instance, 'saved');
}

async function update({ model, instance, values, target }: Statement): Promise<void> {
  const readBack = Object.keys(values);
  for (const { generated, property } of model.definition.columns.values()) {
    if (generated && !readBack.includes(property)) readBack.push(property);
  }
  const sent = snapshot(instance);
  const [row] = await target.returning(...readBack).update(values);
  if (!row) throw rowGone(model, 'save');
  takeStored(instance, row, sent);
  announce(instance, 'saved');
}

async function remove({ model, instance, target }: Statement): Promise<void> {
  if ((await target.delete()) === 0) throw rowGone(model, 'destroy');
  markDestroyed(instance);
}
