import { compileStatement } from '@relset/dataset/plugin';
import { UsageError } from '@relset/sql-ast';
import { kindOf, nodeOf, type QueryNode } from '@relset/sql-ast/plugin';
import type { DdlContext } from '../operations/operation.js';

/** The node of a dataset or an sql`` query. */
export function queryNodeOf(call: string, query: unknown): QueryNode {
  const node = nodeOf(query);
  if (node?.kind === 'select' || node?.kind === 'raw') return node;
  throw new UsageError(`${call}() takes a dataset or an sql\`\` query, but got ${kindOf(query)}.`);
}

/** A query with its values as literals, and the properties of its rows where they are all known. */
export function inlineQuery({ db }: DdlContext, query: QueryNode): { text: string; properties?: string[] } {
  const { text, shape } = compileStatement(db, query, { inline: true });
  return { text, properties: !shape || shape.open ? undefined : shape.columns.map((column) => column.name) };
}
