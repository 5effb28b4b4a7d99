import type { Context, Renderer } from '../../compile/renderer.js';
import { isBytes } from '../../values/realms.js';
import type { DriverValue, ValueType } from '../../values/value-type.js';
import type { Piece, Term } from '../dialect.js';
import { bound, comparable, isColumn, within } from './comparisons.js';
import { describe } from './conversions.js';
import { type Range, spellingsOf } from './spellings.js';
import { jsonItem } from './values.js';

/** A longer list travels as one JSON parameter. */
const SHORT_LIST = 16;

/** With more ranges than this, planning costs more than reading the index from the first to the last. */
const MOST_RANGES = 200;

function keyOf(text: string, type: ValueType | undefined): string {
  return type?.family === 'array' ? `relset_order(${text}, ${describe(type)})` : comparable(text, type);
}

export function inList(
  renderer: Renderer,
  left: readonly Piece[],
  columns: readonly DriverValue[][],
  negated: boolean,
  types: readonly (ValueType | undefined)[],
): string {
  const first = columns[0]!;
  const single = left.length === 1;
  const sides = left.map((side, index) => keyOf(side(), types[index])).join(', ');
  const subject = `${single ? sides : `(${sides})`} ${negated ? 'not in' : 'in'}`;
  if (single && first.length <= SHORT_LIST)
    return `${subject} (${first.map((item) => keyOf(renderer.bind(item), types[0])).join(', ')})`;
  // The plus takes away the affinity of "value", so that the column's own applies, as it does to a parameter.
  const items = columns.map((values, index) => {
    const item = single ? '+value' : `value ->> ${index}`;
    return isBytes(values[0]) ? `unhex(${item})` : keyOf(item, types[index]);
  });
  const rows = single
    ? first.map(jsonItem)
    : first.map((_, row) => `[${columns.map((values) => jsonItem(values[row]!)).join(',')}]`);
  return `${subject} (select ${items.join(', ')} from json_each(${renderer.bind(`[${rows.join(',')}]`)}))`;
}

export function among(
  context: Context,
  left: readonly Term[],
  columns: readonly DriverValue[][],
  negated: boolean,
): string {
  const types = left.map(({ type }) => type);
  const spelled = types.map((type, index) => spellingsOf(type, columns[index]));
  if (!spelled.some(Boolean)) {
    const uuids = left.length === 1 && types[0]?.family === 'uuid' && !types[0].storedAs;
    const values = uuids ? [columns[0]!.flatMap((uuid) => [uuid, (uuid as string).toUpperCase()])] : columns;
    return inList(
      context,
      left.map(({ sql }) => sql),
      values,
      negated,
      types,
    );
  }
  const tests = left.flatMap((term, index) => {
    const spellings = spelled[index];
    if (!spellings || negated || !isColumn(term)) return [];
    const ranges = [...new Set(columns[index])].flatMap((value) => spellings.ranges(value));
    return [
      within(
        term.sql(),
        (ranges.length > MOST_RANGES ? [span(ranges)] : ranges).map((range) => bound(context, range)),
      ),
    ];
  });
  const sides = left.map(
    ({ sql }, index) =>
      () =>
        spelled[index]?.key(sql()) ?? sql(),
  );
  const keys = columns.map((values, index) => (spelled[index] ? values.map(spelled[index].keyOf) : values));
  return `(${[...tests, inList(context, sides, keys, negated, types)].join(' and ')})`;
}

function span(ranges: readonly Range[]): Range {
  return ranges.reduce((all, [from, to]) => [from! < all[0]! ? from : all[0], to! > all[1]! ? to : all[1]]);
}

export function inArray(left: string, array: string, negated: boolean, element?: ValueType): string {
  const family = element?.family;
  // An array holds 64-bit integers, decimals and bytes as text.
  const item =
    family === 'bigint' || family === 'decimal'
      ? '+cast(value as numeric)'
      : family === 'bytes'
        ? 'unhex(value)'
        : '+value';
  // The json_each of NULL has no rows, and the answer must be NULL.
  return `${left} ${negated ? 'not in' : 'in'} (select ${item} from json_each(coalesce(${array}, '[null]')))`;
}
