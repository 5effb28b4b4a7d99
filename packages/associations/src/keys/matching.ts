import { UnsupportedError } from '@relset/sql-ast';
import {
  columnOf,
  compareNode,
  type ExpressionNode,
  FALSE,
  list,
  logicNode,
  node,
  selectNode,
  type SelectNode,
  subqueryNode,
  valueNode,
  valueTypes,
} from '@relset/sql-ast/plugin';
import { keyName, keysAmong, keysAre, keySelections, keysEqual, keysIn } from './conditions.js';
import { bindsAsItIs, type KeyValues, type Pairing } from './pairing.js';
import { keyList, typedAs } from './typed-values.js';

type Keys = readonly ExpressionNode[];

/** The condition of a join between the two keys. */
export function keysMatch({ givenLeads, loose }: Pairing, sought: Keys, given: Keys): ExpressionNode {
  return givenLeads ? keysEqual(given, sought, loose) : keysEqual(sought, given, loose);
}

/** Keys that leave the choice of a collation to the other side, where the left one wins: a function's result has none. */
export function yielding({ loose }: Pairing, keys: Keys): Keys {
  return keys.map((key, i) =>
    loose[i]
      ? node({ kind: 'call', name: 'coalesce', args: list([key, valueNode(null)]), returns: 'common' })
      : key,
  );
}

/** A given key in a form that equals only the very same text, and so tells apart owners that match alike. */
export function verbatim({ loose, dialect, sql }: Pairing, given: Keys): Keys {
  // It stands for every part, so that a lookup by any of them is as good as one by all.
  const whole = sql.verbatim?.(given);
  return given.map((key, i) => {
    if (whole) return whole;
    if (!loose[i]) return key;
    const { binaryCollation: collation, title } = dialect;
    if (!collation)
      throw new UnsupportedError(
        'this query over text keys',
        title,
        'Its dialect names no `binaryCollation`.',
      );
    // Elsewhere the type may have an equality of its own, which no collation changes.
    const operand = sql.leftCollationWins ? key : node({ kind: 'cast', operand: key, type: valueTypes.text });
    return node({ kind: 'collate', operand, collation });
  });
}

/**
 * Narrows rows to those that match the `given` key of a row of a query, and perhaps a few more. IN may go
 * by the collation of its left side, so where that is the wrong one a join first finds the sought spellings.
 */
export function mayMatch(
  pairing: Pairing,
  keys: Keys,
  given: Keys,
  select: (columns: Keys) => SelectNode,
): ExpressionNode {
  if (!pairing.givenLeads) return keysIn(pairing, keys, given, select);
  const { table, key } = pairing.sought;
  const source = subqueryNode(select(given), '_rkeys');
  const found = key.map((name) => columnOf(table, name));
  const on = keysMatch(
    pairing,
    found,
    key.map((_, i) => columnOf(source, keyName(i))),
  );
  const joins = [node({ kind: 'join', type: 'inner', source: table, on, using: null })];
  return keysIn(pairing, keys, found, (columns) =>
    selectNode(source, { joins, columns: keySelections(columns) }),
  );
}

/** Whether a row matches one of some given keys: a value for each or, for a composite key, an array. */
export function matchesAny(pairing: Pairing, keys: Keys, values: readonly unknown[]): ExpressionNode {
  if (values.length === 0) return FALSE;
  if (bindsAsItIs(pairing)) return keysAmong(keys, values);
  const source = subqueryNode(keyList(pairing, partsOf(pairing, values)), '_rvalues');
  const given = keys.map((_, i) => columnOf(source, keyName(i)));
  const select = (columns: Keys): SelectNode => selectNode(source, { columns: keySelections(columns) });
  const narrowed = mayMatch(pairing, keys, given, select);
  if (!pairing.givenLeads) return narrowed;
  return logicNode('and', [narrowed, keysIn(pairing, yielding(pairing, keys), given, select)]);
}

/** Whether a row matches one given key. */
export function matches(pairing: Pairing, keys: Keys, parts: readonly unknown[]): ExpressionNode {
  if (bindsAsItIs(pairing)) return keysAre(keys, parts);
  if (pairing.givenLeads) return matchesAny(pairing, keys, parts.length === 1 ? parts : [parts]);
  return logicNode(
    'and',
    keys.map((left, i) =>
      pairing.loose[i]
        ? node({ kind: 'compare', operator: '=', left, right: typedAs(pairing.given, i, parts[i]) })
        : compareNode('=', left, parts[i]),
    ),
  );
}

/** Keys as arrays, also where they have one part. */
export function partsOf({ loose }: Pairing, values: readonly unknown[]): KeyValues {
  return values.map((value) => (loose.length === 1 ? [value] : (value as unknown[])));
}
