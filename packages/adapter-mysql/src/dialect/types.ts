import { UsageError } from '@relset/sql-ast';
import { declaredType } from '@relset/sql-ast/dialect';
import type { TypeLimits, ValueType } from '@relset/sql-ast/plugin';

/** Under this collation text equals only the very same text. `utf8mb4_bin` would ignore trailing spaces. */
export const TEXT_COLLATION = 'utf8mb4_0900_bin';

/** The size of text without one, where a key or an index needs a size. Three such columns fit one key. */
export const KEYED_TEXT_SIZE = 255;

export const MOST_DIGITS = 65;
export const MOST_DECIMALS = 30;

/** What a decimal without a scale is stored and computed as. */
export const WIDEST_DECIMAL = `decimal(${MOST_DIGITS},${MOST_DECIMALS})`;

/** Unasked, the server gives the text of a double 22 characters, and cuts a longer one. */
export const DOUBLE_TEXT = 'char(40)';

/** A row has 65,535 bytes for all of its varchar columns, and a character may take four. */
const LONGEST_VARCHAR = 16_383;

const SIZED_NAME = /^(\w+) *(?:\( *(\d+) *(?:, *(\d+) *)?\))?/;
const BITS: Readonly<Record<string, number>> = {
  tinyint: 8,
  smallint: 16,
  mediumint: 24,
  int: 32,
  integer: 32,
  float: 32,
};

/** The type of a column. Text has no collation here: whoever creates the column adds `TEXT_COLLATION`. */
export function typeName(type: ValueType): string {
  const declared = declaredType(type, 'mysql');
  if (declared !== undefined) return declared;
  switch (type.family) {
    case 'integer':
      return 'int';
    case 'bigint':
    case 'date':
    case 'json':
      return type.family;
    case 'real':
      return 'double';
    case 'decimal':
      return type.scale === undefined
        ? WIDEST_DECIMAL
        : `decimal(${type.precision ?? MOST_DIGITS},${type.scale})`;
    case 'text':
      return type.size === undefined || type.size > LONGEST_VARCHAR ? 'longtext' : `varchar(${type.size})`;
    case 'enum':
      return `varchar(${Math.max(KEYED_TEXT_SIZE, ...type.values!.map((value) => value.length))})`;
    case 'uuid':
      return 'char(36)';
    case 'boolean':
      return 'tinyint(1)';
    case 'time':
      return 'time(6)';
    case 'timestamp':
      // TIMESTAMP ends in 2038.
      return `datetime(${type.asString ? 6 : 3})`;
    case 'bytes':
      return 'longblob';
    case 'array':
      return 'json';
    case 'custom':
    case 'stored':
      throw new UsageError('This custom type names no type for MySQL. Add `mysql` to its SQL types.');
  }
}

export function limitsOf(type: ValueType): TypeLimits {
  // Such a decimal keeps the digits that it is given, and `store` refuses too many.
  if (type.family === 'decimal' && type.scale === undefined && !type.sqlType) return {};
  const whole = typeName(type).toLowerCase();
  const [, name = '', first, second] = SIZED_NAME.exec(whole) ?? [];
  const unsigned = whole.includes('unsigned') || undefined;
  if (Object.hasOwn(BITS, name)) return { bits: BITS[name], unsigned };
  if (first === undefined || name === 'bigint') return { unsigned };
  if (name === 'decimal' || name === 'numeric')
    return { precision: Number(first), scale: Number(second ?? 0) };
  return name.includes('char') ? { size: Number(first) } : {};
}

/** Whether values of a type are JSON documents, as arrays are. */
export function isDocument(type: ValueType | undefined): boolean {
  return type?.family === 'json' || type?.family === 'array';
}
