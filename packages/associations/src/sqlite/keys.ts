import {
  type ColumnDefinition,
  columnOf,
  type Dialect,
  encode,
  type ExpressionNode,
  FALSE,
  isBytes,
  list,
  logicNode,
  node,
  NONE,
  type QueryNode,
  rawNode,
  revise,
  selectionNode,
  selectNode,
  subqueryNode,
  valueNode,
  valueTypes,
} from '@relset/sql-ast/plugin';
import { keySelections } from '../keys/conditions.js';
import type { KeySql, KeyValues, Pairing, Side } from '../keys/pairing.js';

export const sqliteKeys: KeySql = {
  for: 'associations',
  leftCollationWins: true,
  existsRunsPerRow: true,
  collateAlike,
  keyRows,
};

function jsonItem(value: ReturnType<typeof encode>): string {
  if (isBytes(value)) return `"${Buffer.from(value).toString('hex')}"`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value).replace('Infinity', '9e999');
}

function keyRows(keys: KeyValues, types: readonly ColumnDefinition[], dialect: Dialect): QueryNode {
  const rows = keys.map((key) =>
    types.map((type, i) => encode(dialect, key[i], type, 'compare', type.property)),
  );
  const items = rows[0]!.map((sample, i) => (isBytes(sample) ? `unhex(value ->> ${i})` : `value ->> ${i}`));
  const json = `[${rows.map((row) => `[${row.map(jsonItem).join(',')}]`).join(',')}]`;
  const parts = list([`select ${items.join(', ')}, key from json_each(`, ')']);
  // Without `tables`, a cache would have to take it for a query that may read anything.
  return node({ kind: 'raw', parts, items: list([valueNode(json)]), tables: NONE });
}

/**
 * Whether both keys have one collation. A statement is built before the database can be asked, so it asks from
 * inside: BINARY, NOCASE and RTRIM count 5, 4 and 3 of these texts.
 */
function collateAlike({ given, sought, loose }: Pairing): ExpressionNode {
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
