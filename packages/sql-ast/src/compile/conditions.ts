import { UsageError, ValueError } from '../errors.js';
import { node, valueNode } from '../nodes/build.js';
import type {
  BetweenNode,
  CompareNode,
  ExpressionNode,
  IsNode,
  MatchNode,
  PatternNode,
} from '../nodes/expression-nodes.js';
import { labelOf } from '../nodes/from-value.js';
import { encode } from '../values/encode.js';
import { holdsArrays, valueTypes } from '../values/value-type.js';
import { checkCorrelation } from './columns.js';
import type { Compiler } from './compiler.js';
import { renderIn } from './lists.js';
import { renderAlone, renderSide } from './values.js';

/** SQLite's parser nests one level for each AND or OR, so longer lists go in groups. */
const GROUP = 64;

export function renderCompare(c: Compiler, { operator, left, right }: CompareNode): string {
  if (right.kind === 'value' && right.value === null && (operator === '=' || operator === '<>')) {
    return renderIs(c, { kind: 'is', left, value: null, negated: operator === '<>' });
  }
  if (left.kind === 'row') return renderRowCompare(c, operator, left.items, right);
  if (right.kind !== 'value' && c.scope?.outer) checkCorrelation(c, left, right);
  const form = formFor(c, operator);
  const type = c.typeOf(left.kind === 'value' ? right : left);
  return `${form(renderSide(c, left, right), type)} ${operator} ${form(renderSide(c, right, left), type)}`;
}

function formFor({ dialect }: Compiler, operator: string): Compiler['dialect']['comparable'] {
  const orders = operator === '<' || operator === '<=' || operator === '>' || operator === '>=';
  return orders ? dialect.sortable : dialect.comparable;
}

export function renderBetween(c: Compiler, { left, low, high, negated }: BetweenNode): string {
  const type = c.typeOf(left);
  const side = (self: ExpressionNode, other: ExpressionNode): string =>
    c.dialect.sortable(renderSide(c, self, other), type);
  return `${side(left, low)} ${negated ? 'not between' : 'between'} ${side(low, left)} and ${side(high, left)}`;
}

function renderRowCompare(
  c: Compiler,
  operator: string,
  left: readonly ExpressionNode[],
  right: ExpressionNode,
): string {
  const listed =
    right.kind === 'value' && Array.isArray(right.value) ? right.value.map(valueNode) : undefined;
  const items = right.kind === 'row' ? right.items : listed;
  if (!items) return `(${c.list(left)}) ${operator} ${c.operand(right)}`;
  if (items.length !== left.length) {
    throw new UsageError(`A row of ${left.length} values cannot be compared with one of ${items.length}.`);
  }
  const form = formFor(c, operator);
  const side = (own: readonly ExpressionNode[], other: readonly ExpressionNode[]): string =>
    own.map((item, index) => form(renderSide(c, item, other[index]!), c.typeOf(left[index]!))).join(', ');
  return `(${side(left, items)}) ${operator} (${side(items, left)})`;
}

export function renderIs(c: Compiler, { left, value, negated }: IsNode): string {
  const type = value === null ? undefined : c.typeOf(left);
  if (type && type.family !== 'boolean') {
    // On a JSON or custom column true is a value like any other, and any other column refuses it.
    const operator = negated ? 'is distinct from' : 'is not distinct from';
    return renderCompare(c, { kind: 'compare', operator, left, right: valueNode(value) });
  }
  const subject = left.kind === 'value' ? renderAlone(c, left, c.typeOf(left)) : c.operand(left);
  return `${subject} ${negated ? 'is not' : 'is'} ${value}`;
}

export function renderMatch(c: Compiler, { left, right, negated }: MatchNode): string {
  if (right.kind !== 'value') return c.render(right);
  if (!holdsArrays(c.typeOf(left))) return renderIn(c, { kind: 'in', left, right, negated });
  return renderCompare(c, node({ kind: 'compare', operator: negated ? '<>' : '=', left, right }));
}

export function renderPattern(c: Compiler, pattern: PatternNode): string {
  const { left, right } = pattern;
  if (right.kind === 'value') {
    const regexp = pattern.operator === 'regexp' && right.value instanceof RegExp ? right.value : undefined;
    if (regexp?.sticky)
      throw new UsageError('The flag y has no meaning in SQL. Start the pattern with ^ instead.');
    encode(c.dialect, regexp ? regexp.source : right.value, valueTypes.text, 'compare', labelOf(left));
    if (pattern.operator !== 'regexp' && endsInEscape(String(right.value))) {
      throw new ValueError('A LIKE pattern cannot end with a lone backslash. See escapeLike().');
    }
  }
  return c.dialect.pattern(c, pattern);
}

function endsInEscape(like: string): boolean {
  return like.endsWith('\\') && like.replaceAll('\\\\', '').endsWith('\\');
}

export function renderLogic(c: Compiler, operator: 'and' | 'or', items: readonly ExpressionNode[]): string {
  if (items.length === 0) return operator === 'and' ? 'true' : 'false';
  if (items.length === 1) return c.render(items[0]!);
  return joinConditions(
    operator,
    items.map((item) => renderTerm(c, item)),
  );
}

/** A condition that can stand beside AND or OR. */
export function renderTerm(c: Compiler, item: ExpressionNode): string {
  const loose =
    item.kind === 'logic' || item.kind === 'raw' || item.kind === 'custom' || item.kind === 'typed';
  return loose ? c.operand(item) : c.render(item);
}

export function joinConditions(operator: 'and' | 'or', terms: readonly string[]): string {
  if (terms.length <= GROUP) return terms.join(` ${operator} `);
  const groups: string[] = [];
  for (let i = 0; i < terms.length; i += GROUP)
    groups.push(`(${terms.slice(i, i + GROUP).join(` ${operator} `)})`);
  return joinConditions(operator, groups);
}
