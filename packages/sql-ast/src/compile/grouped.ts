import type { Form } from '../dialects/dialect.js';
import type { ExpressionNode } from '../nodes/expression-nodes.js';
import type { SelectNode } from '../nodes/statement-nodes.js';
import type { ValueType } from '../values/value-type.js';
import type { Renderer } from './renderer.js';

/** The expressions that a query groups by or makes distinct, for a database that would not know them again. */
export interface Grouped {
  readonly terms: readonly ExpressionNode[];
  readonly formOf: (type: ValueType | undefined) => Form;
}

/** The part of the compiler's state that this file needs. */
interface Compiler extends Renderer {
  grouped: Grouped | undefined;
  holes: unknown;
  isSame(a: ExpressionNode, b: ExpressionNode): boolean;
}

const AGGREGATES = new Set(['count', 'sum', 'avg', 'min', 'max', 'string_agg', 'array_agg']);

export function groupedIn(
  { dialect }: Compiler,
  { group, distinct, columns }: SelectNode,
): Grouped | undefined {
  if (!dialect.groupedForm || group.some(({ kind }) => kind === 'rollup' || kind === 'cube'))
    return undefined;
  const selected = distinct
    ? columns?.flatMap((item) => (item.kind === 'star' ? [] : [item.value]))
    : undefined;
  const terms = (selected ?? group).filter(
    ({ kind }) => kind !== 'column' && kind !== 'name' && kind !== 'value',
  );
  return terms.length === 0
    ? undefined
    : { terms, formOf: (type) => dialect.groupedForm!(type, selected ? 'distinct' : 'group') };
}

/** Renders a node of HAVING or ORDER BY. Inside what may be an aggregate, an expression is that of each row again. */
export function renderGrouped(
  c: Compiler,
  grouped: Grouped,
  node: ExpressionNode,
  render: () => string,
): string {
  c.grouped = undefined;
  const isTerm = grouped.terms.some((term) => term.kind === node.kind && c.isSame(term, node));
  const hides =
    node.kind === 'call' ? !node.returns || (AGGREGATES.has(node.name) && !node.over) : node.kind === 'raw';
  if (!isTerm && !hides) c.grouped = grouped;
  const text = render();
  c.grouped = grouped;
  // Another condition in its place would not know of the groups.
  c.holes = undefined;
  return isTerm ? grouped.formOf(c.typeOf(node))(text) : text;
}
