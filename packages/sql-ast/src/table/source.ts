import { UsageError } from '../errors.js';
import { expression } from '../expression/expression.js';
import { markOf, SOURCE } from '../marks.js';
import { kindOf } from '../messages.js';
import { isBare, list, node, NONE, subqueryNode } from '../nodes/build.js';
import type { ExpressionNode } from '../nodes/expression-nodes.js';
import { isPlainObject, nodeOf } from '../nodes/from-value.js';
import { columnOf, sourceColumns } from '../nodes/scope.js';
import type { ScopeNode, SourceNode, TableNode } from '../nodes/statement-nodes.js';
import type { TableDefinition } from './definition.js';
import type { Source, Table } from './table.js';

/** A table without a definition. A dot in a name is part of the name. */
export type TableName = string | { readonly schema: string; readonly name: string };

function tableNode(name: string, schema?: string): TableNode {
  return node({ kind: 'table', schema, name, alias: name, definition: undefined, scopes: NONE });
}

/** The source node of a table, a table's name, a model, a dataset or a template. */
export function sourceOf(source: unknown): SourceNode {
  if (typeof source === 'string') return tableNode(source);
  const marked = markOf<SourceNode>(source, SOURCE);
  if (marked) return marked;
  const query = nodeOf(source);
  if (query?.kind === 'select') {
    return query.from && isBare(query) ? query.from : subqueryNode(query, query.from?.alias ?? 'query');
  }
  if (query?.kind === 'raw') return subqueryNode(query, 'query');
  if (isPlainObject(source) && typeof source.name === 'string' && typeof source.schema === 'string') {
    return tableNode(source.name, source.schema);
  }
  throw new UsageError(`Expected a table, a table's name or a dataset, but got ${kindOf(source)}.`);
}

/** The definition of a table, if it has one. */
export function definitionOf(source: unknown): TableDefinition | undefined {
  const from = sourceOf(source);
  return from.kind === 'table' ? from.definition : undefined;
}

/** The object for a source node, with a property for each column. The caller vouches for its type. */
export function tableOf<T = Table<Record<string, unknown>>>(source: SourceNode): T {
  const { columns, open } = sourceColumns(source);
  const result: Record<string | symbol, unknown> = Object.create(null);
  for (const [property, column] of columns) result[property] = expression(column);
  Object.freeze(Object.defineProperty(result, SOURCE, { value: source }));
  if (!open) return result as T;
  return new Proxy(result, {
    get: (known, key) =>
      known[key] ?? (typeof key === 'string' ? expression(columnOf(source, key)) : undefined),
  }) as T;
}

/** A source under another alias. */
export function aliasNode<S extends SourceNode>(source: S, name: string): S {
  if (typeof name !== 'string') throw new UsageError(`An alias is text, but got ${kindOf(name)}.`);
  return Object.freeze<S>({ ...source, alias: name }) as S;
}

/**
 * A table under another name, for a self-join or a correlated subquery.
 *
 * @example const boss = alias(employees, 'boss'); // "employees" as "boss"
 */
export function alias<Row, Optional, const Name extends string, Families = unknown>(
  source: Source<Row, string, Optional, Families>,
  name: Name,
): Table<Row, Name, Optional, Families>;
export function alias<const Name extends string>(
  source: TableName,
  name: Name,
): Table<Record<string, unknown>, Name, string>;
export function alias(source: unknown, name: string): unknown {
  return tableOf(aliasNode(sourceOf(source), name));
}

/** A table with the scope of this key set to a condition, or removed by null. */
export function withScope(
  source: TableNode,
  key: symbol,
  condition: ExpressionNode | null,
  options?: Pick<ScopeNode, 'strict'>,
): TableNode {
  const others = source.scopes.filter((scope) => scope.key !== key);
  return node({
    ...source,
    scopes: list(condition ? [...others, node({ kind: 'scope', key, condition, ...options })] : others),
  });
}
