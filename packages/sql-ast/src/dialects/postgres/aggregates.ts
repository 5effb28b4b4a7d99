import type { Context } from '../../compile/renderer.js';
import { isOpaque, isText, isWhole, type ValueType } from '../../values/value-type.js';
import type { AggregateForm, Piece } from '../dialect.js';
import { withOffset } from './conversions.js';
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
      return { name: 'array_agg', outer: (text) => joined(text, type, separator()) };
    case 'array_agg':
      return { name };
    default:
      return extreme(name, type);
  }
}

/** `array_to_string` skips NULLs, but gives empty text where there are only NULLs. */
function joined(array: string, type: ValueType | undefined, separator: string): string {
  const items = `array_remove(${array}, null)`;
  const texts =
    type?.family === 'timestamp' && type.zone !== false
      ? `array(select ${withOffset(`${inUtc('"item"', type)}::text`)} from unnest(${items}) as "item")`
      : isText(type)
        ? items
        : `${items}::text[]`;
  return `array_to_string(nullif(${texts}, '{}'), ${separator})`;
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
