import { sameName } from '../sql-text.js';
import type { StoredIndex, StoredTable, StoredTerm } from './stored-table.js';

// A foreign key and an AUTO_INCREMENT column each need an index. One that is there only for them belongs to them: it
// is no index of a description, and it comes and goes with them.

/** Columns that an index must start with, and the foreign key that says so. */
export interface IndexNeed {
  readonly columns: readonly string[];
  readonly key?: string | undefined;
}

/** The name that the server gives to a foreign key ends like this. */
export const SERVER_NAMED = /_ibfk_\d+$/;

export function indexNeeds({
  foreignKeys,
  columns,
}: Pick<StoredTable, 'foreignKeys' | 'columns'>): IndexNeed[] {
  return [
    ...foreignKeys.map(({ name, columns }) => ({ key: name, columns })),
    ...columns.filter(({ autoIncrement }) => autoIncrement).map(({ name }) => ({ columns: [name] })),
  ];
}

export function serves(index: Pick<StoredIndex, 'kind' | 'terms'>, { columns }: IndexNeed): boolean {
  const isWhole = (term: StoredTerm | undefined, column: string): boolean =>
    sameName(term?.column, column) && term!.expression === undefined && !term!.descending;
  return index.kind !== 'fulltext' && columns.every((column, i) => isWhole(index.terms[i], column));
}

/** Whether an index is named as the server names one after its first column. */
export function hasColumnName({ name, terms }: StoredIndex): boolean {
  return [name, name.replace(/_\d+$/, '')].some((stem) => sameName(terms[0]!.column, stem));
}

export function isImplied(index: StoredIndex, table: StoredTable): boolean {
  if (index.kind !== 'plain' || index.options) return false;
  return indexNeeds(table).some(
    (need) =>
      need.columns.length === index.terms.length &&
      table.indexes.every((other) => serves(other, need) === (other === index)) &&
      (sameName(need.key, index.name) || SERVER_NAMED.test(index.name) || hasColumnName(index)),
  );
}
