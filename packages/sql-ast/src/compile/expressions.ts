import { requireFeature } from '../dialects/dialect.js';
import type { CaseNode, ExpressionNode, RawNode, TypeNode } from '../nodes/expression-nodes.js';
import { labelOf } from '../nodes/from-value.js';
import type { QueryNode } from '../nodes/statement-nodes.js';
import { someNode } from '../nodes/transform.js';
import { embedded, inParentheses } from '../text/fragments.js';
import { encode } from '../values/encode.js';
import { isDate } from '../values/realms.js';
import { type ValueType, valueTypes } from '../values/value-type.js';
import { renderBinary, renderUnary } from './arithmetic.js';
import { renderCalendar } from './calendar.js';
import { renderCall, renderOrders } from './calls.js';
import { renderColumn, renderName } from './columns.js';
import { renderBetween, renderCompare, renderIs } from './comparisons.js';
import type { Compiler } from './compiler.js';
import { renderLogic, renderMatch, renderPattern } from './conditions.js';
import { asCondition, conversionOf, CONVERTED, handedOver } from './conversions.js';
import { renderIn } from './lists.js';
import { renderQuery } from './select.js';
import { renderWholeSource } from './sources.js';
import { alternatives, renderAlone, renderBeside } from './values.js';

/** Whether a node's SQL needs parentheses to stand beside an operator. */
export function isCompound(node: ExpressionNode): boolean {
  switch (node.kind) {
    case 'compare':
    case 'is':
    case 'in':
    case 'match':
    case 'between':
    case 'pattern':
    case 'not':
    case 'binary':
    case 'unary':
    case 'collate':
    case 'raw':
      return true;
    case 'custom':
      return node.name !== CONVERTED;
    case 'logic':
      return node.items.length > 0;
    case 'typed':
      return isCompound(node.operand);
    default:
      return false;
  }
}

export function renderExpression(c: Compiler, node: ExpressionNode, type: ValueType | undefined): string {
  switch (node.kind) {
    case 'column':
      return renderColumn(c, node);
    case 'name':
      return renderName(c, node);
    case 'identifier':
      return node.names.map((name) => c.identifier(name)).join('.');
    case 'value':
      return type && !node.type ? renderBeside(c, node, type, 'compare') : renderAlone(c, node);
    case 'compare':
      return renderCompare(c, node);
    case 'is':
      return renderIs(c, node);
    case 'in':
      return renderIn(c, node);
    case 'match':
      return renderMatch(c, node);
    case 'between':
      return renderBetween(c, node);
    case 'pattern':
      return renderPattern(c, node);
    case 'logic':
      return renderLogic(c, node.operator, node.items);
    case 'not':
      return `not ${c.operand(asCondition(c, node.operand))}`;
    case 'exists':
      return `exists ${c.operand(node.query)}`;
    case 'binary':
      return renderBinary(c, node);
    case 'unary':
      return renderUnary(c, node);
    case 'calendar':
      return renderCalendar(c, node);
    case 'case':
      return renderCase(c, node, type);
    case 'cast':
      return renderCast(c, node);
    case 'typed':
      return renderTyped(c, node);
    case 'collate':
      return `${c.operand(node.operand)} collate ${c.identifier(node.collation)}`;
    case 'call':
      return renderCall(c, node, type);
    case 'subscript':
      if (typeof node.key === 'string') encode(c.dialect, node.key, valueTypes.text, 'compare');
      return c.dialect.subscript(c.operand(node.operand), c.typeOf(node.operand), node.key);
    case 'row':
      return `(${c.list(node.items)})`;
    case 'rollup':
    case 'cube':
      requireFeature(c.dialect, node.kind === 'cube' ? 'CUBE' : 'ROLLUP');
      return `${node.kind} (${c.list(node.items)})`;
    case 'now':
      return c.dialect.now;
    case 'delay':
    case 'placeholder':
      c.deferred = true;
      return '';
    case 'custom':
      return node.render(
        c,
        node.name === CONVERTED ? node.children : node.children.map((child) => handedOver(c, child)),
      );
    case 'raw':
      return embedded(renderRaw(c, node), c.dialect);
    case 'select':
    case 'compound':
    case 'values':
      return `(${renderSubquery(c, node)})`;
  }
}

function renderSubquery(c: Compiler, query: QueryNode): string {
  const { inserted } = c;
  const text = renderQuery(c, query);
  const readsIt =
    inserted && someNode(query, (inner) => inner.kind === 'table' && inner.name === inserted.name);
  return readsIt ? c.dialect.detached!(text) : text;
}

function renderTyped(c: Compiler, { operand, type }: TypeNode): string {
  if (operand.kind === 'value') return renderAlone(c, operand, type);
  const form = type.family === 'stored' ? c.dialect.storedForm?.(c.typeOf(operand), c, operand) : undefined;
  return form ? form(c.operand(operand)) : c.render(operand);
}

function renderCast(c: Compiler, { operand, type }: TypeNode): string {
  const form = conversionOf(c, c.typeOf(operand), type, 'cast', labelOf(operand));
  return form ? form(c.operand(operand)) : c.operand(operand);
}

function renderCase(c: Compiler, { conditions, results }: CaseNode, type: ValueType | undefined): string {
  const result = alternatives(c, results, type);
  const branches = conditions.map(
    (when, index) => `when ${c.render(asCondition(c, when))} then ${result(results[index]!)}`,
  );
  return `case ${branches.join(' ')} else ${result(results.at(-1)!)} end`;
}

export function renderRaw(c: Compiler, { parts, items }: RawNode): string {
  c.templates++;
  let text = parts[0]!;
  let afterQuery = 0;
  const outer = c.beforeTemplate;
  for (let i = 0; i < items.length; i++) {
    const item = items[i]!;
    const following = parts[i + 1]!;
    // The items of a list all follow what its first does.
    if (c.dialect.numberInTemplate && (i === 0 || parts[i]!.trim() !== ',')) c.beforeTemplate = outer + text;
    if (item.kind === 'order') text += renderOrders(c, [item]);
    else if (item.kind === 'from') text += renderWholeSource(c, item.source);
    else if (item.kind === 'raw' || item.kind === 'custom') text += c.render(item);
    else if (item.kind === 'value') text += renderInTemplate(c, item, following);
    else if (item.kind === 'select' && inParentheses(text.slice(afterQuery), following, c.dialect))
      text += renderQuery(c, item);
    else text += c.operand(handedOver(c, item));
    if (item.kind === 'select') afterQuery = text.length;
    text += following;
  }
  c.templates--;
  c.beforeTemplate = outer;
  return text;
}

function renderInTemplate(c: Compiler, item: ExpressionNode & { kind: 'value' }, following: string): string {
  const { value } = item;
  if (
    c.dialect.numberInTemplate &&
    !c.inline &&
    !item.type &&
    (Number.isFinite(value) || typeof value === 'bigint')
  )
    return c.bind(c.dialect.numberInTemplate(value as number | bigint, c.beforeTemplate, c));
  // A Date may meet a column with or without a time zone, and a cast of the writer's own needs no other.
  const bare = !item.type && (isDate(item.value) || following.startsWith('::'));
  return bare ? c.bind(encode(c.dialect, item.value, undefined, 'template')) : renderAlone(c, item);
}
