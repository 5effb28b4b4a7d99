import type { Field } from '@relset/dataset/adapter';
import type { Family, ValueType } from '@relset/sql-ast/plugin';
import type { FieldPacket } from 'mysql2';

const BINARY = 63;
const ENUM_OR_SET = 256 | 2048;
const [TINY, BIT, DECIMAL, BLOB, VECTOR, GEOMETRY] = [1, 16, 246, 252, 242, 255];

/** The names of the protocol's types. Any other is text or bytes. */
const NAMES: Readonly<Record<number, string>> = {
  0: 'decimal',
  1: 'int',
  2: 'int',
  3: 'int',
  4: 'float',
  5: 'double',
  6: 'null',
  7: 'datetime',
  8: 'bigint',
  9: 'int',
  10: 'date',
  11: 'time',
  12: 'datetime',
  13: 'int',
  245: 'json',
  246: 'decimal',
};

const FAMILIES: readonly (readonly [RegExp, Family])[] = [
  [/^(boolean|tinyint\(1\)|bit\(1\))/, 'boolean'],
  [/^((tiny|small|medium|big)?int|year)\b/, 'integer'],
  [/^(float|double)/, 'real'],
  [/^decimal/, 'decimal'],
  [/^(datetime|timestamp)/, 'timestamp'],
  [/^date/, 'date'],
  [/^time/, 'time'],
  [/^json/, 'json'],
  [/^(enum|set|\w*char|\w*text)\b/, 'text'],
  [/^null/, 'stored'],
];

/** The type of a column by its name in the catalogue, or by that of `fieldOf`. */
export function reportedType(name: string): ValueType {
  return { family: FAMILIES.find(([pattern]) => pattern.test(name))?.[1] ?? 'bytes', reported: true };
}

export function fieldOf(field: FieldPacket): Field {
  const { name, columnType, columnLength, characterSet } = field;
  // The sum of integers is a decimal to the server.
  if (columnType === DECIMAL && field.decimals === 0 && field.orgTable === '')
    return { name, type: 'bigint' };
  if ((columnType === TINY || columnType === BIT) && columnLength === 1) return { name, type: 'boolean' };
  if (Number(field.flags) & ENUM_OR_SET) return { name, type: 'enum' };
  return {
    name,
    type: NAMES[columnType!] ?? (characterSet === BINARY || columnType === BIT ? 'blob' : 'text'),
  };
}

/** Changes a field before the driver makes a parser for it. */
export function simplify(field: FieldPacket): void {
  // It refuses a name such as __proto__, and compiles a parser for each new name, which may hold a value.
  field.name = 'column';
  // It would turn these into objects, which lose a geometry's SRID and cannot be written back.
  if (field.columnType === GEOMETRY || field.columnType === VECTOR) field.columnType = BLOB;
}
