import { isNumeric, isWhole, typeOfValue, type ValueType, valueTypes } from '../values/value-type.js';
import { deeper } from './depth.js';
import type { BinaryNode, CallNode, ColumnNode, ExpressionNode } from './expression-nodes.js';
import { outputOf } from './output.js';
import { findSource, lookUp, type Scope, sourceColumns } from './scope.js';

/** The type of an expression's value, or undefined where only the database knows it. */
export function inferType(node: ExpressionNode, scope?: Scope, depth = 0): ValueType | undefined {
  switch (node.kind) {
    case 'column':
      return (scope && typeInSubquery(node, scope)) ?? node.type;
    case 'cast':
    case 'typed':
    case 'custom':
      return node.type;
    case 'value':
      return node.type ?? typeOfValue(node.value);
    case 'compare':
    case 'is':
    case 'in':
    case 'match':
    case 'between':
    case 'pattern':
    case 'logic':
    case 'not':
    case 'exists':
      return valueTypes.boolean;
    case 'now':
      return valueTypes.timestamp;
    case 'name': {
      const found = scope && lookUp(node, scope);
      return found && inferType(found, scope, depth);
    }
    case 'unary':
    case 'collate':
      return inferType(node.operand, scope, deeper(depth));
    case 'subscript': {
      const type = inferType(node.operand, scope, deeper(depth));
      return type?.family === 'json' || typeof node.key === 'string' ? valueTypes.json : type?.element;
    }
    case 'binary':
      return binaryType(node, scope, deeper(depth));
    case 'case':
      return commonType(node.results, scope, deeper(depth));
    case 'call':
      return callType(node, scope, deeper(depth));
    case 'select':
    case 'compound':
    case 'values':
      return outputOf(node, scope).columns[0]?.type;
    case 'identifier':
    case 'row':
    case 'rollup':
    case 'cube':
    case 'raw':
    case 'delay':
    case 'placeholder':
      return undefined;
  }
}

/** A table's column also finds a subquery of the table's name, in which it may have another type. */
function typeInSubquery(column: ColumnNode, scope: Scope): ValueType | undefined {
  const source = column.owner && findSource(scope, column.table);
  return source?.kind === 'subquery'
    ? sourceColumns(source, scope).columns.get(column.property)?.type
    : undefined;
}

/** The one type of alternatives, such as the branches of a CASE. Columns decide before plain values. */
export function commonType(
  nodes: readonly ExpressionNode[],
  scope?: Scope,
  depth = 0,
): ValueType | undefined {
  const isPlain = (node: ExpressionNode): boolean => node.kind === 'value' && !node.type;
  const deciding = nodes.every(isPlain) ? nodes : nodes.filter((node) => !isPlain(node));
  let type: ValueType | undefined;
  for (const node of deciding) type = widerType(type, inferType(node, scope, depth));
  if (type?.family === 'decimal') {
    // A plain value keeps all of its digits.
    for (const node of nodes) {
      if (node.kind !== 'value' || node.type || node.value === null) continue;
      type = widerType(type, { family: 'decimal', scale: scaleOf(node.value) });
    }
    return type;
  }
  const hasFraction = nodes.some(
    (node) => node.kind === 'value' && typeOfValue(node.value) === valueTypes.real,
  );
  return isWhole(type) && hasFraction ? valueTypes.real : type;
}

const WIDTH = ['integer', 'bigint', 'decimal', 'real'];

/** The type that holds the values of both. */
export function widerType(a: ValueType | undefined, b: ValueType | undefined): ValueType | undefined {
  if (!a || !b) return a ?? b;
  if (a.family === 'enum' && a !== b) return valueTypes.text;
  if (!isNumeric(a) || !isNumeric(b)) return a;
  if (a.family === 'decimal' && b.family === 'decimal')
    return (a.scale ?? Infinity) >= (b.scale ?? Infinity) ? a : b;
  return WIDTH.indexOf(a.family) >= WIDTH.indexOf(b.family) ? a : b;
}

function callType(
  { returns, args }: CallNode,
  scope: Scope | undefined,
  depth: number,
): ValueType | undefined {
  if (typeof returns !== 'string') return returns;
  const type = returns === 'common' ? commonType(args!, scope, depth) : inferType(args![0]!, scope, depth);
  if (returns !== 'average') return type;
  return type?.family === 'decimal' ? valueTypes.decimal : type && valueTypes.real;
}

function binaryType(node: BinaryNode, scope: Scope | undefined, depth: number): ValueType | undefined {
  const left = inferType(node.left, scope, depth);
  if (node.operator === '||')
    return left?.family === 'array' || left?.family === 'bytes' ? left : valueTypes.text;
  const right = inferType(node.right, scope, depth);
  const decimal = left?.family === 'decimal' || (isNumeric(left) && right?.family === 'text');
  if (decimal && node.right.kind === 'value' && !isWhole(right)) {
    return decimalType(node, isWhole(left) ? 0 : left!.scale, scaleOf(node.right.value));
  }
  if (!isNumeric(left) || !isNumeric(right)) return undefined;
  const { family } = widerType(left, right)!;
  // The static types cannot tell a real from an integer, so a decimal with either is a decimal.
  if (family === 'real' && (left!.family === 'decimal' || right!.family === 'decimal'))
    return valueTypes.decimal;
  if (family !== 'decimal') return valueTypes[family as 'integer' | 'bigint' | 'real'];
  return decimalType(node, isWhole(left) ? 0 : left!.scale, isWhole(right) ? 0 : right!.scale);
}

/** How many decimals a plain value has, unless it has an exponent. */
function scaleOf(value: unknown): number | undefined {
  const decimals = /^-?\d*(?:\.(\d*))?$/.exec(String(value));
  return decimals ? (decimals[1]?.length ?? 0) : undefined;
}

function decimalType(
  { operator }: BinaryNode,
  left: number | undefined,
  right: number | undefined,
): ValueType {
  if (left === undefined || right === undefined || operator === '/') return valueTypes.decimal;
  return { family: 'decimal', scale: operator === '*' ? left + right : Math.max(left, right) };
}
