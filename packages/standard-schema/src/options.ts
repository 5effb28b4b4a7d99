import { UsageError } from '@relset/sql-ast';
import {
  checkChoice,
  checkOptions,
  type ColumnDefinition,
  columnDefinition,
  definitionOf,
  type Dialect,
  kindOf,
  type TableDefinition,
} from '@relset/sql-ast/plugin';
import { BUILT_IN_DIALECTS } from './databases.js';
import type { TableSchemaOptions } from './types.js';

/** The arguments of a schema, checked and complete. */
export interface Config {
  readonly columns: readonly ColumnDefinition[];
  readonly form: boolean;
  readonly dialects: readonly Dialect[];
}

export function configOf(
  call: string,
  table: unknown,
  options: TableSchemaOptions<unknown, unknown> = {},
): Config {
  const definition = definitionOf(table);
  if (!definition)
    throw new UsageError(
      `${call} needs a table that table() made, or a model class, and not a name or a query.`,
    );
  checkOptions(call, options, ['pick', 'omit', 'form', 'dialect']);
  const { form = false, dialect } = options;
  if (typeof form !== 'boolean')
    throw new UsageError(`The option form is true or false, but got ${kindOf(form)}.`);
  const picked = listed('pick', definition, options.pick);
  const omitted = listed('omit', definition, options.omit);
  const generated = picked?.find((column) => column.generated);
  if (generated) {
    throw new UsageError(
      `${call} cannot pick "${generated.property}" of "${definition.name}", which the database generates.`,
    );
  }
  const columns = [...definition.columns.values()].filter(
    (column) => !column.generated && (picked?.includes(column) ?? true) && !omitted?.includes(column),
  );
  return { columns, form, dialects: dialect === undefined ? BUILT_IN_DIALECTS : [dialectOf(dialect)] };
}

function listed(option: string, table: TableDefinition, names: unknown): ColumnDefinition[] | undefined {
  if (names === undefined) return undefined;
  if (!Array.isArray(names))
    throw new UsageError(`The option ${option} is a list of columns' names, but got ${kindOf(names)}.`);
  return Array.from(names, (name: unknown) => {
    if (typeof name === 'string') return columnDefinition(table, name);
    throw new UsageError(`The option ${option} lists columns by name, but got ${kindOf(name)}.`);
  });
}

function dialectOf(given: string | Dialect): Dialect {
  if (typeof given === 'object' && typeof given?.store === 'function') return given;
  const names = BUILT_IN_DIALECTS.map(({ name }) => name);
  return BUILT_IN_DIALECTS[
    names.indexOf(checkChoice('The option dialect, unless it is a Dialect,', given, names))
  ]!;
}
