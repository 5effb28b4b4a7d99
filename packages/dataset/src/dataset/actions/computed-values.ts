import { UsageError } from '@relset/sql-ast';
import {
  type AssignmentNode,
  type ColumnDefinition,
  columnOf,
  DEFAULT,
  isPromise,
  list,
  node,
  nodeOf,
  NONE,
  type TableDefinition,
  type TableNode,
  toNode,
} from '@relset/sql-ast/plugin';
import type { Row } from '../../adapter/contract.js';
import { adapterSql, located } from '../../database/catalogue.js';
import type { RunState } from '../../database/execute.js';

// The values that a write gets from `defaultFn`, `onUpdate` and `defaultValue()`.

type Hook = 'defaultFn' | 'onUpdate';

function columnsWith(hook: Hook, definition: TableDefinition | undefined): ColumnDefinition[] {
  const found: ColumnDefinition[] = [];
  for (const column of definition?.columns.values() ?? NONE) if (column[hook]) found.push(column);
  return found;
}

function compute(hook: Hook, column: ColumnDefinition): unknown {
  const value = column[hook]!();
  if (value !== undefined && !isPromise(value)) return value;
  throw new UsageError(
    `The ${hook}() of "${column.property}" must return a value, but returned ${value ? 'a promise' : 'undefined'}.`,
  );
}

/** Whether a row has a value for a column. */
export function gives(row: Row, property: string): boolean {
  return Object.hasOwn(row, property) && row[property] !== undefined;
}

/** Whether a value of a new row asks for the column's default. */
export function meansDefault(value: unknown): boolean {
  return value === undefined || (typeof value === 'object' && nodeOf(value) === DEFAULT);
}

/** A function that fills in what `defaultFn` computes for a new row, in a copy. Undefined if no column has one. */
export function defaultsFiller(definition: TableDefinition | undefined): ((row: Row) => Row) | undefined {
  const columns = columnsWith('defaultFn', definition);
  if (columns.length === 0) return undefined;
  return (row) => {
    const filled = { ...row };
    for (const column of columns) {
      if (!gives(filled, column.property) || meansDefault(filled[column.property]))
        filled[column.property] = compute('defaultFn', column);
    }
    return filled;
  };
}

/** The database makes the rows of `insertFrom`, and cannot call a function for each. */
export function checkNoneComputed({ definition }: TableNode, given: readonly string[]): void {
  const missing = columnsWith('defaultFn', definition).find(({ property }) => !given.includes(property));
  if (!missing) return;
  throw new UsageError(
    `insertFrom() cannot call the defaultFn() of "${missing.property}" for each row. Select a value for it, or use insertMany().`,
  );
}

/** The column of an assignment that asks for what its `defaultFn` computes. */
export function computedDefault(
  table: TableNode,
  { column, value }: AssignmentNode,
): ColumnDefinition | undefined {
  const definition = value === DEFAULT ? table.definition?.columns.get(column.property) : undefined;
  return definition?.defaultFn && definition;
}

/**
 * A function that completes the assignments of one update or upsert. However many statements that takes, it calls each
 * `onUpdate` once. A `defaultFn` runs for each statement, since rows must not share a value such as a token.
 */
export function assignmentFiller(
  table: TableNode,
): (set: readonly AssignmentNode[]) => readonly AssignmentNode[] {
  const made = new Map<ColumnDefinition, AssignmentNode>();
  const computed = (hook: Hook, definition: ColumnDefinition): AssignmentNode => {
    const column = columnOf(table, definition.property);
    return node({ kind: 'assignment', column, value: toNode(compute(hook, definition), column) });
  };
  const updated = (column: ColumnDefinition): AssignmentNode => {
    if (!made.has(column)) made.set(column, computed('onUpdate', column));
    return made.get(column)!;
  };
  return (set) => {
    const given = set.map((item) => {
      const column = computedDefault(table, item);
      return column ? computed('defaultFn', column) : item;
    });
    const added = columnsWith('onUpdate', table.definition)
      .filter(({ property }) => !set.some(({ column }) => column.property === property))
      .map(updated);
    return list([...given, ...added]);
  };
}

/** Whether assignments ask for a default that the database has no keyword for. */
export function needsStoredDefaults({ host }: RunState, set: readonly AssignmentNode[]): boolean {
  const { dialect } = host.core;
  return set.some(({ value }) => value === DEFAULT) && !!dialect.readDefault;
}

/** The defaults come from the catalogue, since a definition need not state them, and may differ from the table. */
export async function withStoredDefaults(
  state: RunState,
  table: TableNode,
  set: readonly AssignmentNode[],
): Promise<readonly AssignmentNode[]> {
  const resolved = [...set];
  for (const [index, item] of set.entries()) {
    if (item.value !== DEFAULT) continue;
    const { name, type } = item.column;
    const text = await state.host.core.dialect.readDefault!(
      adapterSql(state),
      await located(state, table),
      name,
    );
    if (text === 'default') continue;
    resolved[index] = node({ ...item, value: node({ ...DEFAULT, type, render: () => text }) });
  }
  return list(resolved);
}
