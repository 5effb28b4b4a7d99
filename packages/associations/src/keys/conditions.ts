import {
  compareNode,
  type ExpressionNode,
  inferType,
  list,
  logicNode,
  node,
  type SelectNode,
  selectionNode,
  valueNode,
  valueTypes,
} from '@relset/sql-ast/plugin';
import type { Pairing } from './pairing.js';

type Keys = readonly ExpressionNode[];

/** The name under which a subquery gives one part of the owner's key. */
export function keyName(index: number): string {
  return `_rk${index}`;
}

export function keySelections(keys: Keys): ReturnType<typeof selectionNode>[] {
  return keys.map((key, index) => selectionNode(keyName(index), key));
}

export function rowOf(keys: Keys): ExpressionNode {
  return keys.length === 1 ? keys[0]! : node({ kind: 'row', items: list(keys) });
}

export function isNotNull(left: ExpressionNode): ExpressionNode {
  return node({ kind: 'is', left, value: null, negated: true });
}

/**
 * A key as it can be compared with another: text, as a polymorphic key often is, only meets text. A loose part is text
 * already, and a cast would take its collation from it.
 */
function beside(key: ExpressionNode, other: ExpressionNode, isLoose = false): ExpressionNode {
  if (isLoose) return key;
  const [own, others] = [inferType(key)?.family, inferType(other)?.family];
  return others === 'text' && own && own !== 'text' && own !== 'custom'
    ? node({ kind: 'cast', operand: key, type: valueTypes.text })
    : key;
}

/** The left side's collation may decide. Between the two keys of an association, use `keysMatch`. */
export function keysEqual(left: Keys, right: Keys, loose?: readonly boolean[]): ExpressionNode {
  return logicNode(
    'and',
    left.map((key, i) =>
      node({
        kind: 'compare',
        operator: '=',
        left: beside(key, right[i]!, loose?.[i]),
        right: beside(right[i]!, key, loose?.[i]),
      }),
    ),
  );
}

export function keysAre(keys: Keys, values: readonly unknown[]): ExpressionNode {
  return logicNode(
    'and',
    keys.map((key, i) => compareNode('=', key, values[i])),
  );
}

/** `values` has a value for each owner or, for a composite key, an array. */
export function keysAmong(keys: Keys, values: readonly unknown[]): ExpressionNode {
  return node({ kind: 'in', left: rowOf(keys), right: valueNode(values), negated: false });
}

/** Whether keys are among the `others` of a query. */
export function keysIn(
  { loose }: Pairing,
  keys: Keys,
  others: Keys,
  select: (columns: Keys) => SelectNode,
): ExpressionNode {
  const left = rowOf(keys.map((key, i) => beside(key, others[i]!, loose[i])));
  const right = select(others.map((other, i) => beside(other, keys[i]!, loose[i])));
  return node({ kind: 'in', left, right, negated: false });
}
