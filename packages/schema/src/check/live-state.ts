import { sqlTypeOf, valueTypeOf } from '../dump/type-source.js';
import { isPlain } from '../introspection/constraints.js';
import type { ColumnInfo, ConstraintInfo, QualifiedName, TableInfo } from '../introspection/types.js';
import type { RelationName } from '../operations/operation.js';
import { ENUM_SUFFIX } from '../definition/column-sql.js';
import type { CheckContext } from './context.js';
import { columnsIn } from './names.js';
import type { ColumnState, CommonState, ConstraintState, KeyState, TableState } from './state.js';

/** A table of the catalogue. A check that is not enforced, and a foreign key with a period, are no part of it. */
export function liveState(context: CheckContext, info: TableInfo): TableState {
  const { dump, dialect } = context;
  const place = (table: QualifiedName): RelationName => ({ schema: dump.schemaOf(table), name: table.name });
  const key = (kind: KeyState['kind'], constraint: ConstraintInfo): KeyState => ({
    ...common(constraint),
    kind,
    deferrable: constraint.deferrable ?? false,
  });
  const constraints: ConstraintState[] = [
    ...(info.primaryKey ? [key('primary key', info.primaryKey)] : []),
    ...info.uniqueConstraints.map((constraint) => key('unique constraint', constraint)),
    ...info.checkConstraints.filter(isPlain).map((check): ConstraintState => {
      const column =
        check.name?.endsWith(`_${ENUM_SUFFIX}`) && check.columns.length === 1 && check.columns[0];
      const values = info.columns.find(({ name }) => name === column)?.enumValues ?? undefined;
      const { expression, valid } = check;
      return { ...common(check), kind: 'check', expression, values, notValid: valid === false };
    }),
    ...info.foreignKeys
      .filter(({ temporal }) => !temporal)
      .map((foreignKey): ConstraintState => {
        const { target, targetColumns, onDelete, onUpdate, deferrable, valid } = foreignKey;
        const reference = { target: place(target), targetColumns, onDelete, onUpdate, deferrable };
        return { ...common(foreignKey), ...reference, kind: 'foreign key', notValid: valid === false };
      }),
    ...info.indexes.map((index): ConstraintState => {
      const { name, unique, terms, include, where, method, valid, comment } = index;
      const read = columnsIn(dialect, [where, ...terms.map(({ expression }) => expression)], info.columns);
      const columns = [...new Set([...index.columns, ...include, ...read.map((column) => column.name)])];
      const options = { unique, terms, include, where, method, with: index.with ?? {} };
      return { ...options, kind: 'index', name, columns, valid, comment };
    }),
  ];
  const columns = info.columns.map((column) => columnState(context, column));
  const kept = constraints.map((constraint) => context.part.keptConstraint?.(constraint) ?? constraint);
  return { ...place(info), columns, constraints: kept, comment: info.comment, info };
}

function common({ name, columns, comment }: ConstraintInfo): CommonState {
  return { name, columns, comment };
}

function columnState({ dump, part }: CheckContext, info: ColumnInfo): ColumnState {
  const { name, nullable, autoIncrement, generated, collation, comment } = info;
  const state: ColumnState = {
    name,
    type: valueTypeOf(dump, info),
    sqlType: sqlTypeOf(dump, info) ?? info.type,
    nullable,
    default: info.default,
    autoIncrement,
    generated,
    collation,
    comment,
  };
  return part.liveColumn?.(state, info) ?? state;
}
