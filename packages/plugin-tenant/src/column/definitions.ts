import type { ColumnType } from '@relset/sql-ast';
import type { ColumnDefinition, Family, TableDefinition } from '@relset/sql-ast/plugin';

/**
 * Marks the tenant's column as one that inserts may leave out. Only the types change: the table gets no default.
 *
 * @example table('notes', { id: t.id(), tenantId: tenantColumn(t.integer().index()) })
 */
export function tenantColumn<V, F extends Family>(type: ColumnType<V, boolean, F>): ColumnType<V, true, F> {
  return type as ColumnType<V, true, F>;
}

/** `tenantId`, `tenant_id` and `TenantID` are one name, so that no naming convention hides the column. */
function plainName(name: string): string {
  return name.replaceAll('_', '').toLowerCase();
}

/** Finds the tenant's column in definitions. */
export class TenantColumns {
  /** The table and the column, where a definition has given the column another name with `named`. */
  readonly #renamed = new Set<string>();
  readonly #found = new WeakMap<TableDefinition, ColumnDefinition | null>();

  constructor(readonly property: string) {}

  of(definition: TableDefinition | undefined): ColumnDefinition | undefined {
    if (!definition) return undefined;
    let column = this.#found.get(definition);
    if (column === undefined) {
      const { columns } = definition;
      const alike = ({ name }: ColumnDefinition): boolean => plainName(name) === plainName(this.property);
      column = columns.get(this.property) ?? [...columns.values()].find(alike) ?? null;
      this.#found.set(definition, column);
      if (column && !alike(column))
        this.#renamed.add(`${definition.name.toLowerCase()}.${plainName(column.name)}`);
    }
    return column ?? undefined;
  }

  /** Whether a column that the database reports is the tenant's. */
  matches(table: string, column: string): boolean {
    return (
      plainName(column) === plainName(this.property) ||
      this.#renamed.has(`${table.toLowerCase()}.${plainName(column)}`)
    );
  }
}
