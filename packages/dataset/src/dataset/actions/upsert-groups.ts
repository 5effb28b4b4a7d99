import {
  type AssignmentNode,
  labelOf,
  list,
  node,
  type Node,
  NONE,
  someNode,
  type TableNode,
  walk,
} from '@relset/sql-ast/plugin';
import type { Row } from '../../adapter/contract.js';
import type { Conflict } from '../state.js';
import { assignmentFiller, computedDefault, gives, meansDefault } from './computed-values.js';
import { groupRows, looseKey } from './row-groups.js';

/** Rows of an insert, by their positions, with what they assign on a conflict. */
export interface UpsertGroup {
  readonly positions: readonly number[];
  readonly set: readonly AssignmentNode[];
}

/**
 * Splits an upsert so that rows with the same key are written one after the other. `given` is the rows as the caller
 * gave them, and `rows` has their computed defaults too.
 */
export function upsertGroups(
  table: TableNode,
  conflict: Conflict,
  set: readonly AssignmentNode[],
  given: readonly Row[],
  rows: readonly Row[],
): UpsertGroup[] {
  const keepable = conflict.keepOmitted ? set.filter(readsOwnNewValue) : NONE;
  const kept = (index: number): AssignmentNode[] =>
    keepable.filter(({ column }) => !gives(given[index]!, column.property));
  const uniqueKeys = rows.length > 1 ? keysOf(table, conflict) : NONE;
  // A statement has one value for an assignment, and each row needs its own from `defaultFn`.
  const apart = set.some((item) => computedDefault(table, item));
  const groups = groupRows(
    rows.length,
    (index) =>
      apart
        ? String(index)
        : kept(index)
            .map((item) => set.indexOf(item))
            .join(),
    (index) =>
      uniqueKeys.flatMap((properties, number) => {
        const parts = properties.map((property) => keyPart(table, rows[index]!, property));
        return parts.includes(undefined) ? [] : [`${number}\0${parts.join('\0')}`];
      }),
  );
  const complete = assignmentFiller(table);
  return groups.map((positions) => {
    const skipped = kept(positions[0]!);
    const own = complete(set.filter((item) => !skipped.includes(item)));
    // With nothing to assign, the stored row would be neither counted nor returned.
    return { positions, set: own.length > 0 ? own : list([node({ ...set[0]!, value: set[0]!.column })]) };
  });
}

function readsOwnNewValue({ column, value }: AssignmentNode): boolean {
  return someNode(
    value,
    (part) => part.kind === 'name' && part.table === 'excluded' && part.property === column.property,
  );
}

function propertiesIn(terms: readonly Node[]): string[] {
  const properties: string[] = [];
  for (const term of terms)
    walk(
      term,
      (part) => void ((part.kind === 'column' || part.kind === 'name') && properties.push(labelOf(part)!)),
    );
  return properties;
}

/** The columns of each unique key on which the rows may conflict. */
function keysOf({ definition }: TableNode, { clause: { target } }: Conflict): (readonly string[])[] {
  if (target.length > 0) return [propertiesIn(target)];
  return (definition?.constraints ?? NONE).flatMap((constraint) =>
    constraint.type === 'primaryKey' || constraint.type === 'unique' ? [constraint.columns] : [],
  );
}

/** Undefined where the value makes the key a new one. */
function keyPart({ definition }: TableNode, row: Row, property: string): string | number | undefined {
  if (gives(row, property) && !meansDefault(row[property])) return looseKey(row[property]);
  const column = definition?.columns.get(property);
  if (column?.default !== undefined) return looseKey(column.default);
  // A required column that every row leaves out is filled in by a plugin, as a tenant's id is.
  return column && !column.nullable && !column.autoIncrement ? '' : undefined;
}
