import type { Context } from '../../compile/renderer.js';
import { isOpaque, isWhole, type ValueType } from '../../values/value-type.js';
import type { AggregateForm, Form, Piece } from '../dialect.js';
import { inUtc } from './calendar.js';

export function aggregate(
  context: Context,
  name: string,
  type: ValueType | undefined,
  separator: Piece,
): AggregateForm {
  switch (name) {
    case 'sum':
      // The sum of bigints is a numeric, and that of the integers from which they came would not have been.
      return { name, outer: type?.widened && !context.keepsTypes ? (text) => `${text}::bigint` : undefined };
    case 'avg':
      // A numeric mean has about 16 digits, which is not the nearest double.
      return { name, inner: isWhole(type) ? (text) => `${text}::double precision` : undefined };
    case 'string_agg':
      return { name, inner: isOpaque(type) ? (text) => `${text}::text` : undefined };
    case 'joined_array':
      return joined(type, separator);
    case 'array_agg':
      return { name };
    default:
      return extreme(name, type);
  }
}

/** Joins distinct values, which were sorted in their own type. */
function joined(type: ValueType | undefined, separator: Piece): AggregateForm {
  const zoned = type?.family === 'timestamp' && type.zone !== false;
  const scale = type?.scale;
  const inner: Form | undefined = zoned
    ? (text) => inUtc(text, type)
    : scale !== undefined
      ? (text) => `round(${text}::numeric, ${scale})`
      : type?.family === 'real'
        ? (text) => `(${text} + '0')`
        : undefined;
  const offset = zoned ? "'+00' || " : '';
  // array_to_string skips NULLs, but gives empty text where there are only NULLs.
  const outer: Form = (array) =>
    `(array_to_string(nullif(array_remove(${array}, null)::text[], '{}'), ${offset}${separator()})${zoned ? " || '+00'" : ''})`;
  return { name: 'array_agg', inner, outer };
}

function extreme(name: string, type: ValueType | undefined): AggregateForm {
  const family = type?.family;
  if (family === 'boolean') return { name: name === 'min' ? 'bool_and' : 'bool_or' };
  if (family !== 'json' && family !== 'uuid' && family !== 'bytes') return { name };
  // These types have an order but no min and max, which arrays of any type have.
  const cast = family === 'json' ? '::jsonb' : '';
  return {
    name,
    inner: (text) => `case when ${text} is not null then array[${text}${cast}] end`,
    outer: (text) => `(${text})[1]`,
  };
}
