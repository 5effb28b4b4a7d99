import type { Row } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { columnDefinition } from '@relset/sql-ast/plugin';
import { infoOf } from '../class/info.js';
import type { Info } from '../class/recipe.js';
import type { ChangeTracker } from './trackers.js';
import { keptOf } from './state.js';

function trackerOf(instance: object, property: string): ChangeTracker {
  const { trackers, definition } = infoOf(instance);
  return trackers.get(columnDefinition(definition, property).property)!;
}

/** A column's value as it was last read or written; undefined if it was not. */
export function storedValue(instance: object, property: string): unknown {
  return trackerOf(instance, property).recall(keptOf(instance)[property]);
}

export function isChanged(instance: object, property: string): boolean {
  return !trackerOf(instance, property).matches(keptOf(instance)[property], (instance as Row)[property]);
}

export function changedColumns(model: Info, instance: object): string[] {
  const kept = keptOf(instance);
  const changed: string[] = [];
  for (const [property, tracker] of model.trackers) {
    if (!tracker.matches(kept[property], (instance as Row)[property])) changed.push(property);
  }
  return changed;
}

/** The values that a save has to write. */
export function changedValues(model: Info, instance: object): Row {
  const values: Row = {};
  for (const property of changedColumns(model, instance)) {
    if ((values[property] = (instance as Row)[property]) !== undefined) continue;
    throw new UsageError(
      `"${property}" of this ${model.name} was set to undefined. Set it to null for SQL NULL.`,
    );
  }
  return values;
}

/** The instance's present values, as its trackers remember them. */
export function snapshot(model: Info, instance: object): Row {
  const kept = keptOf(instance);
  const now: Row = {};
  for (const [property, tracker] of model.trackers) {
    const value = (instance as Row)[property];
    now[property] =
      tracker.plain || !tracker.matches(kept[property], value) ? tracker.keep(value) : kept[property];
  }
  return now;
}
