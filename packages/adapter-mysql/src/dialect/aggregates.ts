import { UnsupportedError } from '@relset/sql-ast';
import {
  type AggregateForm,
  type Context,
  type Form,
  type FunctionCall,
  isWhole,
  type Piece,
} from '@relset/sql-ast/dialect';
import { defaultClauses, type Renderer, type ValueType } from '@relset/sql-ast/plugin';
import { toText } from './conversions.js';
import { itemText } from './json.js';
import { isDocument, WIDEST_DECIMAL } from './types.js';

/** JSON_ARRAYAGG has neither an order nor DISTINCT, so the items of an array are joined as text. */
const ITEMS = 'relset_items';

export function aggregate(
  context: Context,
  name: string,
  type: ValueType | undefined,
  separator: Piece,
): AggregateForm {
  switch (name) {
    case 'avg':
      // The mean of exact numbers has only four decimals more than they have.
      if (type?.family === 'decimal') return { name, inner: (text) => `cast(${text} as ${WIDEST_DECIMAL})` };
      return { name, inner: isWhole(type) ? (text) => `cast(${text} as double)` : undefined };
    case 'string_agg':
      return { name };
    case 'joined_array':
      return { name: 'string_agg', inner: type && toText(context, type), separator };
    case 'array_agg': {
      const item = itemText(context, type);
      // Text keeps the last bit of a double, which MySQL 8.4 may lose when it reads JSON.
      const outer: Form | undefined =
        type?.family === 'real' || isDocument(type) ? undefined : (text) => `cast(${text} as json)`;
      return { name: ITEMS, inner: (text) => `coalesce(${item(text)}, 'null')`, outer };
    }
    default:
      if (name !== 'sum' && isDocument(type))
        throw new UnsupportedError(`${name}() on JSON`, 'MySQL', 'Cast the value to its own type first.');
      return { name };
  }
}

/** There is no FILTER, but an aggregate skips NULLs. */
export function call(renderer: Renderer, given: FunctionCall): string {
  const { name, filter, order, distinct, over } = given;
  const [first = () => '1', ...others] = given.args ?? [];
  if (filter && /^json_/i.test(name))
    throw new UnsupportedError(`FILTER on ${name}()`, 'MySQL', 'Use arrayAgg().');
  const value = filter ? () => `case when ${filter()} then ${first()} end` : first;
  if (name !== 'string_agg' && name !== ITEMS)
    return defaultClauses.call(
      renderer,
      filter ? { ...given, args: [value, ...others], filter: undefined } : given,
    );
  if (over) {
    if (name === ITEMS && !filter) return `json_arrayagg(cast(${value()} as json)) over (${over()})`;
    throw new UnsupportedError(
      `${name === ITEMS ? 'a filtered arrayAgg()' : 'stringAgg()'} in a window`,
      'MySQL',
      'Use a subquery.',
    );
  }
  const joined = `group_concat(${distinct ? 'distinct ' : ''}${value()}${order ? ` order by ${order()}` : ''} separator ${others[0]?.() ?? "','"})`;
  return name === ITEMS ? `concat('[', ${joined}, ']')` : joined;
}

/** All rows of a group have the same value, so the least is that value. */
export function groupedForm(type: ValueType | undefined, clause: 'group' | 'distinct'): Form {
  if (clause === 'distinct') return (text) => `any_value(${text})`;
  return isDocument(type) ? (text) => `cast(min(cast(${text} as char)) as json)` : (text) => `min(${text})`;
}
