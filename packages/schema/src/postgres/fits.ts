import { DatabaseError } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import { tokenize, type ValueType } from '@relset/sql-ast/plugin';
import { misfit } from '../alter/misfits.js';
import { enumListSql } from '../definition/column-sql.js';
import { itemType } from '../definition/families.js';
import { read } from '../introspection/read.js';
import type { ColumnInfo } from '../introspection/types.js';
import type { TableContext } from '../part/ddl-part.js';

/** The class of errors about a value. */
const BAD_DATA = '22';

/** The words of types that parentheses may follow. */
const SIZED = ['numeric', 'character', 'varying', 'bit', 'time', 'timestamp'];

/** No constraint keeps the items of an array to the values of an enum. */
export async function checkItems(at: TableContext, column: ColumnInfo, to: ValueType): Promise<void> {
  const values = to.element && !to.sqlType && enumListSql(column.name, itemType(to), at.ddl.dialect);
  if (!values) return;
  const [row] = await read<{ misfits: number }>(
    at.ddl.db,
    sql.raw(`select count(*)::integer as misfits from ${at.quoted} as "table"
      where exists (select from unnest("table".${at.quote(column.name)}) as item where item not in ${values})`),
  );
  if (row!.misfits > 0) throw misfit(at, column, to, `${row!.misfits} value(s)`);
}

/** A default that calls a function is taken to fit, since to try it may use up a number of a sequence. */
export async function defaultFits(
  { ddl: { db, dialect } }: TableContext,
  text: string,
  to: ValueType,
): Promise<boolean> {
  const tokens = [...tokenize(text, dialect)];
  if (
    tokens.some(
      ({ kind, value }, i) => kind !== 'symbol' && tokens[i + 1]?.value === '(' && !SIZED.includes(value),
    )
  )
    return true;
  const item = itemType(to);
  const allowed = enumListSql('default', item, dialect);
  // A cast would cut text that is too long, where an insert refuses it.
  const rule = allowed ? `item in ${allowed}` : item.size && `length(rtrim(item)) <= ${item.size}`;
  const items = to.element ? `unnest((${text})::text[])` : `unnest(array[(${text})::text])`;
  const query = rule
    ? `select bool_and(${rule}) as fits from ${items} as item`
    : `select true as fits, ((${text})::${dialect.typeName(to)})::text as value`;
  try {
    const [row] = await db.transaction(() => read<{ fits: boolean | null }>(db, sql.raw(query)));
    return row!.fits !== false;
  } catch (error) {
    if (error instanceof DatabaseError && error.code?.startsWith(BAD_DATA)) return false;
    throw error;
  }
}
