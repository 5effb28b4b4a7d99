import { authorize, compileStatement } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import {
  type ColumnDefinition,
  kindOf,
  nodeOf,
  type OutputColumn,
  type QueryNode,
  type TableDefinition,
  type ValueType,
} from '@relset/sql-ast/plugin';
import type { DdlContext } from '../operations/operation.js';
import { inForms } from '../sqlite/forms/query-forms.js';
import { describeColumns } from '../sqlite/query-columns.js';

/** The node of a dataset or an sql`` query. */
export function queryNodeOf(call: string, query: unknown): QueryNode {
  const node = nodeOf(query);
  if (node?.kind === 'select' || node?.kind === 'raw') return node;
  throw new UsageError(`${call}() takes a dataset or an sql\`\` query, but got ${kindOf(query)}.`);
}

/** The columns that take a query's rows. */
interface Destination {
  /** Whether any of them has a stored form. */
  readonly hasForms: boolean;
  /** The type for one column of the query. `closed` is whether the query's names are all known to be properties. */
  typeOf(column: OutputColumn, index: number, closed: boolean): ValueType | undefined;
}

/**
 * A query with its values as literals, and the properties of its rows where they are all known. On SQLite, its
 * values have the stored forms of their destination.
 */
export async function inlineQuery(
  ddl: DdlContext,
  query: QueryNode,
  destination?: Destination,
): Promise<{ text: string; properties?: string[] }> {
  const compiled = compileStatement(ddl.db, query, { inline: true });
  await authorize(ddl.db, compiled);
  const { text, shape } = compiled;
  const known = !shape || shape.open ? undefined : shape.columns;
  const properties = known?.map((column) => column.name);
  const meetsForms = destination?.hasForms || shape?.columns.some(({ type }) => type?.storedAs);
  if (ddl.dialect.name !== 'sqlite' || !destination || !meetsForms) return { text, properties };
  // A preview may be about a table that an earlier step would have made.
  const columns = known ?? (ddl.preview ? [] : await describeColumns(ddl, query));
  const targets = columns.map((column, i) => destination.typeOf(column, i, known !== undefined));
  return { text: inForms(text, columns, targets), properties };
}

/** The columns of a definition, by property, or as `otherwise` finds them where the properties do not decide. */
export function destinationOf(
  definition: TableDefinition,
  otherwise: (all: ColumnDefinition[], name: string, index: number) => ColumnDefinition | undefined,
  byProperty = true,
): Destination {
  const all = [...definition.columns.values()];
  return {
    hasForms: all.some(({ storedAs }) => storedAs),
    typeOf: ({ name }, index, closed) =>
      closed && byProperty ? definition.columns.get(name) : otherwise(all, name, index),
  };
}
