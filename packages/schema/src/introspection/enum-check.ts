import { type Dialect, tokenize } from '@relset/sql-ast/plugin';
import { ENUM_SUFFIX } from '../definition/column-sql.js';
import { isPlain } from './constraints.js';
import type { CheckInfo, TableInfo } from './types.js';

/** The words of `c in ('a', 'b')` after its column, as either database gives it back. */
const OPERATORS = new Set(['in', '=', '= any array']);
const CASTS = new Set(['text', 'character', 'varying']);

/** The values that a check allows, if it is the one that `t.enum` made. */
function enumValuesOf({ name, columns, expression }: CheckInfo, dialect: Dialect): string[] | undefined {
  if (!name?.endsWith(`_${ENUM_SUFFIX}`) || columns.length !== 1) return undefined;
  const [column, ...rest] = [...tokenize(expression, dialect)].filter(
    ({ kind, value }) => kind !== 'symbol' || !'()[]:,'.includes(value),
  );
  const said = rest.filter(({ kind, value }) => kind !== 'word' || !CASTS.has(value));
  const first = said.findIndex(({ kind }) => kind === 'string');
  const [operator, values] = [said.slice(0, first), said.slice(first)];
  const fits =
    column?.kind !== 'string' &&
    OPERATORS.has(operator.map(({ value }) => value).join(' ')) &&
    values.every(({ kind }) => kind === 'string');
  return fits ? values.map(({ value }) => value) : undefined;
}

/** The check that `t.enum` made for a column. */
export function enumCheckOf(table: TableInfo, column: string, dialect: Dialect): CheckInfo | undefined {
  return table.checkConstraints.find((check) => check.columns[0] === column && enumValuesOf(check, dialect));
}

export function withEnumValues(table: TableInfo, dialect: Dialect): TableInfo {
  const columns = table.columns.map((column) => {
    const check = enumCheckOf(table, column.name, dialect);
    return check && isPlain(check) ? { ...column, enumValues: enumValuesOf(check, dialect)! } : column;
  });
  return { ...table, columns };
}
