import type { Context } from '../../compile/renderer.js';
import { isText, type ValueType } from '../../values/value-type.js';
import type { AggregateForm, Form, Piece } from '../dialect.js';
import { sortForm } from './comparisons.js';
import { describe, scaled } from './conversions.js';

export function aggregate(
  context: Context,
  name: string,
  type: ValueType | undefined,
  separator: Piece,
): AggregateForm {
  switch (name) {
    case 'sum':
      return { name, outer: type?.scale ? (text) => scaled(text, undefined, type) : undefined };
    case 'avg':
      return { name };
    case 'string_agg':
      return { name: 'group_concat', inner: isText(type) ? undefined : (text) => `cast(${text} as text)` };
    case 'array_agg':
    case 'joined_array': {
      // With DISTINCT, group_concat takes no separator. Its own, the comma, is the one that a JSON array has.
      const inner: Form = (text) => `relset_item(${text}, ${describe(type)})`;
      const array: Form = (text) => `('[' || ${text} || ']')`;
      const joined: Form = (text) => `relset_join(${array(text)}, ${describe(type)}, ${separator()})`;
      return { name: 'group_concat', inner, outer: name === 'array_agg' ? array : joined };
    }
    default:
      return extreme(context, name, type);
  }
}

function extreme(context: Context, name: string, type: ValueType | undefined): AggregateForm {
  if (!sortForm(context, type, false)) return { name };
  // The least or greatest sort key wins, and carries its value behind it.
  return {
    name,
    inner: (text) => `relset_keyed(${text}, ${describe(type)})`,
    outer: (text) => `relset_unkeyed(${text})`,
  };
}
