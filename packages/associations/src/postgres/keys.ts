import {
  columnOf,
  customExpression,
  type ExpressionNode,
  list,
  logicNode,
  node,
  rawNode,
  selectionNode,
  selectNode,
  type SelectNode,
  toNode,
  valueNode,
  type ValueType,
  valueTypes,
} from '@relset/sql-ast/plugin';
import { keySelections } from '../keys/conditions.js';
import {
  boundTypes,
  type KeySql,
  type KeyValues,
  type Pairing,
  type Side,
  typingSides,
} from '../keys/pairing.js';
import { PLACE, typedAs, unlessTrue } from '../keys/typed-values.js';

export const postgresKeys: KeySql = {
  for: 'associations',
  keyList,
  exactKeyList(keys, types) {
    const arrays = types.map((type, i) => unnest(partAt(keys, i), type));
    return selectNode(null, { columns: keySelections(arrays) });
  },
  existsCondition: oncePerRow,
};

function partAt(keys: KeyValues, index: number): unknown[] {
  return keys.map((key) => key[index]);
}

/** A row for each value, with a type that is known. */
function unnest(values: readonly unknown[], type: ValueType): ExpressionNode {
  const element: ValueType = type.family === 'integer' ? valueTypes.bigint : type;
  const array = node({ kind: 'value', value: values, type: { family: 'array', element } });
  return node({ kind: 'call', name: 'unnest', args: list([array]), returns: element });
}

function unnestAs(
  { table, key }: Side,
  index: number,
  values: unknown[],
  element: ValueType,
): ExpressionNode {
  // The CASE turns a domain into its base type, so that a value which the domain refuses just matches nothing.
  const column = unlessTrue(columnOf(table, key[index]!), valueNode(null));
  const children = [valueNode(values), selectNode(table, { columns: keySelections([column]) })];
  return toNode(
    customExpression('a list of keys', children, element, (renderer, [array, model]) => {
      const bound = renderer.render(array!, { family: 'array', element });
      return `unnest(case when true then ${bound} else array${renderer.render(model!)} end)`;
    }),
  );
}

function keyList(pairing: Pairing, keys: KeyValues): SelectNode {
  const sides = typingSides(pairing);
  const parts = boundTypes(pairing).map((type, i) => {
    const values = partAt(keys, i);
    // An integer column can be compared with a number that it could not hold.
    if (type.family === 'integer' || type.family === 'bigint') return unnest(values, valueTypes.bigint);
    return unnestAs(sides[i]!, i, values, type);
  });
  const places = unnest([...keys.keys()], valueTypes.integer);
  const place = node({ kind: 'typed', operand: places, type: valueTypes.integer });
  return selectNode(null, { columns: [...keySelections(parts), selectionNode(PLACE, place)] });
}

/**
 * The condition of an EXISTS between two keys. PostgreSQL may run that as a join with the distinct inner keys, and
 * it tells those apart by their own collation. If the outer key's is nondeterministic, a row then comes once for
 * each spelling. A second condition that is no equality rules out that plan. The planner folds it away unless the
 * outer key ignores a control character, as such collations do.
 */
function oncePerRow({ given, loose, isLoose }: Pairing, equal: ExpressionNode): ExpressionNode {
  if (!isLoose) return equal;
  const deterministic = loose.flatMap((part, i) => {
    if (!part) return [];
    const none = node({ kind: 'cast', operand: typedAs(given, i, null), type: valueTypes.text });
    const left = node({ kind: 'call', name: 'coalesce', args: list([none, rawNode("''")]) });
    return node({ kind: 'compare', operator: '<>', left, right: rawNode("E'\\x01'") });
  });
  const again = node({ kind: 'is', left: equal, value: true, negated: false });
  return logicNode('and', [equal, logicNode('or', [logicNode('and', deterministic), again])]);
}
