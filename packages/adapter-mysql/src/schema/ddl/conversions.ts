import { UnsupportedError } from '@relset/dataset';
import type { TableContext } from '@relset/schema/plugin';
import { isNumeric, isTemporal, isText, isWhole } from '@relset/sql-ast/dialect';
import { node, type ValueType } from '@relset/sql-ast/plugin';
import { reportedType } from '../../values/reported-types.js';
import type { StoredColumn } from '../catalogue/stored-table.js';

/** How values take another type, where MODIFY would not give what other databases do. Both take a value as SQL. */
export interface Conversion {
  /** The condition for a value that the new type takes. The server would take more. */
  readonly fits?: ((value: string) => string) | undefined;
  readonly convert?: ((value: string) => string) | undefined;
}

export function conversionOf(
  property: string,
  { type }: StoredColumn,
  to: ValueType,
  at: TableContext,
): Conversion {
  const column = at.column(property);
  const scale = /^decimal\(\d+,(\d+)/.exec(type)?.[1];
  const from: ValueType = {
    ...reportedType(type),
    zone: column.type?.zone,
    scale: scale === undefined ? undefined : Number(scale),
  };
  if (to.family === 'array')
    throw new UnsupportedError(
      'converting to an array',
      'MySQL',
      'An array is JSON there. Compute it with `using`.',
    );
  if (isText(from) && isWhole(to)) return { fits: (value) => `trim(${value}) regexp '^[+-]?[0-9]+$'` };
  const isPlain =
    from.family === to.family ||
    to.family === 'custom' ||
    [from, to].some(({ family }) => family === 'bytes') ||
    [from, to].every((each) => isText(each) || isNumeric(each)) ||
    [from, to].every(isTemporal);
  if (isPlain) return {};
  const converted = at.sql(node({ ...column, type: from }), node({ ...column, type: to }));
  return { convert: (value) => converted.replaceAll(at.quote(column.name), () => value) };
}
