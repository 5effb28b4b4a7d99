import { PLAIN_JSON } from '../dialects/databases.js';
import {
  hasMicroseconds,
  inUsualForm,
  isNumeric,
  isOpaque,
  isTemporal,
  isText,
  isWhole,
  typeOfValue,
  type ValueType,
  valueTypes,
} from '../values/value-type.js';
import { deeper } from './depth.js';
import type { CallNode, ColumnNode, ExpressionNode } from './expression-nodes.js';
import {
  apply,
  applyAggregate,
  applyCalendar,
  isPlainValue,
  OPERATIONS,
  scaleOf,
  WIDENED,
  widerNumber,
} from './operations.js';
import { outputOf } from './output.js';
import { findSource, lookUp, type Scope, sourceColumns } from './scope.js';

const MEMBER: ValueType = Object.freeze({ family: 'json', member: true });
/** A member of a document that may be `json` rather than `jsonb`. */
const PLAIN_MEMBER: ValueType = Object.freeze({ ...MEMBER, sqlType: PLAIN_JSON });

/** The type of an expression's value, or undefined where only the database knows it. */
export function inferType(node: ExpressionNode, scope?: Scope, depth = 0): ValueType | undefined {
  switch (node.kind) {
    case 'column':
      return (scope && typeInSubquery(node, scope)) ?? node.type;
    case 'cast':
      return node.type.family === 'integer' && !node.type.sqlType ? WIDENED : node.type;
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
      return apply(node.operator === '-' ? 'negate' : 'bitNot', [node.operand], inner(scope, depth)).result;
    case 'calendar':
      return applyCalendar(node, inner(scope, depth)).result;
    case 'collate':
      return inferType(node.operand, scope, deeper(depth));
    case 'subscript': {
      const type = inferType(node.operand, scope, deeper(depth));
      if (type?.family === 'json' && !type.sqlType) return MEMBER;
      return type?.family === 'json' || typeof node.key === 'string' ? PLAIN_MEMBER : type?.element;
    }
    case 'binary':
      return apply(OPERATIONS[node.operator], [node.left, node.right], inner(scope, depth)).result;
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

function inner(scope: Scope | undefined, depth: number): (node: ExpressionNode) => ValueType | undefined {
  return (node) => inferType(node, scope, deeper(depth));
}

/** Whether a node is a plain value, or chooses among plain values, and so takes the type of its place. */
export function isAdaptable(node: ExpressionNode, depth = 0): boolean {
  const choices =
    node.kind === 'case'
      ? node.results
      : node.kind === 'call' && node.returns === 'common'
        ? node.args
        : null;
  return choices ? choices.every((choice) => isAdaptable(choice, deeper(depth))) : isPlainValue(node);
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
  const isPlain = (node: ExpressionNode): boolean => isAdaptable(node, depth);
  const deciding = nodes.every(isPlain) ? nodes : nodes.filter((node) => !isPlain(node));
  let type: ValueType | undefined;
  for (const node of deciding) type = widerType(type, inferType(node, scope, depth));
  if (type?.guessedFrom === 'nulls' && nodes.some(isPlain))
    return commonType(nodes.filter(isPlain), scope, depth) ?? type;
  if (
    type?.family === 'timestamp' &&
    !type.asString &&
    nodes.some((node) => isPlainValue(node) && /\.\d{4}/.test(String(node.value)))
  )
    return { ...type, precision: 6 };
  if (type?.family === 'decimal') {
    // A plain value keeps all of its digits.
    for (const node of nodes) {
      if (!isPlain(node) || (node.kind === 'value' && node.value === null)) continue;
      type = widerType(type, {
        family: 'decimal',
        scale: node.kind === 'value' ? scaleOf(node.value) : undefined,
      });
    }
    return type;
  }
  const hasFraction = nodes.some(
    (node) => isPlain(node) && inferType(node, scope, depth) === valueTypes.real,
  );
  return isWhole(type) && hasFraction ? valueTypes.real : type;
}

/** The type that holds the values of both. */
export function widerType(a: ValueType | undefined, b: ValueType | undefined): ValueType | undefined {
  if (!a || !b || a === b) return a ?? b;
  if (a.guessedFrom === 'nulls' || b.guessedFrom === 'nulls') return a.guessedFrom === 'nulls' ? b : a;
  if (a.guessedFrom && !b.guessedFrom) return widerType(b, a);
  if (isNumeric(a) && isNumeric(b)) return widerNumber(a, b);
  if (a.family === 'enum') return valueTypes.text;
  if (isOpaque(a) || isOpaque(b) || b.guessedFrom) return a;
  if (a.family === 'json') return a.sqlType === b.sqlType ? a : a.member ? MEMBER : valueTypes.json;
  if (a.family === b.family) {
    if (a.family === 'text') return a.size === undefined || a.size === b.size ? a : { ...a, size: undefined };
    const type = a.storedAs === b.storedAs ? a : inUsualForm(a);
    return hasMicroseconds(b) && !hasMicroseconds(a) ? { ...type, precision: 6 } : type;
  }
  if (isText(a) || isText(b)) return valueTypes.text;
  return isTemporal(a) && b.family === 'timestamp' ? inUsualForm(b) : inUsualForm(a);
}

function callType(call: CallNode, scope: Scope | undefined, depth: number): ValueType | undefined {
  const { returns, args } = call;
  if (typeof returns !== 'string') return returns;
  if (returns === 'common') return commonType(args!, scope, depth);
  const typeOf = inner(scope, depth);
  const aggregate = applyAggregate(call, typeOf);
  if (aggregate || returns !== 'average') return aggregate ? aggregate.result : typeOf(args![0]!);
  return apply('avg', [args![0]!], typeOf).result;
}
