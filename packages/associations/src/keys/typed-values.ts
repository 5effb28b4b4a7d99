import {
  columnOf,
  customExpression,
  encode,
  type ExpressionNode,
  FALSE,
  isBytes,
  list,
  node,
  NONE,
  type QueryNode,
  selectionNode,
  selectNode,
  type SelectNode,
  subqueryNode,
  toNode,
  TRUE,
  valueNode,
  type ValueType,
  valueTypes,
} from '@relset/sql-ast/plugin';
import { keyName, keySelections } from './conditions.js';
import { boundTypes, type Pairing, type Side } from './pairing.js';

// A bound value has no type or collation of its own, and takes those of the column that it meets. These give it
// those of another column, by uniting it with a read of that column which never runs.

/** The column of a list that has each key's index. */
export const PLACE = '_rplace';

function unlessTrue(value: ExpressionNode, otherwise: ExpressionNode): ExpressionNode {
  return node({ kind: 'case', conditions: list([TRUE]), results: list([value, otherwise]) });
}

/** In PostgreSQL, a value with the type and collation of one column of a side. */
export function typedAs({ table, key }: Side, index: number, value: unknown): ExpressionNode {
  const columns = keySelections([columnOf(table, key[index]!)]);
  return unlessTrue(valueNode(value), selectNode(table, { columns }));
}

/** In PostgreSQL, a row for each value, with a type that is known. */
export function unnest(values: readonly unknown[], type: ValueType): ExpressionNode {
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

function postgresList(pairing: Pairing, keys: readonly (readonly unknown[])[]): SelectNode {
  const { given, sought, loose, joinable } = pairing;
  const parts = boundTypes(pairing).map((type, i) => {
    const values = keys.map((key) => key[i]);
    // An integer column can be compared with a number that it could not hold.
    if (type.family === 'integer' || type.family === 'bigint') return unnest(values, valueTypes.bigint);
    return unnestAs(loose[i] && joinable ? given : sought, i, values, type);
  });
  const places = unnest([...keys.keys()], valueTypes.integer);
  const place = node({ kind: 'typed', operand: places, type: valueTypes.integer });
  return selectNode(null, { columns: [...keySelections(parts), selectionNode(PLACE, place)] });
}

function jsonItem(value: ReturnType<typeof encode>): string {
  if (isBytes(value)) return `"${Buffer.from(value).toString('hex')}"`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value).replace('Infinity', '9e999');
}

function sqliteRows(pairing: Pairing, keys: readonly (readonly unknown[])[]): QueryNode {
  const types = boundTypes(pairing);
  const rows = keys.map((key) =>
    types.map((type, i) => encode(pairing.dialect, key[i], type, 'compare', type.property)),
  );
  const items = rows[0]!.map((sample, i) => (isBytes(sample) ? `unhex(value ->> ${i})` : `value ->> ${i}`));
  const json = `[${rows.map((row) => `[${row.map(jsonItem).join(',')}]`).join(',')}]`;
  const parts = list([`select ${items.join(', ')}, key from json_each(`, ')']);
  // Without `tables`, a cache would have to take it for a query that may read anything.
  return node({ kind: 'raw', parts, items: list([valueNode(json)]), tables: NONE });
}

function sqliteList(pairing: Pairing, keys: readonly (readonly unknown[])[]): SelectNode {
  const { given, sought, loose, givenLeads } = pairing;
  const sides = loose.map((isLoose) => (isLoose && givenLeads ? given : sought));
  const [first, ...others] = new Set(sides.map(({ table }) => table));
  const model = selectNode(first!, {
    joins: others.map((source) => node({ kind: 'join', type: 'cross', source, on: null, using: null })),
    columns: [
      ...keySelections(sides.map(({ table, key }, i) => columnOf(table, key[i]!))),
      selectionNode(PLACE, node({ kind: 'value', value: 0, type: valueTypes.integer })),
    ],
    where: FALSE,
  });
  const queries = list([model, sqliteRows(pairing, keys)]);
  const source = subqueryNode(node({ kind: 'compound', operator: 'union', all: true, queries }), '_rlist');
  const names = [...loose.map((_, i) => keyName(i)), PLACE];
  return selectNode(source, {
    columns: names.map((name) => selectionNode(name, columnOf(source, name))),
    // The limit cuts nothing. It tells the planner the length, and is rounded so that statements are reused.
    limit: valueNode(2 ** Math.ceil(Math.log2(keys.length))),
  });
}

/** A row for each of some given keys, which compares with the sought columns as the key's own row would. */
export function keyList(pairing: Pairing, keys: readonly (readonly unknown[])[]): SelectNode {
  return (pairing.dialect.name === 'sqlite' ? sqliteList : postgresList)(pairing, keys);
}
