import { queryOf, requestOf, type UntypedDataset } from '@relset/dataset/plugin';
import { type ColumnDefinition, type InsertNode, node, NONE, type TableNode } from '@relset/sql-ast/plugin';

/** Whether the definition gives a column a value in an insert that leaves it out. */
export function hasDefault(column: ColumnDefinition): boolean {
  return column.default !== undefined || !!column.defaultFn || !!column.autoIncrement || !!column.generated;
}

/** The columns that the database's plugins add to an insert into a dataset's table, as that of a tenant's id. */
export function addedColumns(rows: UntypedDataset): string[] {
  const table = queryOf(rows).from as TableNode;
  const empty = node({
    kind: 'insert',
    with: NONE,
    table,
    columns: NONE,
    rows: null,
    conflict: null,
    returning: null,
  });
  return (requestOf(rows, empty).statement as InsertNode).columns.map(({ property }) => property);
}
