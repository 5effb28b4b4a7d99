import { type Dialect, tokenize } from '@relset/sql-ast/plugin';
import { ENUM_SUFFIX } from '../definition/column-sql.js';
import { isPlain } from './constraints.js';
import type { CheckInfo, TableInfo } from './types.js';

/** How a database gives back `c in ('a', 'b')`: the words after the column, and those that say nothing. */
export interface EnumSpelling {
  readonly operators: readonly string[];
  readonly ignored: readonly string[];
}

const STANDARD: EnumSpelling = { operators: ['in', '='], ignored: [] };

/** The check that `t.enum` made for a column, with the values that it allows. */
export function enumCheckOf(
  table: TableInfo,
  column: string,
  dialect: Dialect,
  spelling = STANDARD,
): (CheckInfo & { readonly values: string[] }) | undefined {
  for (const check of table.checkConstraints) {
    const values = check.columns[0] === column && enumValuesOf(check, dialect, spelling);
    if (values) return { ...check, values };
  }
  return undefined;
}

function enumValuesOf(
  { name, columns, expression }: CheckInfo,
  dialect: Dialect,
  { operators, ignored }: EnumSpelling,
): string[] | undefined {
  if (!name?.endsWith(`_${ENUM_SUFFIX}`) || columns.length !== 1) return undefined;
  const [column, ...rest] = [...tokenize(expression, dialect)].filter(
    ({ kind, value }) => kind !== 'symbol' || !'()[]:,'.includes(value),
  );
  const said = rest.filter(({ kind, value }) => kind !== 'word' || !ignored.includes(value));
  const first = said.findIndex(({ kind }) => kind === 'string');
  const [operator, values] = [said.slice(0, first), said.slice(first)];
  const fits =
    column?.kind !== 'string' &&
    operators.includes(operator.map(({ value }) => value).join(' ')) &&
    values.every(({ kind }) => kind === 'string');
  return fits ? values.map(({ value }) => value) : undefined;
}

export function withEnumValues(table: TableInfo, dialect: Dialect, spelling?: EnumSpelling): TableInfo {
  const columns = table.columns.map((column) => {
    const check = enumCheckOf(table, column.name, dialect, spelling);
    return check && isPlain(check) && check.valid !== false
      ? { ...column, enumValues: check.values }
      : column;
  });
  return { ...table, columns };
}
