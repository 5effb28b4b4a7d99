import type { Relation } from '@relset/schema';
import { relationOf } from '@relset/schema/plugin';
import { type AnyExpression, type ColumnType, UsageError } from '@relset/sql-ast';
import {
  checkCount,
  checkOptions,
  checkSqlType,
  columnName,
  definitionSql,
  isPlainObject,
  nodeOf,
  postgresDialect,
  quoteName,
  quoteTable,
  specOf,
  type TableNode,
} from '@relset/sql-ast/plugin';
import { NAME_FORMS, type ObjectType } from './object-types.js';

/** A function, procedure or aggregate. Without `args`, its name must be that of only one. */
export interface RoutineName {
  readonly schema?: string | undefined;
  readonly name: string;
  /** The types of its arguments: names such as `'integer[]'`, or `t` types. */
  readonly args?: readonly (string | ColumnType<unknown, boolean>)[] | undefined;
}

/** What names an object. A pair is a table with one of its columns, constraints, rules, triggers or policies. */
export type ObjectName = Relation | readonly [Relation, string] | RoutineName | AnyExpression | number;

const FORMS = {
  plain: 'text',
  qualified: 'text or { schema, name }',
  member: '[table, name]',
  routine: '{ name, args }',
  number: 'a number',
  template: 'an sql`` template',
};

/** What follows COMMENT ON. */
export function objectSql(type: ObjectType, name: unknown): string {
  const words = type === 'domain constraint' ? 'constraint' : type === 'transform' ? 'transform for' : type;
  const text = nameSql(type, name);
  if (text !== undefined) return `${words} ${text}`;
  throw new UsageError(`commentOn() takes the name of this ${type} as ${FORMS[NAME_FORMS[type]]}.`);
}

function nameSql(type: ObjectType, name: unknown): string | undefined {
  const node = nodeOf(name);
  if (node?.kind === 'raw' || node?.kind === 'identifier') return definitionSql(node, postgresDialect);
  if (type === 'column' && node?.kind === 'column' && node.owner) {
    return `${quoteTable(postgresDialect, node.owner)}.${quote(node.name)}`;
  }
  switch (NAME_FORMS[type]) {
    case 'plain':
      return typeof name === 'string' ? quote(name) : undefined;
    case 'qualified':
      return Array.isArray(name) ? undefined : quoteTable(postgresDialect, relationOf('commentOn', name));
    case 'member':
      return Array.isArray(name) && name.length === 2 ? memberSql(type, name[0], name[1]) : undefined;
    case 'routine':
      return routineSql(type, typeof name === 'string' ? { name } : name);
    case 'number':
      return typeof name === 'number' ? String(checkCount('The id of a large object', name)) : undefined;
    case 'template':
      return undefined;
  }
}

function quote(name: string): string {
  return quoteName(postgresDialect, name);
}

/** The name in the database of a property, also of one that was added after the definition was written. */
export function storedName({ definition }: TableNode, property: string): string {
  return definition?.columns.get(property)?.name ?? columnName(property, definition?.naming);
}

function memberSql(type: ObjectType, relation: unknown, member: string): string {
  const table = relationOf('commentOn', relation);
  const owner = quoteTable(postgresDialect, table);
  if (type === 'column') return `${owner}.${quote(storedName(table, member))}`;
  return `${quote(member)} on ${type === 'domain constraint' ? 'domain ' : ''}${owner}`;
}

function routineSql(type: ObjectType, routine: unknown): string | undefined {
  if (!isPlainObject(routine)) return undefined;
  checkOptions(`The name of a ${type}`, routine, ['schema', 'name', 'args']);
  const { args, ...named } = routine as unknown as RoutineName;
  const name = quoteTable(postgresDialect, named);
  if (args === undefined) return type === 'aggregate' ? undefined : name;
  if (!Array.isArray(args)) return undefined;
  const types = args.map((arg) =>
    typeof arg === 'string'
      ? checkSqlType(arg)
      : postgresDialect.typeName(specOf(arg, 'The type of an argument')),
  );
  return `${name}(${types.join(', ') || (type === 'aggregate' ? '*' : '')})`;
}
