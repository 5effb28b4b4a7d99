import { DatabaseError, UsageError } from '@relset/dataset';
import type { Dependent, TableContext } from '@relset/schema/plugin';
import { describeTable } from '../catalogue/describe-table.js';
import { findRelation, readTable } from '../catalogue/read-table.js';
import type { StoredColumn, StoredTable } from '../catalogue/stored-table.js';
import { despiteZeroDates, keepsZeroDates, statesZeroDefault } from '../zero-dates.js';
import { storedColumnSql } from './column-sql.js';

/** The table as it is now. It is undefined only in a preview, if an earlier step would have changed it. */
export async function currentTable(at: TableContext): Promise<StoredTable | undefined> {
  const { db, preview } = at.ddl;
  if (preview && !(await at.isKnown())) return undefined;
  // A description fails with the names of the tables that there are.
  const found = (await findRelation(db, at)) ?? (await at.describe());
  if (found.kind === 'view') throw new UsageError(`"${at.name}" is a view. Replace it with createView().`);
  return await readTable(db, found);
}

/** The column of a property. It throws NotFound if there is none. */
export function columnOf(table: StoredTable, property: string, at: TableContext): StoredColumn {
  const { name } = at.columnIn(describeTable(table, at.ddl.dialect), property);
  return table.columns.find((column) => column.name === name)!;
}

/** One statement, which the server applies whole or not at all. */
export async function alter(
  at: TableContext,
  actions: readonly (string | false | undefined)[],
): Promise<void> {
  const text = actions.filter(Boolean).join(', ');
  await despiteZeroDates(
    at.ddl,
    () => at.alter(text),
    async (error) => statesZeroDefault(text) || keepsZeroDates(await at.describe(), error),
  );
}

/** The action that gives a column of the table this state. */
export function modify(column: StoredColumn): string {
  return `modify column ${storedColumnSql(column)}`;
}

/** Refuses a change that would break one of these. */
export function refuseIfNeeded(change: string, table: string, [dependent]: readonly Dependent[]): void {
  if (!dependent) return;
  throw new DatabaseError(
    `${change} would break the ${dependent.kind} "${dependent.name}", so nothing was changed. Drop that first, and create it again afterwards.`,
    { table },
  );
}
