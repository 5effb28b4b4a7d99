import type { Dialect, Family, ValueType } from '@relset/sql-ast/plugin';
import type { ColumnState } from '../check/state.js';
import type { DiffContext } from './context.js';

/** The names that a family's types have besides the one that a dialect gives it. */
const OTHER_NAMES: Readonly<Partial<Record<Family, RegExp>>> = {
  integer: /^(smallint|integer|int[248]?|bigint)$/,
  real: /^(real|float[48]?|double|double precision)$/,
  decimal: /^(numeric|decimal)$/,
  timestamp: /^(timestamp(tz| with(out)? time zone)?|datetime)$/,
  time: /^time( without time zone)?$/,
  json: /^jsonb?$/,
};

/** `sqlType` can name any type, such as a domain that rounds, whatever the family says of the values. */
function isOfItsFamily(dialect: Dialect, column: ColumnState): boolean {
  const bare = (name: string): string => name.toLowerCase().replace(/\s*\(.*\)|\[\d*\]/g, '');
  const [name, { type }] = [bare(column.sqlType), column];
  const usual = dialect.typeName({
    ...type,
    sqlType: undefined,
    element: type.element && { ...type.element, sqlType: undefined },
  });
  return name === bare(usual) || (OTHER_NAMES[familyOf(column)]?.test(name) ?? false);
}

/** The decimal digits before the point that a type of whole numbers may need. */
function wholeDigits({ type, sqlType }: ColumnState): number {
  if (/^(smallint|int2)/i.test(sqlType)) return 5;
  return type.family === 'bigint' || /^(bigint|int8)/i.test(sqlType) ? 19 : 10;
}

/** The numbers in the parentheses of a type's name, which a `sqlType` may have set apart from its family's. */
export function sizesOf({ sqlType }: ColumnState): number[] {
  return (/\(.*\)/.exec(sqlType)?.[0].match(/-?\d+/g) ?? []).map(Number);
}

function decimalDigits(column: ColumnState): { whole: number; scale: number } {
  const [precision, scale = 0] = sizesOf(column);
  return precision === undefined ? { whole: Infinity, scale: Infinity } : { whole: precision - scale, scale };
}

function familyOf({ type }: ColumnState): ValueType['family'] {
  const { family } = type.element ?? type;
  return family === 'bigint' ? 'integer' : family;
}

/** Whether a change of type keeps every value that the old one can hold. What is not known to, does not. */
export function keepsValues({ dialect, part }: DiffContext, from: ColumnState, to: ColumnState): boolean {
  const known = part.keepsValues?.(from, to);
  if (known !== undefined) return known;
  const { isShortFloat, wideIntegers } = part;
  const [was, is] = [familyOf(from), familyOf(to)];
  const [[oldSize = Infinity], [size = Infinity]] = [sizesOf(from), sizesOf(to)];
  // Trailing blanks do not count in a text of fixed length.
  const isText =
    (is === 'text' || is === 'enum') &&
    /^(n?text|n?varchar|character varying|citext|clob)\b/i.test(to.sqlType);
  if (to.enumType)
    return from.enumType?.values.every((value) => to.enumType!.values.includes(value)) ?? false;
  if (isText && size === Infinity && !to.type.element) return was !== 'bytes';
  if (!from.type.element !== !to.type.element) return false;
  if (is === 'text' || is === 'enum') return isText && (was === 'text' || was === 'enum') && size >= oldSize;
  if (is === 'custom' || !isOfItsFamily(dialect, to)) return false;
  if (was === 'integer' && is === 'real')
    return !wideIntegers && wholeDigits(from) <= (isShortFloat(to.sqlType) ? 5 : 10);
  if (was === 'integer' && is === 'decimal') return decimalDigits(to).whole >= wholeDigits(from);
  if (was === 'date' && is === 'timestamp') return true;
  if (was !== is) return false;
  switch (is) {
    case 'integer':
      return wholeDigits(to) >= wholeDigits(from);
    case 'decimal': {
      const [old, next] = [decimalDigits(from), decimalDigits(to)];
      return next.whole >= old.whole && next.scale >= old.scale;
    }
    case 'real':
      return !isShortFloat(to.sqlType);
    case 'timestamp':
    case 'time':
      return Math.min(size, 6) >= Math.min(oldSize, 6);
    // The binary form keeps one of two equal keys, and no order.
    case 'json':
      return !/^jsonb/i.test(to.sqlType);
    default:
      return true;
  }
}
