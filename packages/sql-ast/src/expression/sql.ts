import { UsageError } from '../errors.js';
import { markOf, SOURCE } from '../marks.js';
import { kindOf } from '../messages.js';
import { list, node, rawNode } from '../nodes/build.js';
import type { CustomNode, ExpressionNode, RawNode } from '../nodes/expression-nodes.js';
import { nodeOf, toNode } from '../nodes/from-value.js';
import type { SourceNode } from '../nodes/statement-nodes.js';
import { expression } from './expression.js';
import type { Expression } from './types.js';

/** SQL text with values, expressions, tables and datasets in it. */
export interface SqlTag {
  /**
   * Values are bound, never spliced in. The type argument is not checked; `.typed(t.x())` also picks a codec.
   *
   * @example sql<number>`length(${albums.title}) + ${1}` // length("albums"."title") + $1
   */
  <V = unknown>(parts: TemplateStringsArray, ...items: unknown[]): Expression<V, never>;
  /** Text that goes into the SQL as it is. Never pass it anything from a request. */
  raw<V = unknown>(text: string): Expression<V, never>;
  /** A quoted name, with its qualifiers: `sql.id('app', 'albums')` is `"app"."albums"`. */
  id(...names: string[]): Expression<unknown, never>;
  /** The items with a separator between them, by default a comma. */
  join(items: readonly unknown[], separator?: Expression<unknown, never>): Expression<unknown, never>;
}

function itemNode(item: unknown, index: number): RawNode['items'][number] {
  if (item === undefined) throw new UsageError(`Value ${index + 1} of a sql\`\` template is undefined.`);
  const marked = nodeOf(item);
  if (marked?.kind === 'order') return marked;
  const source = marked ? undefined : markOf<SourceNode>(item, SOURCE);
  return source ? node({ kind: 'from', source }) : toNode(item);
}

function template<V>(parts: readonly string[], items: readonly unknown[]): Expression<V, never> {
  return expression(node({ kind: 'raw', parts: list(parts), items: list(items.map(itemNode)) }));
}

function tag<V>(parts: TemplateStringsArray, ...items: unknown[]): Expression<V, never> {
  if (!Array.isArray(parts) || !Array.isArray(parts.raw)) {
    throw new UsageError('sql is a template tag: write sql`...`. For text that you trust, use sql.raw().');
  }
  // A part with an escape that JavaScript does not know, such as \1, is undefined once cooked.
  const texts = parts.map((part: string | undefined, index) => part ?? parts.raw[index]!);
  return template(texts, items);
}

/** Writes SQL by hand. Only this tag and `sql.raw` carry SQL text. */
export const sql: SqlTag = Object.freeze(
  Object.assign(tag, {
    raw<V>(text: string): Expression<V, never> {
      if (typeof text !== 'string') throw new UsageError(`sql.raw() takes text, but got ${kindOf(text)}.`);
      return expression(rawNode(text));
    },
    id(...names: string[]): Expression<unknown, never> {
      if (names.length === 0) throw new UsageError('sql.id() needs a name.');
      return expression(node({ kind: 'identifier', names: list(names) }));
    },
    join(items: readonly unknown[], separator?: Expression<unknown, never>): Expression<unknown, never> {
      if (separator !== undefined && !nodeOf(separator)) {
        throw new UsageError('The separator of sql.join() is a template, such as sql` or `.');
      }
      const joined = separator ? items.flatMap((item, index) => (index ? [separator, item] : [item])) : items;
      const between = joined.map((_, index) => (index && !separator ? ', ' : ''));
      return template([...between, ''], joined);
    },
  }),
);

/** An expression of a plugin's own kind. `render` gets the children back after every rewrite. */
export function customExpression<V>(
  name: string,
  children: readonly ExpressionNode[],
  type: CustomNode['type'],
  render: CustomNode['render'],
): Expression<V, never> {
  return expression(node({ kind: 'custom', name, children: list([...children]), type, render }));
}
