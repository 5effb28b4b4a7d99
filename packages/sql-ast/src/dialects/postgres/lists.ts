import type { Context, Renderer } from '../../compile/renderer.js';
import type { DriverValue, ValueType } from '../../values/value-type.js';
import { type BulkRows, declaredType, parameterRows, type Piece, type Term } from '../dialect.js';
import { arrayText, fitsInteger, isPlainJson, typedParameter } from './values.js';

/** Below this many rows, plain VALUES is as quick as arrays and easier to read in a log. */
const FEW_ROWS = 10;

/** Up to this many values that no array can carry are a parameter each, and take their type from the column. */
const FEW_VALUES = 1000;

const COMMAS =
  /^((small|big)?int(eger|[248])?|(ci)?text|(var)?char(acter varying)?|uuid|numeric|jsonb|inet|interval)( ?\([\d, ]+\))?$/i;
const NO_COMMAS = /^(box|geometry|geography)\b|\]$/i;

/** Whether the text of an array can carry values of a type. Some types part their items by another sign, and arrays do not nest. */
function fitsArray(type: ValueType | undefined): boolean {
  if (!type) return true;
  const name = declaredType(type, 'postgres');
  if (name === undefined) return type.family !== 'array';
  return type.family === 'custom' || type.family === 'stored'
    ? COMMAS.test(name)
    : type.family !== 'array' && !NO_COMMAS.test(name);
}

function arrayParameter(
  renderer: Renderer,
  values: readonly DriverValue[],
  type: ValueType | undefined,
): string {
  if (type?.family === 'real') return renderer.bind(arrayText(values));
  let cast = '';
  for (const value of values) {
    if (typeof value === 'number' && !Number.isInteger(value)) return renderer.bind(arrayText(values));
    if ((typeof value === 'number' || typeof value === 'bigint') && !fitsInteger(value)) cast = '::bigint[]';
  }
  return renderer.bind(arrayText(values)) + cast;
}

export function inList(
  renderer: Renderer,
  left: readonly Piece[],
  columns: readonly DriverValue[][],
  negated: boolean,
  types: readonly (ValueType | undefined)[],
): string {
  const fits = left.map((_, index) => fitsArray(types[index]));
  const arrays = columns.map((values, index) =>
    fits[index]
      ? arrayParameter(renderer, values, types[index])
      : `${renderer.bind(arrayText(values))}::text[]`,
  );
  if (left.length === 1 && fits[0]) return `${left[0]!()} ${negated ? '<> all' : '= any'}(${arrays[0]})`;
  // The tests of single columns give each array its type, and let an index serve.
  const each = left.flatMap((side, index) => (fits[index] ? [`${side()} = any(${arrays[index]})`] : []));
  const row = left.map((side) => side()).join(', ');
  let rows = `select * from unnest(${arrays.join(', ')})`;
  if (fits.includes(false)) {
    const names = left.map((_, index) => `"c${index}"`);
    const items = names.map((name, index) =>
      fits[index] ? name : typedParameter(name, types[index]!, null),
    );
    rows = `select ${items.join(', ')} from unnest(${arrays.join(', ')}) as "relset_rows" (${names.join(', ')})`;
  }
  return `${negated ? 'not ' : ''}(${[...each, `(${row}) in (${rows})`].join(' and ')})`;
}

export function among(
  context: Context,
  left: readonly Term[],
  columns: readonly DriverValue[][],
  negated: boolean,
): string {
  const sides = left.map(
    ({ sql, type }) =>
      () =>
        context.dialect.comparable(sql(), type),
  );
  const types = left.map(({ type }) => (isPlainJson(type) ? asJsonb(type!) : type));
  const values = columns[0]!;
  if (left.length > 1 || fitsArray(types[0]) || values.length > FEW_VALUES)
    return inList(context, sides, columns, negated, types);
  return `${sides[0]!()} ${negated ? 'not in' : 'in'} (${values.map((value) => context.bind(value)).join(', ')})`;
}

function asJsonb({ family, element }: ValueType): ValueType {
  return { family, element: element && asJsonb(element) };
}

/** One array parameter for each column. The branch that is never taken gives it the type that the column really has. */
function unnested(renderer: Renderer, { table, names, columns }: BulkRows): string[] {
  return columns.map(
    (values, index) =>
      `unnest(case when true then ${renderer.bind(arrayText(values))} else array(select ${names[index]} from ${table}) end)`,
  );
}

export function bulkRows(renderer: Renderer, rows: BulkRows): string {
  const { types = [], columns } = rows;
  if (columns[0]!.length < FEW_ROWS || !types.every(fitsArray)) return parameterRows(renderer, columns);
  return `select ${unnested(renderer, rows).join(', ')}`;
}

export function typedRows(renderer: Renderer, rows: BulkRows): string {
  const { table, names, types = [], columns } = rows;
  if (types.every(fitsArray))
    return `select ${unnested(renderer, rows)
      .map((array, index) => `${array} as "column${index + 1}"`)
      .join(', ')}`;
  // Parameters take the types of the first row, and would otherwise be text.
  const nulls = names.map((name) => `(select ${name} from ${table} limit 0)`);
  return `values (${nulls.join(', ')}),${parameterRows(renderer, columns).slice('values'.length)}`;
}
