import { type ConstraintSpec, quoteTable, referenceTarget } from '@relset/sql-ast/plugin';
import { need } from './abilities.js';
import type { Subject } from './subject.js';

/** A constraint that is not an index. */
export type TableConstraint = Exclude<ConstraintSpec, { readonly type: 'index' }>;
export type ForeignKeySpec = Extract<ConstraintSpec, { readonly type: 'foreignKey' }>;

/** A constraint as CREATE TABLE and ALTER TABLE ADD take it. */
export function constraintSql(subject: Subject, spec: TableConstraint): string {
  return constraintName(subject, spec) + constraintBody(subject, spec);
}

export function constraintName(subject: Subject, { name }: TableConstraint): string {
  return name === undefined ? '' : `constraint ${subject.quote(name)} `;
}

function constraintBody(subject: Subject, spec: TableConstraint): string {
  switch (spec.type) {
    case 'primaryKey':
      return `primary key ${subject.list(subject.names(spec.columns))}`;
    case 'unique':
      return `unique ${subject.list(subject.names(spec.columns))}`;
    case 'check':
      return `check (${subject.condition(spec.expression)})`;
    case 'custom':
      return subject.sql(spec.expression);
    case 'foreignKey':
      return `foreign key ${subject.list(subject.names(spec.columns))} ${referencesSql(subject, spec)}`;
  }
}

/** The part of a foreign key from REFERENCES on. */
export function referencesSql(subject: Subject, spec: ForeignKeySpec): string {
  const { dialect } = subject;
  const { table, columns } = referenceTarget(spec);
  need(dialect, {
    'foreign keys to another schema':
      table.schema !== undefined && table.schema !== (subject.schema ?? 'main'),
  });
  const target = dialect.name === 'sqlite' ? subject.quote(table.name) : quoteTable(dialect, table);
  return [
    `references ${target} ${subject.list(columns.map((column) => column.name))}`,
    spec.onDelete && `on delete ${spec.onDelete}`,
    spec.onUpdate && `on update ${spec.onUpdate}`,
    spec.deferrable && `deferrable initially ${spec.deferrable === 'immediate' ? 'immediate' : 'deferred'}`,
  ]
    .filter(Boolean)
    .join(' ');
}
