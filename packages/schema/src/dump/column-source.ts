import { tokenize, type ValueType } from '@relset/sql-ast/plugin';
import { ENUM_SUFFIX } from '../definition/column-sql.js';
import { defaultName } from '../definition/names.js';
import type { CheckInfo, ColumnInfo, TableInfo } from '../introspection/types.js';
import type { DumpContext, Numbering } from '../part/dump-part.js';
import { call, literal, object, template } from './literals.js';
import { isEnumText, sqlTypeOf, typeSource, valueTypeOf } from './type-source.js';

/** Whether a column is the whole primary key. */
export function isSoleKey({ primaryKey }: TableInfo, column: ColumnInfo): boolean {
  return primaryKey?.columns.length === 1 && primaryKey.columns[0] === column.name;
}

/** However the database numbers an integer that is the whole key, `t.id()` or its like can stand for it. */
export function keyNumbering(table: TableInfo, column: ColumnInfo): Numbering {
  const isKey =
    isSoleKey(table, column) && /^(tiny|small|medium|big)?int(eger)?( unsigned)?$/i.test(column.type);
  return isKey && column.autoIncrement !== null ? 'key' : 'none';
}

/** The CHECK that `t.enum` writes for this column, if the table has it. */
export function impliedCheckOf(
  { dialect }: DumpContext,
  table: TableInfo,
  column: ColumnInfo,
): CheckInfo | undefined {
  if (!column.enumValues?.length || !isEnumText(dialect, column.enumValues, column.type)) return undefined;
  const name = defaultName(table.name, [column.name], ENUM_SUFFIX);
  return table.checkConstraints.find((check) => check.name === name);
}

/** A column's `t` type with its refinements, apart from keys and its name. */
export function columnSource(
  dump: DumpContext,
  table: TableInfo,
  column: ColumnInfo,
  numbering: Numbering,
  type: ValueType = valueTypeOf(dump, column),
): string {
  const { generated, collation } = column;
  const fallback = numbering === 'none' ? column.default : null;
  return [
    baseSource(dump, table, column, type, numbering),
    collation !== null && `collate(${literal(collation)})`,
    column.nullable && numbering !== 'key' && 'nullable()',
    fallback !== null && `default(${plainValue(dump, column, type, fallback) ?? template(fallback)})`,
    generated &&
      call('generated', template(generated.expression), object({ stored: !generated.stored && 'false' })),
  ]
    .filter(Boolean)
    .join('.');
}

function baseSource(
  dump: DumpContext,
  table: TableInfo,
  column: ColumnInfo,
  type: ValueType,
  numbering: Numbering,
): string {
  let sqlType = typeof numbering === 'object' ? numbering.sqlType : sqlTypeOf(dump, column);
  if (sqlType === undefined) {
    dump.warnings.push(`The type ${column.type} of ${dump.label(table)}.${column.name} is left out.`);
    sqlType = type.family === 'custom' ? '' : dump.dialect.typeName(type);
  }
  if (numbering === 'key') {
    const key = type.family === 'bigint' ? 't.bigint({ autoIncrement: true })' : 't.id()';
    return sqlType === type.family || sqlType === dump.dialect.typeName({ family: type.family })
      ? key
      : `${key}.sqlType(${literal(sqlType)})`;
  }
  const source = typeSource(dump, type, sqlType);
  // Without a type of its own, `t.enum` would add a CHECK beside the one that the table has under another name.
  const keepsCheck =
    type.family === 'enum' && sqlType === dump.dialect.typeName(type) && !impliedCheckOf(dump, table, column);
  return keepsCheck ? `${source}.sqlType(${literal(sqlType)})` : source;
}

/** A default as a JavaScript value, where DDL makes the very same default of that. */
function plainValue(
  { dialect, part }: DumpContext,
  column: ColumnInfo,
  type: ValueType,
  stored: string,
): string | undefined {
  const text = part.plainDefault ? part.plainDefault(stored, column, type) : stored;
  if (text === undefined) return undefined;
  if (type.family === 'integer') return /^(?:0|[1-9]\d{0,8})$/.test(text) ? text : undefined;
  if (type.family === 'boolean') return text === 'true' || text === 'false' ? text : undefined;
  if (type.family !== 'text' && type.family !== 'enum') return undefined;
  const [string] = tokenize(text, dialect);
  if (string?.kind !== 'string' || text[0] !== "'" || string.end < text.length) return undefined;
  const { value } = string;
  const fits = value.length <= (type.size ?? Infinity) && (type.values?.includes(value) ?? true);
  return fits && !value.includes('\\') ? literal(value) : undefined;
}
