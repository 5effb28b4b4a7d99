import { catalogueSql, placeOf, queryOf, requestOf } from '@relset/dataset/plugin';
import type { ModelInfo } from '@relset/model/plugin';
import { shared } from '@relset/sql-ast/plugin';
import { markingOf } from './marking.js';

/** For each database, the last stamp that no other deletion may have. */
const reserved = shared('relset.paranoid.reserved', () => new WeakMap<object, number>());

/**
 * The time for a deletion: now, or the first free millisecond after it. A cascade's stamp is its identity, so it
 * avoids `taken`, the stamps of the rows that it found deleted. With `liveValue` the stamp is part of unique keys.
 */
export function nextStamp(model: ModelInfo, server: string, taken?: ReadonlySet<number>): number {
  const { adapter } = placeOf(model.db, server);
  const { cascade, liveValue } = markingOf(model)!;
  let stamp = Math.max(Date.now(), (reserved.get(adapter) ?? -Infinity) + 1);
  while (taken?.has(stamp)) stamp++;
  if (cascade.length > 0 || liveValue !== null) reserved.set(adapter, stamp);
  return stamp;
}

/** As `nextStamp`, for a cascade over these models. If one of them holds only whole seconds, so does the stamp. */
export async function cascadeStamp(
  models: readonly ModelInfo[],
  server: string,
  taken: ReadonlySet<number>,
): Promise<number> {
  for (const model of models) {
    if (!(await keepsWholeSeconds(model, server))) continue;
    // It is not reserved, or a burst of deletions would run minutes ahead of the clock.
    let stamp = Math.floor(Date.now() / 1000) * 1000;
    while (taken.has(stamp)) stamp += 1000;
    return stamp;
  }
  return nextStamp(models[0]!, server, taken);
}

async function keepsWholeSeconds(model: ModelInfo, server: string): Promise<boolean | undefined> {
  const { db, definition, rows } = model;
  const { name } = definition.columns.get(markingOf(model)!.column)!;
  const { adapter } = placeOf(db, server);
  return await adapter.keepsWholeSeconds?.(
    definition,
    name,
    catalogueSql(db, { ...requestOf(rows, queryOf(rows)), server }),
  );
}
