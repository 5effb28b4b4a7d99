import { UsageError } from '@relset/sql-ast';
import {
  didYouMean,
  instantText,
  isDate,
  labelOf,
  NODE,
  outputOf,
  revise,
  selectionNode,
  type SelectNode,
} from '@relset/sql-ast/plugin';
import type { Row } from '../../adapter/contract.js';
import { listedColumns } from '../clauses/selection.js';
import { outputColumn, selected } from '../names.js';
import { bareRaw, firstOnly } from '../query-traits.js';
import { type DatasetBase, QUERY, STATE } from '../state.js';
import { readPlain, readRows } from './read.js';

/** A query that gives some columns, and the name of each in its rows. */
interface Picked {
  readonly query: SelectNode;
  readonly names: readonly string[];
}

/** With `keep`, the query's own columns stay; otherwise only where its meaning may depend on them. */
function pick(query: SelectNode, columns: readonly unknown[], keep = false): Picked {
  const named = columns.every((column) => typeof column === 'string');
  if (named && bareRaw(query)) return { query, names: columns };
  const given = (column: unknown): column is string =>
    typeof column === 'string' &&
    (query.columns
      ? selected(query, column) !== undefined
      : keep && outputOf(query).columns.some(({ name }) => name === column));
  if (columns.every(given)) return { query, names: columns };
  if (
    query.distinct?.length === 0 &&
    query.columns?.every((column) => column.kind === 'selection') &&
    named
  ) {
    throw new UsageError('A distinct dataset can give only the columns that it selects.');
  }
  const earlier = keep || (query.columns && query.distinct) ? listedColumns(query) : [];
  const values = columns.map((column) => outputColumn(query, column));
  // A column keeps its name where nothing else has it, so that an error in reading it can say which it is.
  const labels = values.map((value) => (earlier.length === 0 && labelOf(value)) || '');
  const added = values.map((value, index) =>
    selectionNode(
      labels.indexOf(labels[index]!) === index && labels[index] ? labels[index] : `relset_${index}`,
      value,
    ),
  );

  return { query: revise(query, { columns: [...earlier, ...added] }), names: added.map(({ name }) => name) };
}

function valueOf(row: Row, name: string): unknown {
  if (Object.hasOwn(row, name)) return row[name];
  throw new UsageError(`The rows have no column "${name}".${didYouMean(name, Object.keys(row))}`);
}

function onlyValue(call: string, row: Row): unknown {
  const values = Object.values(row);
  if (values.length === 1) return values[0];
  throw new UsageError(`${call}() needs a column, since the dataset has ${values.length}.`);
}

export async function get(this: DatasetBase, column?: unknown): Promise<unknown> {
  const { query, names } =
    column === undefined ? { query: this[NODE], names: [] } : pick(this[NODE], [column]);
  const [row] = await readPlain(this, firstOnly(query, this[STATE].host.core.dialect));
  if (!row) return null;
  return column === undefined ? onlyValue('get', row) : valueOf(row, names[0]!);
}

export async function pluck(this: DatasetBase, ...columns: unknown[]): Promise<unknown[]> {
  if (columns.length === 0) return (await readPlain(this, this[NODE])).map((row) => onlyValue('pluck', row));
  const { query, names } = pick(this[NODE], columns);
  const rows = await readPlain(this, query);
  return rows.map((row) =>
    names.length === 1 ? valueOf(row, names[0]!) : names.map((name) => valueOf(row, name)),
  );
}

/** Each row's key, with its value or else the whole result. Equal Dates, bytes and JSON share one key object. */
async function entries(dataset: DatasetBase, key: unknown, value: unknown): Promise<[unknown, unknown][]> {
  const shared = new Map<string, unknown>();
  const canonical = (found: unknown): unknown => {
    if (typeof found !== 'object' || found === null) return found;
    const text = JSON.stringify(found, function (this: Record<string, unknown>, name, item: unknown) {
      if (isDate(this[name])) return instantText(this[name]);
      return typeof item === 'bigint' ? String(item) : item;
    });
    return shared.get(text) ?? (shared.set(text, found), found);
  };
  if (value !== undefined) {
    const pairs = (await pluck.call(dataset, key, value)) as [unknown, unknown][];
    return pairs.map(([found, item]) => [canonical(found), item]);
  }
  const { query, names } = pick(dataset[QUERY], [key], true);
  let keys: unknown[] = [];
  const results = await readRows(dataset, query, (rows) => {
    keys = rows.map((row) => canonical(valueOf(row, names[0]!)));
    if (query !== dataset[QUERY]) for (const row of rows) delete row[names[0]!];
  });
  return results.map((result, index) => [keys[index], result]);
}

export async function toMap(
  this: DatasetBase,
  key: unknown,
  value?: unknown,
): Promise<Map<unknown, unknown>> {
  const pairs = await entries(this, key, value);
  const map = new Map(pairs);
  if (map.size < pairs.length) {
    throw new UsageError('toMap() found rows with the same key, and would lose all but one. Use groupMap().');
  }
  return map;
}

export async function groupMap(
  this: DatasetBase,
  key: unknown,
  value?: unknown,
): Promise<Map<unknown, unknown[]>> {
  const map = new Map<unknown, unknown[]>();
  for (const [found, item] of await entries(this, key, value)) {
    const group = map.get(found);
    if (group) group.push(item);
    else map.set(found, [item]);
  }
  return map;
}
