import { requireFeature } from '../dialects/dialect.js';
import { UsageError } from '../errors.js';
import type {
  BinaryNode,
  CallNode,
  CaseNode,
  ExpressionNode,
  OrderNode,
  RawNode,
  WindowNode,
} from '../nodes/expression-nodes.js';
import { labelOf } from '../nodes/from-value.js';
import { encode } from '../values/encode.js';
import { isNumeric, type ValueType, valueTypes } from '../values/value-type.js';
import { renderColumn, renderName } from './columns.js';
import type { Compiler } from './compiler.js';
import {
  renderBetween,
  renderCompare,
  renderIs,
  renderLogic,
  renderMatch,
  renderPattern,
} from './conditions.js';
import { renderIn } from './lists.js';
import { renderQuery } from './select.js';
import { renderWholeSource } from './sources.js';
import { alternatives, renderAlone, renderBeside, renderSide } from './values.js';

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
    case 'custom':
      return true;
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
      return type ? renderBeside(c, node, type, 'compare') : renderAlone(c, node);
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
      return `not ${c.operand(node.operand)}`;
    case 'exists':
      return `exists ${c.operand(node.query)}`;
    case 'binary':
      return renderBinary(c, node);
    case 'unary':
      return `${node.operator} ${c.operand(node.operand)}`;
    case 'case':
      return renderCase(c, node, type);
    case 'cast':
      return c.dialect.cast(() => c.render(node.operand), c.typeOf(node.operand), node.type);
    case 'typed':
      return node.operand.kind === 'value' ? renderAlone(c, node.operand, node.type) : c.render(node.operand);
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
      return node.render(c, node.children);
    case 'raw':
      return embedded(renderRaw(c, node));
    case 'select':
    case 'compound':
    case 'values':
      return `(${renderQuery(c, node)})`;
  }
}

function renderBinary(c: Compiler, node: BinaryNode): string {
  const side = (self: ExpressionNode, other: ExpressionNode): string => {
    if (node.operator === '||' && self.kind !== 'value' && c.typeOf(node) === valueTypes.text) {
      // Left to itself, each database would write a number or a boolean in its own way, or refuse it.
      const own = c.typeOf(self);
      if (isNumeric(own) || own?.family === 'boolean')
        return c.dialect.cast(() => c.render(self), own, valueTypes.text);
    }
    if (self.kind !== 'value') return c.operand(self);
    const peer = c.typeOf(other);
    const digits = typeof self.value === 'string' && !self.type && node.operator !== '||';
    if (digits && isNumeric(peer) && peer!.family !== 'decimal')
      return renderAlone(c, self, valueTypes.decimal);
    if (other.kind === 'value') return c.operand(self);
    if (node.operator === '||') return renderBeside(c, self, c.typeOf(node), 'compare', labelOf(other));

    // A shift counts bits, and a date moves by an interval: neither has the type of the other side.
    const alike = isNumeric(peer) && node.operator !== '<<' && node.operator !== '>>';
    return alike ? renderSide(c, self, other) : renderAlone(c, self);
  };
  const [left, right] = [
    (): string => side(node.left, node.right),
    (): string => side(node.right, node.left),
  ];
  return c.dialect.binary(node.operator, left, right, c.typeOf(node));
}

function renderCase(c: Compiler, { conditions, results }: CaseNode, type: ValueType | undefined): string {
  const result = alternatives(c, results, type);
  const branches = conditions.map((when, index) => `when ${c.render(when)} then ${result(results[index]!)}`);
  return `case ${branches.join(' ')} else ${result(results.at(-1)!)} end`;
}

function renderCall(c: Compiler, call: CallNode, type: ValueType | undefined): string {
  const { args } = call;
  if (!args && call.distinct)
    throw new UsageError('count().distinct() needs a column, as in count(albums.title).');
  const argument =
    call.returns === 'common'
      ? alternatives(c, args!, type)
      : (node: ExpressionNode): string =>
          node.kind === 'value' && typeof node.value === 'string' && c.dialect.takesAnyType(call.name)
            ? renderAlone(c, node, valueTypes.text)
            : c.render(node);
  const name = call.returns === 'first' ? c.dialect.functionName(call.name, c.typeOf(args![0]!)) : call.name;
  let text = `${name}(${call.distinct ? 'distinct ' : ''}${args ? args.map(argument).join(', ') : '*'}`;
  text += call.order?.length ? ` order by ${renderOrders(c, call.order)})` : ')';
  if (call.filter) text += ` filter (where ${c.render(call.filter)})`;
  if (call.over) text += ` over (${renderWindow(c, call.over)})`;
  const summed = call.name === 'sum' ? c.typeOf(call) : undefined;
  return summed?.scale ? c.dialect.scaled(text, undefined, summed) : text;
}

function renderWindow(c: Compiler, { partition, order, frame }: WindowNode): string {
  const clauses: string[] = [];
  if (partition.length > 0) clauses.push(`partition by ${c.list(partition)}`);
  if (order.length > 0) clauses.push(`order by ${renderOrders(c, order)}`);
  if (frame) clauses.push(frame);
  return clauses.join(' ');
}

function renderOrders(c: Compiler, terms: readonly OrderNode[]): string {
  return terms
    .map((term) => c.dialect.sortable(c.render(term.value), c.typeOf(term.value)) + direction(term))
    .join(', ');
}

/** What follows the expression in an order. */
export function direction({ descending, nulls }: OrderNode): string {
  return (descending ? ' desc' : '') + (nulls ? ` nulls ${nulls}` : '');
}

export function renderRaw(c: Compiler, { parts, items }: RawNode): string {
  c.templates++;
  let text = parts[0]!;
  for (let i = 0; i < items.length; i++) {
    const item = items[i]!;
    const following = parts[i + 1]!;
    if (item.kind === 'order') text += renderOrders(c, [item]);
    else if (item.kind === 'from') text += renderWholeSource(c, item.source);
    else if (item.kind === 'raw' || item.kind === 'custom') text += c.render(item);
    else if (item.kind === 'value') text += renderInTemplate(c, item, following);
    else if (item.kind === 'select' && /\(\s*$/.test(text) && /^\s*\)/.test(following))
      text += renderQuery(c, item);
    else text += c.operand(item);
    text += following;
  }
  c.templates--;
  return text;
}

function renderInTemplate(c: Compiler, item: ExpressionNode & { kind: 'value' }, following: string): string {
  // A Date may meet a column with or without a time zone, and a cast of the writer's own needs no other.
  const bare = !item.type && (item.value instanceof Date || following.startsWith('::'));
  return bare ? c.bind(encode(c.dialect, item.value, undefined, 'template')) : renderAlone(c, item);
}

/** Hand-written SQL, made safe to have more SQL after it. */
export function embedded(text: string): string {
  const statement = text.includes(';') ? text.replace(/;\s*$/, '') : text;
  return statement.includes('--') ? `${statement}\n` : statement;
}
