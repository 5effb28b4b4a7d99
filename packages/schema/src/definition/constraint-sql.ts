import { type ConstraintSpec, referenceTarget } from '@relset/sql-ast/plugin';
import type { TableContext } from '../part/ddl-part.js';
import { need } from './features.js';
import type { TableConstraint } from './specs.js';
import { words } from './words.js';

type ForeignKeySpec = Extract<ConstraintSpec, { readonly type: 'foreignKey' }>;

/** A constraint as CREATE TABLE and ALTER TABLE ADD take it. */
export function constraintSql(table: TableContext, spec: TableConstraint): string {
  return constraintName(table, spec) + constraintBody(table, spec);
}

export function constraintName(table: TableContext, { name }: TableConstraint): string {
  return name === undefined ? '' : `constraint ${table.quote(name)} `;
}

function constraintBody(table: TableContext, spec: TableConstraint): string {
  switch (spec.type) {
    case 'primaryKey':
      return `primary key ${table.list(table.names(spec.columns))}`;
    case 'unique':
      return `unique ${table.list(table.names(spec.columns))}`;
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
  need(table, { DEFERRABLE: spec.deferrable });
  return words(
    `references ${table.part.targetSql(target, table)} ${table.list(columns.map((column) => column.name))}`,
    spec.onDelete && `on delete ${spec.onDelete}`,
    spec.onUpdate && `on update ${spec.onUpdate}`,
    spec.deferrable && `deferrable initially ${spec.deferrable === 'immediate' ? 'immediate' : 'deferred'}`,
  );
}
