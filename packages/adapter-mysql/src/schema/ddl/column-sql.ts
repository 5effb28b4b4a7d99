import type { ColumnClauses, TableContext } from '@relset/schema/plugin';
import { type ColumnDefinition, type Dialect, nodeOf } from '@relset/sql-ast/plugin';
import { TEXT_COLLATION } from '../../dialect/types.js';
import { literal } from '../../dialect/values.js';
import type { StoredColumn } from '../catalogue/stored-table.js';
import { isLong, isMoment, isSpatial, isText, sizeOf } from '../column-types.js';
import { bare, clauses, isLiteral, quote } from '../sql-text.js';

/** A column of a definition. Its text has the same collation whatever the table's or the database's default is. */
export function columnSql(given: ColumnClauses, column: ColumnDefinition, { ddl }: TableContext): string {
  const { name, type, collate, generated, notNull, autoIncrement, default: fallback, check } = given;
  const statesOwn = /\b(character set|charset|collate)\b|^n(var)?char|^national/i.test(
    type.replace(/\(.*\)/s, ''),
  );
  return clauses(
    name,
    type,
    collate ?? (isText(type) && !statesOwn && `collate ${TEXT_COLLATION}`),
    generated,
    // The server refuses the word NULL in a primary key, but an old setting makes a TIMESTAMP without it NOT NULL.
    notNull ?? (/^timestamp/i.test(type) && 'null'),
    fallback &&
      defaultClause(newDefault(fallback.slice('default '.length), column.default, type, ddl.dialect), type),
    autoIncrement && 'auto_increment',
    column.comment && `comment ${literal(column.comment)}`,
    check,
  );
}

/** All of a column that the table has. MODIFY takes away whatever it does not repeat. */
export function storedColumnSql(column: StoredColumn): string {
  const { type, collation, generated, default: fallback, onUpdate, comment } = column;
  return clauses(
    quote(column.name),
    type,
    collation && `collate ${quote(collation)}`,
    generated && `generated always as (${generated.expression}) ${generated.stored ? 'stored' : 'virtual'}`,
    column.nullable ? 'null' : 'not null',
    fallback !== undefined && defaultClause(fallback, type),
    onUpdate && `on update ${onUpdate}`,
    column.autoIncrement && 'auto_increment',
    column.rest,
    comment && `comment ${literal(comment)}`,
  );
}

/** The SQL of a default, in which `now()` is in UTC also when a program with another time zone inserts. */
export function newDefault(text: string, value: unknown, type: string, dialect: Dialect): string {
  const kind = nodeOf(value)?.kind;
  // TIMESTAMP converts from the session's zone by itself.
  const isOwn = kind !== undefined && kind !== 'raw' && !/^timestamp/i.test(type);
  return bare(isOwn ? text.replaceAll(dialect.now, 'utc_timestamp(6)') : text, dialect);
}

/** CURRENT_TIMESTAMP with the digits of a type, which is the only way that DEFAULT and ON UPDATE take it bare. */
export function currentTimestamp(type: string): string {
  return sizeOf(type) ? `CURRENT_TIMESTAMP(${sizeOf(type)})` : 'CURRENT_TIMESTAMP';
}

/** An expression needs parentheses, and so does any default of a long type. */
function defaultClause(value: string, type: string): string {
  if (isMoment(type) && value.toUpperCase() === currentTimestamp(type)) return `default ${value}`;
  const takesLiterals = !isLong(type) && !isSpatial(type) && !/^json/i.test(type);
  return isLiteral(value) && (takesLiterals || /^null$/i.test(value))
    ? `default ${value}`
    : `default (${value})`;
}
