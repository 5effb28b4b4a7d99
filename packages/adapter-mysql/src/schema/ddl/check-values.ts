import { DatabaseError } from '@relset/dataset';
import type { TableContext } from '@relset/schema/plugin';
import { sql } from '@relset/sql-ast';
import { read } from '../catalogue/read.js';
import type { StoredColumn } from '../catalogue/stored-table.js';
import { sizeOf } from '../column-types.js';
import { quote } from '../sql-text.js';

/** Throws if a row fails the condition for a column's new type. */
export async function checkValues(
  { name, type }: StoredColumn,
  fits: string,
  advice: string,
  at: TableContext,
): Promise<void> {
  if (at.ddl.preview) return;
  const [row] = await read<'misfits'>(
    at.ddl.db,
    sql.raw(`select count(*) as misfits from ${at.quoted} where not (${fits})`),
  );
  if (row!.misfits === '0') return;
  throw new DatabaseError(
    `${row!.misfits} value(s) of "${name}" in "${at.name}" do not fit the type ${type}, so nothing was changed. ${advice}`,
    { table: at.name, column: name },
  );
}

/** For a TEXT column that gets a size. The server would cut a value whose excess is white space. */
export async function checkLength(column: StoredColumn, advice: string, at: TableContext): Promise<void> {
  if (!/^(var)?char\(/i.test(column.type)) return;
  const length = `char_length(convert(${quote(column.name)} using utf8mb4))`;
  await checkValues(column, `${length} <= ${sizeOf(column.type)}`, advice, at);
}
