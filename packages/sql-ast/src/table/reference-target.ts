import { UsageError } from '../errors.js';
import { markOf, SOURCE } from '../marks.js';
import { kindOf } from '../messages.js';
import type { ColumnNode } from '../nodes/expression-nodes.js';
import { isPlainObject, nodeOf } from '../nodes/from-value.js';
import type { ConstraintSpec } from './constraints.js';
import { type ColumnDefinition, columnDefinition, type TableDefinition } from './definition.js';
import { definitionOf, sourceOf } from './source.js';
import { table as defineTable } from './table.js';

/**
 * The table and columns that a foreign key refers to. `columns` is empty for a primary key that only the database
 * knows, and a table that is only named has a definition without columns.
 */
export function referenceTarget(key: ConstraintSpec & { type: 'foreignKey' }): {
  table: TableDefinition;
  columns: ColumnDefinition[];
} {
  const subject = `The foreign key on ${key.columns.map((column) => `"${column}"`).join(', ')}`;
  const given = key.target();
  const whole = wholeTable(given);
  if (whole) {
    const { name, primaryKey } = whole;
    if (primaryKey.length > 0 && primaryKey.length !== key.columns.length)
      throw new UsageError(
        `${subject} cannot refer to the primary key of "${name}", which has ${primaryKey.length} column(s).`,
      );
    return { table: whole, columns: primaryKey.map((property) => columnDefinition(whole, property)) };
  }
  const nodes = [given].flat().map((target): ColumnNode => {
    const column = nodeOf(target);
    if (column?.kind === 'column' && column.owner) return column;
    throw new UsageError(`${subject} must refer to columns of a defined table, but got ${kindOf(target)}.`);
  });
  const table = nodes[0]?.owner;
  if (!table || nodes.length !== key.columns.length || nodes.some((column) => column.owner !== table)) {
    throw new UsageError(`${subject} must refer to ${key.columns.length} column(s) of one table.`);
  }
  return { table, columns: nodes.map((column) => columnDefinition(table, column.property)) };
}

/** The definition of a target that is a table, a model or a table's name. */
function wholeTable(target: unknown): TableDefinition | undefined {
  const isName = typeof target === 'string' || (isPlainObject(target) && typeof target.name === 'string');
  const source = isName || markOf(target, SOURCE) ? sourceOf(target) : undefined;
  if (source?.kind !== 'table') return undefined;
  return source.definition ?? definitionOf(defineTable(source.name, {}, { schema: source.schema }));
}
