import { datasetOf, describeQuery } from '@relset/dataset/plugin';
import {
  type OutputColumn,
  type QueryNode,
  quoteName,
  selectNode,
  subqueryNode,
  type ValueType,
} from '@relset/sql-ast/plugin';
import type { InlineQuery } from '../definition/specs.js';
import type { DdlContext } from '../operations/operation.js';
import type { TableContext } from '../part/ddl-part.js';
import type { CreateViewOptions } from '../types.js';
import { converted } from './conversions.js';
import { sameName } from './tokens.js';

/**
 * The list of columns for a table that holds a query's rows. SQLite's own CREATE TABLE AS keeps only their
 * affinities, so booleans, times and JSON would come back as numbers and text.
 */
export async function queryColumns(ddl: DdlContext, query: QueryNode): Promise<string> {
  const { dialect } = ddl;
  const columns = (await describeColumns(ddl, query)).map((column) => {
    const type = withoutForm(column.type);
    const isNamed =
      type && (type.sqlType !== undefined || (type.family !== 'custom' && type.family !== 'stored'));
    return quoteName(dialect, column.name) + (isNamed ? ` ${dialect.typeName(type)}` : '');
  });
  return `(${columns.join(', ')})`;
}

/** A query in the stored forms of a table, whose columns take its own by property or else by position. */
export function forTable(query: InlineQuery, table: TableContext): Promise<InlineQuery> {
  const columns = table.definition?.columns;
  const written = [...(columns?.values() ?? [])].filter(({ generated }) => !generated);
  return inForms(query, table, ({ name, type }, i) =>
    !columns ? withoutForm(type) : query.properties ? columns.get(name) : written[i],
  );
}

/** A query in the stored forms of a view's definition, whose columns take its own by property or else by name. */
export async function forView(
  query: InlineQuery,
  options: CreateViewOptions,
  view: TableContext,
): Promise<InlineQuery> {
  const columns = view.definition?.columns;
  if (!columns) return query;
  return await inForms(query, view, ({ name }, i) =>
    query.properties && !options.columns
      ? columns.get(name)
      : [...columns.values()].find((column) => sameName(column.name, options.columns?.[i] ?? name)),
  );
}

/** A column without a target stays as it is. */
async function inForms(
  query: InlineQuery,
  { ddl, definition }: TableContext,
  targetOf: (column: OutputColumn, index: number) => ValueType | undefined,
): Promise<InlineQuery> {
  const { shape } = query;
  const types = [...(definition?.columns.values() ?? []), ...(shape?.columns ?? []).map(({ type }) => type)];
  const known = query.properties && shape?.columns;
  // A preview may be about a table that an earlier step would have made.
  if (!types.some((type) => type?.storedAs) || (!known && ddl.preview)) return query;
  const columns = known ?? (await describeColumns(ddl, query.node));
  const names = columns.map(({ name }) => quoteName(ddl.dialect, name));
  const items = columns.map((column, i) => {
    const [name, from, to] = [names[i]!, column.type, targetOf(column, i)];
    const alike = !to || (from?.storedAs === to.storedAs && (!to.storedAs || from?.family === to.family));
    return alike ? name : `${converted(name, { from, to })} as ${name}`;
  });
  if (items.every((item, i) => item === names[i])) return query;
  return { ...query, text: `select ${items.join(', ')} from (${query.text})` };
}

/** The columns of a query, with the types that the database reports for those that have none of their own. */
function describeColumns({ db }: DdlContext, query: QueryNode): Promise<OutputColumn[]> {
  const select = query.kind === 'select' ? query : selectNode(subqueryNode(query, 'query'));
  return describeQuery(datasetOf(db, select), select);
}

/** The type of a column that is made without a definition, which alone could tell a reader of another form. */
function withoutForm(type: ValueType | undefined): ValueType | undefined {
  return type?.storedAs ? { family: type.family, zone: type.zone } : type;
}
