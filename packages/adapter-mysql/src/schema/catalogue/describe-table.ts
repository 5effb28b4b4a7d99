import type { ColumnInfo, ConstraintInfo, IndexInfo, TableInfo } from '@relset/schema';
import { type Dialect, tokenize } from '@relset/sql-ast/plugin';
import { TEXT_COLLATION } from '../../dialect/types.js';
import { clauses, mentions, piecesOf, quote, sameName } from '../sql-text.js';
import { isImplied } from './implied-indexes.js';
import type { StoredCheck, StoredColumn, StoredIndex, StoredTable } from './stored-table.js';

/** What a view's description has of a table's. */
export const NO_CONSTRAINTS = {
  primaryKey: null,
  uniqueConstraints: [],
  checkConstraints: [],
  foreignKeys: [],
  indexes: [],
  partitionOf: null,
} as const;

export function describeTable(table: StoredTable, dialect: Dialect): TableInfo {
  const { schema, name } = table;
  const keyInfo = (index: StoredIndex): ConstraintInfo => ({
    // Every primary key is called PRIMARY, whatever it was given.
    name: index.kind === 'primary' ? null : index.name,
    columns: index.terms.map(({ column }) => column!),
    comment: index.comment ?? null,
  });
  const indexes = table.indexes.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const primary = table.indexes.find(({ kind }) => kind === 'primary');
  const primaryKey = primary ? keyInfo(primary) : null;
  return {
    schema,
    name,
    kind: 'table',
    columns: table.columns.map((column) => {
      const info = describeColumn(column, dialect);
      const enumValues = info.enumValues ?? enumCheckOf(table, column.name, dialect)?.values ?? null;
      return { ...info, enumValues, primaryKey: primaryKey?.columns.includes(column.name) ?? false };
    }),
    primaryKey,
    uniqueConstraints: indexes.filter(isUniqueConstraint).map(keyInfo),
    checkConstraints: table.checks.map(({ name, expression, enforced }) => ({
      name,
      columns: table.columns.flatMap((column) =>
        mentions(expression, column.name, dialect) ? column.name : [],
      ),
      expression,
      ...(!enforced && { enforced }),
      comment: null,
    })),
    foreignKeys: table.foreignKeys.map((key) => ({
      ...key,
      table: { schema, name },
      deferrable: false,
      comment: null,
    })),
    indexes: indexes
      .filter((index) => index !== primary && !isUniqueConstraint(index) && !isImplied(index, table))
      .map((index) => describeIndex(index, name)),
    options: {},
    query: null,
    dependsOn: [],
    partitionOf: null,
    comment: table.comment ?? null,
  };
}

export function describeColumn(column: StoredColumn, dialect: Dialect): ColumnInfo {
  const { name, type, nullable, collation = TEXT_COLLATION } = column;
  return {
    name,
    type,
    baseType: type,
    array: false,
    domain: null,
    enumValues: type.startsWith('enum(') ? membersOf(type, dialect) : null,
    nullable,
    default: column.default ?? null,
    primaryKey: false,
    autoIncrement: column.autoIncrement ? 'identity' : null,
    generated: column.generated ?? null,
    collation: collation === TEXT_COLLATION ? null : collation,
    comment: column.comment ?? null,
  };
}

/** The strings in a type or a list. */
export function membersOf(text: string, dialect: Dialect): string[] {
  return [...tokenize(text, dialect)].flatMap(({ kind, value }) => (kind === 'string' ? value : []));
}

/** The check that `t.enum` made for a column. The server turns a list of one value into an equation. */
export function enumCheckOf(
  { checks }: StoredTable,
  column: string,
  dialect: Dialect,
): (StoredCheck & { readonly values: string[] }) | undefined {
  const found = checks.find(({ name, expression, enforced }) => {
    if (!enforced || !name.endsWith('_enum')) return false;
    const [left, operator, right, more] = piecesOf(expression, dialect);
    if (!sameName(left?.value, column) || !right || more || !['in', '='].includes(operator!.value))
      return false;
    return [...tokenize(right.text, dialect)].every(
      ({ kind, value }) => kind === 'string' || '(,)'.includes(value),
    );
  });
  return found && { ...found, values: membersOf(found.expression, dialect) };
}

/** The server does not tell a unique index from a unique constraint. Relset makes the former with USING BTREE. */
export function isUniqueConstraint({ kind, terms, options }: StoredIndex): boolean {
  const isPlain = terms.every(({ expression, descending }) => expression === undefined && !descending);
  return kind === 'unique' && isPlain && !options.startsWith('USING');
}

function describeIndex({ name, kind, terms, body, options, comment }: StoredIndex, table: string): IndexInfo {
  return {
    name,
    unique: kind === 'unique',
    columns: terms.flatMap(({ column, expression }) => (expression === undefined ? column! : [])),
    terms: terms.map(({ column, expression, descending }) => ({
      column: expression === undefined ? column! : null,
      expression: expression ?? null,
      descending,
      nulls: null,
      collation: null,
      operatorClass: null,
    })),
    include: [],
    where: null,
    method: kind === 'fulltext' || kind === 'spatial' ? kind : null,
    valid: true,
    definition: clauses(
      'create',
      kind !== 'plain' && kind,
      'index',
      quote(name),
      'on',
      quote(table),
      body,
      options.replace(/^USING BTREE ?/, ''),
    ),
    comment: comment ?? null,
  };
}
