import { ENUM_SUFFIX } from '../definition/column-sql.js';
import type { CheckInfo, TableInfo } from './types.js';

const STRING = /"[^"]*"|'([^']*(?:''[^']*)*)'/g;
const CAST = /::(?:text|character varying)(?:\[\])?/g;
/** What is left of `c in ('a', 'b')`, as either database gives it back, without strings, casts and brackets. */
const SKELETON = /^[^\s']+ (?:in|=|= any array) ?'(?:, ?')*$/i;

/** The values that a check allows, if it is the one that `t.enum` made. */
export function enumValuesOf({ name, columns, expression }: CheckInfo): string[] | undefined {
  if (!name?.endsWith(`_${ENUM_SUFFIX}`) || columns.length !== 1) return undefined;
  const values: string[] = [];
  const rest = expression.replace(STRING, (_, value: string | undefined) => {
    if (value === undefined) return 'c';
    values.push(value.replaceAll("''", "'"));
    return "'";
  });
  return SKELETON.test(rest.replace(CAST, '').replace(/[()[\]]/g, '')) ? values : undefined;
}

/** The check that `t.enum` made for a column. */
export function enumCheckOf(table: TableInfo, column: string): CheckInfo | undefined {
  return table.checkConstraints.find((check) => check.columns[0] === column && enumValuesOf(check));
}

export function withEnumValues(table: TableInfo): TableInfo {
  const columns = table.columns.map((column) => {
    const check = enumCheckOf(table, column.name);
    return check ? { ...column, enumValues: enumValuesOf(check)! } : column;
  });
  return { ...table, columns };
}
