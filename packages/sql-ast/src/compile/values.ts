import type { ExpressionNode, ValueNode } from '../nodes/expression-nodes.js';
import { labelOf } from '../nodes/from-value.js';
import { commonType, isAdaptable } from '../nodes/infer-type.js';
import { encode, type Purpose } from '../values/encode.js';
import { formatDecimal } from '../values/numbers.js';
import { isNumeric, isText, isWhole, typeOfValue, type ValueType, valueTypes } from '../values/value-type.js';
import type { Compiler } from './compiler.js';
import { renderAs } from './conversions.js';

const INTEGER_LIMIT = 2 ** 31;

/** The value of a node. What is computed from it counts on its having no more decimals than its own type says. */
export function contentOf({ value, type }: ValueNode): unknown {
  if (type?.scale === undefined || (typeof value !== 'string' && typeof value !== 'number')) return value;
  return formatDecimal(String(value), type.scale) ?? value;
}

/** A value with nothing beside it that gives it a type. It gets the one that a literal would have. */
export function renderAlone(
  c: Compiler,
  node: ValueNode,
  given?: ValueType,
  purpose: Purpose = 'template',
): string {
  const { value } = node;
  const declared = node.type ?? given;
  if (!declared && (value === null || typeof value === 'boolean')) return String(value);
  const encoded = encode(c.dialect, contentOf(node), declared, purpose);
  const type = declared ?? literalType(value);
  const text = c.bind(encoded, type?.family);
  return type && !(c.inline && !declared && typeof value === 'number')
    ? c.dialect.typedParameter(text, type, encoded)
    : text;
}

function literalType(value: unknown): ValueType | undefined {
  const type = typeOfValue(value);
  if (type === valueTypes.text) return undefined;
  return type === valueTypes.real && Number.isFinite(value) ? valueTypes.decimal : type;
}

/** A value beside a column or another expression, from which the database takes its type. */
export function renderBeside(
  c: Compiler,
  node: ValueNode,
  peer: ValueType | undefined,
  purpose: Purpose,
  label?: string,
): string {
  const value = contentOf(node);
  const type = node.type ?? peer;
  if (typeof value === 'boolean') {
    // As text, so that the planner can match a partial index.
    if (purpose === 'compare' && (!type || (type.family === 'boolean' && !type.storedAs)))
      return String(value);
  } else if (purpose === 'compare' && (!type || isWhole(type))) {
    // An integer column can be compared with a number that it could not hold.
    const fraction = typeof value === 'number' && Number.isFinite(value) && !Number.isInteger(value);
    if (fraction) return renderAlone(c, node);
    const encoded = encode(c.dialect, value, type, purpose, label);
    const text = c.bind(encoded, label);
    const wide =
      typeof encoded === 'bigint' ||
      (Number.isInteger(encoded) && Math.abs(encoded as number) >= INTEGER_LIMIT);
    return wide && type?.family !== 'bigint'
      ? c.dialect.typedParameter(text, valueTypes.bigint, encoded)
      : text;
  }
  return c.bind(encode(c.dialect, value, type, purpose, label), label);
}

/** One side of an operator. A plain value takes the codec of the other side. */
export function renderSide(c: Compiler, side: ExpressionNode, other: ExpressionNode): string {
  if (side.kind !== 'value') return c.operand(side);
  if (other.kind === 'value') return renderAlone(c, side, other.type, 'compare');
  return renderBeside(c, side, c.typeOf(other), 'compare', labelOf(other));
}

/** A function that renders each of several alternatives, such as the results of a CASE, as one type. */
export function alternatives(
  c: Compiler,
  nodes: readonly ExpressionNode[],
  wanted: ValueType | undefined,
): (node: ExpressionNode) => string {
  const fixed = !nodes.every((node) => isAdaptable(node));
  const type = fixed ? (commonType(nodes, c.scope) ?? wanted) : wanted;
  const own = fixed || (wanted && !isWhole(wanted)) ? type : commonType(nodes, c.scope);
  return (node) => {
    if (node.kind !== 'value' || node.type) return renderAs(c, node, own, 'mix');
    if (node.value === null) return 'null';
    // Beside an integer, a parameter would be taken for one too.
    if (isNumeric(own) && !isWhole(own)) return renderAlone(c, node, own);
    if (fixed && c.dialect.typedAlternatives && !isText(type)) return renderAlone(c, node, type, 'compare');
    if (fixed) return renderBeside(c, node, type?.family === 'enum' ? valueTypes.text : type, 'compare');
    return renderAlone(c, node, isWhole(type) ? undefined : type);
  };
}
