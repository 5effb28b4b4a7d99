import {
  columnOf,
  type ExpressionNode,
  FALSE,
  list,
  node,
  NONE,
  type QueryNode,
  selectionNode,
  selectNode,
  type SelectNode,
  subqueryNode,
  TRUE,
  valueNode,
  type ValueType,
  valueTypes,
} from '@relset/sql-ast/plugin';
import { keyName, keySelections } from './conditions.js';
import { boundTypes, type KeyValues, type Pairing, type Side, typingSides } from './pairing.js';

// A bound value has no type or collation of its own, and takes those of the column that it meets. These give it
// those of another column, by uniting it with a read of that column which never runs.

/** The column of a list that has each key's index. */
export const PLACE = '_rplace';

export function unlessTrue(value: ExpressionNode, otherwise: ExpressionNode): ExpressionNode {
  return node({ kind: 'case', conditions: list([TRUE]), results: list([value, otherwise]) });
}

/** A value with the type and collation of one column of a side, unless the left collation wins. */
export function typedAs({ table, key }: Side, index: number, value: unknown): ExpressionNode {
  const columns = keySelections([columnOf(table, key[index]!)]);
  return unlessTrue(valueNode(value), selectNode(table, { columns }));
}

/** A value of a column's type. Text has no size, since a longer one just matches nothing. */
export function keyValue(value: unknown, type: ValueType): ExpressionNode {
  return node({ kind: 'value', value, type: type.family === 'text' ? valueTypes.text : type });
}

function valuesRows(keys: KeyValues, types: readonly ValueType[]): QueryNode {
  const rows = keys.map((key, place) => `(${'?, '.repeat(key.length)}${place})`);
  const items = keys.flatMap((key) => types.map((type, i) => keyValue(key[i], type)));
  return node({
    kind: 'raw',
    parts: list(`values ${rows.join(', ')}`.split('?')),
    items: list(items),
    tables: NONE,
  });
}

/** A row for each of some given keys, which compares with the sought columns as the key's own row would. */
export function keyList(pairing: Pairing, keys: KeyValues): SelectNode {
  const { sql, dialect, loose } = pairing;
  if (sql.keyList) return sql.keyList(pairing, keys);
  const sides = typingSides(pairing);
  const [first, ...others] = new Set(sides.map(({ table }) => table));
  const model = selectNode(first!, {
    joins: others.map((source) => node({ kind: 'join', type: 'cross', source, on: null, using: null })),
    columns: [
      ...keySelections(sides.map(({ table, key }, i) => columnOf(table, key[i]!))),
      selectionNode(PLACE, node({ kind: 'value', value: 0, type: valueTypes.integer })),
    ],
    where: FALSE,
  });
  const types = boundTypes(pairing);
  const blanks = sides.map(({ table, key }, i) =>
    selectNode(table, { columns: keySelections([columnOf(table, key[i]!)]), where: FALSE }),
  );
  const queries = list([model, sql.keyRows?.(keys, types, dialect, blanks) ?? valuesRows(keys, types)]);
  const source = subqueryNode(node({ kind: 'compound', operator: 'union', all: true, queries }), '_rlist');
  const names = [...loose.map((_, i) => keyName(i)), PLACE];
  return selectNode(source, {
    columns: names.map((name) => selectionNode(name, columnOf(source, name))),
    // The limit cuts nothing. It tells the planner the length, and is rounded so that statements are reused.
    limit: valueNode(2 ** Math.ceil(Math.log2(keys.length))),
  });
}

/** How many keys one `keyList` should have at most. A statement may hold the list twice, and other values besides. */
export function keysInAList({ sql, dialect, loose }: Pairing): number {
  return sql.keyList || sql.keyRows ? Infinity : Math.floor(dialect.maxParameters / 3 / loose.length);
}
