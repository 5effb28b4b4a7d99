import type { Result } from '../../adapter/contract.js';
import type { WriteListener } from '../../plugins/types.js';
import type { AnyDataset } from '../result-types.js';
import { type DatasetBase, STATE } from '../state.js';
import { mapRows } from './read.js';

/** What a write that has succeeded gives: its results if it returns rows, and otherwise its count. */
export function written(
  dataset: DatasetBase,
  statement: Parameters<WriteListener>[0],
  { rows, count }: Result,
): unknown[] | number {
  const outcome = statement.kind !== 'truncate' && statement.returning ? mapRows(dataset, rows) : count;
  for (const { listen } of dataset[STATE].writeListeners) listen(statement, dataset as unknown as AnyDataset);
  return outcome;
}
