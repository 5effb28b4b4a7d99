import { placeOf } from '@relset/dataset/plugin';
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
