import type { KeyOptions } from '@relset/sql-ast';
import { type ConstraintSpec, referenceTarget } from '@relset/sql-ast/plugin';
import type { TableContext } from '../part/ddl-part.js';
import { need } from './features.js';
import type { TableConstraint } from './specs.js';
import { words } from './words.js';

type ForeignKeySpec = Extract<ConstraintSpec, { readonly type: 'foreignKey' }>;

/** A constraint as CREATE TABLE and ALTER TABLE ADD take it. */
export function constraintSql(table: TableContext, spec: TableConstraint): string {
  return words(constraintName(table, spec) + constraintBody(table, spec), isNotValid(spec) && 'not valid');
}

export function isNotValid(spec: TableConstraint): boolean {
  return 'notValid' in spec && Boolean(spec.notValid);
}

/** Throws if the database lacks what a constraint asks for. */
export function checkConstraint(table: TableContext, spec: TableConstraint): void {
  const deferrable = 'deferrable' in spec && spec.deferrable;
  need(table, {
    [spec.type === 'foreignKey' ? 'DEFERRABLE' : 'deferrable unique and primary keys']: deferrable,
    'NOT VALID': isNotValid(spec),
  });
}

export function constraintName(table: TableContext, { name }: TableConstraint): string {
  return name === undefined ? '' : `constraint ${table.quote(name)} `;
}

function constraintBody(table: TableContext, spec: TableConstraint): string {
  switch (spec.type) {
    case 'primaryKey':
      return words('primary key', table.list(table.names(spec.columns)), deferrableSql(spec));
    case 'unique':
      return words('unique', table.list(table.names(spec.columns)), deferrableSql(spec));
    case 'check':
      return `check (${table.part.conditionSql(spec.expression, table)})`;
    case 'custom':
      return table.sql(spec.expression);
    case 'foreignKey':
      return `foreign key ${table.list(table.names(spec.columns))} ${referencesSql(table, spec)}`;
  }
}

/** The part of a foreign key from REFERENCES on. */
export function referencesSql(table: TableContext, spec: ForeignKeySpec): string {
  const { table: target, columns } = referenceTarget(spec);
  return words(
    `references ${table.part.targetSql(target, table)}`,
    columns.length > 0 && table.list(columns.map((column) => column.name)),
    spec.onDelete && `on delete ${spec.onDelete}`,
    spec.onUpdate && `on update ${spec.onUpdate}`,
    deferrableSql(spec),
  );
}

function deferrableSql({ deferrable }: KeyOptions): string | false | undefined {
  return deferrable && `deferrable initially ${deferrable === 'immediate' ? 'immediate' : 'deferred'}`;
}
