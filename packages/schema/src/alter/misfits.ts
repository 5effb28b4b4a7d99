import { DatabaseError, NotFound } from '@relset/dataset';
import type { ValueType } from '@relset/sql-ast/plugin';
import type { ColumnInfo } from '../introspection/types.js';
import { checkFinally } from '../operations/final-checks.js';
import type { TableContext } from '../part/ddl-part.js';
import { columnIn } from './columns.js';

function typeText({ ddl }: TableContext, type: ValueType): string {
  return ddl.dialect.typeName(type) + (type.storedAs ? ` in the form '${type.storedAs}'` : '');
}

/** The error for `values` that a column's new type cannot hold. */
export function misfit(at: TableContext, { name }: ColumnInfo, to: ValueType, values: string): DatabaseError {
  return new DatabaseError(
    `${values} of "${name}" in "${at.name}" do not fit the type ${typeText(at, to)}, ` +
      'so nothing was changed. Mend them first, or convert them with the option `using`.',
    { table: at.name, column: name },
  );
}

/**
 * Refuses a default that the column's new type cannot hold, unless a later step replaces it. A database looks at a
 * default only when an insert needs it.
 */
export async function checkDefault(
  at: TableContext,
  property: string,
  fits: (fallback: string) => Promise<boolean>,
): Promise<void> {
  const column = columnIn(at, await at.describe(), property);
  if (column.default === null || (await fits(column.default))) return;
  const state = (info: ColumnInfo): string =>
    JSON.stringify([info.name, info.type, info.enumValues, info.default]);
  checkFinally(async () => {
    const { columns } = await at.describe().catch((error: unknown) => {
      if (error instanceof NotFound) return { columns: [] };
      throw error;
    });
    if (!columns.some((later) => state(later) === state(column))) return;
    throw new DatabaseError(
      `The default ${column.default} of "${column.name}" in "${at.name}" does not fit its new type. ` +
        'Give the type a default of its own, or add dropDefault().',
      { table: at.name, column: column.name },
    );
  });
}
