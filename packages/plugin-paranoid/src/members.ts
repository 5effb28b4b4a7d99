import type { Row } from '@relset/dataset';
import type { UntypedDataset } from '@relset/dataset/plugin';
import {
  shardOf,
  type Instance,
  instantiate,
  keyOf,
  keyText,
  markStored,
  type ModelInfo,
  modelOf,
  runningLikeInstance,
} from '@relset/model/plugin';
import { col, type Expression, not, row, UsageError } from '@relset/sql-ast';
import { type Marking, markingOf } from './marking.js';

/** An instance, with its row as the database has it: an identity map may give an older or a changed instance. */
export interface Member {
  readonly instance: Instance;
  readonly row: Readonly<Row>;
}

/** The rows of a dataset, each with its instance. */
export async function membersOf(dataset: UntypedDataset): Promise<Member[]> {
  const model = modelOf(dataset);
  if (model.definition.primaryKey.length === 0) {
    throw new UsageError(`A soft delete cannot cascade to ${model.name}, which has no primary key.`);
  }
  const names = [...model.definition.columns.keys()];
  const values: unknown[][] = await dataset.pluck(...names);
  const rows = values.map((cells): Row => Object.fromEntries(names.map((name, i) => [name, cells[i]])));
  const shown = names.filter((name) => !model.definition.columns.get(name)!.hidden);
  const visible =
    shown.length === names.length
      ? rows
      : rows.map((row): Row => Object.fromEntries(shown.map((name) => [name, row[name]])));
  return instantiate(model.class, visible, dataset).map((instance, i) => ({ instance, row: rows[i]! }));
}

/** A dataset that runs where, and as, an instance was read. */
export function beside(instance: Instance, dataset: UntypedDataset): UntypedDataset {
  return runningLikeInstance(dataset.server(shardOf(instance)), instance);
}

export function stampOf({ instance, row }: Member): unknown {
  return row[markingOf(modelOf(instance))!.column];
}

export function idOf(instance: Instance): string {
  const { schema, name } = modelOf(instance).definition;
  return JSON.stringify([schema, name, shardOf(instance), keyText(keyOf(instance) ?? [])]);
}

export function byModel(members: readonly Member[]): Map<ModelInfo, Member[]> {
  const groups = new Map<ModelInfo, Member[]>();
  for (const member of members) {
    const model = modelOf(member.instance);
    if (!groups.has(model)) groups.set(model, []);
    groups.get(model)!.push(member);
  }
  return groups;
}

/** The condition that some columns hold one of these lists of values, or a row of a dataset. */
export function oneOf(
  columns: readonly (string | Expression<unknown>)[],
  lists: unknown[][] | UntypedDataset,
): Expression<boolean | null> {
  const parts = columns.map((column) => (typeof column === 'string' ? col(column) : column));
  if (parts.length > 1) return row(...parts).in(lists as never);
  return parts[0]!.in((Array.isArray(lists) ? lists.flat() : lists) as never);
}

/** Changes rows with one statement for each model. Gives the stored values of those that were still `which`. */
export async function writeRows(
  members: readonly Member[],
  which: 'live' | 'deleted',
  valuesFor: (marking: Marking) => Row,
): Promise<Map<string, Row>> {
  const written = new Map<string, Row>();
  for (const [model, group] of byModel(members)) {
    const { primaryKey } = model.definition;
    const marking = markingOf(model)!;
    const values = valuesFor(marking);
    const keys = group.map(({ instance }) => keyOf(instance)!);
    const live = marking.live();
    const rows = await beside(group[0]!.instance, model.rows)
      .where(oneOf(primaryKey, keys))
      .where(which === 'live' ? live : not(live))
      .returning(...primaryKey, ...Object.keys(values))
      .update(values);
    const byKey = new Map<string, Row>(
      rows.map((each) => [keyText(primaryKey.map((name) => each[name])), each]),
    );
    for (const [i, { instance }] of group.entries()) {
      const stored = byKey.get(keyText(keys[i]!));
      if (!stored) continue;
      markStored(instance, stored);
      written.set(idOf(instance), stored);
    }
  }
  return written;
}
