import type { AnyDataset } from '@relset/dataset';
import { queryOf } from '@relset/dataset/plugin';
import { NONE, selectionOf, type TableDefinition } from '@relset/sql-ast/plugin';

/** The names of a table's columns under which a dataset selects something else, such as another table's `id`. */
export function borrowedColumns(
  definition: TableDefinition,
  dataset: AnyDataset | undefined,
): readonly string[] {
  const query = dataset && queryOf(dataset);
  if (!query?.columns) return NONE;
  const borrowed: string[] = [];
  for (const item of selectionOf(query)) {
    if (item.kind !== 'selection' || !definition.columns.has(item.name)) continue;
    const { name, value } = item;
    const owner = value.kind === 'column' ? (value.owner ?? definition) : definition;
    const own = (value.kind === 'column' || value.kind === 'name') && value.property === name;
    if (!own || owner.name !== definition.name) borrowed.push(name);
  }
  return borrowed;
}
