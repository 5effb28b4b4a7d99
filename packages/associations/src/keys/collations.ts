import {
  columnOf,
  type ExpressionNode,
  FALSE,
  list,
  logicNode,
  node,
  NONE,
  rawNode,
  revise,
  selectionNode,
  selectNode,
  subqueryNode,
  valueTypes,
} from '@relset/sql-ast/plugin';
import { keySelections } from './conditions.js';
import type { Pairing, Side } from './pairing.js';
import { typedAs } from './typed-values.js';

// A statement is built before the database can be asked, so these ask about collations from inside it.

/** Whether both keys have one collation in SQLite. BINARY, NOCASE and RTRIM count 5, 4 and 3 of these texts. */
export function collateAlike({ given, sought, loose }: Pairing): ExpressionNode {
  const samples = node({ ...rawNode(`values ('a'), ('A'), ('b'), ('b '), ('b  ')`), tables: NONE });
  const counted = ({ table, key }: Side, index: number): ExpressionNode => {
    const model = selectNode(table, { columns: keySelections([columnOf(table, key[index]!)]) });
    const queries = list([revise(model, { where: FALSE }), samples]);
    const texts = subqueryNode(node({ kind: 'compound', operator: 'union', all: false, queries }), '_rtexts');
    const count = node({ kind: 'call', name: 'count', args: null, returns: valueTypes.integer });
    return selectNode(texts, { columns: [selectionNode('count', count)] });
  };
  return logicNode(
    'and',
    loose.flatMap((isLoose, i) =>
      isLoose
        ? node({ kind: 'compare', operator: '=', left: counted(given, i), right: counted(sought, i) })
        : [],
    ),
  );
}

/**
 * The condition of an EXISTS between two keys. PostgreSQL may run that as a join with the distinct inner keys, and
 * it tells those apart by their own collation. If the outer key's is nondeterministic, a row then comes once for
 * each spelling. A second condition that is no equality rules out that plan. The planner folds it away unless the
 * outer key ignores a control character, as such collations do.
 */
export function oncePerRow(
  { dialect, given, loose, isLoose }: Pairing,
  equal: ExpressionNode,
): ExpressionNode {
  if (!isLoose || dialect.name !== 'postgres') return equal;
  const deterministic = loose.flatMap((part, i) => {
    if (!part) return [];
    const none = node({ kind: 'cast', operand: typedAs(given, i, null), type: valueTypes.text });
    const left = node({ kind: 'call', name: 'coalesce', args: list([none, rawNode("''")]) });
    return node({ kind: 'compare', operator: '<>', left, right: rawNode("E'\\x01'") });
  });
  const again = node({ kind: 'is', left: equal, value: true, negated: false });
  return logicNode('and', [equal, logicNode('or', [logicNode('and', deterministic), again])]);
}
