import type { ValueType } from '@relset/sql-ast/plugin';

export function isWhole({ family }: ValueType): boolean {
  return family === 'integer' || family === 'bigint';
}

/** The type of an array's innermost items, or else the type itself. */
export function itemType(type: ValueType): ValueType {
  return type.element ? itemType(type.element) : type;
}
