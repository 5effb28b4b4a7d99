import { NotFound } from '@relset/dataset';
import { describeQuery, queryOf } from '@relset/dataset/plugin';
import { didYouMean, type Family, nodeOf, type ValueType } from '@relset/sql-ast/plugin';
import { isSameName } from '../definition/names.js';
import type { ColumnInfo, TableInfo } from '../introspection/types.js';
import type { TableContext } from '../part/ddl-part.js';
import type { ChangeOf } from './changes.js';

/** The families that databases spell in several ways, so that even an expression may need a conversion. */
const CONVERTED: readonly Family[] = ['timestamp', 'date', 'time', 'boolean', 'uuid'];

export function quotedColumn(at: TableContext, property: string): string {
  return at.quote(at.column(property).name);
}

export function findColumnIn(at: TableContext, table: TableInfo, property: string): ColumnInfo | undefined {
  const { name } = at.column(property);
  return table.columns.find((column) => isSameName(at.ddl.dialect, column.name, name));
}

export function columnIn(at: TableContext, table: TableInfo, property: string): ColumnInfo {
  const found = findColumnIn(at, table, property);
  if (found) return found;
  throw missing(at, 'column', at.column(property).name, table.columns);
}

export function missing(
  at: TableContext,
  what: string,
  name: string,
  known: readonly { readonly name: string | null }[],
): NotFound {
  const names = known.flatMap((object) => object.name ?? []);
  return new NotFound(`"${at.name}" has no ${what} "${name}".${didYouMean(name, names)}`, { table: at.name });
}

/** The codec that the database reports for a column. */
export async function reportedType(at: TableContext, property: string): Promise<ValueType | undefined> {
  const table = await at.describeIfKnown();
  const column = table && findColumnIn(at, table, property);
  if (!column) return undefined;
  const rows = at.ddl.db.from({ schema: table.schema, name: table.name });
  return (await describeQuery(rows, queryOf(rows))).find(({ name }) => name === column.name)?.type;
}

/** The codec that encodes a default, whether or not a definition gives one. */
export async function typeForDefault(
  at: TableContext,
  { column, value }: ChangeOf<'setDefault'>,
): Promise<ValueType | undefined> {
  const [defined, kind] = [at.column(column).type, nodeOf(value)?.kind];
  if (defined || kind === 'raw') return defined;
  const reported = await reportedType(at, column);
  return !kind || (reported && CONVERTED.includes(reported.family)) ? reported : undefined;
}
