import { datasetOf, describeQuery } from '@relset/dataset/plugin';
import { type QueryNode, quoteName, selectNode, subqueryNode, type ValueType } from '@relset/sql-ast/plugin';
import type { DdlContext } from '../operations/operation.js';

/**
 * The columns for a table that holds a query's rows. SQLite's own CREATE TABLE AS keeps only their affinities,
 * so booleans, times and JSON would come back as numbers and text.
 */
export async function queryColumns({ db, dialect }: DdlContext, query: QueryNode): Promise<string[]> {
  const select = query.kind === 'select' ? query : selectNode(subqueryNode(query, 'query'));
  const columns = await describeQuery(datasetOf(db, select), select);
  return columns.map(
    ({ name, type }) => quoteName(dialect, name) + (isNamed(type) ? ` ${dialect.typeName(type)}` : ''),
  );
}

function isNamed(type: ValueType | undefined): type is ValueType {
  return (
    type !== undefined &&
    (type.sqlType !== undefined || (type.family !== 'custom' && type.family !== 'stored'))
  );
}
