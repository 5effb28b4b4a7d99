import { placeOf } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { checkSqlType, type Dialect, type ValueType } from '@relset/sql-ast/plugin';
import type { ColumnInfo } from '../introspection/types.js';
import type { DumpContext } from '../part/dump-part.js';
import { call, list, literal, object } from './literals.js';

/** A value type, with the source of what only the application knows. */
export interface SourceType extends ValueType {
  /** The `T` of a JSON or custom type. */
  readonly typeArgument?: string | undefined;
  /** The codec of a custom type. */
  readonly codec?: string | undefined;
}

/** The value type that reads and writes a column. */
export function valueTypeOf({ db, part }: DumpContext, column: ColumnInfo): ValueType {
  const { name, baseType, enumValues } = column;
  const standard = (): ValueType =>
    enumValues?.length
      ? { family: 'enum', values: enumValues }
      : bare(placeOf(db).adapter.typeOf({ name, type: baseType }), baseType);
  return sized(part.valueType?.(column, standard) ?? standard(), baseType);
}

function bare(reported: ValueType | undefined, sqlType: string): ValueType {
  if (!reported || reported.family === 'stored') return { family: 'custom', sqlType };
  const { family, element } = reported;
  return family === 'array' ? { family, element: bare(element, sqlType) } : { family };
}

/** With the length, or the precision and scale, that the name of its type has. */
function sized(type: ValueType, name: string): ValueType {
  if (type.element) return { ...type, element: sized(type.element, name) };
  const [, first, second] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(name) ?? [];
  const [size, scale] = [Number(first ?? 0), Number(second ?? 0)];
  if (size === 0) return type;
  if (type.family === 'text') return { ...type, size };
  return type.family === 'decimal' && scale <= size ? { ...type, precision: size, scale } : type;
}

/** Whether a type's name is the one that `t.enum` of these values has by itself, so that it comes with its check. */
export function isEnumText(dialect: Dialect, values: readonly string[], sqlType: string): boolean {
  return sqlType.toLowerCase() === dialect.typeName({ family: 'enum', values });
}

/** The name of a column's type as DDL takes it, or undefined if `sqlType` would refuse it. */
export function sqlTypeOf({ part }: DumpContext, { type }: ColumnInfo): string | undefined {
  try {
    return checkSqlType(part.typeName?.(type) ?? type) as string;
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** The `t` call for a value type, followed by `sqlType` where the call alone would create another type. */
export function typeSource(dump: DumpContext, type: ValueType, sqlType: string): string {
  if (type.family === 'custom') return builder(dump, { ...type, sqlType });
  const source = builder(dump, type) + (type.storedAs ? `.storedAs(${literal(type.storedAs)})` : '');
  return dump.dialect.typeName(type) === sqlType ? source : `${source}.sqlType(${literal(sqlType)})`;
}

function builder(dump: DumpContext, type: SourceType): string {
  switch (type.family) {
    case 'custom': {
      const values = type.typeArgument ?? (dump.part.customAsText && !type.codec ? 'string' : undefined);
      return call(values ? `t.custom<${values}>` : 't.custom', literal(type.sqlType as string), type.codec);
    }
    case 'json':
      return type.typeArgument ? `t.json<${type.typeArgument}>()` : 't.json()';
    case 'array':
      return `t.array(${builder(dump, type.element!)})`;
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
      return call(
        't.timestamp',
        object({ as: type.asString && literal('string'), zone: type.zone === false && 'false' }),
      );
    default:
      return `t.${type.family}()`;
  }
}
