import { tokenize, type ValueType } from '@relset/sql-ast/plugin';
import { ENUM_SUFFIX } from '../definition/column-sql.js';
import { defaultName } from '../definition/names.js';
import type { CheckInfo, ColumnInfo, TableInfo } from '../introspection/types.js';
import type { Catalogue } from './catalogue.js';
import { call, literal, object, template } from './literals.js';
import { sqlTypeOf, typeSource, valueTypeOf } from './type-source.js';

/**
 * How the database's numbering of a column is written. `key` is `t.id()` or its like; `serial` is that type;
 * `default` makes the column optional in an insert; with `none` other statements see to it.
 */
export type Numbering = 'key' | 'serial' | 'default' | 'none';

const SERIALS: Readonly<Record<string, string>> = {
  smallint: 'smallserial',
  integer: 'serial',
  bigint: 'bigserial',
};

/** Whether a column is the whole primary key. */
export function isSoleKey({ primaryKey }: TableInfo, column: ColumnInfo): boolean {
  return primaryKey?.columns.length === 1 && primaryKey.columns[0] === column.name;
}

/** The CHECK that `t.enum` writes for this column, if the table has it. */
export function impliedCheckOf(table: TableInfo, column: ColumnInfo): CheckInfo | undefined {
  if (!column.enumValues?.length || !/^text$/i.test(column.type)) return undefined;
  const name = defaultName(table.name, [column.name], ENUM_SUFFIX);
  return table.checkConstraints.find((check) => check.name === name);
}

/** A column's `t` type with its refinements, apart from keys and its name. */
export function columnSource(
  catalogue: Catalogue,
  table: TableInfo,
  column: ColumnInfo,
  numbering: Numbering,
  type: ValueType = valueTypeOf(catalogue, column),
): string {
  const { generated, collation } = column;
  const fallback =
    numbering === 'key' || numbering === 'serial' ? null : defaultOf(catalogue, table, column, numbering);
  return [
    baseSource(catalogue, table, column, type, numbering),
    collation !== null && `collate(${literal(collation)})`,
    column.nullable && numbering !== 'key' && 'nullable()',
    fallback !== null && `default(${plainValue(catalogue, column, type, fallback) ?? template(fallback)})`,
    generated &&
      call('generated', template(generated.expression), object({ stored: !generated.stored && 'false' })),
  ]
    .filter(Boolean)
    .join('.');
}

function baseSource(
  catalogue: Catalogue,
  table: TableInfo,
  column: ColumnInfo,
  type: ValueType,
  numbering: Numbering,
): string {
  let sqlType = numbering === 'serial' ? SERIALS[column.type] : sqlTypeOf(catalogue, column);
  if (sqlType === undefined) {
    catalogue.warnings.push(
      `The type ${column.type} of ${catalogue.label(table)}.${column.name} is left out.`,
    );
    sqlType = type.family === 'custom' ? '' : catalogue.dialect.typeName(type);
  }
  if (numbering === 'key') {
    if (type.family === 'bigint') return 't.bigint({ autoIncrement: true })';
    return sqlType === 'integer' ? 't.id()' : `t.id().sqlType(${literal(sqlType)})`;
  }
  const source = typeSource(catalogue, type, sqlType);
  // Without a type of its own, `t.enum` would add a CHECK beside the one that the table has under another name.
  const keepsCheck = type.family === 'enum' && sqlType === 'text' && !impliedCheckOf(table, column);
  return keepsCheck ? `${source}.sqlType('text')` : source;
}

function defaultOf(
  catalogue: Catalogue,
  table: TableInfo,
  column: ColumnInfo,
  numbering: Numbering,
): string | null {
  if (column.default !== null || numbering !== 'default') return column.default;
  const names = [catalogue.quote(table), column.name].map(catalogue.text);
  return `nextval(pg_get_serial_sequence(${names.join(', ')}))`;
}

/** A default as a JavaScript value, where DDL makes the very same default of that. */
function plainValue(
  { dialect }: Catalogue,
  column: ColumnInfo,
  type: ValueType,
  text: string,
): string | undefined {
  const postgres = dialect.name === 'postgres';
  if (type.family === 'integer') return /^(?:0|[1-9]\d{0,8})$/.test(text) ? text : undefined;
  if (type.family === 'boolean') {
    const spellings = postgres ? ['false', 'true'] : type.storedAs ? ["'f'", "'t'"] : ['0', '1'];
    return spellings.includes(text) ? String(text === spellings[1]) : undefined;
  }
  if (type.family !== 'text' && type.family !== 'enum') return undefined;
  const [string] = tokenize(text, dialect);
  if (string?.kind !== 'string' || text[0] !== "'" || string.value.includes('\\')) return undefined;
  const { value, end } = string;
  if (text.slice(end) !== (postgres ? `::${column.baseType.replace(/\(\d+\)$/, '')}` : '')) return undefined;
  return value.length <= (type.size ?? Infinity) && (type.values?.includes(value) ?? true)
    ? literal(value)
    : undefined;
}
