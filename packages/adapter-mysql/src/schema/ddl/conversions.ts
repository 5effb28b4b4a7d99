import { UnsupportedError } from '@relset/dataset';
import type { TableContext } from '@relset/schema/plugin';
import { isNumeric, isTemporal, isText, isWhole } from '@relset/sql-ast/dialect';
import { node, type ValueType } from '@relset/sql-ast/plugin';
import { literal } from '../../dialect/values.js';
import { reportedType } from '../../values/reported-types.js';
import { membersOf } from '../catalogue/describe-table.js';
import type { StoredColumn } from '../catalogue/stored-table.js';
import { isListed, isNumber } from '../column-types.js';

/** How values take another type, where MODIFY would not give what other databases do. Both take a value as SQL. */
export interface Conversion {
  /** The condition for a value that the new type takes. The server would take more. */
  readonly fits?: ((value: string) => string) | undefined;
  readonly convert?: ((value: string) => string) | undefined;
}

const asText = (value: string): string => `cast(${value} as char)`;

export function conversionOf(
  property: string,
  { type }: StoredColumn,
  to: ValueType,
  at: TableContext,
): Conversion {
  const { dialect } = at.ddl;
  const usual = betweenFamilies(property, type, to, at);
  const next = dialect.typeName(to);
  // MODIFY would turn the value '10' into its place in the list, and the value 2 into the second of the list.
  if (isListed(type) && (isNumber(next) || /^(year|bit)\b/i.test(next)))
    return { ...usual, convert: usual.convert ?? asText };
  if (!isListed(next)) return usual;
  const members = membersOf(next, dialect).map((member) => literal(member));
  const convert = reportedType(type).family === 'text' ? undefined : asText;
  return {
    fits: (value) =>
      `${asText(value)} not regexp '^ *[+]?[0-9]+ *$' or ${asText(value)} in (${members.join(', ')})`,
    convert,
  };
}

function betweenFamilies(property: string, type: string, to: ValueType, at: TableContext): Conversion {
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
