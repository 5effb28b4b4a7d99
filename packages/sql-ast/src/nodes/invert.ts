import { UsageError } from '../errors.js';
import { DROPPED, logicNode, node } from './build.js';
import { deeper } from './depth.js';
import type { Comparison, ExpressionNode } from './expression-nodes.js';
import { inferType } from './infer-type.js';

const OPPOSITE: Record<Comparison, Comparison> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '>=': '<',
  '>': '<=',
  '<=': '>',
  'is distinct from': 'is not distinct from',
  'is not distinct from': 'is distinct from',
};

/** The negation of a condition, pushed down as far as it goes. */
export function invertNode(condition: ExpressionNode, depth = 0): ExpressionNode {
  switch (condition.kind) {
    case 'logic': {
      if (condition === DROPPED) return condition;
      const next = deeper(depth);
      const items = condition.items.map((item) => invertNode(item, next));
      return logicNode(condition.operator === 'and' ? 'or' : 'and', items);
    }
    case 'compare': {
      const { operator, ifOpen } = condition;
      return node({
        ...condition,
        operator: OPPOSITE[operator],
        ...(ifOpen !== undefined && { ifOpen: !ifOpen }),
      });
    }
    case 'is':
    case 'in':
    case 'match':
    case 'between':
    case 'pattern':
      return node({ ...condition, negated: !condition.negated });
    case 'not':
      return condition.operand;
    default:
      return node({ kind: 'not', operand: checkBoolean(condition, 'invert') });
  }
}

/** Throws if the expression is known to be something other than a condition. */
export function checkBoolean(condition: ExpressionNode, verb: string): ExpressionNode {
  const family = inferType(condition)?.family ?? (isArithmetic(condition) ? 'numeric' : 'boolean');
  if (family === 'boolean' || family === 'custom') return condition;
  throw new UsageError(
    `Cannot ${verb} an expression of type ${family}: it is not a condition. Compare it first, as in .gt(0).`,
  );
}

function isArithmetic(condition: ExpressionNode): boolean {
  return condition.kind === 'binary' || condition.kind === 'unary';
}
