import type { Row } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { columnDefinition } from '@relset/sql-ast/plugin';
import { type Info, infoOf } from '../class/info.js';
import type { Keeper } from './snapshots.js';
import { keptOf } from './state.js';

function keeperOf(model: Info, property: string): Keeper {
  return model.keepers.get(columnDefinition(model.definition, property).property)!;
}

/** A column's value as it was last read or written; undefined if it was not. */
export function storedValue(instance: object, property: string): unknown {
  return keeperOf(infoOf(instance), property).recall(keptOf(instance)[property]);
}

export function isChanged(instance: object, property: string): boolean {
  return !keeperOf(infoOf(instance), property).matches(
    keptOf(instance)[property],
    (instance as Row)[property],
  );
}

export function changedColumns(instance: object): string[] {
  const kept = keptOf(instance);
  const changed: string[] = [];
  for (const [property, keeper] of infoOf(instance).keepers) {
    if (!keeper.matches(kept[property], (instance as Row)[property])) changed.push(property);
  }
  return changed;
}

/** The values that a save has to write. */
export function changedValues(instance: object): Row {
  const values: Row = {};
  for (const property of changedColumns(instance)) {
    if ((values[property] = (instance as Row)[property]) !== undefined) continue;
    throw new UsageError(
      `"${property}" of this ${infoOf(instance).name} was set to undefined. Set it to null for SQL NULL.`,
    );
  }
  return values;
}

/** The instance's present values, as its keepers remember them. */
export function snapshot(instance: object): Row {
  const kept = keptOf(instance);
  const now: Row = {};
  for (const [property, keeper] of infoOf(instance).keepers) {
    const value = (instance as Row)[property];
    now[property] =
      keeper.plain || !keeper.matches(kept[property], value) ? keeper.keep(value) : kept[property];
  }
  return now;
}
