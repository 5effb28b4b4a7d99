import { UsageError } from '../errors.js';
import { didYouMean } from '../messages.js';
import type { SourceColumns } from '../nodes/scope.js';
import type { ColumnSpec } from './column-type.js';
import type { ConstraintSpec } from './constraints.js';

/** A column of a defined table: its `property` in code, and its `name` in the database. */
export interface ColumnDefinition extends ColumnSpec {
  readonly property: string;
  readonly name: string;
}

/** All that `table()` was told. */
export interface TableDefinition {
  readonly name: string;
  readonly schema: string | undefined;
  readonly naming: Naming | undefined;
  readonly comment: string | undefined;
  /** By property name, in the order of the definition. */
  readonly columns: ReadonlyMap<string, ColumnDefinition>;
  /** Every key, constraint and index, also those declared on a column. */
  readonly constraints: readonly ConstraintSpec[];
  /** Property names. Empty if the table has no key. */
  readonly primaryKey: readonly string[];
  readonly source: SourceColumns;
}

/** How property names become column names. */
export type Naming = 'snake_case' | 'PascalCase';

/** The name that a property has in the database. */
export function columnName(property: string, naming: Naming | undefined): string {
  if (naming === 'PascalCase') return property.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
  if (naming === undefined) return property;
  return property.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '_').toLowerCase();
}

/** A column of a definition, by property name. */
export function columnDefinition(table: TableDefinition, property: string): ColumnDefinition {
  const column = table.columns.get(property);
  if (column) return column;
  throw new UsageError(
    `There is no column "${property}" in "${table.name}".${didYouMean(property, table.columns.keys())}`,
  );
}
