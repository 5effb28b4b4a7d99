import type { ColumnState, CostedStep, DiffPart, RelationName, StepCost } from '@relset/schema/plugin';
import { TEXT_COLLATION } from '../../dialect/types.js';
import { dependents } from '../catalogue/dependents.js';
import { isText } from '../column-types.js';
import { storedColumnSql } from '../ddl/column-sql.js';
import { quote, quoteRelation } from '../sql-text.js';
import { keepsValues } from './losses.js';

const COPY = { effect: 'copies the table, and blocks writes meanwhile' };

/** The action that makes a column a plain one, with or without AUTO_INCREMENT. */
function restate(
  { name, sqlType, collation, nullable, comment }: ColumnState,
  autoIncrement = false,
): string {
  const column = { name, type: sqlType, nullable, autoIncrement, comment: comment ?? undefined };
  return `modify column ${storedColumnSql({ ...column, collation: isText(sqlType) ? (collation ?? TEXT_COLLATION) : undefined })}`;
}

function numbering(autoIncrement: boolean): (table: RelationName, column: ColumnState) => string[] {
  return (table, column) => [`alter table ${quoteRelation(table)} ${restate(column, autoIncrement)}`];
}

function costOf(step: CostedStep): StepCost {
  switch (step.action) {
    case 'addColumn':
      return step.column.generated?.stored || step.column.autoIncrement || step.withCheck ? COPY : {};
    case 'setType':
      return COPY;
    case 'setNotNull':
    case 'setNullable':
      return { effect: 'rebuilds the table, while reads and writes go on' };
    case 'update':
      return { effect: 'locks the rows that it reads until it ends' };
    case 'addConstraint': {
      const { constraint } = step;
      if (constraint.kind === 'index')
        return constraint.method ? { effect: 'blocks writes while the index is built' } : {};
      return constraint.kind === 'check' || constraint.kind === 'foreign key' ? COPY : {};
    }
    case 'dropConstraint':
      return step.constraint.kind === 'primary key' ? COPY : {};
    default:
      return {};
  }
}

export const diff: DiffPart = {
  // No hidden column tells rows apart, so a variable counts them.
  numberRowsSql: (table, column, kept) =>
    `update ${table} join (select @relset_row := 0) as counter set ${table}.${column} = (@relset_row := @relset_row + 1)${kept}`,
  selfUpdating: (table, { schemas }) =>
    schemas
      .flatMap(({ name, others }) => (name === table.schema ? others : []))
      .flatMap((other) => (other.kind === 'ON UPDATE' && other.table === table.name ? other.name : [])),
  dependents,
  blocksRetyping: () => false,
  isShortFloat: (type) => /^float\b/i.test(type),
  keepsValues,
  noCollation: ({ sqlType }) => (isText(sqlType) ? TEXT_COLLATION : undefined),
  costOf: async (step) => costOf(step),
  autoIncrement: { needsKey: true, start: numbering(true), stop: numbering(false) },
  dropExpressionSql: (_, column) => restate(column),
  schemaSql: (schema) => ({
    create: `create database ${quote(schema)}`,
    drop: `drop database ${quote(schema)}`,
  }),
};
