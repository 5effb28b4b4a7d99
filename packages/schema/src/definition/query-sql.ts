import { authorize, compileStatement } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { columnDefinition, kindOf, nodeOf, type QueryNode } from '@relset/sql-ast/plugin';
import type { DdlContext } from '../operations/operation.js';
import type { TableContext } from '../part/ddl-part.js';
import type { CreateViewOptions } from '../types.js';
import type { InlineQuery } from './specs.js';

/** The node of a dataset or an sql`` query. */
export function queryNodeOf(call: string, query: unknown): QueryNode {
  const node = nodeOf(query);
  if (node?.kind === 'select' || node?.kind === 'raw') return node;
  throw new UsageError(`${call}() takes a dataset or an sql\`\` query, but got ${kindOf(query)}.`);
}

export async function inlineQuery({ db }: DdlContext, node: QueryNode): Promise<InlineQuery> {
  const compiled = compileStatement(db, node, { inline: true });
  await authorize(db, compiled);
  const { text, shape } = compiled;
  const properties = !shape || shape.open ? undefined : shape.columns.map((column) => column.name);
  return { node, text, shape, properties };
}

/** The names that a view lists for its columns, if it lists any. */
export function viewColumns(
  { definition }: TableContext,
  { properties }: InlineQuery,
  { columns }: CreateViewOptions,
): readonly string[] | undefined {
  return columns ?? (definition && properties?.map((key) => columnDefinition(definition, key).name));
}
