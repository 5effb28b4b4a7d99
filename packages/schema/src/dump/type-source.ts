import { UsageError } from '@relset/sql-ast';
import { checkSqlType, type Family, type ValueType } from '@relset/sql-ast/plugin';
import type { ColumnInfo } from '../introspection/types.js';
import type { Catalogue } from './catalogue.js';
import { call, list, literal, object } from './literals.js';

const POSTGRES_FAMILIES: readonly (readonly [Family, RegExp])[] = [
  ['integer', /^(integer|smallint)$/],
  ['bigint', /^bigint$/],
  ['real', /^(double precision|real)$/],
  ['decimal', /^numeric$/],
  ['text', /^(text|character varying|character|bpchar|name|citext)$/],
  ['uuid', /^uuid$/],
  ['boolean', /^boolean$/],
  ['date', /^date$/],
  ['time', /^time without time zone$/],
  ['timestamp', /^timestamp with(out)? time zone$/],
  ['json', /^jsonb?$/],
  ['bytes', /^bytea$/],
];

/** SQLite reports these types in capitals, however they were written. */
const SQLITE_STANDARD = /^(?:INTEGER|REAL|TEXT|BLOB)$/;

/** The value type that reads and writes a column. */
export function valueTypeOf({ dialect, adapter }: Catalogue, column: ColumnInfo): ValueType {
  const { baseType, enumValues } = column;
  const base: ValueType = enumValues?.length
    ? { family: 'enum', values: enumValues }
    : dialect.name === 'postgres'
      ? postgresType(baseType)
      : sqliteType(adapter.typeOf({ name: column.name, type: baseType }), baseType);
  // The elements of a box[] have semicolons between them, so it stays text.
  return column.array && baseType !== 'box' ? { family: 'array', element: base } : base;
}

function postgresType(type: string): ValueType {
  const bare = type.replace(/\(.*\)/, '');
  const family = POSTGRES_FAMILIES.find(([, pattern]) => pattern.test(bare))?.[0];
  if (!family) return { family: 'custom', sqlType: type };
  return { family, ...sizes(family, type), zone: !bare.includes('without') };
}

function sqliteType(reported: ValueType | undefined, type: string): ValueType {
  if (!reported || reported.family === 'stored') return { family: 'custom', sqlType: type };
  if (reported.family === 'array') return { family: 'array', element: sqliteType(reported.element, type) };
  const family = reported.family === 'integer' && /big|int8/i.test(type) ? 'bigint' : reported.family;
  return { family, ...sizes(family, type) };
}

function sizes(family: Family, type: string): Pick<ValueType, 'size' | 'precision' | 'scale'> {
  const [, first, second] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(type) ?? [];
  const [size, scale] = [Number(first ?? 0), Number(second ?? 0)];
  if (size === 0) return {};
  if (family === 'text') return { size };
  return family === 'decimal' && scale <= size ? { precision: size, scale } : {};
}

/** The name of a column's type as DDL takes it, or undefined if `sqlType` would refuse it. */
export function sqlTypeOf({ dialect }: Catalogue, { type }: ColumnInfo): string | undefined {
  const name =
    dialect.name === 'sqlite'
      ? type.replace(SQLITE_STANDARD, (standard) => standard.toLowerCase())
      : type
          .replace(/^character varying/, 'varchar')
          .replace(/^(time(?:stamp)?)(\(\d\))? with time zone/, '$1tz$2')
          .replace(/^(time(?:stamp)?(?:\(\d\))?) without time zone/, '$1');
  try {
    return checkSqlType(name) as string;
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** The `t` call for a value type, followed by `sqlType` where the call alone would create another type. */
export function typeSource(catalogue: Catalogue, type: ValueType, sqlType: string): string {
  if (type.family === 'custom') return builder(catalogue, { ...type, sqlType });
  const source = builder(catalogue, type) + (type.storedAs ? `.storedAs(${literal(type.storedAs)})` : '');
  return catalogue.dialect.typeName(type) === sqlType ? source : `${source}.sqlType(${literal(sqlType)})`;
}

function builder(catalogue: Catalogue, type: ValueType): string {
  switch (type.family) {
    case 'custom': {
      const values = catalogue.dialect.name === 'postgres' ? '<string>' : '';
      return `t.custom${values}(${literal(type.sqlType as string)})`;
    }
    case 'array':
      return `t.array(${builder(catalogue, type.element!)})`;
    case 'enum':
      return `t.enum(${list(type.values!.map(literal))})`;
    case 'decimal':
      return call(
        't.decimal',
        object({ precision: type.precision?.toString(), scale: type.scale?.toString() }),
      );
    case 'text':
      return call('t.text', object({ size: type.size?.toString() }));
    case 'timestamp':
      return call('t.timestamp', object({ zone: type.zone === false && 'false' }));
    default:
      return `t.${type.family}()`;
  }
}
