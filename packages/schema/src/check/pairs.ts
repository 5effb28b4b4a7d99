import type { ColumnState, ConstraintState, TableState } from './state.js';

/** An object before and after a change, and the ways in which it differs. One side is missing if it comes or goes. */
export interface Pair<State, Change> {
  readonly from: State | undefined;
  readonly to: State | undefined;
  readonly changes: readonly Change[];
}

export type ColumnChange =
  | 'name'
  | 'type'
  | 'form'
  | 'values'
  | 'collation'
  | 'nullable'
  | 'default'
  | 'autoIncrement'
  | 'generated'
  | 'comment';

export type ColumnPair = Pair<ColumnState, ColumnChange>;
export type ConstraintPair = Pair<ConstraintState, 'name' | 'definition' | 'comment'>;

/** Of a table that comes or goes, so do all columns and constraints. */
export interface TablePair extends Pair<TableState, 'name' | 'comment'> {
  readonly columns: readonly ColumnPair[];
  readonly constraints: readonly ConstraintPair[];
}

export function differs({ from, to, changes }: Pair<unknown, unknown>): boolean {
  return !from || !to || changes.length > 0;
}

export function tableDiffers(table: TablePair): boolean {
  return differs(table) || table.columns.some(differs) || table.constraints.some(differs);
}

/** The names of those tests that hold. */
export function changesOf<Change extends string>(tests: Partial<Record<Change, boolean>>): Change[] {
  return (Object.keys(tests) as Change[]).filter((change) => tests[change]);
}

function swapped<P extends Pair<unknown, unknown>>(pair: P): P {
  return { ...pair, from: pair.to, to: pair.from };
}

/** The same differences in the other direction. */
export function reversed(table: TablePair): TablePair {
  return {
    ...swapped(table),
    columns: table.columns.map(swapped),
    constraints: table.constraints.map(swapped),
  };
}
