import { datasetOf, describeQuery } from '@relset/dataset/plugin';
import {
  type OutputColumn,
  type QueryNode,
  quoteName,
  selectNode,
  subqueryNode,
  type ValueType,
} from '@relset/sql-ast/plugin';
import type { DdlContext } from '../operations/operation.js';

/** The columns of a query, with the types that the database reports for those that have none of their own. */
export function describeColumns({ db }: DdlContext, query: QueryNode): Promise<OutputColumn[]> {
  const select = query.kind === 'select' ? query : selectNode(subqueryNode(query, 'query'));
  return describeQuery(datasetOf(db, select), select);
}

/** The type of a column that is made without a definition, which alone could tell a reader of another form. */
export function withoutForm(type: ValueType | undefined): ValueType | undefined {
  return type?.storedAs ? { family: type.family, zone: type.zone } : type;
}

/**
 * The columns for a table that holds a query's rows. SQLite's own CREATE TABLE AS keeps only their affinities,
 * so booleans, times and JSON would come back as numbers and text.
 */
export async function queryColumns(ddl: DdlContext, query: QueryNode): Promise<string[]> {
  const { dialect } = ddl;
  return (await describeColumns(ddl, query)).map((column) => {
    const type = withoutForm(column.type);
    return quoteName(dialect, column.name) + (isNamed(type) ? ` ${dialect.typeName(type)}` : '');
  });
}

function isNamed(type: ValueType | undefined): type is ValueType {
  return (
    type !== undefined &&
    (type.sqlType !== undefined || (type.family !== 'custom' && type.family !== 'stored'))
  );
}
