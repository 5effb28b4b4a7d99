import type { Row } from '@relset/dataset';
import { echoesWrites, queryOf, selfUpdatingColumns, withQuery } from '@relset/dataset/plugin';
import { columnOf, list, node, nodeOf, revise, valueNode } from '@relset/sql-ast/plugin';
import { infoOf } from '../class/info.js';
import { keyOf, keyText } from '../class/keys.js';
import type { Info } from '../class/recipe.js';
import { changedValues, snapshot } from '../instance/changes.js';
import { dropConcealed, shownColumns } from '../instance/hidden.js';
import { onOwnShard, rowGone } from '../instance/location.js';
import { Model } from '../instance/model.js';
import { stateOf } from '../instance/state.js';
import { announce, checkpoint, takeStored } from '../instance/stored.js';
import type { Instance } from '../instance/types.js';
import { throughHooks } from '../plugins/chain.js';
import type { BulkUpdate } from '../plugins/types.js';
import { changingColumns, withHidden } from './statements.js';
import { atomically, HOOKS, overrides } from './transaction.js';

/** Stored instances of one model, read in the same way, that have the same changes. */
interface Batch extends BulkUpdate {
  readonly model: Info;
  readonly instances: Instance[];
}

/**
 * Saves instances, as `save` on each does. Stored ones with the same changes share one UPDATE, unless a hook, a
 * validation or a plugin has to see each save. Call it inside a transaction, to store all or nothing.
 */
export async function saveInstances(instances: readonly Instance[]): Promise<void> {
  let batch: Batch | undefined;
  for (const instance of new Set(instances)) {
    const model = infoOf(instance);
    const values = sharableChanges(model, instance);
    if (values && Object.keys(values).length === 0) continue;
    if (values && batch && belongsTo(batch, instance, values)) {
      batch.instances.push(instance);
      continue;
    }
    if (batch) await saveBatch(batch);
    batch = values && { model, instances: [instance], values };
    if (!batch) await instance.save();
  }
  if (batch) await saveBatch(batch);
}

/** An instance's changes, if writing them is all that its save would do. */
function sharableChanges(model: Info, instance: Instance): Row | undefined {
  const { status, saves, nulled } = stateOf(instance);
  if (status !== 'stored' || saves || nulled.length > 0 || !keyOf(instance)) return undefined;
  const watched =
    instance.save !== Model.prototype.save ||
    overrides(instance, 'validate') ||
    HOOKS.update.some((hook) => overrides(instance, hook)) ||
    model.plugins.some((parts) => !parts.sendMany && (parts.save || parts.send || parts.validate));
  if (watched || shownColumns(model, instance).length > 0) return undefined;
  const values = changedValues(model, instance);
  // The statement's rows are told apart by their keys.
  return model.definition.primaryKey.some((name) => name in values) ? undefined : values;
}

function belongsTo(
  { model, instances: [first], values: shared }: Batch,
  other: Instance,
  values: Row,
): boolean {
  const [a, b] = [stateOf(first!), stateOf(other)];
  const names = Object.keys(values);
  return (
    infoOf(other) === model &&
    a.server === b.server &&
    a.origin === b.origin &&
    names.length === Object.keys(shared).length &&
    names.every((name) => values[name] === shared[name] && !nodeOf(values[name]))
  );
}

async function saveBatch(batch: Batch): Promise<void> {
  const { model, instances } = batch;
  const first = instances[0]!;
  // A view's writes only repeat what they were given, so each row has to be read again.
  if (instances.length === 1 || (await echoesWrites(onOwnShard(model, first, model.rows)))) {
    for (const instance of instances) await instance.save();
    return;
  }
  const { server } = stateOf(first);
  await atomically(model.db, server, async () => {
    const ends = instances.map((instance) => checkpoint(model, instance, server));
    try {
      await throughHooks(model.plugins, 'sendMany', batch, updateAll);
      for (const instance of instances) dropConcealed(model, instance);
    } finally {
      for (const end of ends) end();
    }
  });
}

async function updateAll({ model, instances, values }: Batch): Promise<void> {
  const { primaryKey } = model.definition;
  const table = onOwnShard(model, instances[0]!, model.rows);
  const query = queryOf(table);
  const keys = instances.map((instance) => keyOf(instance)!);
  const columns = primaryKey.map((name) => columnOf(query.from!, name));
  const single = columns.length === 1;
  const where = node({
    kind: 'in',
    left: single ? columns[0]! : node({ kind: 'row', items: list(columns) }),
    right: valueNode(single ? keys.map(([part]) => part) : keys),
    negated: false,
  });
  const sent = instances.map((instance) => snapshot(model, instance));
  const changing = changingColumns(model, instances[0]!, values, await selfUpdatingColumns(table));
  const rows: Row[] = await withQuery(table, revise(query, { where }))
    .returning(...new Set([...primaryKey, ...changing]))
    .update(values);
  const byKey = new Map(rows.map((row) => [keyText(primaryKey.map((name) => row[name])), row]));
  for (const [i, instance] of instances.entries()) {
    const row = byKey.get(keyText(keys[i]!));
    if (!row) throw rowGone(model, 'save');
    takeStored(model, instance, withHidden(model, values, row), sent[i]);
    announce(model, instance, 'saved');
  }
}
