import { UsageError } from '@relset/sql-ast';
import {
  type AssignmentNode,
  type ColumnNode,
  columnOf,
  isPromise,
  kindOf,
  list,
  node,
  nodeOf,
  snapshot,
  type TableNode,
  toNode,
} from '@relset/sql-ast/plugin';
import type { Row } from '../../adapter/contract.js';
import { reportedTypes } from '../../database/catalogue.js';
import type { RunState } from '../../database/execute.js';

/** Finds a column that a write fills, by its property name. */
export type StoredColumns = (property: string) => ColumnNode;

export function definedColumns(table: TableNode): StoredColumns {
  return (property) => columnOf(table, property);
}

/** Without a definition, only the database knows whether `[1]` or `'42'` goes into a JSON or an array column. */
export async function reportedColumns(state: RunState, table: TableNode): Promise<StoredColumns> {
  const types = await reportedTypes(state, table);
  return (property) => {
    const type = types.get(property);
    const column = columnOf(table, property);
    if (type?.family === 'json' || type?.family === 'array') return node({ ...column, type });
    return type?.family === 'stored' && type.sqlType ? node({ ...column, type }) : column;
  };
}

/** A copy of a row that has to wait for `reportedColumns`, while the caller may use the object for the next. */
export function heldRow(row: Row): Row {
  return snapshot({ ...row }) as Row;
}

export function checkRow(call: string, row: unknown): Row {
  if (typeof row === 'object' && row !== null) {
    if (row.constructor === Object) return row as Row;
    if (!(Symbol.iterator in row) && !isPromise(row) && !nodeOf(row)) return row as Row;
  }
  throw new UsageError(`${call}() takes a row as an object of columns and values, but got ${kindOf(row)}.`);
}

/** The SET list for an object. An undefined value leaves its column as it is. */
export function assignments(call: string, values: Row, columns: StoredColumns): readonly AssignmentNode[] {
  const set: AssignmentNode[] = [];
  for (const property of Object.keys(values)) {
    const column = columns(property);
    if (values[property] !== undefined)
      set.push(node({ kind: 'assignment', column, value: toNode(values[property], column) }));
  }
  if (set.length === 0)
    throw new UsageError(`${call}() has nothing to set: it got no column, or only undefined values.`);
  return list(set);
}
