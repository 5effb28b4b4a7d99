import type { ValueType } from '@relset/sql-ast/plugin';
import type { ColumnState } from '../check/state.js';
import { call, literal, object, template } from '../dump/literals.js';
import { typeSource } from '../dump/type-source.js';
import type { DiffContext } from './context.js';

/** A name as the key of an object literal. */
export function keySource(name: string): string {
  if (name === '__proto__') return `[${literal(name)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literal(name);
}

/** Without the codec and the other parts that only an application needs. */
function plainType(context: DiffContext, type: ValueType): ValueType {
  const { family, size, precision, scale, values, zone, storedAs, element } = type;
  const sqlType =
    family === 'custom' && type.sqlType !== undefined ? context.dialect.typeName(type) : undefined;
  return {
    family,
    size,
    precision,
    scale,
    values,
    zone,
    storedAs,
    sqlType,
    element: element && plainType(context, element),
  };
}

/** The `t` call for a column's type alone. It is `t.enum` only where that is to add its check, or adds none. */
export function columnTypeSource(context: DiffContext, column: ColumnState, withEnumCheck = false): string {
  const type = plainType(context, column.type);
  const isText = type.family === 'enum' && !withEnumCheck && !column.enumType;
  return typeSource(context.dump, isText ? { family: 'text' } : type, column.sqlType);
}

/** `t.id()` or its like. */
export function idSource(context: DiffContext, column: ColumnState): string {
  return idTypeSource(context, column) + commentSource(context, column);
}

function idTypeSource({ dialect }: DiffContext, { type, sqlType }: ColumnState): string {
  if (type.family === 'bigint' && /^(bigint|integer)$/.test(sqlType))
    return 't.bigint({ autoIncrement: true })';
  if (type.family === 'bigint' && sqlType.startsWith('bigint '))
    return `t.bigint({ autoIncrement: true }).sqlType(${literal(sqlType)})`;
  return sqlType === dialect.typeName({ family: 'integer' })
    ? 't.id()'
    : `t.id().sqlType(${literal(sqlType)})`;
}

/** A comment as source, where the database has no statement that would set it afterwards. */
export function inlineComment(
  { part }: DiffContext,
  { comment }: { readonly comment: string | null },
): string | undefined {
  return comment === null || part.commentSql ? undefined : literal(comment);
}

/** The refinement that gives a column its comment. */
function commentSource(context: DiffContext, column: ColumnState): string {
  const comment = inlineComment(context, column);
  return comment ? `.comment(${comment})` : '';
}

export function defaultSource(column: ColumnState): string {
  return column.defaultSource ?? template(column.default!);
}

/** A column with its refinements, apart from its keys. */
export function columnSource(context: DiffContext, column: ColumnState, withEnumCheck: boolean): string {
  const { collation, nullable, generated } = column;
  return (
    [
      columnTypeSource(context, column, withEnumCheck),
      collation !== null && `collate(${literal(collation)})`,
      nullable && 'nullable()',
      column.default !== null && `default(${defaultSource(column)})`,
      generated &&
        call('generated', template(generated.expression), object({ stored: !generated.stored && 'false' })),
    ]
      .filter(Boolean)
      .join('.') + commentSource(context, column)
  );
}
