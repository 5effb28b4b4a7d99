import type { ConstraintInfo, TableInfo } from './types.js';

/** A table's keys, checks and foreign keys. */
export function constraintsOf(table: TableInfo): ConstraintInfo[] {
  const { primaryKey, uniqueConstraints, checkConstraints, foreignKeys } = table;
  return [...(primaryKey ? [primaryKey] : []), ...uniqueConstraints, ...checkConstraints, ...foreignKeys];
}

/** Whether a constraint means what a definition with its columns or condition would mean. */
export function isPlain({ temporal, enforced }: ConstraintInfo): boolean {
  return !temporal && enforced !== false;
}
