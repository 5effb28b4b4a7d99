import {
  type ColumnNode,
  type DataNode,
  type Dialect,
  list,
  node,
  nodeOf,
  supports,
  toNode,
  type ValuesNode,
} from '@relset/sql-ast/plugin';
import type { Row } from '../../adapter/contract.js';
import type { StoredColumns } from './assignments.js';
import { meansDefault } from './computed-values.js';

/** The columns and rows of one INSERT. */
export interface Batch {
  readonly columns: readonly ColumnNode[];
  readonly rows: DataNode | ValuesNode | null;
  readonly given: readonly Row[];
}

/** Rows that follow one another and can share a column list. */
interface Run {
  readonly keys: readonly string[];
  readonly start: number;
  end: number;
  /** Whether every row has a plain value for every key. */
  plain: boolean;
}

/** Splits rows into statements, in their order. */
export function insertBatches(
  dialect: Dialect,
  rows: readonly Row[],
  columnFor: StoredColumns,
  spareColumns: number,
): Batch[] {
  let runs = runsOf(rows, columnFor);
  if (runs.length > 1 && supports(dialect, 'DEFAULT in VALUES')) {
    runs = [
      { keys: [...new Set(runs.flatMap((run) => run.keys))], start: 0, end: rows.length, plain: false },
    ];
  }
  return runs.flatMap((run): Batch[] => {
    const columns = list(run.keys.map(columnFor));
    if (columns.length === 0)
      return rows.slice(run.start, run.end).map((row) => ({ columns, rows: null, given: [row] }));
    // An expression may bind several values.
    const size = Math.max(
      1,
      Math.floor(dialect.bulkValues / (columns.length + spareColumns) / (run.plain ? 1 : 8)),
    );
    const batches: Batch[] = [];
    for (let { start } = run; start < run.end; start += size) {
      const slice = rows.slice(start, Math.min(start + size, run.end));
      batches.push({
        columns,
        rows: run.plain ? dataOf(run.keys, slice) : valuesOf(columns, slice),
        given: slice,
      });
    }
    return batches;
  });
}

function runsOf(rows: readonly Row[], columnFor: StoredColumns): Run[] {
  const runs: Run[] = [];
  let run: Run | undefined;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    if (!run || !continues(run.keys, row)) {
      // A key that is no column is an error, even where its value is undefined.
      const keys = Object.keys(row).filter((key) => columnFor(key) && !meansDefault(row[key]));
      if (run?.keys.length !== keys.length || !keys.every((key) => run!.keys.includes(key))) {
        runs.push((run = { keys, start: i, end: i, plain: true }));
      }
      run!.plain &&= !keys.some((key) => nodeOf(row[key]));
    }
    run!.end++;
  }
  return runs;
}

/** Whether a row has plain values for exactly these keys, in this order. Most do, and this allocates nothing. */
function continues(keys: readonly string[], row: Row): boolean {
  let count = 0;
  for (const key in row) {
    const value = row[key];
    if (key !== keys[count++] || value === undefined || !Object.prototype.hasOwnProperty.call(row, key))
      return false;
    if (typeof value === 'object' && value !== null && nodeOf(value)) return false;
  }
  return count === keys.length;
}

function dataOf(keys: readonly string[], rows: readonly Row[]): DataNode {
  return node({ kind: 'data', columns: keys.map((key) => rows.map((row) => row[key])) });
}

function valuesOf(columns: readonly ColumnNode[], rows: readonly Row[]): ValuesNode {
  const cell = (row: Row, column: ColumnNode): ReturnType<typeof toNode> | undefined =>
    Object.hasOwn(row, column.property) && !meansDefault(row[column.property])
      ? toNode(row[column.property], column)
      : undefined;
  return node({
    kind: 'values',
    columns,
    rows: rows.map((row) => columns.map((column) => cell(row, column))),
  });
}
