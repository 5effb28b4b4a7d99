import { type ColumnType, UsageError } from '@relset/sql-ast';
import {
  checkSqlType,
  columnDefinition,
  definitionSql,
  encode,
  isPlainObject,
  kindOf,
  nodeOf,
  postgresDialect,
  quoteName,
  quoteTable,
  specOf,
  type TableNode,
  toNode,
} from '@relset/sql-ast/plugin';

/** The name of a function, type or other object, with or without its schema. A dot is part of a name. */
export type ObjectName = string | { readonly schema: string; readonly name: string };

/** A database type: its name in SQL, such as `'numeric(8,2)'`, or a type made with `t`. */
export type TypeName = string | ColumnType<unknown, boolean>;

/** The value of a run-time setting. */
export type SettingValue = string | number | bigint | boolean;

export function quote(name: string): string {
  return quoteName(postgresDialect, name);
}

export function quoteObject(name: ObjectName | TableNode): string {
  if (typeof name === 'string') return quote(name);
  if (isPlainObject(name) && typeof name.name === 'string') return quoteTable(postgresDialect, name);
  throw new UsageError(`Expected a name, or { schema, name }, but got ${kindOf(name)}.`);
}

/** The name that a property has in the database. */
export function columnNameOf({ definition }: TableNode, property: string): string {
  return definition ? columnDefinition(definition, property).name : property;
}

export function columnList(table: TableNode, properties: readonly string[]): string {
  return properties.map((property) => quote(columnNameOf(table, property))).join(', ');
}

/** Text that PostgreSQL can hold. `what` is for the error. */
export function checkText(what: string, text: unknown): string {
  if (typeof text !== 'string') throw new UsageError(`${what} must be text, but got ${kindOf(text)}.`);
  return encode(postgresDialect, text, undefined, 'store', what) as string;
}

export function textLiteral(what: string, text: unknown): string {
  return postgresDialect.literal(checkText(what, text));
}

/** An expression, or a value as a literal that takes its type from its place. */
export function valueSql(value: unknown): string {
  if (nodeOf(value)) return definitionSql(toNode(value), postgresDialect);
  return postgresDialect.literal(encode(postgresDialect, value, undefined, 'template'));
}

/** Code between dollar signs, with a tag that the code can neither hold nor complete. */
export function dollarQuoted(body: unknown): string {
  const code = checkText('The body', body);
  for (let n = 0; ; n++) {
    const tag = `$body${n || ''}$`;
    if ((code + tag).indexOf(tag) === code.length) return tag + code + tag;
  }
}

export function typeSql(type: TypeName): string {
  if (type === '') throw new UsageError('The name of a type cannot be empty.');
  return typeof type === 'string' ? (checkSqlType(type) as string) : postgresDialect.typeName(specOf(type));
}

export function settingText(name: string, value: unknown): string {
  if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
  throw new UsageError(
    `The setting "${name}" must be text, a number or a boolean, but got ${kindOf(value)}.`,
  );
}

/** The parts of a statement that are there, with spaces between them. */
export function words(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
